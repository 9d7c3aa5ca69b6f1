"""The set `library`: made from seeds, with its hashes, optima and designs stored."""

import csv
import hashlib
import json
import math
import subprocess
from fractions import Fraction

import pytest

from conftest import ROOT, Lab

with (ROOT / "instances/library.csv").open() as file:
    ROWS = {row["instance"]: row for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    subprocess.run([Lab.programs / "rap-experiment", "instances", "library", "--output", folder],
                   check=True, capture_output=True)
    return {name: folder / f"{name}.json" for name in ROWS}


def test_the_seeds_give_the_stored_hashes(files):
    for name, row in ROWS.items():
        assert hashlib.sha256(files[name].read_bytes()).hexdigest() == row["sha256"]


def test_stored_designs_keep_the_limits_and_have_their_values(files):
    for name, row in ROWS.items():
        instance = json.loads(files[name].read_text(), parse_float=Fraction)
        counts = iter(map(int, row["known_counts"].split()))
        design = [[(part, next(counts)) for part in subsystem["components"]]
                  for subsystem in instance["subsystems"]]
        for resource, limit in instance["limits"].items():
            use = sum(n * part["amounts"][resource] for own in design for part, n in own if n)
            assert 0.9 * limit < use <= limit, name
        if name.startswith("series"):
            value = math.prod(1 - math.prod(float(1 - part["reliability"]) ** n for part, n in own)
                              for own in design)
            assert value == pytest.approx(float(row["known_value"]), rel=1e-12)
        if row["known_status"] == "open":
            assert float(row["known_value"]) < float(row["known_bound"]) < 1


def test_the_quick_optima_are_proved_again(lab):
    lab("compare", "library", "--select=quick=yes", "--solver=exact", "--seeds=1", "--name=quick")
    runs = lab.rows("quick-runs")
    assert len(runs) >= 40 and {run["verdict"] for run in runs} == {"optimal"}


@pytest.mark.parametrize("name", ["series-rising-20x4", "series-independent-20x5",
                                  "2ofn-independent-20x4", "cold-independent-20x5"])
def test_every_limit_binds(files, name):
    for resource in json.loads(files[name].read_text())["limits"]:
        done = subprocess.run([Lab.programs / "rap", "solve", files[name], "--format=json",
                               f"--limit={resource}=1000000"], check=True, capture_output=True)
        assert json.loads(done.stdout)["reliability"] > float(ROWS[name]["known_value"])


def test_a_changed_recipe_is_refused(lab):
    row = ROWS["series-rising-20x4"]
    lab.alter("library.csv", f",{row['seed']},", f",{int(row['seed']) + 2},")
    done = lab("compare", "library", "--select=instance=series-rising-20x4", "--solver=exact",
               status=2)
    assert "library.csv:2" in done.stderr and "sha256" in done.stderr.lower().replace("-", "")
