"""Time and peak memory of `rap solve` on large systems, and on ones ten times as large."""

import argparse
import json
import subprocess
import tempfile
from itertools import chain
from pathlib import Path

from bench_suite import Suite
from outputs import write_csv


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder with rap")
    parser.add_argument("results", type=Path)
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        usage = Path(scratch) / "usage"
        suite = Suite(options.programs, Path(scratch))
        for instance in chain(suite.at_scale(), suite.under_schemes(), suite.structured()):
            # Through GNU time: a direct child's peak would include this process's own memory.
            done = subprocess.run(
                ["time", "--quiet", "--format=%e %M", f"--output={usage}",
                 options.programs / "rap", "solve", *instance.arguments, "--format=json",
                 "--time-limit=10"], capture_output=True, text=True)
            result = json.loads(done.stdout)
            command_seconds, kibibytes = usage.read_text().split()
            rows.append({"group": instance.group, "instance": instance.name,
                         "status": result["status"], "gap": result["gap"],
                         "seconds": result["seconds"], "command_seconds": command_seconds,
                         "peak_mib": round(int(kibibytes) / 1024)})
            print("{group:32}{instance:16}{status:14}{seconds:8.3f} s {peak_mib:6} MiB"
                  .format(**rows[-1]), flush=True)
    write_csv(options.results / "scale.csv", rows)


if __name__ == "__main__":
    main()
