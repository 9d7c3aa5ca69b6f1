"""A specification and version 1 records, as release 0.1.0 wrote them."""

import shutil
from pathlib import Path

import pytest

FROZEN = Path(__file__).parent / "release-0.1.0"


@pytest.fixture
def old_lab(lab):
    lab.instances = FROZEN / "instances"
    shutil.copytree(FROZEN / "results", lab.results)
    return lab


def test_released_records_open_whole(old_lab):
    released = old_lab.rows("frozen")
    (old_lab.results / "frozen.csv").unlink()
    assert "4 designs in 2 records" in old_lab("verify").stdout
    assert "2 runs kept, 0 to solve" in old_lab("run", FROZEN / "frozen.ini", "--resume").stderr
    rebuilt = old_lab.rows("frozen")
    assert len(rebuilt) == 2
    assert all(old.items() <= new.items() for old, new in zip(released, rebuilt))


def test_a_released_specification_runs_to_the_same_optima(old_lab):
    released = [(row["reliability"], row["optimum"]) for row in old_lab.rows("frozen")]
    assert "2 of 2 reproduced" in old_lab("run", FROZEN / "frozen.ini").stdout
    assert [(row["reliability"], row["optimum"]) for row in old_lab.rows("frozen")] == released
