"""Times the reliability-redundancy problems beside RePyability and SCIP."""

import csv
import itertools
import json
import math
import multiprocessing
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pyscipopt
from repyability import NonRepairableRBD
from surpyval import FixedEventProbability

from bench.arguments import parse_folders
from bench.suite import ROOT
from outputs import write_csv

FOLDER = ROOT / "instances/rrap"
RESOURCES = ("volume", "cost", "weight")
LEAST, MOST, MOST_UNITS = 0.5, 0.999999, 10
PEER_SECONDS = 20
TANGENTS = 20
PATHS: dict[str, list[tuple[int, ...]]] = {"series-parallel": [(0, 1), (2, 4), (3, 4)],
                                           "bridge": [(0, 1), (2, 3), (0, 4, 3), (2, 4, 1)]}

Row = dict[str, str]
Answer = tuple[float | None, bool]  # The reliability, and whether the peer finished.


@dataclass(frozen=True)
class Case:
    name: str
    catalog: Path
    limits: dict[str, float]

    def rows(self) -> list[Row]:
        with self.catalog.open() as lines:
            return list(csv.DictReader(lines))

    def paths(self) -> list[tuple[int, ...]]:
        return PATHS.get(self.name, [tuple(range(len(self.rows())))])


def uses(row: Row, r: float, n: int) -> dict[str, float]:
    return {"volume": float(row["v"]) * n**2, "weight": float(row["w"]) * n * math.exp(n / 4),
            "cost": (float(row["alpha"]) * (-1000 / math.log(r)) ** float(row["beta"])
                     * (n + math.exp(n / 4)))}


def cases(scratch: Path) -> Iterator[Case]:
    with (FOLDER / "problems.csv").open() as lines:
        for row in csv.DictReader(lines):
            yield Case(row["problem"], FOLDER / f"{row['problem']}.csv",
                       {name: float(row[f"{name}_limit"]) for name in RESOURCES})
    # Drawn from the ranges of `twenty`, with about its limits for each subsystem.
    for seed in (1, 2, 3, 4, 5):
        dice = random.Random(seed)
        write_csv(scratch / "generated.csv", [
            {"subsystem": f"s{i}", "component": "unit", "min_reliability": LEAST,
             "max_reliability": MOST, "alpha": f"{dice.uniform(0.1, 3):.2f}e-5", "beta": 1.5,
             "v": dice.randint(1, 5), "w": dice.randint(6, 10)} for i in range(200)])
        yield Case(f"200 generated, seed {seed}", scratch / "generated.csv",
                   {name: round(200 * each * dice.uniform(0.9, 1.3))
                    for name, each in zip(RESOURCES, (30, 35, 45))})


def ours(rap: Path, case: Case) -> dict[str, Any]:
    words = [f"--limit={name}={limit}" for name, limit in case.limits.items()]
    if case.name in PATHS:
        words.append(f"--structure={case.catalog.with_suffix('.txt')}")
    runs = [json.loads(subprocess.run(
        [rap, "solve", case.catalog, "--config", FOLDER / "rules.ini", "--format=json",
         "--time-limit=60", *words], capture_output=True, check=True).stdout) for _ in range(5)]
    return {"status": runs[0]["status"], "reliability": runs[0]["reliability"],
            "seconds": statistics.median(run["seconds"] for run in runs)}


def by_repyability(case: Case) -> Answer:
    def use_of(row: Row) -> Callable[[float, int], dict[str, float]]:
        return lambda r, n: uses(row, r, n)

    rows = case.rows()
    edges = {edge for path in case.paths() for edge in itertools.pairwise(("in", *path, "out"))}
    diagram = NonRepairableRBD(sorted(edges, key=str), {
        node: FixedEventProbability.from_params(0.1) for node in range(len(rows))})
    try:
        best = diagram.allocate_reliability_redundancy(
            {node: use_of(row) for node, row in enumerate(rows)}, budget=case.limits,
            bounds=(LEAST, MOST), max_units=MOST_UNITS)
    except ValueError as error:
        if "500" not in str(error):
            raise
        return None, False  # It refuses more than 500,000 vectors of counts.
    return float(best.reliability), True


def system_works(paths: list[tuple[int, ...]], works: list[Any]) -> Any:
    return sum((-1) ** (size + 1) * math.prod(works[i] for i in sorted(set().union(*some)))
               for size in range(1, len(paths) + 1) for some in itertools.combinations(paths, size))


def log_failure(row: Row, price: Any, functions: Any = math) -> Any:
    """ln(1 - r) of a unit at a price, which is its cost's factor alpha (-1000 / ln r)^beta."""
    exposure = 1000 * (price / float(row["alpha"])) ** (-1 / float(row["beta"]))
    return functions.log(1 - functions.exp(-exposure))


def add_subsystem(model: Any, row: Row, limits: dict[str, float],
                  totals: dict[str, Any]) -> tuple[Any, Any, Any]:
    """Returns its chance of failing, its price and its count.

    Each count has a binary, a price and a ln(1 - r) of its own, which are 0 unless it is chosen. So
    every limit is linear, and no binary is in a nonlinear term. Tangents tighten the relaxation.
    """
    least, most = (uses(row, r, 0)["cost"] for r in (LEAST, MOST))
    counts = {n: model.addVar(vtype="B") for n in range(1, MOST_UNITS + 1)
              if all(uses(row, LEAST, n)[name] <= limits[name] for name in RESOURCES)}
    prices = {n: model.addVar() for n in counts}
    logs = {n: model.addVar(lb=None, ub=0) for n in counts}
    for n, chosen in counts.items():
        top = min(most, limits["cost"] / (n + math.exp(n / 4)))
        model.addCons(prices[n] <= top * chosen)
        model.addCons(prices[n] >= least * chosen)
        model.addCons(logs[n] >= log_failure(row, top) * chosen)
        for k in range(TANGENTS):
            at = least * (top / least) ** (k / (TANGENTS - 1))
            fails = math.exp(log_failure(row, at))
            slope = math.log(1 - fails) * (1 - fails) / fails / float(row["beta"]) / at
            model.addCons(logs[n] >= (math.log(fails) - slope * at) * chosen + slope * prices[n])
        totals["cost"] += (n + math.exp(n / 4)) * prices[n]
        for name in "volume", "weight":
            totals[name] += uses(row, LEAST, n)[name] * chosen
    price = model.addVar(lb=least, ub=min(most, limits["cost"]))
    own = model.addVar(ub=1 - LEAST)
    model.addCons(sum(counts.values()) == 1)
    model.addCons(sum(prices.values()) == price)
    model.addCons(sum(logs.values()) >= log_failure(row, price, pyscipopt))
    model.addCons(own >= pyscipopt.exp(sum(n * logs[n] for n in counts)))
    return own, price, sum(n * chosen for n, chosen in counts.items())


def by_scip(case: Case) -> Answer:
    model = pyscipopt.Model()
    model.hideOutput()
    totals: dict[str, Any] = dict.fromkeys(RESOURCES, 0)
    subsystems = [add_subsystem(model, row, case.limits, totals) for row in case.rows()]
    for name, limit in case.limits.items():
        model.addCons(totals[name] <= limit)
    works = [1 - fails for fails, _, _ in subsystems]
    paths = case.paths()
    log_reliability = model.addVar(lb=-1000, ub=0)
    model.addCons(log_reliability <= (sum(map(pyscipopt.log, works)) if len(paths) == 1
                                      else pyscipopt.log(system_works(paths, works))))
    model.setObjective(log_reliability, "maximize")
    model.setParam("limits/time", PEER_SECONDS)
    model.optimize()
    if model.getStatus() not in ("optimal", "timelimit"):
        raise RuntimeError(f"SCIP gave {model.getStatus()}")
    if not model.getNSols():
        return None, False
    # Its objective may overstate its design by its tolerances, so the design is rated afresh.
    rated = [1 - math.exp(log_failure(row, model.getVal(price)) * round(model.getVal(units)))
             for row, (_, price, units) in zip(case.rows(), subsystems)]
    return system_works(paths, rated), model.getStatus() == "optimal"


def timed(peer: Callable[[Case], Answer], case: Case) -> tuple[float | None, bool, float]:
    start = time.perf_counter()
    return *peer(case), time.perf_counter() - start


def in_time(peer: Callable[[Case], Answer], case: Case) -> tuple[float | None, bool, float]:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(timed, (peer, case)).get(PEER_SECONDS + 2)
        except multiprocessing.TimeoutError:
            return None, False, PEER_SECONDS


def main() -> int:
    options = parse_folders(__doc__)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases(Path(scratch)):
            row: dict[str, Any] = {"problem": case.name, **ours(options.programs / "rap", case)}
            for name, peer in (("repyability", by_repyability), ("pyscipopt", by_scip)):
                # The generated problems are alike, so the peers try only the first.
                tried = "seed" not in case.name or case.name.endswith("seed 1")
                found, finished, seconds = in_time(peer, case) if tried else (None, None, None)
                row |= {f"{name}_reliability": found, f"{name}_finished": finished,
                        f"{name}_seconds": seconds, f"{name}_version": version(name)}
            print(*row.values(), flush=True)
            rows.append(row)
    write_csv(options.results / "rrap-peers.csv", rows)
    # SCIP may exceed a limit by its tolerance, and gain a little by that.
    return 0 if all(row["status"] == "optimal"
                    and (row[f"{name}_reliability"] or 0) <= row["reliability"] + 1e-7
                    for row in rows for name in ("repyability", "pyscipopt")) else 1


if __name__ == "__main__":
    sys.exit(main())
