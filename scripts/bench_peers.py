"""Times the exact method beside CBC and HiGHS, and checks that the optima agree."""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix

from bench_suite import Instance, Suite
from outputs import pyplot, save_plot, write_csv

# Both peers have absolute tolerances, so the optimal objective is scaled to this.
SCALED_OPTIMUM = 1e6
AGREEMENT = 1e-8
PEER_SECONDS = 60.0


@dataclass(frozen=True)
class Timing:
    seconds: float
    loss: float
    proved: bool


def run_helper(helper: Path, command: str, *arguments: str) -> Any:
    done = subprocess.run([helper, command, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)


def time_highs(knapsack: Any, scale: float) -> Timing:
    loss = numpy.array(knapsack["loss"])
    columns = len(loss)
    one_each = csr_matrix((numpy.ones(columns), numpy.arange(columns), [0, *knapsack["ends"]]))
    uses = csr_matrix(numpy.array(knapsack["uses"], dtype=float).reshape(columns, -1).T)
    rows = [LinearConstraint(one_each, 1, 1), LinearConstraint(uses, ub=knapsack["capacities"])]
    times: list[float] = []
    while sum(times) < 1:
        start = time.perf_counter()
        answer = milp(loss * scale, constraints=rows, integrality=numpy.ones(columns),
                      bounds=Bounds(0, 1), options={"mip_rel_gap": 0, "time_limit": PEER_SECONDS})
        times.append(time.perf_counter() - start)
    found = math.inf if answer.x is None else float(loss @ numpy.round(answer.x))
    return Timing(statistics.median_low(times), found, answer.status == 0)


def time_cbc(helper: Path, instance: Instance, scale: float, limit: float) -> Timing:
    """The better of CBC without and with its cuts and heuristics."""
    timings = []
    for setting in ("--plain", ""):
        run = run_helper(helper, "cbc", *instance.arguments, f"--scale={scale}",
                         f"--time-limit={limit}", *setting.split())
        found = math.inf if run["loss"] is None else run["loss"]
        timings.append(Timing(run["seconds"], found, run["status"] == "optimal"))
        limit = min(limit, run["seconds"] + 0.1)
    return min(timings, key=lambda timing: (not timing.proved, timing.seconds))


def compare(helper: Path, instance: Instance) -> dict[str, Any]:
    ours = run_helper(helper, "exact", *instance.arguments)
    scale = SCALED_OPTIMUM / ours["loss"]
    highs = time_highs(run_helper(helper, "knapsack", *instance.arguments), scale)
    # Only the faster peer counts, so CBC is stopped once it is well behind HiGHS.
    cbc = time_cbc(helper, instance, scale, min(PEER_SECONDS, highs.seconds + 5))
    # Our design has passed the rational checker, so a peer whose "optimum" is worse is provably
    # wrong, and is recorded as such. No peer may do better, and one must prove the same value.
    peers = {"CBC": cbc, "HiGHS": highs}
    wrong = [name for name, peer in peers.items()
             if peer.proved and peer.loss > ours["loss"] * (1 + AGREEMENT)]
    agree = (ours["status"] == "optimal"
             and all(peer.loss >= ours["loss"] * (1 - AGREEMENT) for peer in peers.values())
             and any(peer.proved and name not in wrong for name, peer in peers.items()))
    return {"group": instance.group, "instance": instance.name, "loss": ours["loss"],
            "seconds": ours["seconds"], "first_seconds": ours["first_seconds"],
            "cbc_seconds": cbc.seconds, "cbc_proved": cbc.proved, "cbc_loss": cbc.loss,
            "highs_seconds": highs.seconds, "highs_proved": highs.proved, "highs_loss": highs.loss,
            "ratio": min(cbc.seconds, highs.seconds) / ours["seconds"], "agree": agree,
            "wrong_peer": " ".join(wrong)}


def plot(groups: dict[str, list[float]], results: Path) -> None:
    figure, axes = pyplot.subplots(figsize=(7.5, 4.2))
    for place, ratios in enumerate(groups.values()):
        axes.plot(ratios, [place] * len(ratios), "o", color="C0", alpha=0.45, markersize=4,
                  label="one instance" if place == 0 else None)
        axes.plot(statistics.geometric_mean(ratios), place, "|", color="C3", markersize=13,
                  markeredgewidth=2, label="geometric mean" if place == 0 else None)
    axes.set(xscale="log", xlabel="time of the faster of CBC and HiGHS / time of the exact method")
    axes.set_xlim(left=1)
    axes.set_yticks(range(len(groups)), list(groups))
    axes.invert_yaxis()
    axes.legend(loc="upper left")
    save_plot(figure, results / "plots/peers")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder with rap and rap-bench-peer")
    parser.add_argument("results", type=Path)
    options = parser.parse_args()
    rows = []
    groups: dict[str, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        for instance in Suite(options.programs, Path(scratch)).against_peers():
            row = compare(options.programs / "rap-bench-peer", instance)
            print("{group:16}{instance:16}ours {seconds:9.6f} s  CBC {cbc_seconds:7.3f} s  "
                  "HiGHS {highs_seconds:7.3f} s  {ratio:8.0f}x  agree: {agree}".format(**row),
                  f"({row['wrong_peer']} missed the optimum)" * bool(row["wrong_peer"]), flush=True)
            rows.append(row)
            groups[instance.group].append(row["ratio"])
    write_csv(options.results / "peers.csv", rows)
    plot(groups, options.results)
    print("\nGeometric mean of the ratios:")
    for group, ratios in [*groups.items(), ("all", [row["ratio"] for row in rows])]:
        print(f"{group:16}{statistics.geometric_mean(ratios):8.0f}x")
    return 0 if all(row["agree"] for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
