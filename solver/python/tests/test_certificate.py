"""The keyword `certificate`, and the checkers in the package."""

import subprocess
import sys
from pathlib import Path

import pytest

import rap

PARTS = [{"subsystem": "pump", "component": "a", "reliability": 0.9, "cost": 2},
         {"subsystem": "valve", "component": "b", "reliability": 0.8, "cost": 1}]


def command(name, *words):
    return subprocess.run([Path(sys.executable).with_name(name), *words], capture_output=True,
                          text=True)


def test_rap_check_confirms_what_solve_writes(tmp_path):
    file = tmp_path / "proof.json"
    rap.solve(PARTS, limits={"cost": 7}, certificate=file)
    done = command("rap-check", file)
    assert done.returncode == 0 and "reliability 0.98208," in done.stdout
    file.write_text(file.read_text().replace('"counts": [2, 3]', '"counts": [2, 2]'))
    assert command("rap-check", file).returncode == 1
    assert command("rap-check-rrap", "--help").stdout.startswith("usage")


def test_another_question_has_no_certificate(tmp_path):
    with pytest.raises(rap.InputError, match="certificate cannot cover"):
        rap.solve(PARTS, target=0.9, certificate=tmp_path / "proof.json")
