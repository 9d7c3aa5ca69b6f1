#!/usr/bin/env python3
"""Confirms that the design in each certificate is feasible and optimal for its instance.

A *configuration* gives one subsystem its counts, and its *loss* is -ln of the chance that at
least `required` of those units work. A design takes one configuration for each subsystem.

The argument
1. The design is checked against every rule. Let L be its loss, and T = L * (1 - 1e-9) - 1e-290.
   What is proved is that no feasible design has a loss of T or less.
2. Such a design would keep every *row*: a sum over the subsystems that has an upper bound, its
   capacity. "Loss <= T" is a row, and so is each limit and each side of each constraint.
3. Rows that are multiplied by numbers of 0 or more, and added, give another row that it would
   keep. The hints supply such numbers, the prices. They may also cut the designs into cases by
   their total number of units; every total falls into some case. So hints affect only the time.
4. In any row, every subsystem takes at least the least that its configurations take. A
   configuration, or a choice for several subsystems, is dropped if it overfills a row even when
   all other subsystems take their least. Of choices that take the same from every limit and
   constraint, one of least loss is kept. All other choices are tried, for each half of the system,
   and then every pair of halves that could fit. If none fits, the claim holds.

Arithmetic: rows are whole numbers. Reliabilities have 1,000 digits, and `decimal` rounds their
logarithms correctly. Every rounding lowers a rival's loss or raises T, so it can hide no rival.
A negligible loss is rounded down to 0. Units beyond that are tried only if they lower some row.
"""

import argparse
import json
import sys
import time
from collections import namedtuple
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from math import gcd, inf, lcm
from operator import add, itemgetter, le, mul, sub
from typing import Any

UP, DOWN = (Context(1000, way, -10**9, 10**9) for way in (ROUND_CEILING, ROUND_FLOOR))
SHORT = Context(20, ROUND_FLOOR, -10**9, 10**9)
STEPS = 10**40  # A loss counts in steps of T / STEPS.
Vector = tuple[int, ...]  # An entry for each row: the priced row, the loss, and then the rest.
Choice = tuple[Vector, Any]  # What it takes, and a chain of (subsystem, counts, rest of the chain).
# Components are numbered over the whole system. A rule's terms are its coefficients by component.
Subsystem = namedtuple("Subsystem", "name required least most mixing components")
Rule = namedtuple("Rule", "name terms sense bound")
deadline = inf


class Refusal(Exception):
    """Its arguments are the verdict and the reason."""


def require(condition: object, reason: str, verdict: str = "REFUSED") -> None:
    if not condition:
        raise Refusal(verdict, reason)


def go_on(choices: int) -> None:
    require(time.monotonic() < deadline, "the time ran out (see --seconds)", "UNDECIDED")
    require(choices < 3_000_000, "there are too many choices to keep in memory", "UNDECIDED")


# ---- Reading. A key that is not named here could change the problem, so it is refused.

def fields(value: Any, keys: str, **defaults: Any) -> dict[str, Any]:
    for key in value.keys():
        require(key in keys.split() or key in defaults, f"the key {key!r:.40}", "NOT COVERED")
    return {**defaults, **value}


def number(value: Any) -> Decimal:
    require(isinstance(value, Decimal), f"malformed: {value!r:.40} is no number")
    require(abs(value.adjusted()) < 400 and len(str(value)) < 400, "a number has too many digits")
    return Decimal(value)


def whole(value: Any) -> int:
    require(int(number(value)) == value >= 0, f"malformed: {value:.9} is no whole number")
    return int(value)


def at_most(value: Any) -> float:
    return inf if value is None else whole(value)


def unique(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    require(len(dict(pairs)) == len(pairs), "malformed: a key or a name is given twice")
    return dict(pairs)


class Problem:
    def __init__(self, instance: Any) -> None:
        top = fields(instance, "format_version subsystems resources notes unmodelled parts_list "
                     "time_unit mission_time mission_hours", name="", limits={}, constraints=[])
        require(number(top["format_version"]) == 1, "the instance is not of format version 1")
        self.parts: list[dict[str, Any]] = []
        self.name, self.subsystems = top["name"], []
        for entry in top["subsystems"]:
            own = fields(entry, "name components dormancy switch", required=Decimal(1),
                         min_units=Decimal(1), max_units=None, mixing=True)
            first, required = len(self.parts), whole(own["required"])
            self.parts += [fields(part, "name reliability installed capacity figure failure_rate "
                                  "exposure weibull_shape parameters", stock=None, amounts={})
                           | {"of": own["name"]} for part in own["components"]]
            require(0 < required <= 1000 and isinstance(own["mixing"], bool),
                    f"malformed: `required` or `mixing` of {own['name']!r:.40}")
            self.subsystems.append(Subsystem(
                own["name"], required, max(required, whole(own["min_units"])),
                at_most(own["max_units"]), own["mixing"], range(first, len(self.parts))))
            require(len(self.parts) * (len(top["limits"]) + len(top["constraints"]) + 10) < 10**6,
                    "too large: a million or more components times rules", "NOT COVERED")
        self.works = [number(part["reliability"]) for part in self.parts]
        self.stock = [at_most(part["stock"]) for part in self.parts]
        require(0 <= min(self.works, default=-1) <= max(self.works) <= 1,
                "malformed: it needs components, with reliabilities from 0 to 1")
        index = unique([((part["of"], part["name"]), c) for c, part in enumerate(self.parts)])
        self.rules = [Rule(repr(name), {c: Fraction(number(part["amounts"][name]))
                                        for c, part in enumerate(self.parts)}, "<=", number(limit))
                      for name, limit in top["limits"].items()]
        for entry in top["constraints"]:
            own, terms, words = fields(entry, "text terms sense bound"), dict[int, Any](), []
            require(own["sense"] in ("<=", ">=", "="), "malformed: the sense of a constraint")
            for term in (fields(each, "subsystem component coefficient") for each in own["terms"]):
                c, factor = index[term["subsystem"], term["component"]], number(term["coefficient"])
                terms[c] = terms.get(c, 0) + Fraction(factor)
                words.append(f"{factor:+} {term['subsystem']!r}.{term['component']!r}")
            self.rules.append(Rule(" ".join(words), terms, own["sense"], number(own["bound"])))

    def statement(self) -> list[str]:
        lines = [f"rule: {rule.name} {rule.sense} {rule.bound}" for rule in self.rules]
        for own in self.subsystems:
            lines.append(f"subsystem {own.name!r}: {own.required} must work of {own.least} to "
                         f"{own.most} units, {'mixed' if own.mixing else 'of one kind'}")
            for part in (self.parts[c] for c in own.components):
                lines.append(f"  {part['name']!r}: reliability {part['reliability']}, stock "
                             f"{at_most(part['stock'])}" + "".join(
                                 f", {name!r} {None if amount is None else number(amount)}"
                                 for name, amount in part["amounts"].items()))
        return lines


# ---- Step 1: the design.

def require_feasible(problem: Problem, counts: list[int]) -> None:
    require(len(counts) == len(problem.parts), "malformed: each component needs one count")
    for own in problem.subsystems:
        units, fault = [counts[c] for c in own.components], f"infeasible: {own.name!r}"
        require(own.least <= sum(units) <= own.most, f"{fault} has too few or too many units")
        require(own.mixing or max(units) == sum(units), f"{fault} mixes components")
        require(all(counts[c] <= problem.stock[c] for c in own.components), f"{fault} lacks stock")
    for rule in problem.rules:
        excess = sum(counts[c] * term for c, term in rule.terms.items()) - Fraction(rule.bound)
        require(excess == 0 or rule.sense == ("<=" if excess < 0 else ">="),
                f"infeasible: {rule.name} {rule.sense} {rule.bound} is broken")


def with_unit(chances: list[Decimal], works: Decimal, way: Context) -> list[Decimal]:
    """chances[k] is that exactly k units work; the last, that at least so many do."""
    stay = [way.multiply(chance, way.subtract(1, works)) for chance in chances[:-1]] + chances[-1:]
    return stay[:1] + [way.fma(below, works, own) for below, own in zip(chances, stay[1:])]


def reliabilities(problem: Problem, counts: list[int]) -> list[Decimal]:
    """Of each subsystem, rounded down."""
    require(sum(counts[c] * own.required for own in problem.subsystems for c in own.components)
            < 500_000, "too large: the design has too many units", "NOT COVERED")
    found = []
    for own in problem.subsystems:
        chances = [Decimal(1)] + [Decimal(0)] * own.required
        for c in own.components:
            for _ in range(counts[c]):
                chances = with_unit(chances, problem.works[c], DOWN)
        found.append(chances[-1])
    return found


@lru_cache(100_000)
def loss_between(reliability: Decimal) -> tuple[Decimal, Decimal]:
    loss = SHORT.ln(min(reliability, Decimal(1))).copy_negate()
    return max(SHORT.next_minus(loss), Decimal(0)), SHORT.next_plus(loss)


# ---- Steps 2 and 3: the rows, and the configurations that can keep them.

def fits(use: Iterable[int], room: Iterable[float]) -> bool:
    return all(map(le, use, room))


def least_of(choices: list[Choice]) -> Vector:
    return tuple(map(min, zip(*map(itemgetter(0), choices))))


class Case:
    """The designs that keep some rules. `prices` has a hint for each rule."""

    def __init__(self, problem: Problem, rules: list[Rule], prices: list[Any], T: Decimal) -> None:
        self.problem, self.caps = problem, list(problem.stock)
        self.steps_in_one = SHORT.divide(STEPS, T)
        # Above this, a loss is rounded down to 0, and further units gain nothing.
        self.ample = max(Decimal(0), DOWN.fma(T, Decimal(-1e-12 / len(problem.subsystems)), 1))
        rows, weights, components = [], [], range(len(problem.parts))
        for rule, price in zip(rules, prices):
            scale = lcm(*(term.denominator for term in rule.terms.values()))
            step = Fraction(gcd(*(int(term * scale) for term in rule.terms.values())) or 1, scale)
            for size in {"<=": [step], ">=": [-step], "=": [step, -step]}[rule.sense]:
                row = [rule.terms.get(c, 0) // size for c in components]  # These are exact.
                capacity = Fraction(rule.bound) // size
                for c in components if min(row) >= 0 else ():
                    self.caps[c] = min(self.caps[c], capacity // row[c] if row[c] else inf)
                rows.append(row + [capacity])
                weights.append(max(0, int(Fraction(number(price)) * size
                                          * Fraction(self.steps_in_one))))
        columns = [tuple(row[c] for row in rows) for c in range(len(components) + 1)]
        *self.unit, total = [(sum(map(mul, weights, column)), 0, *column) for column in columns]
        self.capacity = (total[0] + STEPS, STEPS, *total[2:])
        self.rebate = []  # By component: the most by which its units can lower each row.
        for own in problem.subsystems:
            for c in own.components:
                cap = self.caps[c] = max(0, min(self.caps[c], own.most))
                require(cap < inf or min(self.unit[c]) >= 0,
                        f"nothing limits the units of {own.name!r}", "UNDECIDED")
                self.rebate.append([-entry * cap if entry < 0 else 0 for entry in self.unit[c]])
        self.room = list(map(sum, zip(self.capacity, *self.rebate)))  # No part of it takes more.

    def loss(self, reliability: Decimal) -> int:
        if reliability > self.ample or not reliability:
            return 0
        return int(SHORT.multiply(loss_between(reliability)[0], self.steps_in_one))

    def configurations(self, i: int, ceiling: int) -> list[Choice]:
        """All that can work and take at most `ceiling` of the priced row, or others as good."""
        own = self.problem.subsystems[i]
        begun: Any = [((0,) * len(self.capacity), [], [Decimal(1)] + [Decimal(0)] * own.required)]
        for c in own.components:
            room = [ceiling + sum(self.rebate[d][0] for d in own.components if d >= c),
                    *self.room[1:]]
            unit, works, before, begun = self.unit[c], self.problem.works[c], begun, []
            for use, counts, chances in before:
                count, units = 0, sum(counts)
                cap = min(self.caps[c], own.most - units) if own.mixing or not units else 0
                while fits(use, room):
                    go_on(len(begun))
                    begun.append((use, counts + [count], chances))
                    gains = units + count < own.least or works and chances[-1] <= self.ample
                    if count >= cap or not gains and min(unit) >= 0:
                        break
                    count, use = count + 1, tuple(map(add, use, unit))
                    chances = with_unit(chances, works, UP)
        found = []
        for use, counts, chances in begun:
            if sum(counts) >= own.least and chances[-1] > 0:
                loss = self.loss(chances[-1])
                if use[0] + loss <= ceiling:
                    found.append(((use[0] + loss, loss, *use[2:]), (i, counts)))
        return found

    def list_menus(self, counts: list[int], achieved: list[Decimal]) -> None:
        """Finds the least that each subsystem takes of the priced row, and all that is near it.
        `most` is a guess: if nothing takes so little, then it is itself a lower bound."""
        least = []
        for i, own in enumerate(self.problem.subsystems):
            most = self.loss(achieved[i]) + sum(counts[c] * self.unit[c][0] for c in own.components)
            least.append(min((use[0] for use, _ in self.configurations(i, most)), default=most))
        self.gap = self.capacity[0] - sum(least)
        self.menus = [self.configurations(i, low + self.gap) if self.gap >= 0 else []
                      for i, low in enumerate(least)]


# ---- Step 4: the search.

def search(menus: list[list[Choice]], room: Vector) -> list[Any] | None:
    """The chains of some choice from every menu that fits the room, if there is one."""
    sizes = None
    while all(menus) and sizes != (sizes := sum(map(len, menus))):
        least = [least_of(menu) for menu in menus]
        room = tuple(space - sum(row) for space, *row in zip(room, *least))
        menus = [[(extra, name) for use, name in menu
                  if fits(extra := tuple(map(sub, use, low)), room)]
                 for menu, low in zip(menus, least)]
    if not all(menus):
        return None
    # Every entry is now 0 or more. The subsystems whose second choice is worst go first.
    menus = [sorted(menu) for menu in menus]
    menus.sort(key=lambda menu: -menu[1][0][0] if menu[1:] else -inf)
    halves: list[list[Choice]] = [[((0,) * len(room), None)]] * 2
    for menu in menus:
        smaller, larger = sorted(halves, key=len)
        halves = [extended(smaller, menu, room), larger]
    return pair(halves[0], halves[1], room, 0)


def extended(choices: list[Choice], menu: list[Choice], room: Vector) -> list[Choice]:
    best: dict[Vector, Choice] = {}
    for use, chain in choices:
        go_on(len(best))
        for extra, name in menu:  # In the order of the priced row.
            if use[0] + extra[0] > room[0]:
                break
            both = tuple(map(add, use, extra))
            if fits(both, room) and (both[2:] not in best or both[1] < best[both[2:]][0][1]):
                best[both[2:]] = both, (*name, chain)
    return list(best.values())


def pair(left: list[Choice], right: list[Choice], room: Vector, depth: int) -> list[Any] | None:
    """Drops what cannot fit beside the least of the other list, halves one list, and repeats."""
    go_on(0)
    for _ in range(2):
        space = tuple(map(sub, room, least_of(right)))
        left, right = right, [choice for choice in left if right and fits(choice[0], space)]
    if not left or not right:
        return None
    if len(left) == 1:  # All of `right` was just found to fit beside it.
        return [left[0][1], right[0][1]]
    row = depth // 2 % len(room)
    left.sort(key=lambda choice: choice[0][row])
    return (pair(right, left[:len(left) // 2], room, depth + 1)
            or pair(right, left[len(left) // 2:], room, depth + 1))


def better_design(problem: Problem, counts: list[int], hints: list[Any]) -> list[int] | None:
    achieved = reliabilities(problem, counts)
    L = reduce(UP.add, [loss_between(reliability)[1] for reliability in achieved])
    T = UP.fma(L, Decimal("0.999999999"), Decimal("-1e-290"))  # Infinite if it never works.
    if T <= 0:
        return None
    cases, least, units = [], 0, dict.fromkeys(range(len(counts)), Fraction(1))
    none: Any = {"most_units": None, "prices": [Decimal(0)] * (len(problem.rules) + 1)}
    for hint in [own for own in hints[:9] if len(own["prices"]) == len(none["prices"])] + [none]:
        most, (*prices, price) = at_most(hint["most_units"]), hint["prices"]
        sides = [Rule("", units, ">=", Decimal(least))] * (least > 0)
        sides += [Rule("", units, "<=", Decimal(most))] * (most < inf)
        cases.append(Case(problem, problem.rules + sides, prices + [price] * len(sides), T))
        cases[-1].list_menus(counts, achieved)
        if most == inf:
            break
        least = int(most) + 1
    # The last round cuts nothing off, and is the proof. The others soon find a far better design.
    gap = max(0, *(case.gap for case in cases))
    for cut in [gap - (gap >> shift) for shift in range(12, 0, -1)] + [0]:
        for case in cases:
            priced, loss, *rest = case.capacity
            if chains := search(case.menus, (priced - cut, loss - cut, *rest)):
                chosen = {}
                for chain in chains:
                    while chain:
                        i, chosen[i], chain = chain
                return [count for i in sorted(chosen) for count in chosen[i]]
    return None


def rating(problem: Problem, counts: list[int]) -> str:
    product = reduce(DOWN.multiply, reliabilities(problem, counts))
    return f"reliability {product:.15g}, unreliability {UP.subtract(1, product):.10g}"


def check(text: bytes) -> str:
    """Returns what was proved."""
    require(len(text) <= 2**24, "too large: the file has over 16 MiB", "NOT COVERED")
    top = json.loads(text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=unique)
    require("instance" in top, "this is no certificate, which `rap solve --certificate` writes")
    top = fields(top, "format_version instance counts", hints=[])
    require(number(top["format_version"]) == 1, "the certificate is not of format version 1")
    problem, counts = Problem(top["instance"]), [whole(count) for count in top["counts"]]
    statement = problem.statement()
    require_feasible(problem, counts)
    if better := better_design(problem, counts, top["hints"] or []):
        raise Refusal("REFUSED", f"not optimal: it has {rating(problem, counts)}, but the counts "
                      f"{better} are feasible, with {rating(problem, better)}")
    return "\n  ".join([
        f"{problem.name!r}, {rating(problem, counts)}", *statement, f"counts: {counts}",
        "It is feasible, and no design of this series lowers -ln R by 1e-9 of it plus 1e-290."])


def main() -> int:
    global deadline
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", metavar="FILE", help="from rap solve --certificate")
    parser.add_argument("--seconds", type=float, default=300, help="for each file (default 300)")
    options, status = parser.parse_args(), 0
    for file in options.files:
        deadline = time.monotonic() + options.seconds
        try:
            with open(file, "rb") as stream:
                verdict, words = "CONFIRMED", check(stream.read(2**24 + 1))
        except Refusal as refusal:
            verdict, words = refusal.args
        except KeyError as error:
            verdict, words = "REFUSED", f"malformed: {error!s:.80} is missing"
        except Exception as error:  # It is unreadable, no JSON, or has a value of the wrong kind.
            verdict, words = "REFUSED", f"malformed or unreadable: {error!s:.120}"
        print(f"{verdict} {file}: {words}")
        status |= verdict != "CONFIRMED"
    return status


if __name__ == "__main__":
    sys.exit(main())
