"""Certificates: the checker accepts the true ones and refuses the false, as brute force tells."""

import ast
import copy
import functools
import itertools
import json
import math
import os
import random
import re
import runpy
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from conftest import INSTANCES

CASES = Path(__file__).parents[1] / "cases"
CHECKER = INSTANCES.parent / "scripts/check_certificate.py"
checker = runpy.run_path(CHECKER)
SEEDS = 200 if "RAP_FEWER_TRIALS" in os.environ else 2000
CHANCES = [0, 1, 1e-30, 0.001, 0.5, 0.999999, 1 - 1e-15, *[k / 100 for k in range(60, 100)]]


def run_checker(*files):
    return subprocess.run([sys.executable, "-I", "-S", CHECKER, *files], capture_output=True,
                          text=True)


def verdict_on(certificate):
    try:
        return "CONFIRMED", checker["check"](json.dumps(certificate).encode())
    except checker["Refusal"] as refusal:
        return refusal.args


@functools.cache
def exact(number):
    return Fraction(str(number))


@functools.cache
def chance_of(units, required):
    """That at least so many of these units work."""
    if required == 0 or not units:
        return Fraction(required == 0)
    return (exact(units[0]) * chance_of(units[1:], required - 1)
            + (1 - exact(units[0])) * chance_of(units[1:], required))


def all_designs(instance):
    """The reliability of each feasible design. Every figure of a rule has at most two decimals."""
    parts = [(own, part) for own in instance["subsystems"] for part in own["components"]]
    rules = [([round(100 * part["amounts"][name]) for _, part in parts], "<=", round(100 * limit))
             for name, limit in instance["limits"].items()]
    for rule in instance["constraints"]:
        factors = [sum(round(100 * term["coefficient"]) for term in rule["terms"]
                       if (term["subsystem"], term["component"]) == (own["name"], part["name"]))
                   for own, part in parts]
        rules.append((factors, rule["sense"], round(100 * rule["bound"])))
    menus = []
    for own in instance["subsystems"]:
        most = own["max_units"] or 6
        ranges = [range(1 + min(most, 99 if part["stock"] is None else part["stock"]))
                  for part in own["components"]]
        menus.append([
            (counts, chance_of(tuple(part["reliability"] for part, count
                                     in zip(own["components"], counts) for _ in range(count)),
                               own["required"]))
            for counts in itertools.product(*ranges)
            if max(own["min_units"], own["required"]) <= sum(counts) <= most
            and (own["mixing"] or max(counts) == sum(counts))])
    designs = {}
    for choice in itertools.product(*menus):
        counts = sum((own for own, _ in choice), ())
        excesses = ((sum(map(int.__mul__, factors, counts)) - bound, sense)
                    for factors, sense, bound in rules)
        if all(excess == 0 or sense == ("<=" if excess < 0 else ">=")
               for excess, sense in excesses):
            designs[counts] = math.prod(chance for _, chance in choice)
    return designs


def loss(chance):
    if chance > 0.5:
        return -math.log1p(chance - 1)
    return math.log(chance.denominator) - math.log(chance.numerator) if chance else math.inf


def random_instance(dice):
    resources = ["cost", "weight", "volume"][:dice.randint(1, 3)]
    mixing, is_open, size = dice.random() < 0.7, dice.random() < 0.15, dice.randint(1, 3)
    size = min(size, 2) if is_open else size
    subsystems = [{
        "name": f"s{i}", "required": dice.choice([1, 1, 2]), "min_units": dice.choice([1, 1, 2]),
        "max_units": None if is_open else dice.randint(2, 3 if size == 3 else 4), "mixing": mixing,
        "components": [{
            "name": f"c{j}", "reliability": dice.choice(CHANCES),
            "stock": dice.choice([None, None, None, 0, 1, 2]),
            "amounts": {name: dice.choice([3, 3.5, 4.25, 5] if is_open else [0, 1, 2, 3, 4.25, 5])
                        for name in resources},
        } for j in range(dice.randint(1, 2 if size == 3 or is_open else 3))],
    } for i in range(size)]
    names = [(own["name"], part["name"]) for own in subsystems for part in own["components"]]
    constraints = [{
        "text": "a rule", "sense": dice.choice(["<=", ">=", "="]), "bound": dice.randint(-1, 3),
        "terms": [{"subsystem": own, "component": part,
                   "coefficient": dice.choice([1, 1, 2, -1, 1.5, -0.5])}
                  for own, part in dice.choices(names, k=dice.randint(1, 3))]}
        for _ in range(dice.choice([0, 0, 1, 2]))]
    # With no unit limit, these allow at most six units, even once they are raised.
    limits = {name: dice.randint(12, 17) if is_open else dice.randint(8, 20) * size / 2
              for name in resources}
    return {"format_version": 1, "resources": resources, "limits": limits,
            "constraints": constraints, "subsystems": subsystems}


def falsified(dice, true, designs):
    """The second-best design, a raised limit, and a changed figure."""
    best = loss(max(designs.values()))
    worse = [counts for counts in designs if loss(designs[counts]) > best * (1 + 2e-9) + 1e-280]
    if worse:
        yield true | {"counts": max(worse, key=designs.get)}, designs
    raised = copy.deepcopy(true)
    for name in raised["instance"]["limits"]:
        raised["instance"]["limits"][name] += dice.choice([0.25, 1, 3])
    yield raised, all_designs(raised["instance"])
    changed = copy.deepcopy(true)
    part = dice.choice(dice.choice(changed["instance"]["subsystems"])["components"])
    if dice.random() < 0.6:
        part["reliability"] = dice.choice(CHANCES)
    else:
        part["amounts"]["cost"] = dice.choice([3, 9])
    yield changed, all_designs(changed["instance"])


def other_hints(dice, instance):
    """Absent, random, and misleading: prices that are huge or negative, in cases that overlap."""
    width = len(instance["limits"]) + len(instance["constraints"]) + 1
    yield []
    yield [{"most_units": None, "prices": [dice.uniform(-1, 1) * 10 ** dice.randint(-6, 0)
                                           for _ in range(width)]}]
    yield [{"most_units": dice.randint(0, 8),
            "prices": dice.choices([1e300, -1e300, 1e-300, 0, 5, -5], k=width)}
           for _ in range(dice.randint(1, 3))]


def demand_right_verdict(certificate, designs):
    verdict, words = verdict_on(certificate)
    claimed = designs.get(tuple(certificate["counts"]))
    if claimed is None:
        assert verdict == "REFUSED" and words.startswith("infeasible")
        return "infeasible"
    if verdict == "CONFIRMED":
        assert loss(max(designs.values())) >= loss(claimed) * (1 - 1.001e-9) - 1e-290
        return "true"
    better = ast.literal_eval(re.search(r"^not optimal: .* the counts (\[.*\])", words)[1])
    assert verdict == "REFUSED" and loss(designs[tuple(better)]) <= loss(claimed) * (1 - 9e-10)
    assert designs[tuple(better)] > claimed
    return "false"


def test_verdicts_agree_with_brute_force(rap, tmp_path):
    file, found = tmp_path / "certificate.json", {"true": 0, "false": 0, "infeasible": 0}
    for seed in range(SEEDS):
        dice = random.Random(seed)
        while not (designs := all_designs(instance := random_instance(dice))):
            pass
        rap("solve", "-", "--certificate", file, stdin=json.dumps(instance))
        true = json.loads(file.read_text())
        assert demand_right_verdict(true, designs) == "true", seed
        for certificate, its_designs in falsified(dice, true, designs):
            for hints in true["hints"], *other_hints(dice, instance):
                found[demand_right_verdict(certificate | {"hints": hints}, its_designs)] += 1
    assert min(found["true"], found["false"]) > 3 * SEEDS and found["infeasible"] > SEEDS / 10


@pytest.fixture
def fyffe(rap, tmp_path):
    rap("solve", *rap.fyffe, "--certificate", tmp_path / "fyffe.json")
    return json.loads((tmp_path / "fyffe.json").read_text())


def test_the_problem_is_printed_from_its_figures_and_not_its_labels(rap, tmp_path):
    (tmp_path / "rules.txt").write_text("1.3 + 2 2.1 <= 5\n")
    file = tmp_path / "fyffe.json"
    rap("solve", *rap.fyffe, "--constraints", tmp_path / "rules.txt", "--certificate", file)
    certificate = json.loads(file.read_text())
    certificate["instance"]["constraints"][0]["text"] = "no rule at all"
    certificate["instance"]["name"] = "x\nCONFIRMED y"
    file.write_text(json.dumps(certificate))
    done = run_checker(file)
    assert done.returncode == 0 and done.stdout.count("\nCONFIRMED") == 0
    for line in ["rule: 'weight' <= 191", "rule: +1 '1'.'3' +2 '2'.'1' <= 5", "1e-9",
                 "'4': reliability 0.99, stock inf, 'cost' 6, 'weight' 9"]:
        assert line in done.stdout


@pytest.mark.parametrize("hints", [True, False])
def test_a_poor_design_of_the_paper_is_refused_with_a_better_one(rap, fyffe, hints):
    fyffe["counts"][2] -= 1
    verdict, words = verdict_on(fyffe if hints else fyffe | {"hints": []})
    assert verdict == "REFUSED"
    better = rap.json("evaluate", *rap.fyffe, "--counts", re.search(r"\[(.*)\]", words)[1])
    assert better["feasible"] and better["reliability"] > 0.9869 * (1 - 0.09**2) / (1 - 0.09**3)


def test_one_bad_file_fails_the_command(fyffe, tmp_path):
    done = run_checker(tmp_path / "absent.json", tmp_path / "fyffe.json")
    assert done.returncode == 1 and done.stdout.startswith("REFUSED")
    assert "\nCONFIRMED" in done.stdout


@pytest.mark.parametrize("old, new, words", [
    ('"format_version": 1', '"format_version": 2', "format version"),
    ('"counts": [0', '"counts": [0.5', "no whole number"),
    ('"counts": [0', '"counts": [-1', "no whole number"),
    ('"counts": [0', '"counts": [true', "no number"),
    ('"counts": [0, ', '"counts": [', "one count"),
    ('"counts": [0', '"counts": [1e99999999', "too many digits"),
    ('"counts"', '"hints": [], "counts"', "twice"),
    ('"counts"', '"count"', "the key 'count'"),
    ('"reliability": 0.9,', '"reliability": NaN,', "no number"),
    ('"reliability": 0.9,', '"reliability": 1.5,', "from 0 to 1"),
    ('"reliability": 0.9,', '"reliability": 0.' + "9" * 100_000 + ",", "too many digits"),
    ('"reliability": 0.9,', "", "'reliability' is missing"),
    ('"mixing": true', '"mixing": true, "standby": "cold"', "the key 'standby'"),
    ('"mixing": true', '"mixing": "no"', "mixing"),
    ('"constraints"', '"target": 0.9, "constraints"', "the key 'target'"),
    ('"limits": {', '"limits": {"volume": 1, ', "'volume' is missing"),
    ('"limits": {"cost": 130, "weight": 191}', '"limits": {}', "the time ran out"),
    ('"prices": [0', '"prices": ["a", 0, 0], "more": [0', "no number"),
    ('"instance"', '"problem"', "no certificate"),
    ("{", "[" * 100_000, "malformed"),
    ("{", " " * 2**24 + "{", "too large"),
], ids=lambda value: value[:30])
def test_a_malformed_file_is_refused(fyffe, tmp_path, old, new, words):
    text = json.dumps(fyffe | {"hints": []} if "ran out" in words else fyffe)
    assert old in text
    (tmp_path / "bad.json").write_text(text.replace(old, new, 1))
    done = run_checker("--seconds=0" if "ran out" in words else "--", tmp_path / "bad.json")
    assert (done.returncode, done.stderr) == (1, "") and words in done.stdout


@pytest.mark.parametrize("words, name", [
    ("standby.csv", "standby"), ("crews.csv", "crews"), ("trip.csv", "proof tests"),
    ("common-cause.csv", "common cause"), ("capacity.csv", "demand"),
    ("flow.csv --demand-curve load.csv", "demand curve"),
    ("bridge.csv --structure bridge.txt", "structure"),
    ("repair.csv --with-repair --mission-time 1000", "--with-repair"),
    ("voting.csv --target 0.9", "--target"), ("voting.csv --failure-cost 5", "--failure-cost"),
    ("voting.csv --objective weakest", "weakest"), ("voting.csv --amount cost=n^2", "formulas"),
    ("voting.csv --method p6", "--method exact"),
    ("parts-list.csv --parts-list --mission-time 1y --keep-installed", "--keep-installed"),
    (f"{INSTANCES}/rrap/series.csv --config {INSTANCES}/rrap/rules.ini", "choice of reliability"),
])
def test_any_other_problem_is_refused_by_name(rap, tmp_path, monkeypatch, words, name):
    monkeypatch.chdir(CASES)
    done = rap("solve", *words.split(), "--certificate", tmp_path / "c.json", status=2)
    assert name in done.stderr.splitlines()[-1] and "certificate" in done.stderr
    assert not done.stdout and not (tmp_path / "c.json").exists()


@pytest.mark.parametrize("words", [
    "voting.csv --limit units=9", "parts-list.csv --parts-list --mission-time 1y --limit units=30",
    f"{INSTANCES}/fyffe.csv --limit cost=3000 --limit weight=5000 --no-mixing"])
def test_near_kin_are_covered(rap, tmp_path, monkeypatch, words):
    monkeypatch.chdir(CASES)
    rap("solve", *words.split(), "--certificate", tmp_path / "c.json")
    assert run_checker(tmp_path / "c.json").returncode == 0


def test_the_catalog_is_not_overwritten(rap, tmp_path):
    file = tmp_path / "parts.csv"
    file.write_text(text := rap.fyffe[0].read_text())
    assert "the catalog" in rap("solve", file, *rap.fyffe[1:], "--certificate", file,
                                status=2).stderr
    assert file.read_text() == text


def test_no_certificate_without_a_proof(rap, tmp_path):
    result = rap.json("solve", rap.fyffe[0], "--limit=cost=3", "--certificate", tmp_path / "c.json",
                      status=1)
    assert "no certificate" in result["notes"][-1] and not (tmp_path / "c.json").exists()


@pytest.mark.parametrize("name", ["check_certificate.py", "check_rrap.py"])
def test_a_checker_is_short_enough_to_read(name):
    assert len(CHECKER.with_name(name).read_text().splitlines()) <= 400
