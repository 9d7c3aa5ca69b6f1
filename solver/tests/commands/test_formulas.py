"""Amounts as formulas and reliability as a choice, from the command line."""

import itertools
import json
import math
from pathlib import Path

import pytest

DISCOUNT = Path(__file__).resolve().parents[3] / "docs/tutorial/skid.csv"
RRAP = Path(__file__).resolve().parents[3] / "instances/rrap"
SERIES = [RRAP / "series.csv", "--config", RRAP / "rules.ini", "--limit=volume=110",
          "--limit=weight=200"]
AMOUNTS = ["--amount", "cost = cost * n^0.8", "--amount", "mass = mass * n * exp(n/4)"]
ONE = "subsystem,component,reliability,Unit cost\ns,a,0.5,3\n"
RANGE = "subsystem,component,min_reliability,max_reliability\ns,a,0.5,0.95\n"


def test_a_discount(rap):
    words = [DISCOUNT, *AMOUNTS, "--limit=cost=62", "--limit=mass=50"]
    result = rap.json("solve", *words)
    assert (result["status"], result["notes"]) == ("optimal", [])
    assert [entry["count"] for entry in result["design"]] == [3, 3, 3]
    assert result["reliability"] == pytest.approx(0.987663348, abs=1e-12)
    assert result["resources"] == pytest.approx({"cost": 24 * 3**0.8, "mass": 21 * math.exp(0.75)})
    clean = rap("read", *words, "--format=csv").stdout
    assert rap.json("solve", "-", *words[1:], stdin=clean)["design"] == result["design"]
    assert [column["role"] for column in rap.json("read", *words)["columns"]][3:] == [
        "parameter"] * 2


def test_every_question_against_enumeration(rap):
    designs = [(sum(price * n**0.8 for price, n in zip((10, 6, 8), counts)),
                math.prod(1 - (1 - r) ** n for r, n in zip((0.8, 0.9, 0.85), counts)))
               for counts in itertools.product(range(1, 13), repeat=3)]
    words = [DISCOUNT, *AMOUNTS[:2]]
    assert rap.json("solve", *words, "--target=0.9999")["resources"]["cost"] == pytest.approx(
        min(cost for cost, works in designs if works >= 0.9999), rel=1e-13)
    assert rap.json("solve", *words, "--failure-cost=1e4")["expected_cost"] == pytest.approx(
        min(cost + 1e4 * (1 - works) for cost, works in designs), rel=1e-12)
    front = []
    for cost, works in sorted(designs):
        if cost <= 65 and (not front or works > front[-1]):
            front.append(works)
    points = rap.json("frontier", *words, "--resource=cost", "--limit=cost=65")["points"]
    assert [point["reliability"] for point in points] == pytest.approx(front)
    note = rap.json("solve", *words, "--limit=cost=20", status=1)["notes"][0]
    assert note.endswith("the least cost that would do is 24")


@pytest.mark.parametrize("formula, value", [
    ("-n^2 + 10", 6), ("2^3^2 / n", 256), ("2^-n", 0.25), ("10 - n - 3", 5), ("12 / n / 2", 3),
    ("unit_cost * -Tilt", 6), ("tilt^n", 4), ("1 - r", 0.5), ("min(5, n, 3) + max(n, 1e1)", 12),
    ("log10(1000) + ln(1) + exp(0) + sqrt(n + 7)", 7), ("(16 * n)^0.8", 16), ("1.5e-1 * n", 0.3),
])
def test_the_language(rap, formula, value):
    result = rap.json("solve", "-", f"--amount=x = {formula}", "--amount=y = 2 + tilt",
                      "--min-units=2", "--max-units=2",
                      stdin=ONE.replace("cost", "cost,tilt").replace(",3", ",3,-2"))
    assert result["resources"]["x"] == value


@pytest.mark.parametrize("formula, limit, count", [
    ("n / 3 + n / 7 * 7 / 1.5", "4", 4), ("n / 3", "0.999999999999999999", 2), ("n / 10", "0.3", 3),
    ("sqrt(n)", "1.41421356237309505", 2), ("sqrt(n)", "1.41421356237309504", 1),
    ("sqrt(n)", "2", 4), ("sqrt(n) * sqrt(n)", "3", 3), ("n + exp(-60)", "3", 2),
    ("n - exp(-60)", "3", 3), ("(n - 7)^2", "1", 8), ("100 / n + n", "20", 10),
])
def test_a_limit_is_decided_rigorously(rap, formula, limit, count):
    words = ["-", f"--amount=x = {formula}", f"--limit=x={limit}"]
    result = rap.json("solve", *words, stdin=ONE)
    assert (result["status"], result["design"][0]["count"]) == ("optimal", count)
    points = rap.json("frontier", *words, "--resource=x", stdin=ONE)["points"]
    assert points[-1]["design"][0]["count"] == count


@pytest.mark.parametrize("text, place, cause", [
    ("x = cots * n", "cots", "is neither n, r nor a column"), ("x = log(n)", "log", "ambiguous"),
    ("x = 2n", "n", "an operator is missing"), ("x = n ** 2", "**", "with ^"),
    ("x = (n + 1", "(", "never closed"), ("x = n + * 2", "*", "should come here"),
    ("x = sin(n)", "sin", "is no function"), ("x = min(n)", ")", "two values or more"),
    ("x = __import__('os')", "__", "is no function"), ("x = ln(3 - n)", "ln", "at n = 3"),
    ("x = 6 / (n - 2)^2", "/", "divides by 0"), ("x = sqrt(2 - n)", "sqrt", "at n = 3"),
    ("x = 3 - n", "-", "the amount is negative for 'p' of subsystem 'pump', at n = 4"),
    ("x = 9^9^9^n", "^9^9^n", "too large"),
])
def test_an_error_points_at_its_place(rap, text, place, cause):
    lines = rap("solve", DISCOUNT, "--amount", text, "--max-units=4", status=2).stderr.splitlines()
    assert cause in lines[0]
    assert lines[1].strip() == text
    assert lines[1][lines[2].index("^"):].startswith(place) or "large" in cause


@pytest.mark.parametrize("flags, cause", [
    (["--amount=n + 1"], "write it as 'NAME = FORMULA'"),
    (["--amount=x = " + "(" * 60 + "n" + ")" * 60], "limit of 50 deep"),
    (["--amount=x = n" + " + 1" * 300], "limit of 1000 characters"),
    (["--amount=x = n", "--amount=X = n"], "twice"),
    (["--amount=x = n", "--method=p6"], "P6 cannot express amounts as formulas"),
])
def test_what_is_refused(rap, flags, cause):
    assert cause in rap("solve", DISCOUNT, "--max-units=3", *flags, status=2).stderr


@pytest.mark.parametrize("sheet, flags, cause", [
    (RANGE, ["--amount=x = 1 / (r - 0.7)^2"], "r = 0.7"),
    (RANGE, ["--amount=x = sqrt(0.9 - r)"], "r = 0.95"),
    (RANGE, ["--amount=x = (r - 0.8)^2 - 1e-6"], "the amount is negative"),
    (RANGE, ["--standby=cold"], ":2: subsystem 's': min_reliability and max_reliability have no"),
    (RANGE, ["--failure-cost=9"], "--failure-cost cannot be combined"),
    (RANGE.replace("0.95", "0.4"), [], ":2: subsystem 's': the min_reliability of 'a' is above"),
    (RANGE.replace("0.95", ""), [], ":2: min_reliability: it needs a max_reliability"),
])
def test_what_is_refused_of_a_range(rap, sheet, flags, cause):
    assert cause in rap("solve", "-", "--max-units=2", *flags, status=2, stdin=sheet).stderr


def test_a_choice_that_calculus_gives(rap):
    # n r / (1 - r) = 12 leaves (n / (12 + n))^n, which falls with n.
    words = ["-", "--amount=cost = n * r / (1 - r)", "--max-units=3"]
    result = rap.json("solve", *words, "--limit=cost=12", stdin=RANGE)
    assert result["design"] == [{"subsystem": "s", "component": "a", "count": 3,
                                 "reliability": pytest.approx(0.8, abs=1e-9)}]
    assert result["resources"]["cost"] <= 12
    cheapest = rap.json("solve", *words, "--target=0.992", stdin=RANGE)
    assert cheapest["status"] == "optimal" and cheapest["reliability"] >= 0.992
    assert cheapest["cost_bound"] <= 12 <= cheapest["resources"]["cost"] < 12 + 1e-7
    assert "cannot be reached" in rap("solve", *words, "--target=0.9999", status=1,
                                      stdin=RANGE).stdout


def test_a_limit_missed_by_less_than_rounding_ends_the_search(rap):
    done = rap("solve", "-", "--amount=x = n + r + exp(-100)", "--limit=x=1", "--max-units=2",
               "--format=json", stdin=RANGE.replace("0.5", "0"), status=1)
    assert json.loads(done.stdout)["status"] in ("bounded", "infeasible")


@pytest.mark.parametrize("sheet", [ONE.replace("0.5", "0.95"), RANGE])
def test_the_most_that_can_be_reached_is_not_rounded_to_1(rap, sheet):
    result = rap.json("solve", "-", "--amount=x = n", "--minimize=x", "--max-units=20",
                      "--target=1-1e-30", stdin=sheet, status=1)
    most = result["notes"][0].split("allow is 1 - ")[1].split(",")[0]
    assert float(most) == pytest.approx(0.05**20, rel=1e-9, abs=0)


@pytest.mark.parametrize("form", ["json", "csv"])
def test_a_solved_design_reads_back_as_feasible(rap, tmp_path, form):
    design = tmp_path / "design"
    design.write_text(rap("solve", *SERIES, "--limit=cost=175", "--format", form).stdout)
    rated = rap.json("evaluate", *SERIES, design, "--limit=cost=175")
    assert rated["feasible"] and rated["shortfall"] == 0
    assert rated["reliability"] == pytest.approx(0.931682387907, abs=1e-10)


def test_a_claim_as_a_paper_prints_it(rap, tmp_path):
    counts, chances = (3, 2, 2, 3, 3), (0.7794, 0.8719, 0.9029, 0.7114, 0.7879)
    design = tmp_path / "claim.csv"
    design.write_text("subsystem,n,r\n" + "".join(
        f"s{i + 1},{n},{r}\n" for i, (n, r) in enumerate(zip(counts, chances))))
    done = rap("evaluate", *SERIES, design, "--limit=cost=175", "--format=json", status=1)
    rated = json.loads(done.stdout)
    over = sum(alpha * 1e-5 * (-1000 / math.log(r)) ** 1.5 * (n + math.exp(n / 4))
               for alpha, n, r in zip((2.33, 1.45, 0.541, 8.05, 1.95), counts, chances)) - 175
    assert float(rated["violations"][0].split(" by ")[1]) == pytest.approx(over, rel=1e-3)
    works = math.prod(1 - (1 - r) ** n for n, r in zip(counts, chances))
    assert rated["shortfall"] == pytest.approx(0.931682387907 - works, abs=1e-10)
    design.write_text("subsystem,count\ns1,3\n")
    assert ":2: 'unit' has a range" in rap("evaluate", *SERIES, design, status=2).stderr
