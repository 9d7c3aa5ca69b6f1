"""Time of the certificates' checker, beside that of the solve which it confirms."""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench.arguments import parse_folders
from bench.suite import FAMILIES, ROOT, Instance, Shape, Suite
from outputs import write_csv


def processor_seconds(*words: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([str(word) for word in words], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def instances(suite: Suite) -> Iterator[Instance]:
    for subsystems, resources in (200, 2), (100, 3):
        group = f"{subsystems} subsystems, {resources} resources"
        for seed in range(1, 6):
            for family in FAMILIES:
                yield suite.generate(group, family, Shape(subsystems, 4, resources, 2), seed)
            yield suite.independent(group, subsystems, resources, seed)


def main() -> None:
    options = parse_folders(__doc__)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        suite, file = Suite(options.programs, Path(scratch)), Path(scratch) / "certificate.json"
        for instance in instances(suite):
            solve = processor_seconds(suite.rap, "solve", "--certificate", file,
                                      *instance.arguments)
            check = processor_seconds(sys.executable, ROOT / "scripts/check_certificate.py", file)
            rows.append({"group": instance.group, "instance": instance.name,
                         "solve_seconds": round(solve, 4), "check_seconds": round(check, 2),
                         "ratio": round(check / solve)})
            print(f"{instance.group:30}{instance.name:22}{check:8.2f} s, {check / solve:.0f} times "
                  "the solve", flush=True)
    write_csv(options.results / "checker.csv", rows)


if __name__ == "__main__":
    main()
