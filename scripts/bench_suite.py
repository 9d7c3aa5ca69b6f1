"""The benchmark instances. They were fixed before any tuning, and stay fixed."""

import csv
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAMILIES = ("rising", "opposed", "split")
# Each limit is this many times what one average unit in every subsystem would use.
BUDGETS = (1.5, 2.0, 2.5)


@dataclass(frozen=True)
class Instance:
    group: str
    name: str
    arguments: list[str]


@dataclass(frozen=True)
class Shape:
    subsystems: int
    options: int = 4
    resources: int = 2
    decimals: int = 0


class Suite:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.rap = programs / "rap"
        self.scratch = scratch

    def generate(self, group: str, family: str, shape: Shape, seed: int) -> Instance:
        catalog = self.scratch / f"{family}-{'-'.join(map(str, vars(shape).values()))}-{seed}.csv"
        flags = [f"--{name}={value}" for name, value in vars(shape).items()]
        subprocess.run([self.rap, "generate", f"--family={family}", f"--seed={seed}", *flags,
                        f"--output={catalog}"], check=True)
        totals: dict[str, float] = defaultdict(float)
        with catalog.open() as lines:
            for row in csv.DictReader(lines):
                for resource in list(row)[3:]:
                    totals[resource] += float(row[resource])
        budget = BUDGETS[seed - 1] / shape.options
        limits = [f"--limit={name}={round(budget * total)}" for name, total in totals.items()]
        return Instance(group, f"{family} seed {seed}", [str(catalog), "--max-units=8", *limits])

    def standing(self) -> Iterator[Instance]:
        for weight in range(191, 158, -1):
            yield Instance("Table 2", f"weight {weight}", [
                str(ROOT / "instances/fyffe.csv"), "--limit=cost=130", f"--limit=weight={weight}"])
        for family in FAMILIES:
            for size in (20, 200, 1000):
                for seed in (1, 2, 3):
                    yield self.generate(f"{family} {size}", family, Shape(size), seed)
        for group, shape in (("two decimals", Shape(50, decimals=2)),
                             ("three resources", Shape(50, resources=3)),
                             ("14 options", Shape(20, options=14))):
            for family in FAMILIES:
                yield self.generate(group, family, shape, 2)

    def at_scale(self) -> Iterator[Instance]:
        for factor in (1, 10):
            for shape in (Shape(10_000 * factor), Shape(100 * factor, options=50),
                          Shape(100 * factor, resources=3)):
                group = f"{shape.subsystems} x {shape.options}, {shape.resources} resources"
                for family in FAMILIES:
                    for seed in (1, 2, 3):
                        yield self.generate(group, family, shape, seed)
