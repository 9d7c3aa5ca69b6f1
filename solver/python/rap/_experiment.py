"""The command `rap-experiment`, which the package carries with its sets."""

import os
import signal
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from . import _core
from ._commands import InputWarning

# Beside the compiled module, as an editable install keeps the Python files elsewhere.
PROGRAM = Path(str(_core.__file__)).parent / "bin" / "rap-experiment"


def instance_in_set(name: str, row: str) -> str:
    """The instance file of one row of a set."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [str(PROGRAM), "instances", f"--select=instance={row}", "--output", folder, "--", name],
            capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL)
        files = list(Path(folder).glob("*.json"))
        if done.returncode != 0 or len(files) != 1:
            cause = done.stderr.strip().removeprefix("rap-experiment: ") or "it names several"
            raise _core.InputError(f"'{name}/{row}' is no file, and no row of a set: {cause}")
        for note in done.stderr.splitlines():
            warnings.warn(note.removeprefix("rap-experiment: note: "), InputWarning, stacklevel=3)
        return files[0].read_text(encoding="utf-8")


def main() -> None:
    # Python ignores these two, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execv(PROGRAM, [str(PROGRAM), *sys.argv[1:]])
