"""Makes the rows of the set `library` that its file lacks: their limits, hashes and best designs.

A row that the file has is kept, as others' results refer to it.
"""

import argparse
import csv
import hashlib
import json
import math
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from outputs import write_csv

RESOURCES = ["cost", "weight", "volume", *(f"resource{k}" for k in range(4, 9))]
COLUMNS = ["instance", "quick", "family", "subsystems", "resources", "r-min", "decimals", "seed",
           "topology", "max-units", "standby", "set", "limit", "sha256", "known_status",
           "known_value", "known_bound", "known_counts"]
GENERATOR_FLAGS = COLUMNS[2:9]
QUICK_SECONDS = 0.2
TRIAL_SECONDS = 2

# Each kind's limit for a subsystem, before any is lowered to make it bind, and its flags.
KINDS: dict[str, tuple[int, dict[str, Any]]] = {
    "series": (15, {"max-units": 5}),
    "2ofn": (22, {"max-units": 7, "set": "required=2"}),
    "3ofn": (30, {"max-units": 8, "set": "required=3"}),
    "cold": (12, {"max-units": 5, "standby": "cold", "set": "switch=0.99"}),
    "warm": (12, {"max-units": 5, "standby": "warm", "set": "dormancy=0.3"}),
    "best": (12, {"max-units": 5, "standby": "best", "set": "switch=0.95"}),
    # Unreliable parts and low limits, or a network would all but never fail.
    **{topology: (7, {"max-units": 4, "topology": topology, "r-min": 0.3})
       for topology in ("bridges", "ladder", "layered", "tree")},
}

# A name is KIND-FAMILY-SUBSYSTEMSxRESOURCES.
NAMES = [f"{stem}-{size}" for stem, sizes in {
    "series-rising": "20x4 50x6 100x3 100x5 200x4 500x3 1000x2 1000x3",
    "series-opposed": "20x2 20x8 50x5 100x4 200x2 200x3 500x2 1000x2 500x6",
    "series-split": "20x6 30x8 50x5 100x4 200x3 500x2 500x3 1000x2 1000x5",
    "series-independent": "20x2 20x5 30x8 50x6 100x4 200x3 500x3 1000x2 1000x3 200x8",
    "2ofn-independent": "20x4 100x3 500x2",
    "2ofn-split": "200x3",
    "3ofn-opposed": "50x3 200x2",
    "3ofn-rising": "1000x2",
    "cold-independent": "20x5 200x3 1000x2",
    "warm-split": "50x4 500x2",
    "best-opposed": "100x3 300x2",
    "bridges-split": "20x3 100x3 500x2",
    "ladder-rising": "20x2 35x2",
    "layered-split": "20x3 80x3",
    "tree-opposed": "50x2",
    "tree-split": "30x3 100x2",
}.items() for size in sizes.split()]


@dataclass
class Row:
    """One instance, with its files in a folder."""

    programs: Path
    folder: Path
    name: str
    flags: dict[str, Any] = field(default_factory=dict)
    limits: dict[str, int] = field(default_factory=dict)

    def run(self, *words: str, program: str = "rap") -> str:
        return subprocess.run([self.programs / program, *words], cwd=self.folder, check=True,
                              text=True, capture_output=True).stdout

    def generate(self) -> None:
        kind, family, size = self.name.split("-")
        subsystems, resources = map(int, size.split("x"))
        share, flags = KINDS[kind]
        # An even seed puts a series on top of a tree.
        seed = 2 * int(hashlib.sha256(self.name.encode()).hexdigest()[:4], 16)
        self.flags = {"family": family, "subsystems": subsystems, "resources": resources,
                      "seed": seed, **({} if family == "independent" else {"decimals": 2}),
                      **({"r-min": 0.9} if family == "opposed" else {}), **flags}
        self.limits = dict.fromkeys(RESOURCES[:resources], share * subsystems)
        self.run("generate", "--output=catalog.csv", *self.structure(), *(
            f"--{flag}={value}" for flag, value in self.flags.items() if flag in GENERATOR_FLAGS))

    def structure(self) -> list[str]:
        return ["--structure=structure.txt"] if "topology" in self.flags else []

    def problem(self, without: str = "") -> list[str]:
        return ["catalog.csv", *self.structure(),
                *(f"--{flag}={own}" for flag, own in self.flags.items()
                  if flag not in GENERATOR_FLAGS),
                *(f"--limit={name}={most}" for name, most in self.limits.items()
                  if name != without)]

    def solve(self, seconds: float, without: str = "") -> dict[str, Any]:
        result: dict[str, Any] = json.loads(
            self.run("solve", *self.problem(without), f"--time-limit={seconds}", "--format=json"))
        return result

    def solve_with_binding_limits(self, seconds: float) -> dict[str, Any]:
        """Lowers each limit until a better design is found without it."""
        while True:
            best = self.solve(seconds)
            loose = [name for name in self.limits if self.solve(TRIAL_SECONDS, name)[
                "log_reliability"] <= best["log_reliability"] * (1 - 1e-6)]
            if not loose:
                return best
            for name in loose:
                self.limits[name] = math.floor(0.995 * best["resources"][name])

    def search_locally(self, text: str, seconds: float) -> list[tuple[float, str]]:
        """The reliability and counts that each of four seeds gives, in that time together."""
        (self.folder / "open.json").write_text(text)
        (self.folder / "rows.csv").write_text("instance\nopen\n")
        (self.folder / "set.ini").write_text("catalog = open.json\ninstances = rows.csv\n")
        self.run("compare", "set.ini", "--solver=local", "--seeds=4", "--jobs=1",
                 f"--time-limit={seconds / 4}", program="rap-experiment")
        runs = [json.loads(file.read_text())["run"]
                for file in self.folder.glob("results/records/*/local/*.json")]
        return [(run["reliability"], run["counts"]) for run in runs]

    def cells(self, seconds: float) -> dict[str, Any]:
        self.generate()
        best = self.solve_with_binding_limits(seconds)
        text = self.run("export", *self.problem(), "--format=json", f"--name=library/{self.name}")
        units = {(own["subsystem"], own["component"]): own["count"] for own in best["design"]}
        counts = [units.get((subsystem["name"], component["name"]), 0)
                  for subsystem in json.loads(text)["subsystems"]
                  for component in subsystem["components"]]
        proved = best["status"] == "optimal"
        value, design = max([(best["reliability"], " ".join(map(str, counts))),
                             *([] if proved else self.search_locally(text, seconds))])
        print(f"{self.name:28}{best['status']:12}{best['seconds']:7.2f} s  {value}", flush=True)
        return dict.fromkeys(COLUMNS, "") | self.flags | {
            "instance": self.name, "quick": "yes" if best["seconds"] < QUICK_SECONDS else "no",
            "limit": ";".join(f"{name}={most}" for name, most in self.limits.items()),
            "sha256": hashlib.sha256(text.encode()).hexdigest(),
            "known_status": "optimal" if proved else "open", "known_value": value,
            "known_bound": "" if proved else best["upper_bound"], "known_counts": design}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that has rap and rap-experiment")
    parser.add_argument("file", type=Path, help="instances/library.csv")
    parser.add_argument("--time-limit", type=float, default=20, help="after which a row is open")
    options = parser.parse_args()
    lines = options.file.read_text().splitlines() if options.file.exists() else []
    rows: list[dict[str, Any]] = list(csv.DictReader(lines))
    for name in NAMES:
        if any(row["instance"] == name for row in rows):
            continue
        with tempfile.TemporaryDirectory() as folder:
            row = Row(options.programs.resolve(), Path(folder), name)
            rows.append(row.cells(options.time_limit))
        write_csv(options.file, rows)


if __name__ == "__main__":
    main()
