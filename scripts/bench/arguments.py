"""The command line that most benchmarks share."""

import argparse
from pathlib import Path


def parse_folders(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("programs", type=Path, help="the folder with rap")
    parser.add_argument("results", type=Path)
    return parser.parse_args()
