"""Holds the commands to what each release printed. More keys, columns and notes may appear."""

import csv
import io
import json
import subprocess
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).parents[1].glob("release-*"))
COMMANDS = [json.loads(line) | {"folder": folder} for folder in RELEASES
            for line in (folder / "commands.jsonl").read_text().splitlines()]
FLAGS = [line for folder in RELEASES for line in (folder / "flags.txt").read_text().splitlines()]
# These depend on the machine or on CBC's version.
UNSTABLE = {"seconds", "nodes"}


def assert_within(old, new):
    if isinstance(old, dict):
        for key in old:
            assert key in new
            if key == "notes":
                assert len(old[key]) <= len(new[key])
                # A message that names a release may be reworded.
                assert {note for note in old[key] if "rap 0." not in note} <= set(new[key])
            elif key == "resources":
                assert old[key] == new[key]
            elif key not in UNSTABLE:
                assert_within(old[key], new[key])
    elif isinstance(old, list):
        assert len(old) == len(new)
        for pair in zip(old, new):
            assert_within(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-9, abs=1e-12) if isinstance(old, float) else old)


def cells(text):
    """Each row of a CSV, with a cost that is worked out in doubles as a number."""
    return [{key: float(cell) if key == "expected_cost" else cell for key, cell in row.items()}
            for row in csv.DictReader(io.StringIO(text))]


def without_comments(model):
    return [line for line in model.splitlines() if not line.startswith("\\")]


@pytest.mark.parametrize("frozen", COMMANDS, ids=lambda frozen: frozen["command"])
def test_a_released_command_gives_the_released_answer(rap, monkeypatch, frozen):
    monkeypatch.chdir(frozen["folder"])
    old, new = frozen["output"], rap(*frozen["command"].split(), status=frozen["status"]).stdout
    if isinstance(old, dict):
        assert_within(old, json.loads(new))
    elif frozen["command"].startswith("export"):
        assert without_comments(old) == without_comments(new)
    else:
        assert new.startswith(old.splitlines()[0])
        assert_within(cells(old), cells(new))


@pytest.mark.parametrize("line", FLAGS)
def test_every_released_flag_is_still_offered(rap, line):
    program, command, *flags = line.replace(":", "").split()
    offered = subprocess.check_output([rap.program.with_name(program), command, "--help"],
                                      text=True)
    assert set(flags) <= set(offered.split())


def test_every_released_make_target_and_variable_is_still_heeded():
    targets = ("programs help table1 table2 table3 table4 table5 sweep tables verdicts report "
               "verify submit slurm-test test lint bench bench-forms bench-peers bench-scale fuzz "
               "package clean networks test-python wheel bench-python bench-reading "
               "bench-release rrap soak test-workbooks test-page screenshot bench-everyday "
               "bench-rrap").split()
    variables = ("BUILD FORM JOBS PYTHON SHARDS FUZZ_SECONDS TIME_LIMIT TABLE CMAKE_OPTIONS "
                 "CTEST_OPTIONS SOAK_SECONDS").split()
    plan = subprocess.check_output(
        ["make", "--dry-run", "-C", RELEASES[0].parents[2], *targets, "RESUME=1",
         *(f"{name}=<{name}>" for name in variables)], text=True)
    assert all(f"<{name}>" in plan for name in variables)
    assert "--resume" in plan and '"$RESULTS"' in plan
