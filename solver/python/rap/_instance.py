"""A problem as the objective of a search of one's own."""

import json
import math
import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from . import _core
from ._commands import InputWarning, InstanceFile, Table, command_line
from ._experiment import instance_in_set

Figure: TypeAlias = Any  # A number, or a NumPy array with one for each design; NumPy is optional.

_MOST_UNITS = 1_000_000


@dataclass(frozen=True)
class Rating:
    """The figures of one design, or arrays with an entry for each of many."""

    reliability: Figure
    unreliability: Figure
    log_reliability: Figure
    feasible: Figure
    use: dict[str, Figure]
    """Of each resource."""
    excess: dict[str, Figure]
    """Over each limit, or 0 where it holds."""
    violation: Figure
    """How far the other rules are broken, in sum: 0 exactly if they all hold."""


class Instance(InstanceFile):
    """Rates designs of one problem. `rap.load` makes one."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._rater = _core.Rater(text)
        fields = self.to_dict()
        self.name: str = fields["name"]
        self.resources: list[str] = fields["resources"]
        self.limits: dict[str, float] = fields["limits"]
        self.components: list[tuple[str, str]] = [
            (subsystem["name"], component["name"])
            for subsystem in fields["subsystems"] for component in subsystem["components"]]
        """The subsystem and component of each count, before those of any copied blocks."""
        self.reliability_bounds: list[tuple[float, float]] = [
            (component["min_reliability"], component["max_reliability"])
            for subsystem in fields["subsystems"] for component in subsystem["components"]
            if "min_reliability" in component]
        """The range of each reliability that a design chooses."""
        self.evaluations = 0
        """The designs rated so far. It may be set."""

    def __reduce__(self) -> tuple[type["Instance"], tuple[str], dict[str, int]]:
        return Instance, (self._text,), {"evaluations": self.evaluations}

    def __repr__(self) -> str:
        return f"<rap.Instance {self.name!r}: {len(self.components)} components, {self.limits}>"

    @cached_property
    def count_bounds(self) -> list[tuple[int, int]]:
        """For each count of a design, a range outside of which no design is feasible."""
        fields = json.loads(self._text, parse_float=Fraction)
        blocks = fields.get("structure", {}).get("copied_blocks", [])
        return [*(_count_bounds(fields, subsystem, component) for subsystem in fields["subsystems"]
                  for component in subsystem["components"]),
                *((block["min_copies"], block["max_copies"]) for block in blocks)]

    def rate(self, counts: Any, reliabilities: Any = None) -> Rating:
        """Rates one design, or a two-dimensional array with a design on each row.

        A design is a count for each of `components`, and then the copies of each copied block.
        Where reliability is a choice, it also has one for each of `reliability_bounds`.
        """
        dimensions = getattr(counts, "ndim", None)
        if dimensions is None:
            dimensions = 2 if len(counts) > 0 and hasattr(counts[0], "__len__") else 1
        if dimensions == 1:
            return self._rate_one(counts, () if reliabilities is None else reliabilities)
        return self._rate_many(counts, reliabilities)

    __call__ = rate

    def _rate_one(self, counts: Any, reliabilities: Any) -> Rating:
        listed = counts.tolist() if hasattr(counts, "tolist") else list(counts)
        try:
            whole = list(map(int, listed))
        except (ValueError, OverflowError):
            whole = []
        if whole != listed or (whole and not 0 <= min(whole) <= max(whole) <= _MOST_UNITS):
            raise _not_counts()
        figures = self._rater.rate_one(whole, list(map(float, reliabilities)))
        self.evaluations += 1
        return self._rating(figures, math)

    def _rate_many(self, counts: Any, reliabilities: Any) -> Rating:
        import numpy

        designs = numpy.asarray(counts)
        chosen = (numpy.empty((*designs.shape[:1], 0)) if reliabilities is None
                  else numpy.ascontiguousarray(reliabilities, dtype=float))
        if designs.ndim != 2 or chosen.ndim != 2:
            raise _core.InputError("an array of designs has two dimensions, and a row for each")
        with numpy.errstate(invalid="ignore"):
            whole = numpy.ascontiguousarray(designs, dtype=numpy.int64)
        if designs.dtype.kind not in "ib" and not numpy.array_equal(whole, designs):
            raise _not_counts()
        figures = numpy.empty((3 + 2 * len(self.resources), len(whole)))
        self._rater.rate_many(whole, chosen, figures)
        self.evaluations += len(whole)
        return self._rating(list(figures), numpy)

    def _rating(self, figures: Sequence[Figure], functions: Any) -> Rating:
        log_reliability, feasible, violation, *by_resource = figures
        excess = zip(self.resources, by_resource[len(self.resources):])
        return Rating(functions.exp(log_reliability), 0 - functions.expm1(log_reliability),
                      log_reliability, feasible == 1, dict(zip(self.resources, by_resource)),
                      {name: own for name, own in excess if name in self.limits}, violation)


def _not_counts() -> _core.InputError:
    return _core.InputError(f"counts must be whole numbers from 0 to {_MOST_UNITS}")


def _count_bounds(fields: dict[str, Any], subsystem: dict[str, Any],
                  component: dict[str, Any]) -> tuple[int, int]:
    kept = component.get("installed", 0) if fields.get("keep_installed") else 0
    ceilings = [_MOST_UNITS, subsystem["max_units"], component["stock"]]
    ceilings += [kept + limit // amount for resource, limit in fields["limits"].items()
                 if (amount := component["amounts"].get(resource))]
    least = max(kept, subsystem["min_units"] if len(subsystem["components"]) == 1 else 0)
    return least, max(least, min(most for most in ceilings if most is not None))


def load(instance: Table, **flags: Any) -> Instance:
    """Gives the object that rates designs of a problem.

    `instance` is an instance file, a row of a set such as "table2/1" or "mine.ini/3", or a catalog
    as for `solve`. The keywords are those of `solve` that state the problem and the question.
    """
    if isinstance(instance, str) and not os.path.exists(instance):
        if row := re.fullmatch(r"(.*\.ini|\w[\w-]*)/([^/]+)", instance):
            shipped = Instance(instance_in_set(*row.groups()))
            return load(shipped, **flags) if flags else shipped
    text, notes = _core.state(*command_line({"catalog": instance, **flags}))
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return Instance(text)
