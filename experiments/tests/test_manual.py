"""Runs the commands of docs/your-algorithm.md, and checks the output that they show."""

import os
import re
import shutil
import subprocess
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_the_page_prints_what_it_shows(lab):
    folder = shutil.copytree(DOCS / "your-algorithm", lab.folder / "page")
    environment = {**os.environ, "PATH": f"{lab.programs}:{os.environ['PATH']}"}
    blocks = re.findall(r"```console\n\$ (.*?)```", (DOCS / "your-algorithm.md").read_text(), re.S)
    assert len(blocks) == 2
    for block, status in zip(blocks, (0, 1)):
        command, *shown = block.replace("\\\n", "").splitlines()
        done = subprocess.run(command, shell=True, cwd=folder, env=environment,
                              capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        for line in shown:
            assert "\n" + line.removesuffix("...") in done.stdout, done.stdout
    named = re.findall(r"`(sa[-.][\w.]+)`", (DOCS / "your-algorithm.md").read_text())
    assert set(named) == {file.name for file in (folder / "results").glob("sa*")}
    assert r"25 & 0.966335 & 0.966335 & 0.966034" in (folder / "results/sa.tex").read_text()
