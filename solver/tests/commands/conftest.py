import json
import os
import subprocess
from pathlib import Path

import pytest

INSTANCES = Path(__file__).resolve().parents[3] / "instances"


class Rap:
    """The built command, run as a user would."""

    program = Path(os.environ["RAP_PROGRAMS"]) / "rap"
    fyffe = [INSTANCES / "fyffe.csv", "--limit", "cost=130", "--limit", "weight=191"]
    gearbox = [INSTANCES / "gearbox.csv", "--limit", "cost=40", "--limit", "weight=115"]

    def __call__(self, *words, status=0, stdin=None):
        done = subprocess.run([self.program, *map(str, words)], capture_output=True, text=True,
                              input=stdin)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *words, **options):
        return json.loads(self(*words, "--format", "json", **options).stdout)


@pytest.fixture
def rap():
    return Rap()
