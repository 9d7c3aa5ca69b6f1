"""Written for release 0.3.0, and never to be changed: it uses what that release added."""

import inspect
import tempfile
import warnings
from pathlib import Path

import rap

PROBLEM = "keep_installed set range with_repair demand_curve amount"
for function, own in ((rap.solve, ""), (rap.frontier, ""), (rap.evaluate, "plot"),
                      (rap.read, "limits column sheet config")):
    assert set(f"{PROBLEM} {own}".split()) <= set(inspect.signature(function).parameters)
warnings.simplefilter("ignore", rap.InputWarning)

reading = rap.read("notes.csv", range="A3:D5", set={"mttr": "8h"})
assert isinstance(reading, rap.Reading) and not reading.missing and not reading.skipped
assert [column["role"] for column in reading.columns][1:3] == ["installed", "mtbf"]
assert reading.to_csv().startswith("subsystem,") and "notes" in reading.to_dict()

chosen = rap.solve("grades.csv", amount="cost = base * n^1.5 / sqrt(1 - r)", limits={"cost": 70})
assert abs(chosen.reliability - 0.99887249) < 1e-8 and 0.7 < chosen.design[0]["reliability"] < 0.99
assert chosen.relative_gap == 0 and chosen.unreliability_bound == chosen.unreliability
assert rap.solve("trip.csv", max_units=4, target="1-4.2e-4").cost_bound == 46
assert rap.solve("voting.csv", keep_installed=True, limits={"cost": 120000}).mtbf > 0
curve = rap.solve("flow.csv", demand_curve=[{"demand": 100, "duration": 1}], limits={"cost": 45})
assert curve.status == "optimal"

with tempfile.TemporaryDirectory() as folder:
    rated = rap.evaluate("notes.csv", range="A3:D5", mission_time="1y", plot=Path(folder) / "r.svg")
    assert rated.mttf > 0 and rated.time_unit == "hours" and rated.plot() is not None
    assert (Path(folder) / "r.svg").exists()
