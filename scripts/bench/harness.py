"""Times what the harness adds to a run, and `score` on 100,000 rows.

Usage: python -m bench.harness PROGRAMS
"""

import csv
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SEEDS = 10
ROWS = 100_000
REPEATS = 3


def timed(*commands: list[str]) -> tuple[float, float]:
    """The least wall-clock and processor seconds that the commands take, one after the other."""
    def once() -> tuple[float, float]:
        start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
        for command in commands:
            if subprocess.run(command, capture_output=True).returncode > 1:
                sys.exit(f"Failed: {command}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter() - start, sum(after[:2]) - sum(before[:2])

    walls, processors = zip(*(once() for _ in range(REPEATS)))
    return min(walls), min(processors)


def overhead(experiment: str, folder: Path) -> None:
    answer = folder / "answer"
    with (ROOT / "instances/fyffe.csv").open() as file:
        counts = [int(row["component"] == "1") for row in csv.DictReader(file)]
    answer.write_text(f'{{"counts": {counts}}}\n')
    runs = 33 * SEEDS
    alone = timed(*[["cat", str(answer)]] * runs)
    within = timed([experiment, "compare", "table2", f"--solver=cat=cat {answer}", "--jobs=1",
                    f"--seeds={SEEDS}", f"--results={folder}"])
    wall, processor = (1000 * (a - b) / runs for a, b in zip(within, alone))
    print(f"compare adds {wall:.1f} ms to a run ({processor:.1f} ms of processor time), "
          f"where starting the program alone takes {1000 * alone[0] / runs:.1f} ms")


def scoring(experiment: str, folder: Path) -> None:
    dice = random.Random(1)
    with (ROOT / "instances/literature/coit-smith-1996.csv").open() as file:
        published = list(csv.DictReader(file))
    sheets = {"table2": ["method,instance,seed,claimed,design"],
              "rrap": ["method,instance,seed,n,r"]}
    for seed in range(ROWS):
        row = dice.choice(published)
        groups = row["design"].split()
        groups[dice.randrange(len(groups))] = "".join(dice.choices("123", k=dice.randint(1, 3)))
        sheets["table2"].append(
            f"M{seed % 10},{row['instance']},{seed},{row['claimed']},{' '.join(groups)}")
        chances = (f"{r + dice.uniform(-0.002, 0.002):.6f}" for r in (.779, .872, .903, .711, .788))
        sheets["rrap"].append(f"M{seed % 10},series,{seed},3 2 2 3 3,{' '.join(chances)}")
    for name, lines in sheets.items():
        claims = folder / "claims.csv"
        claims.write_text("\n".join(lines))
        wall, processor = timed([experiment, "score", name, str(claims), f"--results={folder}"])
        print(f"score takes {wall:.1f} s for {ROWS:,} designs of {name} "
              f"({processor:.1f} s of processor time)")


def main() -> None:
    experiment = str(Path(sys.argv[1]) / "rap-experiment")
    with tempfile.TemporaryDirectory() as folder:
        overhead(experiment, Path(folder))
        scoring(experiment, Path(folder))


if __name__ == "__main__":
    main()
