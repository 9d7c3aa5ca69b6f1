"""rap.load, held to the checker, and the command rap-experiment in the package."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy
import pandas
import pytest

import rap

ROOT = Path(__file__).resolve().parents[3]
CASES = ROOT / "solver/tests/cases"
pytestmark = pytest.mark.filterwarnings("ignore::rap.InputWarning")


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def counts_of(problem, result):
    units = {(own["subsystem"], own["component"]): own["count"] for own in result.design}
    return [units.get(name, 0) for name in problem.components]


def test_a_row_of_a_set_rates_its_optimum_and_counts_evaluations():
    problem = rap.load("table2/1")
    assert (problem.name, problem.limits) == ("table2/1", {"cost": 130, "weight": 191})
    best = counts_of(problem, rap.solve(problem))
    rating = problem.rate(best)
    assert rating.feasible is True and round(rating.reliability, 6) == 0.986811
    assert rating.use == {"cost": 130, "weight": 191} and rating.excess == {"cost": 0, "weight": 0}
    more = numpy.array([best] * 3, dtype=float)
    more[1, 0] += 2
    more[2] = 0
    ratings = problem(more)
    assert ratings.feasible.tolist() == [True, False, False]
    assert ratings.excess["cost"].tolist() == [0, 2, 0]
    assert ratings.excess["weight"].tolist() == [0, 6, 0]
    assert ratings.violation.tolist() == [0, 0, 14] and ratings.reliability[2] == 0
    assert problem.evaluations == 4
    assert problem.count_bounds[0] == (0, 191 // 3)
    copy = pickle.loads(pickle.dumps(problem))
    assert copy.rate(more[0]) == rating and copy.evaluations == 5


@pytest.mark.parametrize("catalog, flags", [
    ("voting.csv", {}), ("common-cause.csv", {}), ("capacity.csv", {}), ("crews.csv", {}),
    ("trip.csv", {}), ("repair.csv", {}),
    ("repair.csv", {"with_repair": True, "mission_time": 1000}),
    ("standby.csv", {}),
    ("wear-out.csv", {"mission_time": 1000}),
    ("flow.csv", {"demand_curve": CASES / "load.csv"}),
    ("bridge.csv", {"structure": CASES / "bridge.txt", "no_mixing": True}),
    ("copies.csv", {"structure": CASES / "copies-structure.txt",
                    "constraints": CASES / "copies-rules.txt"}),
    ("parts-list.csv", {"parts_list": True, "mission_time": "1y", "keep_installed": True,
                        "max_units": 8}),
    (ROOT / "instances/rrap/overspeed.csv", {"config": ROOT / "instances/rrap/rules.ini",
                                             "limits": {"cost": 400}, "max_units": 10}),
])
def test_ratings_are_the_checkers(catalog, flags):
    problem = rap.load(CASES / catalog, **{"max_units": 5} | flags)
    dice = numpy.random.default_rng(1)
    low, high = numpy.array(problem.count_bounds).T
    designs = dice.integers(low, numpy.minimum(high, low + 3) + 1, (25, len(low)))
    designs[12:, :len(problem.components)] *= dice.random((13, len(problem.components))) < 0.7
    chosen = dice.uniform(0.5, 0.95, (25, len(problem.reliability_bounds)))
    ratings = problem.rate(designs, chosen)
    for k, design in enumerate(designs):
        one = problem.rate(design, chosen[k])
        assert (one.log_reliability, one.feasible) == (ratings.log_reliability[k],
                                                       ratings.feasible[k])
        try:
            exact = rap.evaluate(problem, counts=design, r=chosen[k])
        except rap.InputError as error:
            assert "mixes components" in str(error) and not one.feasible
            continue
        assert one.feasible == exact.feasible
        assert one.unreliability == pytest.approx(exact.unreliability, rel=1e-10, abs=0)
        use = {name: numpy.nan if own is None else own for name, own in exact.resources.items()}
        assert one.use == pytest.approx(use, rel=1e-12, nan_ok=True)


def test_what_is_no_design_is_refused_and_not_counted():
    problem = rap.load(ROOT / "instances/gearbox.csv", limits={"cost": 40})
    ones = [1] * len(problem.components)
    for wrong in (0.5, -1, float("nan"), float("inf"), 2**32 + 1, 1e30):
        for counts in ([wrong, *ones[1:]], numpy.array([ones, [wrong, *ones[1:]]])):
            with pytest.raises(rap.InputError):
                problem.rate(counts)
    for arguments in ([ones[1:]], [[ones[1:]]], [[[ones]]], [ones, [0.9]], [[ones], [[], []]]):
        with pytest.raises(rap.InputError):
            problem.rate(*arguments)
    assert problem.rate(numpy.empty((0, len(ones)))).reliability.shape == (0,)
    assert problem.evaluations == 0


def test_an_instance_file_serves_every_function(tmp_path):
    file = tmp_path / "row.json"
    file.write_text(rap.load("table2/33").to_json())
    assert rap.load(file).to_json() == file.read_text()
    assert round(rap.solve(file).reliability, 6) == 0.954565
    assert rap.load("table2/33", limits={"weight": 191}).limits["weight"] == 191
    assert not rap.evaluate(file, "333 11 444 3333 222 22 111 1111 13 223 111 1111 12 34").feasible
    assert rap.frontier(file, resource="cost").complete and rap.read(file).missing == []


def test_any_set_gives_rows_and_a_wrong_name_is_an_error(tmp_path):
    assert len(rap.load("rrap/series").reliability_bounds) == 5
    assert len(rap.load("library/series-split-1000x2").components) == 4000
    (tmp_path / "parts.csv").write_text("subsystem,component,reliability,cost\na,x,0.9,1\n")
    (tmp_path / "rows.csv").write_text("instance,cost_limit\nsmall,2\n")
    (tmp_path / "mine.ini").write_text("title = Mine\ncatalog = parts.csv\ninstances = rows.csv\n")
    assert rap.load("mine.ini/small").rate([3]).excess == {"cost": 1}
    for name in ("table2/34", "tabel2/1", "table2/1,2", "absent.json"):
        with pytest.raises(rap.InputError, match=name):
            rap.load(name)


def test_the_package_carries_the_harness_and_its_sets(tmp_path):
    def experiment(*words):
        return subprocess.run([Path(sys.executable).with_name("rap-experiment"), *words],
                              capture_output=True, text=True, check=True).stdout

    def hits(name):
        return (pandas.read_csv(tmp_path / f"out/{name}-runs.csv").verdict == "optimal").sum()

    assert "library" in experiment("list")
    experiment("score", "table2", "coit-smith-1996", "--name=claims", "--results=out")
    assert hits("claims") == 8
    experiment("compare", "table1", "--solver=exact", "--seeds=1", "--name=own", "--results=out")
    assert hits("own") == 19
