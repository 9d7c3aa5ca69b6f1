"""Problems as an engineer would write them down: list prices, and no flag to help the solver.

They were fixed before any tuning, and stay fixed.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bench.suite import FAMILIES, Instance, Shape, Suite

Rows = list[dict[str, Any]]
SEEDS = range(1, 6)


def parts_list(dice: random.Random, names: list[str], options: tuple[int, ...]) -> Rows:
    """Better parts cost more, and weigh what they will."""
    rows = []
    for name in names:
        cost = dice.uniform(200, 3000)
        chances = sorted(dice.uniform(0.85, 0.995) for _ in range(dice.choice(options)))
        for letter, chance in zip("abcd", chances):
            rows.append({"subsystem": name, "component": letter, "reliability": round(chance, 4),
                         "cost": round(cost), "weight": round(dice.uniform(2, 40), 1)})
            cost *= dice.uniform(1.05, 1.65)
    return rows


def limit(rows: Rows, resource: str, average_units: float) -> str:
    amounts = defaultdict(list)
    for row in rows:
        amounts[row["subsystem"]].append(row[resource])
    one_each = sum(sum(own) / len(own) for own in amounts.values())
    return f"--limit={resource}={round(average_units * one_each)}"


def mesh(side: int, link: str) -> tuple[list[str], str]:
    """A square grid from corner to corner: its links' names, and its structure."""
    links = {f"{kind}{x}{y}": (f"p{x}{y}", f"p{x + right}{y + 1 - right}")
             for x in range(side) for y in range(side) for kind, right in (("h", 1), ("v", 0))
             if max(x + right, y + 1 - right) < side}
    last = f"p{side - 1}{side - 1}"
    if link == "--":
        lines = ["junction " + ", ".join(f"p{x}{y}" for x in range(side) for y in range(side)),
                 "in -> p00", *(f"{a} -- {name} -- {b}" for name, (a, b) in links.items()),
                 f"{last} -> out"]
    else:
        ends = {"in": ("", "p00"), **links, "out": (last, "none")}
        lines = [f"{one} -> {other}" for one in ends for other in ends
                 if ends[one][1] == ends[other][0]]
    return list(links), "\n".join(lines) + "\n"


class EverydaySuite(Suite):
    def with_rules(self) -> Iterator[Instance]:
        for subsystems in (10, 20, 30):
            for seed in SEEDS:
                yield self.rules(subsystems, seed)

    def everyday(self) -> Iterator[Instance]:
        yield from self.with_rules()
        for seed in SEEDS:
            unlimited = self.rules(30, seed)
            yield replace(unlimited, group="rules 30, at most 6",
                          arguments=[*unlimited.arguments, "--max-units=6"])
        for seed in SEEDS:
            yield self.sized_fleet(seed)
        for side, link in ((5, "->"), (5, "--"), (6, "->")):
            for seed in SEEDS:
                yield self.mesh(side, link, seed)
        for mixing in (False, True):
            for seed in SEEDS:
                yield self.multi_state(mixing, seed)
        for seed in SEEDS:
            yield self.hourly_loads(seed)
        for topology in ("ladder", "layered"):
            for seed in (1, 2, 3):
                yield self.network(topology, 32, seed)
        for seed in SEEDS:
            yield self.curve(seed)
        for seed in SEEDS:
            yield self.seals(seed)
        for seed in range(1, 11):
            yield self.five_resources(seed)

    def rules(self, subsystems: int, seed: int) -> Instance:
        dice = random.Random(1000 * subsystems + seed)
        rows = parts_list(dice, [f"s{k}" for k in range(subsystems)], (3, 4))
        lines: list[str] = []
        while len(lines) < subsystems:
            a, b = ("{subsystem}.{component}".format(**row) for row in dice.sample(rows, 2))
            if a.split(".")[0] != b.split(".")[0]:
                lines.append(dice.choice((f"{a} + {b} <= 3", f"{a} + {b} >= 1", f"{a} - {b} <= 0")))
        rules = self.scratch / "rules.txt"
        rules.write_text("\n".join(lines) + "\n")
        return self.write(f"rules {subsystems}", seed, rows, [
            f"--constraints={rules}", limit(rows, "cost", dice.uniform(1.8, 2.6)),
            limit(rows, "weight", dice.uniform(2.2, 3.2))])

    def sized_fleet(self, seed: int) -> Instance:
        """The budget buys 40, 55, 70, 85 or 100 units, a few more than the demand takes."""
        dice = random.Random(seed)
        units = 25 + 15 * seed
        sizes = sorted(dice.sample(range(28, 51), 5))
        demand = round(sum(sizes) / 5 * (0.93 * units - 0.7 * units ** 0.5), -1)
        rows: Rows = [
            {"subsystem": "farm", "component": f"size{size}", "capacity": size, "demand": demand,
             "reliability": dice.randint(930, 970) / 1000,
             "cost": round(size * dice.uniform(74, 80))} for size in sizes]
        return self.write("fleet", seed, rows, [limit(rows, "cost", units)])

    def mesh(self, side: int, link: str, seed: int) -> Instance:
        dice = random.Random(100 * side + seed)
        names, text = mesh(side, link)
        rows = parts_list(dice, names, (2,))
        structure = self.scratch / "structure.txt"
        structure.write_text(text)
        return self.write(f"mesh {side} x {side}" + ", both ways" * (link == "--"), seed, rows, [
            f"--structure={structure}", "--max-units=3",
            limit(rows, "cost", dice.uniform(1.15, 1.45))])

    def curve(self, seed: int) -> Instance:
        """The weight binds on more of the curve from seed to seed."""
        rows = parts_list(random.Random(seed), [f"s{k}" for k in range(40)], (3, 4))
        instance = self.write("curve", seed, rows, [
            "--resource=cost", limit(rows, "cost", 2), limit(rows, "weight", 3.3 - 0.3 * seed)])
        return replace(instance, command="frontier")

    def seals(self, seed: int) -> Instance:
        """Each seal lasts a twentieth to a thirtieth of the mission."""
        dice = random.Random(seed)
        rows = [{"subsystem": f"seal{k}", "component": "a", "standby": "cold",
                 "weibull_scale": dice.randint(1500, 3000), "cost": dice.randint(40, 80),
                 "weibull_shape": dice.randint(12, 18) / 10} for k in range(3 + seed)]
        return self.write("cold Weibull", seed, rows, ["--mission-time=43800", "--target=0.95"])

    def five_resources(self, seed: int) -> Instance:
        """Seeds 1 to 3 are those of the hard suite."""
        instance = self.generate("five resources", FAMILIES[(seed - 1) % 3],
                                 Shape(200, resources=5, decimals=2), seed)
        instance.arguments[1] = "--max-units=5"
        return instance

    def multi_state(self, mixing: bool, seed: int) -> Instance:
        """Five stages with 4 to 9 sizes each, at a price that rises less than the size does."""
        dice = random.Random(seed)
        rows = []
        for stage, sizes in enumerate(dice.sample([4, 5, 7, 9, dice.randint(4, 9)], 5)):
            price = dice.uniform(200, 3000)
            for size in sorted(dice.sample(range(20, 131), sizes)):
                rows.append({"subsystem": f"stage {stage + 1}", "component": f"size {size}",
                             "availability": round(dice.uniform(0.96, 0.997), 3), "capacity": size,
                             "cost": round(price * (size / 100) ** 0.8 * dice.uniform(0.9, 1.1))})
        curve = self.scratch / "load.csv"
        curve.write_text("demand,duration\n" + "".join(
            f"{demand},{dice.randint(500, 4500)}\n" for demand in (100, 80, 50, 20)))
        question = ["--target=0.99"] if seed % 2 == 0 else [limit(rows, "cost", 2.3 + seed / 5)]
        return self.write("demand curve, " + ("mixing" if mixing else "no mixing"), seed, rows,
                          [f"--demand-curve={curve}", *question] + ["--no-mixing"] * (not mixing))

    def hourly_loads(self, seed: int) -> Instance:
        """32 installed units of 9 kinds, rated against 52 weeks of hours."""
        dice = random.Random(seed)
        sizes = sorted(dice.sample(range(10, 401), 9))
        counts = dice.sample([5, 4, 6, 4, 3, 4, 3, 1, 2], 9)
        rows = [{"subsystem": "fleet", "component": f"{size} MW", "capacity": size,
                 "mtbf": dice.randint(450, 3000), "mttr": dice.randint(20, 150), "installed": count}
                for size, count in zip(sizes, counts)]
        peak = 0.84 * sum(size * count for size, count in zip(sizes, counts))
        loads = (peak * (0.85 + 0.1 * math.cos(hour / 695)) * (0.8 - 0.2 * math.cos(hour / 3.82))
                 * dice.uniform(0.95, 1.05) for hour in range(8736))
        curve = self.scratch / "load.csv"
        curve.write_text("demand\n" + "".join(f"{load:.3f}\n" for load in loads))
        return replace(self.write("hourly loads", seed, rows, [f"--demand-curve={curve}"]),
                       command="evaluate")
