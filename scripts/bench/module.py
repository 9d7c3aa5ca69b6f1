"""Times the Python module at solving and rating, and checks and times it against RePyability."""

import argparse
import math
import random
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy
import rap
import surpyval
from repyability import ComponentOption, NonRepairableRBD

from bench.suite import ROOT
from outputs import write_csv

KINDS = ("series", "k out of n", "cold standby", "bridge")
BRIDGE = [("in", 0), ("in", 2), (0, 1), (2, 3), (0, 4), (2, 4), (4, 1), (4, 3), (1, "out"),
          (3, "out")]
MISSION = 100


def timed(run: Callable[[], Any], repeats: int) -> tuple[Any, float]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = run()
        times.append(time.perf_counter() - start)
    return answer, statistics.median(times)


def table2() -> list[float | None]:
    fyffe = ROOT / "instances/fyffe.csv"
    return [rap.solve(fyffe, limits={"cost": 130, "weight": weight}).reliability
            for weight in range(159, 192)]


def rating() -> list[dict[str, Any]]:
    """A million designs of Fyffe's problem, beside the objective as one would write it in NumPy."""
    problem = rap.load("table2/1")
    designs = numpy.random.default_rng(1).integers(0, 3, (1_000_000, len(problem.components)))
    subsystems = problem.to_dict()["subsystems"]
    parts = [component for subsystem in subsystems for component in subsystem["components"]]
    fails = numpy.array([1 - part["reliability"] for part in parts])
    amounts = numpy.array([list(part["amounts"].values()) for part in parts], dtype=float)
    starts = numpy.cumsum([0] + [len(subsystem["components"]) for subsystem in subsystems[:-1]])

    def by_hand() -> tuple[Any, Any]:
        logs = numpy.add.reduceat(designs * numpy.log(fails), starts, axis=1)
        return (1 - numpy.exp(logs)).prod(axis=1), designs @ amounts

    ours, seconds = timed(partial(problem.rate, designs), 5)
    (reliability, use), peer_seconds = timed(by_hand, 5)
    some = designs[:20_000].tolist()
    singly = timed(lambda: [problem.rate(design) for design in some], 5)[1]
    print(f"Rating Fyffe's designs: {len(designs) / seconds:,.0f} a second in an array, "
          f"{peer_seconds / seconds:.1f} times as fast as NumPy; {len(some) / singly:,.0f} singly")
    agree = (numpy.allclose(ours.reliability, reliability, rtol=1e-12, atol=0)
             and numpy.array_equal(ours.use["weight"], use[:, 1]))
    return [{"kind": "rating 1,000,000 designs", "seconds": seconds, "peer_seconds": peer_seconds,
             "ratio": peer_seconds / seconds, "agree": agree, "peer_version": version("numpy")},
            {"kind": "rating 20,000 designs singly", "seconds": singly}]


def compare(kind: str, seed: int) -> dict[str, Any]:
    dice = random.Random(seed)
    size, options, units = (5, 2, 3) if kind == "bridge" else (8, 3, 4)
    required = 2 if kind == "k out of n" else 1
    cold = kind == "cold standby"
    rows = [{"subsystem": node, "component": option, "required": required,
             "failure_rate": dice.randint(5, 40) / 10_000,
             "cost": dice.randint(1, 9), "weight": dice.randint(1, 9)}
            for node in range(size) for option in range(options)]
    limits = {"cost": size * 5 * (required + 1), "weight": size * 5 * (required + 1)}
    nodes = ["in", *range(size), "out"]
    edges = BRIDGE if kind == "bridge" else list(zip(nodes, nodes[1:]))
    ours, seconds = timed(partial(
        rap.solve, rows, limits=limits, max_units=units, mission_time=MISSION, no_mixing=cold,
        standby="cold" if cold else "active",
        structure="".join(f"{a} -> {b}\n" for a, b in edges)), 5)

    choices: dict[float, list[Any]] = {node: [] for node in range(size)}
    for row in rows:
        life = surpyval.Exponential.from_params([row["failure_rate"]])
        choices[row["subsystem"]].append(
            ComponentOption(row["component"], life, {name: row[name] for name in limits}))
    diagram = NonRepairableRBD(edges, {node: own[0].reliability for node, own in choices.items()})
    theirs, peer_seconds = timed(partial(
        diagram.allocate_redundancy, choices, budget=limits, t=MISSION, max_units=units,
        required=required, strategy="cold" if cold else "active", mixing=not cold), 1)
    return {"kind": kind, "seed": seed, "seconds": seconds, "reliability": ours.reliability,
            "peer_seconds": peer_seconds, "peer_reliability": float(theirs.reliability),
            "ratio": peer_seconds / seconds,
            "agree": math.isclose(ours.unreliability, 1 - theirs.reliability, rel_tol=1e-8),
            "peer_version": version("repyability")}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path)
    options = parser.parse_args()
    warnings.simplefilter("ignore", rap.InputWarning)
    loop = timed(table2, 21)[1]
    print(f"Table 2's 33 budgets: {1000 * loop:.1f} ms")
    own_rows = [{"kind": "Table 2, 33 budgets", "seconds": loop}, *rating()]
    rows = [compare(kind, seed) for kind in KINDS for seed in range(5)]
    for kind in KINDS:
        own = [row for row in rows if row["kind"] == kind]
        print(f"{kind:14}{sum(row['agree'] for row in own)} of {len(own)} agree, "
              f"{statistics.geometric_mean(row['ratio'] for row in own):6.0f} times as fast")
    write_csv(options.results / "python.csv", [
        *(dict.fromkeys(rows[0], "") | row for row in own_rows), *rows])
    return 0 if all(row.get("agree", True) for row in own_rows + rows) else 1


if __name__ == "__main__":
    sys.exit(main())
