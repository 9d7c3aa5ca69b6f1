"""Ends the solves of daemon threads before the interpreter does, as that would abort it."""

import atexit
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_exiting = threading.Event()
_solves: set[object] = set()
os.register_at_fork(after_in_child=_solves.clear)


def leave_if_exiting() -> None:
    if _exiting.is_set() and threading.current_thread().daemon:
        raise SystemExit


@contextmanager
def delaying_exit() -> Iterator[None]:
    solve = object()
    _solves.add(solve)
    try:
        leave_if_exiting()
        yield
    finally:
        _solves.discard(solve)


@atexit.register
def _wait_for_solves() -> None:
    _exiting.set()
    while _solves:
        time.sleep(0.01)
