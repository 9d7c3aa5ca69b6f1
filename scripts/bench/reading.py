"""Time and peak memory of reading a large catalog in each format, beside the same as CSV."""

import subprocess
import tempfile
from pathlib import Path

from bench.arguments import parse_folders
from outputs import write_csv


def main() -> None:
    options = parse_folders(__doc__)
    rap = options.programs / "rap"
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for count in (10_000, 100_000):
            text = Path(scratch) / "catalog.csv"
            subprocess.run([rap, "generate", f"--subsystems={count // 4}", "--resources=1",
                            f"--output={text}"], check=True)
            for kind in ("csv", "xlsx", "ods"):
                if kind != "csv":
                    subprocess.run(["soffice", "--headless", "--convert-to", kind, "--outdir",
                                    scratch, text], check=True, capture_output=True)
                # The unknown limit ends the command as soon as the catalog is read.
                done = subprocess.run(["time", "--quiet", "--format=%e %M", rap, "solve",
                                       text.with_suffix(f".{kind}"), "--limit=none=1"],
                                      capture_output=True, text=True)
                if "unknown resource" not in done.stderr:
                    raise RuntimeError(done.stderr)
                seconds, kibibytes = done.stderr.split()[-2:]
                rows.append({"rows": count, "format": kind, "seconds": float(seconds),
                             "peak_mib": round(int(kibibytes) / 1024)})
                print(f"{count:7} rows  {kind:5}{seconds:>6} s{rows[-1]['peak_mib']:5} MiB")
    write_csv(options.results / "reading.csv", rows)


if __name__ == "__main__":
    main()
