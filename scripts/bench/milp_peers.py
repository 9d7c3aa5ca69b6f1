"""CBC, HiGHS and SCIP on the multiple-choice knapsack. Only their solve is timed."""

import json
import math
import multiprocessing
import signal
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import highspy
import pyscipopt

REPEAT_SECONDS = 0.3
OVERRUN_SECONDS = 0.2


@dataclass(frozen=True)
class Timing:
    seconds: float
    loss: float
    proved: bool
    feasible: bool = True  # A tolerance relative to a limit of a million lets it be exceeded by 1.


def require(call: str, status: object, expected: list[Any]) -> None:
    """A peer that never solved must not pass for a slow one."""
    if status not in expected:
        raise RuntimeError(f"{call} gave {status}")


def run_helper(helper: Path, command: str, *arguments: str) -> Any:
    done = subprocess.run([helper, command, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)


def versions(helper: Path) -> dict[str, str]:
    scip = pyscipopt.Model()
    return {"cbc": run_helper(helper, "versions")["cbc"], "highs": highspy.Highs().version(),
            "scip": f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"}


def repeated(run: Callable[[float], Timing], limit: float) -> Timing:
    runs = [run(limit)]
    while sum(one.seconds for one in runs) < REPEAT_SECONDS and runs[0].proved and len(runs) < 9:
        runs.append(run(limit))
    return replace(runs[0], seconds=statistics.median_low(one.seconds for one in runs))


def in_child(run: Callable[[float], Timing], limit: float) -> Timing:
    """HiGHS can overrun its time limit by a minute, so `timed` must be free to end the process."""
    context = multiprocessing.get_context("fork")
    answers, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(repeated(run, limit)))
    child.start()
    child.join()
    if child.exitcode == -signal.SIGALRM:
        return Timing(limit + OVERRUN_SECONDS, math.inf, False)
    if child.exitcode != 0:
        raise RuntimeError(f"a peer ended with status {child.exitcode}")
    timing: Timing = answers.recv()
    return timing


def timed(solve: Callable[[], object], limit: float) -> float:
    signal.setitimer(signal.ITIMER_REAL, limit + OVERRUN_SECONDS)
    start = time.perf_counter()
    solve()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds


def run_highs(model: Path, scale: float, presolve: bool, limit: float) -> Timing:
    highs = highspy.Highs()
    fine = [highspy.HighsStatus.kOk]
    require("HiGHS's silencing", highs.setOptionValue("output_flag", False), fine)
    # It warns of small coefficients. Its time limit would apply to reading, so that comes after.
    warned = [*fine, highspy.HighsStatus.kWarning]
    require("HiGHS's reading", highs.readModel(str(model)), warned)
    for name, setting in (("mip_rel_gap", 0.0), ("time_limit", limit),
                          ("presolve", "on" if presolve else "off")):
        require(f"HiGHS's {name}", highs.setOptionValue(name, setting), fine)
    seconds = timed(lambda: require("HiGHS's run", highs.run(), warned), limit)
    require("HiGHS's solve", highs.getModelStatus(),
            [highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit])
    solution = highs.getSolution()
    value = math.fsum(cost * round(x) for cost, x in zip(
        highs.getLp().col_cost_, solution.col_value)) if solution.value_valid else math.inf
    proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    lp = highs.getLp()
    feasible = not solution.value_valid or all(
        low <= round(use) <= high
        for low, use, high in zip(lp.row_lower_, solution.row_value, lp.row_upper_))
    return Timing(seconds, value / scale, proved, feasible)


def run_scip(model: Path, scale: float, branch_first: str, plain: bool, limit: float) -> Timing:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(model))
    scip.setParam("limits/time", limit)
    if plain:
        scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    variables = scip.getVars()
    for variable in variables:
        if variable.name == branch_first:
            scip.chgVarBranchPriority(variable, 1)
    rows = [(scip.getLhs(row), scip.getValsLinear(row), scip.getRhs(row))
            for row in scip.getConss()]
    seconds = timed(scip.optimize, limit)
    require("SCIP's solve", scip.getStatus(), ["optimal", "timelimit"])
    if not scip.getNSols():
        return Timing(seconds, math.inf, False)
    best = scip.getBestSol()
    counts = {x.name: round(best[x]) for x in variables}
    feasible = all(low <= sum(amount * counts[name] for name, amount in terms.items()) <= high
                   for low, terms, high in rows)
    return Timing(seconds, math.fsum(x.getObj() * counts[x.name] for x in variables) / scale,
                  scip.getStatus() == "optimal", feasible)


def time_cbc(helper: Path, arguments: list[str], limit: float) -> Timing:
    run = run_helper(helper, "cbc", *arguments, f"--time-limit={limit}")
    require("CBC's solve", run["status"], ["optimal", "time_limit"])
    found = math.inf if run["loss"] is None else run["loss"]
    return Timing(run["seconds"], found, run["status"] == "optimal")


def settings(helper: Path, problem: list[str], scale: float,
             scratch: Path) -> dict[str, Callable[[float], Timing]]:
    """Each peer in each setting, as a function of its time limit."""
    peers: dict[str, Callable[[float], Timing]] = {}
    for form in ("_count", ""):
        arguments = [*problem, f"--scale={scale}"] + ["--count"] * bool(form)
        written = run_helper(helper, "model", *arguments)
        model = scratch / f"model{form}.mps"
        model.write_text(written["mps"])
        for kind, plain in (("plain", True), ("default", False)):
            peers[f"cbc_{kind}{form}"] = partial(time_cbc, helper, arguments + ["--plain"] * plain)
            peers[f"highs_{kind}{form}"] = partial(
                in_child, partial(run_highs, model, scale, not plain))
            peers[f"scip_{kind}{form}"] = partial(
                in_child, partial(run_scip, model, scale, written["branch_first"], plain))
    return peers
