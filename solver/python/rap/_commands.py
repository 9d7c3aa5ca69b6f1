"""From keywords to the words of a command line, so that Python and `rap` have one set of rules."""

import json
import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from . import _core
from ._results import Appraisal, Frontier, Reading, Result
from ._shutdown import delaying_exit, leave_if_exiting
from ._tables import cell_text, csv_text, typed_text

Number: TypeAlias = float | Decimal | str
File: TypeAlias = str | os.PathLike[str]
Lines: TypeAlias = File | list[str] | tuple[str, ...]
Formulas: TypeAlias = str | Iterable[str] | Mapping[str, str]
Entries: TypeAlias = str | Iterable[Number]
Table: TypeAlias = Any  # A File, a DataFrame or some mappings; pandas is optional.

_PAIRS = {"limits": "limit", "column": "column", "set": "set", "amount": "amount"}
_SWITCHES = ("no_mixing", "parts_list", "keep_installed", "with_repair", "verbose", "strict")


class InputWarning(UserWarning):
    """A note on how the input was read."""


class InstanceFile:
    """A problem with its question, which may stand in for a catalog."""

    def __init__(self, text: str) -> None:
        self._text = text

    def to_json(self) -> str:
        """The instance file."""
        return self._text

    def to_dict(self) -> dict[str, Any]:
        """The instance file, parsed."""
        fields: dict[str, Any] = json.loads(self._text)
        return fields


class Progress(NamedTuple):
    """What a `progress` callback is given, about once a second."""

    seconds: float
    reliability: float | None
    upper_bound: float


def solve(catalog: Table, *, limits: Mapping[str, Number] | None = None,
          min_units: int | None = None, max_units: int | None = None, no_mixing: bool = False,
          constraints: Lines | None = None, structure: File | None = None,
          mission_time: Number | None = None, standby: str | None = None, parts_list: bool = False,
          column: Mapping[str, str] | Iterable[str] | None = None, sheet: str | None = None,
          config: File | None = None, svg: File | None = None, time_limit: float | None = None,
          memory_limit: int | str | None = None,
          progress: Callable[[Progress], object] | None = None,
          target: Number | None = None, failure_cost: Number | None = None,
          minimize: str | None = None, objective: str | None = None, method: str | None = None,
          form: str | None = None, lower_bound: float | None = None, epsilon: float | None = None,
          tangents: int | None = None, rho: float | None = None,
          epsilon_min: float | None = None,
          keep_installed: bool = False, set: Mapping[str, Number] | None = None,
          range: str | None = None, with_repair: bool = False,
          demand_curve: Table | None = None, amount: Formulas | None = None,
          verbose: bool = False, certificate: File | None = None,
          curve_demand: str | None = None, curve_duration: str | None = None,
          curve_exceeded: str | None = None, strict: bool = False) -> Result:
    """Finds the best design, and proves it.

    `catalog` is a path, a pandas or polars DataFrame, a list of dicts, or what `load` gave.
    `limits` maps each resource to the most that may be used. `structure` and `constraints` are each
    a path or the text itself, and the constraints may be a list of lines. With `target` it finds
    the cheapest design that is so reliable. `demand_curve` is a table like the catalog. `progress`
    is called about once a second. The other keywords are the flags of `rap solve --help`.

    Raises `InputError` on bad input, and warns with `InputWarning` of the reader's notes.
    """
    return Result(_ask("solve", locals()))


def evaluate(catalog: Table, design: Table | None = None, *,
             limits: Mapping[str, Number] | None = None,
             min_units: int | None = None, max_units: int | None = None, no_mixing: bool = False,
             constraints: Lines | None = None, structure: File | None = None,
             mission_time: Number | None = None, standby: str | None = None,
             parts_list: bool = False, column: Mapping[str, str] | Iterable[str] | None = None,
             sheet: str | None = None, config: File | None = None, svg: File | None = None,
             time_limit: float | None = None, memory_limit: int | str | None = None,
             progress: Callable[[Progress], object] | None = None,
             keep_installed: bool = False, set: Mapping[str, Number] | None = None,
             range: str | None = None, with_repair: bool = False,
             demand_curve: Table | None = None, plot: File | None = None,
             amount: Formulas | None = None, counts: Entries | None = None,
             n: Entries | None = None, r: Entries | None = None,
             numbering: str | None = None, verbose: bool = False,
             curve_demand: str | None = None, curve_duration: str | None = None,
             curve_exceeded: str | None = None, strict: bool = False) -> Appraisal:
    """Checks a design, and compares it with the best one. The keywords are as for `solve`.

    `design` is a result, its `to_dict()`, a table of `subsystem`, `component` and `count`, or
    groups as papers print them: "333 11 444". `counts`, or `n` and `r`, may take its place.
    Without any, the units installed are evaluated.
    """
    return Appraisal(_ask("evaluate", locals()))


def frontier(catalog: Table, *, resource: str | Iterable[str] | None = None,
             points: int | None = None, limits: Mapping[str, Number] | None = None,
             min_units: int | None = None, max_units: int | None = None, no_mixing: bool = False,
             constraints: Lines | None = None, structure: File | None = None,
             mission_time: Number | None = None, standby: str | None = None,
             parts_list: bool = False, column: Mapping[str, str] | Iterable[str] | None = None,
             sheet: str | None = None, config: File | None = None, svg: File | None = None,
             time_limit: float | None = None, memory_limit: int | str | None = None,
             progress: Callable[[Progress], object] | None = None,
             keep_installed: bool = False, set: Mapping[str, Number] | None = None,
             range: str | None = None, with_repair: bool = False,
             demand_curve: Table | None = None, amount: Formulas | None = None,
             verbose: bool = False,
             curve_demand: str | None = None, curve_duration: str | None = None,
             curve_exceeded: str | None = None, strict: bool = False) -> Frontier:
    """Lists the best trade-offs between reliability and one `resource` or two.

    With `points` it gives at most so many, spread along the curve. The other keywords are as for
    `solve`.
    """
    return Frontier(_ask("frontier", locals()))


def read(catalog: Table, *, limits: Mapping[str, Number] | None = None,
         min_units: int | None = None, max_units: int | None = None, no_mixing: bool = False,
         constraints: Lines | None = None, structure: File | None = None,
         mission_time: Number | None = None, standby: str | None = None, parts_list: bool = False,
         column: Mapping[str, str] | Iterable[str] | None = None, sheet: str | None = None,
         config: File | None = None, keep_installed: bool = False,
         set: Mapping[str, Number] | None = None, range: str | None = None,
         with_repair: bool = False, demand_curve: Table | None = None,
         amount: Formulas | None = None,
         curve_demand: str | None = None, curve_duration: str | None = None,
         curve_exceeded: str | None = None, strict: bool = False) -> Reading:
    """Shows how a sheet is understood, and all that it lacks. The keywords are as for `solve`."""
    return Reading(*_core.read(*command_line(locals())))


def command_line(given: dict[str, Any]) -> tuple[list[bytes], dict[str, str]]:
    """The words, and the texts that stand in for files among them."""
    keywords = {key: value for key, value in given.items() if value is not None}
    texts: dict[str, str] = {}
    operands = [_source("catalog", keywords.pop("catalog", None), texts)]
    if "design" in keywords:
        operands.append(_source("design", keywords.pop("design"), texts))
    words = [word for key, value in keywords.items() for word in _flags(key, value, texts)]
    return [os.fsencode(word) for word in (*words, "--", *operands)], texts


def _ask(command: str, given: dict[str, Any]) -> _core.Answer:
    progress = given.pop("progress")
    words, texts = command_line(given)

    def report(seconds: float, reliability: float | None, upper_bound: float) -> None:
        leave_if_exiting()
        if progress:
            progress(Progress(seconds, reliability, upper_bound))

    with delaying_exit():
        answer = _core.ask(command, words, texts,
                           lambda note: warnings.warn(note, InputWarning, stacklevel=4), report)
    if answer.log:
        print(answer.log, end="", file=sys.stderr)
    return answer


def _path(file: File) -> str:
    path = os.fspath(file)
    if "\0" in path:
        raise _core.InputError(f"{path!r} is no file name")
    return "./-" if path == "-" else path


def _source(role: str, table: Table, texts: dict[str, str]) -> str:
    if isinstance(table, (str, os.PathLike)):
        return _path(table)
    if role == "design" and isinstance(table, (Result, Appraisal)):
        table = table.to_dict()
    if role == "catalog" and isinstance(table, InstanceFile):
        kind, text = "instance", table.to_json()
    elif role == "design" and isinstance(table, Mapping):
        kind, text = "dict", json.dumps(dict(table))
    else:
        kind, text = (csv_text if role == "design" else typed_text)(table)
    name = f"<{role} {kind}>"
    texts[name] = text
    return name


def _flags(key: str, value: Any, texts: dict[str, str]) -> list[str]:
    flag = "--" + _PAIRS.get(key, key).replace("_", "-")
    if key in _SWITCHES:
        return [flag] if value else []
    if key == "demand_curve":
        return [f"{flag}={_source('demand curve', value, texts)}"]
    if key == "time_limit" and value == math.inf:
        return []
    if key in _PAIRS and hasattr(value, "items"):  # A pandas Series is no Mapping.
        return [f"{flag}={name}={cell_text(own)}" for name, own in value.items()]
    if key == "limits":
        raise TypeError("limits must be a mapping, such as {'cost': 130}")
    if key in ("amount", "column", "resource", "set") and not isinstance(value, str):
        return [f"{flag}={own}" for own in value]
    if key in ("counts", "n", "r") and not isinstance(value, str):
        # With all their digits, as the last can decide whether a limit holds.
        entries = " ".join("-" if own is None else str(own) for own in value)
        return [f"{flag}={entries}"] if entries else []
    if key == "constraints" and isinstance(value, (list, tuple)):
        value = "\n".join([*value, ""])
    if key in ("structure", "constraints") and isinstance(value, str) and _is_text(value):
        texts[f"<{key}>"] = value
        return [f"{flag}=<{key}>"]
    if key in ("structure", "constraints", "config", "svg", "plot", "certificate"):
        return [f"{flag}={_path(value)}"]
    return [f"{flag}={cell_text(value) or value}"]


def _is_text(value: str) -> bool:
    """Every formula, arrow and constraint has one of these signs, and few file names do."""
    return not value or (re.search(r"[=<>\n]", value) is not None and not os.path.exists(value))
