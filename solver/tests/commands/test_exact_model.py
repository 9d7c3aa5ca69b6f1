"""`rap export --model exact`, as CBC and GLPK solve it."""

import re
import subprocess
from pathlib import Path

import pytest

from conftest import INSTANCES
from other_solvers import values_from_other_solvers

CASES = Path(__file__).parents[1] / "cases"
FYFFE = f"{INSTANCES}/fyffe.csv"


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize("words", [
    f"{FYFFE} --limit cost=130 --limit weight=191",
    f"{FYFFE} --limit cost=600 --limit weight=900 --no-mixing",
    f"{INSTANCES}/gearbox.csv --limit cost=150 --limit weight=400",
    "voting.csv --limit units=9",
    "standby.csv --limit units=7",
    "common-cause.csv --max-units 3 --amount cost=cost*n^2 --limit cost=60",
    "parts-list.csv --parts-list --mission-time 1y --keep-installed --limit units=2",
    "bridge.csv --structure bridge.txt --max-units 2 --limit units=7",
    "copies.csv --structure copies-structure.txt --constraints copies-rules.txt --max-units 3",
])
def test_other_solvers_find_our_optimum(rap, tmp_path, monkeypatch, words, kind):
    monkeypatch.chdir(CASES)
    loss = -rap.json("solve", *words.split())["log_reliability"]
    model = tmp_path / f"model.{kind}"
    rap("export", *words.split(), "--model=exact", "--output", model)
    scale = float(re.search(r"objective scale: (\d+)", model.read_text())[1])
    for found in values_from_other_solvers(model, cbc_options=()):
        assert found / scale == pytest.approx(loss, rel=2e-7, abs=0)


def test_the_comments_turn_a_solution_into_the_design(rap, tmp_path):
    model, answer = tmp_path / "model.lp", tmp_path / "answer"
    rap("export", *rap.fyffe, "--model=exact", "--output", model)
    subprocess.run(["cbc", model, "-solve", "-solution", answer], check=True, capture_output=True)
    meaning = dict(re.findall(r"(w_\d+_\d+) is (.*)", model.read_text()))
    chosen = " ".join(meaning[name] for name in re.findall(r"(w_\S+) +1 ", answer.read_text()))
    assert sorted(re.findall(r"(\d+) x (\d+)\.(\d+)", chosen)) == sorted(
        (str(own["count"]), own["subsystem"], own["component"])
        for own in rap.json("solve", *rap.fyffe)["design"])


def test_amounts_that_tolerances_blur_get_a_note(rap, tmp_path):
    (tmp_path / "dear.csv").write_text(
        "subsystem,component,reliability,cost\na,x,0.9,10000.01\na,y,0.8,10000\n")
    done = rap("export", tmp_path / "dear.csv", "--limit=cost=20000.01", "--model=exact")
    assert "tolerances" in done.stderr and "tolerances" in done.stdout
    assert "tolerances" not in rap("export", *rap.fyffe, "--model=exact").stderr


@pytest.mark.parametrize("words, cause", [
    (f"{FYFFE} --limit cost=130 --epsilon 0.1", "applies to P6"),
    (f"{FYFFE} --limit cost=130 --format json", "--model goes with"),
    (f"{FYFFE} --limit cost=130 --target 0.9", "only maximises"),
    (f"{FYFFE} --limit cost=3", "no design"),
    (f"{FYFFE} --amount cost=cost*n^0.8 --limit cost=130", "too many digits"),
    (f"{INSTANCES}/rrap/series.csv --config {INSTANCES}/rrap/rules.ini", "min_reliability"),
    ("flow.csv --demand-curve load.csv --max-units 4", "demand curve"),
])
def test_what_is_no_such_knapsack_is_refused(rap, monkeypatch, words, cause):
    monkeypatch.chdir(CASES)
    assert cause in rap("export", *words.split(), "--model=exact", status=2).stderr
