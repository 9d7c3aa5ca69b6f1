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
from functools import partial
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


def time_highs(knapsack: Any, scale: float, presolve: bool, limit: float) -> Timing:
    loss = numpy.array(knapsack["loss"])
    columns = len(loss)
    one_each = csr_matrix((numpy.ones(columns), numpy.arange(columns), [0, *knapsack["ends"]]))
    uses = csr_matrix(numpy.array(knapsack["uses"], dtype=float).reshape(columns, -1).T)
    rows = [LinearConstraint(one_each, 1, 1), LinearConstraint(uses, ub=knapsack["capacities"])]
    options = {"mip_rel_gap": 0, "time_limit": limit, "presolve": presolve}
    times: list[float] = []
    while sum(times) < 1:
        start = time.perf_counter()
        answer = milp(loss * scale, constraints=rows, integrality=numpy.ones(columns),
                      bounds=Bounds(0, 1), options=options)
        times.append(time.perf_counter() - start)
    found = math.inf if answer.x is None else float(loss @ numpy.round(answer.x))
    return Timing(statistics.median_low(times), found, answer.status == 0)


def time_cbc(helper: Path, instance: Instance, scale: float, cuts: bool, limit: float) -> Timing:
    flags = [f"--scale={scale}", f"--time-limit={limit}"] + ([] if cuts else ["--plain"])
    run = run_helper(helper, "cbc", *instance.arguments, *flags)
    found = math.inf if run["loss"] is None else run["loss"]
    return Timing(run["seconds"], found, run["status"] == "optimal")


def compare(helper: Path, instance: Instance) -> dict[str, Any]:
    ours = run_helper(helper, "exact", *instance.arguments)
    scale = SCALED_OPTIMUM / ours["loss"]
    knapsack = run_helper(helper, "knapsack", *instance.arguments)
    peers = {"highs_plain": partial(time_highs, knapsack, scale, False),
             "cbc_plain": partial(time_cbc, helper, instance, scale, False),
             "highs_default": partial(time_highs, knapsack, scale, True),
             "cbc_default": partial(time_cbc, helper, instance, scale, True)}
    row = {"group": instance.group, "instance": instance.name, "loss": ours["loss"],
           "seconds": ours["seconds"], "first_seconds": ours["first_seconds"]}
    fastest = PEER_SECONDS
    verdicts = []
    for name, run_peer in peers.items():
        # Only the fastest counts, so a peer is stopped once it is well behind.
        timing = run_peer(min(PEER_SECONDS, fastest + 5))
        verdicts.append(judge(timing, ours["loss"]))
        row |= {f"{name}_seconds": timing.seconds, name: verdicts[-1]}
        fastest = min(fastest, timing.seconds)
    agree = ours["status"] == "optimal" and "agrees" in verdicts and "better" not in verdicts
    return row | {"peer_seconds": fastest, "ratio": fastest / ours["seconds"], "agree": agree}


def judge(peer: Timing, our_loss: float) -> str:
    """Our design has passed the rational checker, so a worse "optimum" is the peer's error."""
    if peer.loss < our_loss * (1 - AGREEMENT):
        return "better"
    if not peer.proved:
        return "stopped"
    return "agrees" if peer.loss <= our_loss * (1 + AGREEMENT) else "wrong"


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
        for instance in Suite(options.programs, Path(scratch)).standing():
            row = compare(options.programs / "rap-bench-peer", instance)
            print("{group:16}{instance:16}ours {seconds:9.6f} s  best peer {peer_seconds:7.3f} s "
                  "{ratio:7.0f}x  agree: {agree}".format(**row),
                  *(f"({name} is wrong)" for name in row if row[name] == "wrong"), flush=True)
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
