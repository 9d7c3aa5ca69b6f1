"""The checker for chosen reliabilities, against a search of a grid in floating point."""

import itertools
import json
import math
import os
import random
import re
import runpy
from decimal import Decimal

import pytest

from conftest import INSTANCES

checker = runpy.run_path(INSTANCES.parent / "scripts/check_rrap.py")
SEEDS = 3 if "RAP_FEWER_TRIALS" in os.environ else 12
# The last has a bump, and so is not convex.
COSTS = ["base * n / sqrt(1 - r)", "base * (-1 / ln(r))^1.5 * (n + exp(n / 4)) / 9",
         "base * n^0.9 * (1 - log10(1 - r))", "base * (n + 3 * exp(-200 * (r - 0.8)^2) + 4 * r)"]


def value_of(formula, **names):
    return eval(formula.replace("^", "**"), vars(math) | {"ln": math.log} | names)


def verdict_on(instance, answer):
    texts = [own if isinstance(own, str) else json.dumps(own) for own in (instance, answer)]
    try:
        return "CONFIRMED", checker["check"](*(
            json.loads(text, parse_float=Decimal, parse_int=Decimal) for text in texts))
    except checker["Refusal"] as refusal:
        return refusal.args


def random_instance(dice, cost):
    subsystems = [{
        "name": name, "required": dice.choice([1, 1, 2]), "max_units": 4, "mixing": False,
        "components": [{"name": "unit", "min_reliability": 0.5, "max_reliability": 0.99,
                        "amounts": {"weight": dice.randint(1, 3)},
                        "parameters": {"base": dice.randint(1, 3)}}]} for name in "ab"]
    limit = sum(value_of(cost, n=3, r=0.85, **own["components"][0]["parameters"])
                for own in subsystems)
    return {"format_version": 1, "resources": ["weight", "cost"], "formulas": [f"cost = {cost}"],
            "limits": {"weight": 13, "cost": round(limit, 1)}, "subsystems": subsystems}


def reliability_if_feasible(instance, design):
    cost = weight = 0
    reliability = 1
    for own, (n, r) in zip(instance["subsystems"], design):
        part = own["components"][0]
        cost += value_of(instance["formulas"][0][7:], n=n, r=r, **part["parameters"])
        weight += n * part["amounts"]["weight"]
        reliability *= sum(math.comb(n, k) * r**k * (1 - r)**(n - k)
                           for k in range(own["required"], n + 1))
    limits = instance["limits"]
    return reliability if cost <= limits["cost"] + 1e-12 and weight <= limits["weight"] else 0


def answer_of(design):
    return {"design": [{"subsystem": name, "component": "unit", "count": n, "reliability": r}
                       for name, (n, r) in zip("ab", design)]}


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_best_is_confirmed_and_nothing_else(rap, seed):
    dice, cost = random.Random(seed), COSTS[seed % len(COSTS)]
    instance = random_instance(dice, cost)
    answer = rap("solve", "-", "--format=json", stdin=json.dumps(instance)).stdout
    best = [(own["count"], own["reliability"]) for own in json.loads(answer)["design"]]
    verdict, words = verdict_on(instance, answer)
    assert verdict == "CONFIRMED" or (cost, verdict) == (COSTS[-1], "UNDECIDED"), words

    ways = list(itertools.product(range(1, 5), [0.5 + k * 0.07 for k in range(7)] + [0.99]))
    on_grid = max(itertools.product(ways, ways),
                  key=lambda design: reliability_if_feasible(instance, design))
    optimum = reliability_if_feasible(instance, best)
    assert 0 < reliability_if_feasible(instance, on_grid) <= optimum + 1e-12
    lowered = [(n, max(0.5, r - 1e-7)) for n, r in best]
    raised = instance | {"limits": instance["limits"] | {"cost": instance["limits"]["cost"] + 0.01}}
    for problem, design in (instance, on_grid), (instance, lowered), (raised, best):
        claimed = reliability_if_feasible(problem, design)
        if claimed > rap.json("solve", "-", stdin=json.dumps(problem))["reliability"] - 1e-10:
            continue
        verdict, words = verdict_on(problem, answer_of(design))
        assert verdict == "REFUSED" or (cost, verdict) == (COSTS[-1], "UNDECIDED"), words
        if found := re.search(r"n = (\d+) (\d+), r = (\S+) (\S+),", words):
            better = zip(map(int, found.groups()[:2]), map(float, found.groups()[2:]))
            assert reliability_if_feasible(problem, better) > claimed


def test_a_design_a_hair_over_a_limit_is_refused(rap):
    instance = random_instance(random.Random(0), COSTS[0])
    design = rap.json("solve", "-", stdin=json.dumps(instance))["design"]
    verdict, words = verdict_on(instance, answer_of(
        [(own["count"], own["reliability"] + 1e-9) for own in design]))
    assert verdict == "REFUSED" and "infeasible: 'cost'" in words


@pytest.mark.parametrize("formula", [*COSTS, "-r^2^0.5 + 2^-r / (n - r)", "r^n * +base"])
def test_intervals_hold_the_value_and_the_slope(formula):
    dice, point, zero = random.Random(1), checker["point"], checker["ZERO"]
    for _ in range(50):
        low = dice.uniform(0.5, 0.9)
        high = low + 10 ** dice.uniform(-4, -1.1)
        value, slope = checker["Formula"](formula).at({
            "n": (point(3), zero), "base": (point(2), zero),
            "r": (checker["Range"](Decimal(low), Decimal(high)), checker["ONE"])})
        ends = [value_of(formula, n=3, base=2, r=r) for r in (low, high)]
        assert value.low - Decimal(1e-12) <= min(ends) <= max(ends) <= value.high + Decimal(1e-12)
        assert slope.low <= (ends[1] - ends[0]) / (high - low) <= slope.high


@pytest.mark.parametrize("formula, limit, verdict", [
    ("Cost = 010 * yield * n * r", 62, "CONFIRMED"),
    ("cost = (9 * n / (1 - r) * 1e+0)", 700, "CONFIRMED"),
    ("cost = n / 3", 1, "UNDECIDED")])
def test_formulas_are_read_as_rap_reads_them(rap, tmp_path, formula, limit, verdict):
    (tmp_path / "two.csv").write_text("subsystem,component,min_reliability,max_reliability,yield\n"
                                      "a,c,0.6,0.98,1\nb,c,0.6,0.98,2\n")
    text = rap("export", tmp_path / "two.csv", "--amount", formula, f"--limit=cost={limit}",
               "--max-units=3", "--format=json").stdout
    answer = rap("solve", "-", "--format=json", stdin=text).stdout
    assert verdict_on(text, answer)[0] == verdict
    if "(9" in formula:
        assert verdict_on(text.replace("* 1e+0)", "*\\n 0.5)"), answer)[0] == "NOT COVERED"


def test_the_statement_has_every_figure():
    instance = random_instance(random.Random(0), COSTS[0])
    instance["subsystems"][1]["components"][0]["amounts"]["weight"] = 1.25
    problem = checker["Problem"](json.loads(json.dumps(instance), parse_float=Decimal,
                                            parse_int=Decimal))
    assert problem.subsystems[1].statement().endswith("'weight' 1.25 a unit")
    assert COSTS[0] in problem.statement[0] and "'weight' <= 13" in problem.statement[1]


@pytest.mark.parametrize("change, words", [
    ({"structure": {"text": "system = a | b"}}, "structure"), ({"target": 0.9}, "target"),
    ({"constraints": [{}]}, "constraints"), ({"formulas": ["cost = max(n, r)"]}, "max"),
    ({"formulas": ["cost = print(n)"]}, "print")])
def test_other_problems_are_not_covered(change, words):
    instance = random_instance(random.Random(0), COSTS[0]) | change
    verdict, reason = verdict_on(instance, answer_of([(2, 0.5), (2, 0.5)]))
    assert verdict == "NOT COVERED" and words in reason
