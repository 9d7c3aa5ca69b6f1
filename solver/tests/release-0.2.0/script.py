"""Written for release 0.2.0, and never to be changed: it uses all that the module offers."""

import inspect
import pickle
import tempfile
import warnings
from pathlib import Path

import pandas

import rap

PROBLEM = ("limits min_units max_units no_mixing constraints structure mission_time standby "
           "parts_list column sheet config svg time_limit memory_limit progress")
for function, own in ((rap.evaluate, "design"), (rap.frontier, "resource points"),
                      (rap.solve, "target failure_cost minimize objective method form lower_bound "
                                  "epsilon tangents rho epsilon_min")):
    assert set(f"catalog {PROBLEM} {own}".split()) <= set(inspect.signature(function).parameters)
assert isinstance(rap.__version__, str) and rap.Progress(1.0, None, 0.9).upper_bound == 0.9

with warnings.catch_warnings(record=True) as notes:
    warnings.simplefilter("always")
    result = rap.solve("standby.csv", limits={"cost": 160}, constraints=["generator.gas <= 3"],
                       time_limit=60, memory_limit="1G", progress=print)
    rap.evaluate([{"part": "a", "reliability": 0.9, "colour": "red"}])
assert [note.category for note in notes] == [rap.InputWarning]
warnings.simplefilter("ignore", rap.InputWarning)
assert isinstance(result, rap.Result) and result.status == "optimal" and result.gap == 0
assert abs(result.reliability - 0.99404001167) < 1e-10 and result.resources == {"cost": 159}
assert result.measure == "reliability" and result.upper_bound == result.reliability
assert result.to_dict()["design"] == result.design and len(result.subsystems) == 3
assert list(result.to_frame())[:3] == ["subsystem", "component", "count"]
assert "optimal" in repr(result) and "<svg" in result.to_svg() and result.seconds > 0
assert pickle.loads(pickle.dumps(result)).unreliability == result.unreliability

frame = pandas.read_csv("standby.csv")
for design in (result, result.to_dict(), result.to_frame()):
    appraisal = rap.evaluate(frame, design, limits=pandas.Series({"cost": 150}))
    assert isinstance(appraisal, rap.Appraisal) and not appraisal.feasible and appraisal.violations

rows = [{"subsystem": name, "component": "x", "reliability": 0.9, "cost": 1.5} for name in "ab"]
curve = rap.frontier(rows, resource="cost", max_units=2, structure="system = a | b", min_units=0)
assert isinstance(curve, rap.Frontier) and curve.complete and curve.axes == ["cost"]
assert list(curve.to_frame()["cost"]) == [1.5, 3, 4.5, 6] and len(curve.points) == 4
assert len(rap.frontier(rows, max_units=3, points=2).points) == 2

assert rap.solve(rows, target="99%", minimize="units").resources["units"] == 6
assert rap.solve(rows, failure_cost=0).expected_cost == 3
assert rap.solve(rows, max_units=2, method="p6", form="literal").status == "bounded"
assert rap.solve(rows, max_units=2, objective="weakest", no_mixing=True).weakest_reliability == 0.99
assert rap.evaluate("two-sheets.xlsx", sheet="Sound").reliability == 0.9
with tempfile.TemporaryDirectory() as folder:
    kit = rap.solve("parts-list.csv", parts_list=True, mission_time=12000, standby="cold",
                    target=0.99, minimize="mass", svg=Path(folder) / "kit.svg")
    assert kit.resources["mass"] == 137.35 and (Path(folder) / "kit.svg").exists()
try:
    rap.solve(rows, column={"cost": "ignore"}, limits={"cost": 3})
except rap.InputError as error:
    assert isinstance(error, ValueError)
else:
    raise AssertionError("a limit on an ignored column was taken")
