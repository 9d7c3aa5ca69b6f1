"""Problems in which several features meet, with answers that were worked out apart."""

import itertools
import math
from pathlib import Path

import pytest

IN_R = "--amount=cost = cost * n / sqrt(1 - r)"
STEEP = ["steep.csv", "--amount=cost = cost * (n - 1)^1.5 + 1"]


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1] / "cases/proofs")


def amounts(*formulas):
    return [f"--amount={formula}" for formula in formulas]


def limits(**values):
    return [f"--limit={name}={value}" for name, value in values.items()]


def best_beside_a_kept_pump(price, limit):
    """One pump of 0.9 is kept. Each number of valves gets the best r that the rest pays for."""
    best = 0
    for pumps, valves in itertools.product(range(1, 4), repeat=2):
        left = limit - price * (pumps - 1) / math.sqrt(0.1)
        fails = max((5 * valves / left) ** 2, 0.01) if left > 0 else 1
        if fails <= 0.2:
            best = max(best, (1 - 0.1**pumps) * (1 - fails**valves))
    return best


@pytest.mark.parametrize("sheet, price, limit", [("kept.csv", 10, 80), ("kept-dear.csv", 40, 50)])
def test_a_choice_of_r_beside_kept_units(rap, sheet, price, limit):
    result = rap.json("solve", sheet, "--keep-installed", IN_R, *limits(cost=limit),
                      "--max-units=3")
    assert result["status"] == "optimal"
    assert result["reliability"] == pytest.approx(best_beside_a_kept_pump(price, limit), abs=1e-10)


def test_a_target_beside_kept_units(rap):
    result = rap.json("solve", "kept-dear.csv", "--keep-installed", IN_R, "--target=0.8")
    assert result["cost_bound"] <= 15 <= result["resources"]["cost"] < 15 + 2e-8


@pytest.mark.parametrize("more", [[], ["--constraints=steep-rules.txt"],
                                  ["--constraints=steep-rules.txt", "--limit=weight=10"]])
def test_a_steep_formula_with_no_limit(rap, more):
    result = rap.json("solve", *STEEP, "--failure-cost=1e8", *more)
    assert result["status"] == "optimal"
    assert result["expected_cost"] == pytest.approx(9_960_002, rel=1e-12)
    assert rap.json("solve", *STEEP, "--target=0.95", *more)["resources"]["cost"] == 5_000_002


def test_a_frontier_keeps_its_cheap_end_under_a_steep_formula(rap):
    def cost(counts):
        return sum(price * math.exp(12 * (n - 1)) for price, n in zip((2, 3), counts))

    expected = [0]
    for counts in sorted(itertools.product(range(1, 7), repeat=2), key=cost):
        works = (1 - 0.1 ** counts[0]) * (1 - 0.2 ** counts[1])
        if works > expected[-1]:
            expected.append(works)
    points = rap.json("frontier", "pairs.csv", "--amount=cost = cost * exp(12 * (n - 1))",
                      "--max-units=6")["points"]
    assert [point["reliability"] for point in points] == pytest.approx(expected[1:], rel=1e-12)


@pytest.mark.parametrize("words", [
    ["idle.csv", "--structure=idle-structure.txt", "--min-units=0", IN_R, "--limit=cost=30"],
    ["count.csv", *amounts("r0 = r0 * n^0.8", "r2 = r2 * (n - 3)^2", "r3 = r3 * (2 + (-1)^n)",
                           "r4 = r4 * n * 0.937^n", "r5 = r5 * (n - 1) + 1e-9"),
     *limits(r0=17, r2=2.8, r3=10, r4=17.03, r5=15)],
])
def test_designs_that_never_work_are_still_feasible(rap, words):
    result = rap.json("solve", *words)
    assert (result["status"], result["reliability"]) == ("optimal", 0)
    assert result["route"][-1] == "feasibility search"


@pytest.mark.parametrize("words, resource, least", [
    (["needs.csv", "--constraints=needs-rules.txt", "--set=max_units=9",
      *amounts("cost = cost * n^0.8", "volume = volume"), *limits(cost=119.9, volume=11000)],
     "volume", 13800),
    (["assertion.csv", "--constraints=assertion-rules.txt", "--no-mixing",
      *amounts("r0 = r0 * 1.0000001^n * n", "r5 = r5 * 1.0000001^n * n"),
      *limits(r0=19.29, r4=74, r5=61.5)], "r0", None),
    (["hair.csv", "--structure=hair-structure.txt", "--constraints=hair-rules.txt", "--min-units=0",
      "--amount=cost = cost * (n + exp(n/4))", "--limit=cost=99.965961102919"],
     "cost", 23 * (1 + math.exp(0.25)) + 13 * (2 + math.exp(0.5))),
])
def test_an_infeasible_problem_names_the_one_limit_to_raise(rap, words, resource, least):
    result = rap.json("solve", *words, status=1)
    assert result["status"] == "infeasible" and "CBC" not in result["route"]
    (note,) = set(result["notes"]) - set(result["doubts"])
    named = note.split(f"the least {resource} that would do is ")[1]
    assert least is None or float(named) == pytest.approx(least, rel=1e-14)
    others = [word for word in words if not word.startswith(f"--limit={resource}=")]
    rap("solve", *others, f"--limit={resource}={named}")
    rap("solve", *others, f"--limit={resource}={float(named) * (1 - 1e-12)}", status=1)


def test_a_formula_that_alternates(rap):
    result = rap.json("solve", "pairs.csv", "--amount=cost = cost * n * (1.5 + (-1)^n / 2)",
                      "--limit=cost=20")
    assert result["reliability"] == pytest.approx((1 - 0.1**5) * (1 - 0.2**3), abs=1e-14)


def test_a_formula_with_a_kink(rap):
    result = rap.json("solve", "kink.csv", "--structure=kink-structure.txt", "--target=1-0.342",
                      "--amount=cost = cost * n * (1 + 4 * sqrt(max(0, r - 0.85)))",
                      "--time-limit=60")
    assert (result["status"], result["resources"]["cost"]) == ("optimal", 61)
    assert result["reliability"] == pytest.approx(0.85**2, abs=1e-9)


def test_the_least_that_would_do_beside_an_amount_that_falls(rap, tmp_path):
    (tmp_path / "one.csv").write_text("subsystem,component,reliability\na,x,0.5\n")
    result = rap.json("solve", tmp_path / "one.csv", *limits(cost=10, w=20),
                      *amounts("w = n + exp(n / 4)", "cost = 130 / n"), status=1)
    assert float(result["notes"][0].split()[-1]) == pytest.approx(13 + math.exp(13 / 4), rel=1e-13)


def test_nothing_is_added_to_a_plant_that_never_fails(rap, tmp_path):
    (tmp_path / "plant.csv").write_text(
        "subsystem,component,reliability,installed,cost\na,x,1,1,3\nb,y,0.5,3,3\n")
    (tmp_path / "plant.txt").write_text("system = a | b\n")
    result = rap.json("solve", tmp_path / "plant.csv", "--structure", tmp_path / "plant.txt",
                      "--keep-installed", *amounts("cost = cost * n^0.8"), *limits(cost=5))
    assert result["resources"] == {"cost": 0}


def test_a_steep_amount_off_the_axis_does_not_decide_a_tie(rap, tmp_path):
    """Two units in one copy are as reliable as one in each of two, and cost less."""
    (tmp_path / "one.csv").write_text("subsystem,component,reliability\na,x,0.7\n")
    (tmp_path / "one.txt").write_text("system = 1..2 copies of a\n")
    curve = rap.json("frontier", tmp_path / "one.csv", "--structure", tmp_path / "one.txt",
                     *amounts("cost = n^0.8", "heat = 10000000 * (n - 1)^2 + 1"), "--max-units=2",
                     *limits(cost=2), "--resource=cost", "--points=2")
    assert curve["points"][-1]["resources"]["cost"] == pytest.approx(2**0.8)


def test_a_target_out_of_reach_with_units_that_nothing_limits(rap, tmp_path):
    (tmp_path / "two.csv").write_text(
        "subsystem,component,reliability,min_reliability,max_reliability,max_units,base\n"
        "a,x,0.9,,,,2\nb,y,,0.5,0.75,2,1\n")
    result = rap.json("solve", tmp_path / "two.csv", *amounts("cost = base * n * r"),
                      "--target=0.95", "--minimize=units", status=1)
    assert "cannot be reached" in result["notes"][0] and "0.9375" in result["notes"][0]


def test_the_fewest_units_count_every_copy(rap, tmp_path):
    (tmp_path / "one.csv").write_text(
        "subsystem,component,min_reliability,max_reliability,min_units,base\na,x,0.5,0.9,2,3\n")
    (tmp_path / "one.txt").write_text("system = 1..3 copies of a\n")
    for nines in range(2, 9):
        result = rap.json("solve", tmp_path / "one.csv", "--structure", tmp_path / "one.txt",
                          *amounts("cost = base * n / sqrt(1 - r)"), f"--target=1-2e-{nines}",
                          "--minimize=units")
        assert result["resources"]["units"] == nines


@pytest.mark.parametrize("question", ["--target=0.9", "--failure-cost=100"])
def test_rules_that_clash_where_nothing_limits_the_units(rap, tmp_path, question):
    (tmp_path / "one.csv").write_text(
        "subsystem,component,reliability,cost\na,x,0.916,2\na,y,0.889,3\na,z,0.767,2\n")
    (tmp_path / "rules.txt").write_text(
        "a.z <= 1\na.y - 2 a.z + 1.5 a.x <= -0.5\na.y - 2 a.x <= -4\n")
    result = rap.json("solve", tmp_path / "one.csv", "--constraints", tmp_path / "rules.txt",
                      question, "--time-limit=30", status=1)
    assert result["status"] == "infeasible"
