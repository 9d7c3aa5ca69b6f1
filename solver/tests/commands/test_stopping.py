"""What a command gives when it is stopped. A stop that fails shows as a test that never ends."""

import csv
import io
import math
import os
import signal
import subprocess
from pathlib import Path

import pytest

RULES = "rules-30.csv --constraints rules-30.txt --limit weight=1958"


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1] / "cases")


# The memory limit stops a search at the same point on any machine. The optima are proved ones.
@pytest.mark.parametrize("problem, optimum", [
    (f"{RULES} --limit cost=136499", 1 - 0.97047516),
    ("mesh-5.csv --structure mesh-5.txt --max-units 3 --limit cost=113898", 1 - 0.99999840123),
])
def test_a_stopped_search_has_a_good_design_and_a_true_bound(rap, problem, optimum):
    result = rap.json("solve", *problem.split(), "--memory-limit=20K")
    assert result["status"] == "memory_limit" and result["cost_bound"] is None
    assert result["unreliability_bound"] <= optimum <= result["unreliability"] * (1 + 1e-5)
    assert result["unreliability"] < 1.05 * optimum
    assert result["relative_gap"] == pytest.approx(
        1 - math.log1p(-result["unreliability_bound"]) / result["log_reliability"])


def test_a_stopped_target_has_a_design_and_a_bound_on_cost(rap):
    words = ["solve", *RULES.split(), "--target=0.97", "--max-units=6"]
    proved = rap.json(*words)
    assert proved["cost_bound"] == proved["resources"]["cost"] and proved["relative_gap"] == 0
    assert proved["unreliability_bound"] == proved["unreliability"]
    words.append("--memory-limit=20K")
    stopped = rap.json(*words)
    assert stopped["status"] == "memory_limit" and stopped["reliability"] >= 0.97
    assert 0 < stopped["cost_bound"] <= proved["cost_bound"] <= stopped["resources"]["cost"]
    assert "Cost bound" in rap(*words).stdout
    row = next(csv.DictReader(io.StringIO(rap(*words, "--format=csv").stdout)))
    assert 0 < float(row["cost_bound"]) <= proved["cost_bound"]


@pytest.mark.parametrize("command", ["solve", "frontier", "evaluate"])
def test_the_time_limit_covers_reading(rap, tmp_path, command):
    os.mkfifo(tmp_path / "endless.csv")
    done = rap(command, tmp_path / "endless.csv", "--time-limit=0.05", "--format=json", status=1)
    assert "the time limit came" in done.stderr
    assert ('"status": "time_limit"' in done.stdout) == (command != "evaluate")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_reading(rap, tmp_path, number):
    os.mkfifo(tmp_path / "endless.csv")
    with subprocess.Popen([rap.program, "solve", tmp_path / "endless.csv"], text=True,
                          stdout=subprocess.PIPE) as solving, open(tmp_path / "endless.csv", "w"):
        solving.send_signal(number)
        assert "interrupted while reading" in solving.stdout.read()
    assert solving.returncode == 1


@pytest.mark.parametrize("script, message", [
    ("echo 'out of ink' >&2; exit 1", "dot failed: out of ink"),
    ("exec /bin/sleep 999", "the time limit came"),
])
def test_a_dot_that_fails_or_hangs(rap, tmp_path, monkeypatch, script, message):
    (tmp_path / "dot").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "dot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    done = rap("solve", "bridge.csv", "--structure=bridge.txt", "--limit=cost=25", "--time-limit=2",
               "--svg", tmp_path / "net.svg", status=2 if "ink" in script else 1)
    assert message in done.stderr and not (tmp_path / "net.svg").exists()
