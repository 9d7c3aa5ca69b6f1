"""Proved-best redundancy allocation: how many of which components go into each subsystem.

>>> result = rap.solve("fyffe.csv", limits={"cost": 130, "weight": 191})
>>> result.status, result.reliability, result.resources["cost"], result.to_frame()
"""

from ._commands import InputWarning, Progress, evaluate, frontier, read, solve
from ._core import InputError, __version__
from ._instance import Instance, Rating, load
from ._results import Appraisal, Frontier, Reading, Result

__all__ = ["Appraisal", "Frontier", "InputError", "InputWarning", "Instance", "Progress", "Rating",
           "Reading", "Result", "__version__", "evaluate", "frontier", "load", "read", "solve"]
