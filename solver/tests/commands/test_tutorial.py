"""Runs every console block of the manual, and checks the output they show."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page, folder", [("README.md", "."), ("docs/certificates.md", "."),
                                          ("docs/formulas.md", "docs/tutorial"),
                                          ("docs/schemes.md", "docs/tutorial"),
                                          ("docs/tutorial.md", "docs/tutorial")])
def test_commands_print_what_the_page_shows(rap, tmp_path, page, folder):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (tmp_path / "build").mkdir()
    (tmp_path / "build/bin").symlink_to(rap.program.parent)
    environment = {**os.environ, "PATH": f"{rap.program.parent}:{os.environ['PATH']}"}
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    steps = [step for block in blocks for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]
    assert steps
    for step in steps:
        command, *shown = step.replace("\\\n", "").splitlines()
        done = subprocess.run(command, shell=True, cwd=tmp_path / folder, env=environment,
                              capture_output=True, text=True)
        assert done.returncode == bool(re.search("infeasible|Feasible +no", step)), done.stderr
        printed = iter(done.stdout.splitlines())
        for line in shown:
            assert line == "..." or line.startswith("Seconds") or line in printed, done.stdout
    for picture in (ROOT / "docs/tutorial").glob("*.svg"):
        assert (tmp_path / picture.relative_to(ROOT)).read_text() == picture.read_text()
