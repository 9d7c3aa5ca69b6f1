"""The last P6 of a run in the literal form, beside the cbc command on the same model."""

import json
import math
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from bench.arguments import parse_folders
from bench.suite import ROOT
from outputs import write_csv

# Four of Table 2, and four on which nothing was tuned.
BUDGETS = ((130, 191), (130, 180), (130, 170), (130, 159),
           (100, 160), (110, 200), (150, 175), (160, 220))
PEER_SECONDS = 20


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, capture_output=True,
                          text=True).stdout


def compare(rap: Path, cost: int, weight: int, model: Path) -> dict[str, Any]:
    problem = [ROOT / "instances/fyffe.csv", f"--limit=cost={cost}", f"--limit=weight={weight}",
               "--form=literal", "--tangents=6"]
    iterations = json.loads(output_of(rap, "solve", *problem, "--method=p6", "--lower-bound=0.7",
                                      "--epsilon=0.1", "--format=json"))["iterations"]
    last = iterations[-1]
    output_of(rap, "export", *problem, f"--lower-bound={last['L']}",
              f"--epsilon={last['epsilon']}", "--output", model)
    start = time.perf_counter()
    log = output_of("cbc", model, "-increment", 0, "-preprocess", "off", "-seconds", PEER_SECONDS,
                    "-solve")
    peer_seconds = time.perf_counter() - start
    value = re.search(r"Optimal solution found\s+Objective value:\s+(\S+)", log)
    # All iterations count for us, as the earlier ones and the local search give the start.
    seconds = sum(own["seconds"] for own in iterations)
    return {"cost_limit": cost, "weight_limit": weight, "seconds": round(seconds, 3),
            "last_seconds": round(last["seconds"], 3), "cbc_seconds": round(peer_seconds, 2),
            "cbc_finished": value is not None, "ratio": round(peer_seconds / seconds, 1),
            "agree": not value or abs(math.exp(-float(value[1])) - last["exp_objective"]) < 1e-6}


def main() -> int:
    options = parse_folders(__doc__)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for cost, weight in BUDGETS:
            rows.append(compare(options.programs / "rap", cost, weight, Path(scratch) / "p6.lp"))
            print(*rows[-1].values(), flush=True)
    write_csv(options.results / "literal.csv", rows)
    return 0 if all(row["agree"] for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
