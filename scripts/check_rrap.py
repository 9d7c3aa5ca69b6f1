#!/usr/bin/env python3
"""Confirms that a design of a reliability-redundancy problem is feasible, and best over every r.

The system is a series. Each subsystem has one component, of which it takes n units of reliability
r, and works while `required` of them do. Its *loss* is -ln of that chance. The loss, and what the
subsystem uses of each limited resource, are formulas in n and r.

The argument
1. The design is checked against every rule. Let L be its loss, summed over the subsystems.
2. Take any *prices* of 0 or more, one for each limit. A subsystem's *priced loss* is its loss plus
   the price of what it uses. A feasible design stays within the limits, so its loss is at least
   the sum of its priced losses, less the price of the limits. That holds for any prices, so the
   search for good ones affects only how tight the result is.
3. A *floor* is a lower bound on a subsystem's priced loss, for one n and every r in its range. The
   range is cut into pieces. On a piece, the priced loss is at least its value at either end, less
   the width times the steepest fall from that end. Nothing is assumed to be convex.
4. All choices of counts are tried, one subsystem after another. A choice is dropped if it must
   break a limit that does not depend on r, or if its floors, with the least floors of the
   subsystems to come, prove a loss of L or more. Each choice that remains gets prices of its own,
   and so a bound. No feasible design has a loss below both L and the least of these bounds.
5. The tolerance is how far that lies below L, as a share. Up to 1e-9, the design is confirmed.

Arithmetic: values and slopes are intervals, rounded outward to 34 digits. `decimal` rounds exp
and ln correctly, and each such result is then widened by one in its last digit.
"""

import argparse
import ast
import heapq
import json
import re
import sys
import time
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import cache, reduce
from math import comb, inf
from operator import le
from typing import Any, NamedTuple

DOWN, UP = Context(34, ROUND_FLOOR), Context(34, ROUND_CEILING)
TOLERANCE = Decimal("1e-9")
ROUGH, FINE = Decimal("1e-4"), Decimal("1e-15")  # How close a floor is, as a share.
WIDE = Decimal(10**12)  # A price is first sought within this factor of a guess.
Range = NamedTuple("Range", [("low", Decimal), ("high", Decimal)])
ZERO, ONE = Range(Decimal(0), Decimal(0)), Range(Decimal(1), Decimal(1))
Curve = tuple[Range, Range]  # A formula's value, and its slope in r.
Prices = tuple[Decimal, ...]
Design = list[tuple[int, Decimal]]  # n and r for each subsystem.
Bound = tuple[Decimal, Prices, Design]  # On the loss; its prices; and the design nearest to it.
deadline = inf


class Refusal(Exception):
    """Its arguments are the verdict and the reason."""


def require(condition: object, reason: str, verdict: str = "REFUSED") -> None:
    if not condition:
        raise Refusal(verdict, reason)


def point(value: Decimal | int) -> Range:
    return Range(Decimal(value), Decimal(value))


def plus(a: Range, b: Range) -> Range:
    return Range(DOWN.add(a.low, b.low), UP.add(a.high, b.high))


def minus(a: Range, b: Range) -> Range:
    return Range(DOWN.subtract(a.low, b.high), UP.subtract(a.high, b.low))


def times(a: Range, b: Range) -> Range:
    return Range(min([DOWN.multiply(x, y) for x in a for y in b]),
                 max([UP.multiply(x, y) for x in a for y in b]))


def over(a: Range, b: Range) -> Range:
    if b.low <= 0 <= b.high:
        raise ZeroDivisionError
    return Range(min([DOWN.divide(x, y) for x in a for y in b]),
                 max([UP.divide(x, y) for x in a for y in b]))


@cache
def rising(function: Any, a: Range) -> Range:  # For Context.exp and Context.ln.
    if function is Context.ln and a.low <= 0:
        raise ArithmeticError
    return Range(DOWN.next_minus(function(DOWN, a.low)), UP.next_plus(function(UP, a.high)))


# ---- Formulas, with the rules of differentiation.

def product(a: Curve, b: Curve) -> Curve:
    return times(a[0], b[0]), plus(times(a[1], b[0]), times(a[0], b[1]))


def quotient(a: Curve, b: Curve) -> Curve:
    value = over(a[0], b[0])
    return value, over(minus(a[1], times(value, b[1])), b[0])


def exp(a: Curve) -> Curve:
    return rising(Context.exp, a[0]), times(rising(Context.exp, a[0]), a[1])


def ln(a: Curve) -> Curve:
    return rising(Context.ln, a[0]), over(a[1], a[0])


@cache
def power(a: Curve, b: Curve) -> Curve:
    if b[0].low == b[0].high and b[0].low in range(101) and b[1] == ZERO:
        return reduce(product, [a] * int(b[0].low), (ONE, ZERO))
    return exp(product(b, ln(a)))


OPERATIONS: dict[Any, Callable[..., Curve]] = {
    ast.Add: lambda a, b: (plus(a[0], b[0]), plus(a[1], b[1])),
    ast.Sub: lambda a, b: (minus(a[0], b[0]), minus(a[1], b[1])),
    ast.USub: lambda a: (minus(ZERO, a[0]), minus(ZERO, a[1])),
    ast.UAdd: lambda a: (a[0], a[1]), ast.Mult: product, ast.Div: quotient, ast.Pow: power,
    "exp": exp, "ln": ln, "log10": lambda a: quotient(ln(a), ln((point(10), ZERO))),
    "sqrt": lambda a: power(a, (point(Decimal("0.5")), ZERO))}


class Formula:
    def __init__(self, text: str) -> None:
        require(re.fullmatch(r"[\w .,+*/^()-]+", text), f"the formula {text!r:.60}", "NOT COVERED")
        # With numbers and names as strings, Python's parser serves. What it gives is never run.
        quoted = re.sub(r"([\d.]+e[+-]?\d+|[\w.]+)(?![\w.]| ?\()", r"('\1')", text.lower().strip())
        self.has_r = "'r'" in quoted
        self.at = self.function(ast.parse(quoted.replace("^", "**"), mode="eval").body)

    def function(self, node: ast.expr) -> Callable[[dict[str, Curve]], Curve]:
        match node:
            case ast.Constant(str(word)) if word[0] in "0123456789.":
                value = point(number(Decimal(word)))
                return lambda names: (value, ZERO)
            case ast.Constant(str(word)):
                return lambda names: names[word]
            case ast.BinOp(left, sign, right) if type(sign) in OPERATIONS:
                a, b = self.function(left), self.function(right)
                return lambda names: OPERATIONS[type(sign)](a(names), b(names))
            case ast.UnaryOp(sign, operand) if type(sign) in (ast.USub, ast.UAdd):
                a = self.function(operand)
                return lambda names: OPERATIONS[type(sign)](a(names))
            case ast.Call(ast.Name(name), [operand], []) if name in OPERATIONS:
                a = self.function(operand)
                return lambda names: OPERATIONS[name](a(names))
        raise Refusal("NOT COVERED", f"{ast.unparse(node)!r:.60} in a formula")


@cache
def loss_formula(n: int, required: int) -> Formula:
    return Formula("-ln(1" + "".join(f" - {comb(n, k)} * r^{k} * (1 - r)^{n - k}"
                                     for k in range(required)) + ")")


# ---- Reading. A key that is not named here could change the problem, so it is refused.

def fields(value: Any, keys: str, **defaults: Any) -> dict[str, Any]:
    for key in value.keys():
        require(key in keys.split() or key in defaults, f"the key {key!r:.40}", "NOT COVERED")
    return {**defaults, **value}


def number(value: Any) -> Decimal:
    require(isinstance(value, Decimal) and abs(value.adjusted()) < 400 and len(str(value)) < 400,
            f"malformed: {value!r:.40} is no number of a usual size")
    return Decimal(value)


def whole(value: Any) -> int:
    require(int(number(value)) == value >= 0, f"malformed: {value:.9} is no whole number")
    return int(value)


def unique(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    require(len(dict(pairs)) == len(pairs), "malformed: a key or a name is given twice")
    return dict(pairs)


def load(file: str) -> Any:
    with open(file, "rb") as stream:
        text = stream.read(2**22 + 1)
    require(len(text) <= 2**22, "too large: a file has over 4 MiB", "NOT COVERED")
    return json.loads(text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=unique)


class Subsystem:
    def __init__(self, entry: Any, limits: list[str], formulas: dict[str, Formula]) -> None:
        own = fields(entry, "name components mixing", required=Decimal(1), min_units=Decimal(1),
                     max_units=None)
        require(len(own["components"]) == 1, "a subsystem with several components", "NOT COVERED")
        part = fields(own["components"][0], "name min_reliability max_reliability installed",
                      reliability=None, stock=None, amounts={}, parameters={})
        self.name, self.required = (own["name"], part["name"]), whole(own["required"])
        most = min([whole(n) for n in (own["max_units"], part["stock"]) if n is not None] + [101])
        require(most <= 100 and self.required, "over 100 units, or no unit limit", "NOT COVERED")
        self.counts = range(max(self.required, whole(own["min_units"])), most + 1)
        self.range = Range(*(number(part.get(end, part["reliability"]))
                             for end in ("min_reliability", "max_reliability")))
        require(0 <= self.range.low <= self.range.high <= 1, "malformed: a range of reliability")
        self.names = unique([(name.lower().replace(" ", "_"), (point(number(value)), ZERO))
                             for name, value in part["parameters"].items()])
        self.amounts = {k: number(part["amounts"][k]) for k in limits if k.lower() not in formulas}
        self.uses = [formulas.get(k.lower()) or Formula(f"n * {self.amounts[k]}") for k in limits]

    def statement(self) -> str:
        return (f"subsystem {self.name[0]!r}: {self.required} must work of {self.counts[0]} to "
                f"{self.counts[-1]} units, r from {self.range.low} to {self.range.high}"
                + "".join(f", {name!r} {value[0].low}" for name, value in self.names.items())
                + "".join(f", {name!r} {each} a unit" for name, each in self.amounts.items()))

    @cache
    def curves(self, n: int, r: Range) -> list[Curve]:
        """The loss, and then the use of each limited resource."""
        names = self.names | {"n": (point(n), ZERO), "r": (r, ONE if r.low < r.high else ZERO)}
        return [own.at(names) for own in (loss_formula(n, self.required), *self.uses)]

    def priced(self, n: int, r: Range, prices: Prices, part: int) -> Range:
        """Part 0 is the value of the priced loss, and part 1 its slope."""
        return reduce(plus, [times(point(price), curve[part]) for price, curve
                             in zip((Decimal(1), *prices), self.curves(n, r)) if price])

    @cache
    def floor(self, n: int, prices: Prices, share: Decimal) -> tuple[Decimal, Decimal]:
        """Step 3. Also gives the best r that was seen."""
        @cache
        def value(r: Decimal) -> Decimal:
            return self.priced(n, point(r), prices, 0).low

        def bounded(piece: Range) -> tuple[Decimal, Range]:
            try:
                slope = self.priced(n, piece, prices, 1)
            except ArithmeticError:  # The piece is too wide to show that a formula is defined.
                return Decimal("-Infinity"), piece
            width = UP.subtract(piece.high, piece.low)
            return max(DOWN.fma(min(slope.low, Decimal(0)), width, value(piece.low)),
                       DOWN.fma(min(slope.high.copy_negate(), Decimal(0)), width,
                                value(piece.high))), piece

        best, pieces = min(self.range, key=value), [bounded(self.range)]
        while pieces[0][0] < value(best) - share * abs(value(best)) - Decimal("1e-30"):
            require(time.monotonic() < deadline, "the time ran out (see --seconds)", "UNDECIDED")
            low, high = heapq.heappop(pieces)[1]
            best = min(best, middle := min(max(low, (low + high) / 2), high), key=value)
            for half in Range(low, middle), Range(middle, high):
                heapq.heappush(pieces, bounded(half))
        return pieces[0][0], best


class Problem:
    def __init__(self, instance: Any) -> None:
        top = fields(instance, "format_version subsystems resources notes unmodelled parts_list "
                     "mission_time time_unit mission_hours constraints",
                     name="", limits={}, formulas=[])
        require(number(top["format_version"]) == 1, "the instance is not of format version 1")
        require(not top.get("constraints"), "constraints", "NOT COVERED")
        require(len(top["subsystems"]) <= 500 and len(top["limits"]) <= 32
                and len("".join(top["formulas"])) < 40_000, "too large", "NOT COVERED")
        formulas = unique([(text.split("=")[0].strip().lower(), Formula(text.split("=", 1)[1]))
                           for text in top["formulas"]])
        self.name, self.resources = top["name"], list(top["limits"])
        self.limits = [number(limit) for limit in top["limits"].values()]
        self.subsystems = [Subsystem(own, self.resources, formulas) for own in top["subsystems"]]
        self.varies = [formula.has_r for formula in self.subsystems[0].uses]
        self.statement = [f"formula: {text!r}" for text in top["formulas"]] + [
            f"limit: {name!r} <= {limit}" for name, limit in top["limits"].items()]

    def totals(self, design: Design) -> list[Range]:
        """The loss, and then the use of each limited resource."""
        rows = zip(*(own.curves(n, point(r)) for own, (n, r) in zip(self.subsystems, design)))
        return [reduce(plus, [value for value, _ in row]) for row in rows]

    def of_r_alone(self, prices: Prices) -> Prices:
        return tuple(price if varies else Decimal(0) for price, varies in zip(prices, self.varies))

    def floor(self, own: Subsystem, n: int, prices: Prices, share: Decimal) -> tuple[Decimal, Any]:
        """What does not depend on r is added afterwards, so that its price needs no new search."""
        floor, r = own.floor(n, self.of_r_alone(prices), share)
        for price, varies, (use, _) in zip(prices, self.varies, own.curves(n, point(r))[1:]):
            floor = floor if varies else DOWN.fma(price, use.low, floor)
        return floor, (n, r)

    def bound(self, counts: list[Any], prices: Prices, share: Decimal) -> Bound:
        """Step 2, where each subsystem has one of some counts."""
        best = [min(self.floor(own, n, prices, share) for n in allowed)
                for own, allowed in zip(self.subsystems, counts)]
        cost = reduce(UP.add, map(UP.multiply, prices, self.limits), Decimal(0))
        floors, design = zip(*best)
        return DOWN.subtract(reduce(DOWN.add, floors), cost), prices, list(design)

    def bounds(self, counts: list[Any], rows: list[int], prices: Prices, spread: Decimal,
               share: Decimal) -> Iterator[Bound]:
        """Bisects the price of each of some limits in turn, toward where it is just used up."""
        yield (found := self.bound(counts, prices, share))
        for k in rows * (1 if len(rows) == 1 else 4):
            low, high = prices[k] / spread, prices[k] * spread
            while high / low > 1 + share.sqrt():
                prices = (*prices[:k], (low * high).sqrt(), *prices[k + 1:])
                yield (found := self.bound(counts, prices, share))
                is_over = self.totals(found[2])[k + 1].low > self.limits[k]
                low, high = (prices[k], high) if is_over else (low, prices[k])

    def open_counts(self, L: Decimal, prices: Prices) -> Iterator[list[int]]:
        """Step 4. The tables have each count's floor, and its uses that do not depend on r."""
        fixed = [k for k, varies in enumerate(self.varies) if not varies]
        tables = [{n: [self.floor(own, n, prices, ROUGH)[0],
                       *(own.curves(n, point(own.range.low))[k + 1][0].low for k in fixed)]
                   for n in own.counts} for own in self.subsystems]
        least = [[min(column) for column in zip(*table.values())] for table in tables]
        room = [reduce(UP.add, map(UP.multiply, prices, self.limits), L),
                *(self.limits[k] for k in fixed)]
        stack: list[Any] = [([], reduce(lambda a, b: list(map(UP.subtract, a, b)), least, room))]
        while stack:
            require(time.monotonic() < deadline, "the time ran out (see --seconds)", "UNDECIDED")
            counts, room = stack.pop()
            if min(room) >= 0 and len(counts) == len(tables):
                yield counts
            elif min(room) >= 0:
                for n, row in tables[len(counts)].items():
                    extra = map(DOWN.subtract, row, least[len(counts)])
                    stack.append((counts + [n], list(map(UP.subtract, room, extra))))

    def least_loss(self, L: Decimal) -> Decimal:
        guess = tuple(L / (abs(limit) or 1) for limit in self.limits)
        root = max(self.bounds([own.counts for own in self.subsystems], list(range(len(guess))),
                               guess, WIDE, ROUGH))[1]
        least, rows = L, [k for k, varies in enumerate(self.varies) if varies]
        for counts in self.open_counts(L, root):
            best = (Decimal("-Infinity"), self.of_r_alone(root))
            for spread, share in (WIDE, ROUGH), (Decimal(2), FINE):
                for bound, prices, design in self.bounds([[n] for n in counts], rows, best[1],
                                                         spread, share):
                    if (best := max(best, (bound, prices)))[0] >= L:
                        break
                    loss, *uses = (total.high for total in self.totals(design))
                    require(loss >= L * (1 - TOLERANCE) or not all(map(le, uses, self.limits)),
                            f"not optimal: {describe(design, loss)}, is feasible")
                if best[0] >= L:
                    break
            least = min(least, best[0])
        return least


def describe(design: Design, loss: Decimal) -> str:
    return (f"n = {' '.join(str(n) for n, _ in design)}, r = {' '.join(str(r) for _, r in design)}"
            f", of reliability {(-loss).exp():.15g}")


def check(instance: Any, answer: Any) -> str:
    """Steps 1 and 5. Returns what was proved."""
    problem = Problem(instance)
    entries = unique([((own["subsystem"], own["component"]), own) for own in answer["design"]])
    require(len(entries) == len(problem.subsystems), "malformed: each subsystem needs one entry")
    design = []
    for own in problem.subsystems:
        entry = entries.pop(own.name)
        n, r = whole(entry["count"]), number(entry.get("reliability", own.range.low))
        require(n in own.counts and own.range.low <= r <= own.range.high,
                f"infeasible: the count or the reliability of {own.name[0]!r}")
        design.append((n, r))
    (_, L), *uses = problem.totals(design)
    for name, use, limit in zip(problem.resources, uses, problem.limits):
        require(use.low <= limit, f"infeasible: {name!r} is {use.low}, and its limit {limit}")
        require(use.high <= limit, f"34 digits cannot tell {name!r} from its limit", "UNDECIDED")
    gap = Context(2, ROUND_CEILING).divide(UP.subtract(L, problem.least_loss(L)), L)
    require(gap <= TOLERANCE, f"the bound stays {gap:.1e} of -ln R short of it", "UNDECIDED")
    return "\n  ".join([
        f"{problem.name!r}, reliability {(-L).exp():.15g}, tolerance {gap:.1e}", *problem.statement,
        *(own.statement() for own in problem.subsystems), f"design: {describe(design, L)}",
        f"It is feasible, and no design of this series lowers -ln R by over {gap:.1e} of it."])


def main() -> int:
    global deadline
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance", help="from rap export --format json")
    parser.add_argument("design", help="from rap solve --format json")
    parser.add_argument("--seconds", type=float, default=300, help="to give up after (default 300)")
    options = parser.parse_args()
    deadline = time.monotonic() + options.seconds
    try:
        verdict, words = "CONFIRMED", check(load(options.instance), load(options.design))
    except Refusal as refusal:
        verdict, words = refusal.args
    except ArithmeticError:
        verdict, words = "UNDECIDED", "a formula, or -ln R, is undefined at some r in its range"
    except Exception as error:  # A key is missing, or a value is of the wrong kind.
        verdict, words = "REFUSED", f"malformed or unreadable: {error!r:.120}"
    print(f"{verdict} {options.design}: {words}")
    return 0 if verdict == "CONFIRMED" else 1


if __name__ == "__main__":
    sys.exit(main())
