"""The commands `rap-check` and `rap-check-rrap`, which the package carries as plain scripts."""

import runpy

from ._experiment import PROGRAM

FOLDER = PROGRAM.parents[1] / "share" / "rap" / "checkers"


def check_certificate() -> None:
    runpy.run_path(str(FOLDER / "check_certificate.py"), run_name="__main__")


def check_rrap() -> None:
    runpy.run_path(str(FOLDER / "check_rrap.py"), run_name="__main__")
