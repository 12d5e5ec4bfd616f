"""A three-dimensional bin packer that proves how good its answer is."""

from bnp import shadowing as _shadowing  # noqa: F401  (first, since the rest needs what it checks)
from bnp.api import solve
from bnp.reports import write
from feasibility.verify import verify
from instances.errors import InputError, InputWarning
from instances.formats import read, read_solution
from instances.model import Bin, Instance, Item, Rules, Units
from instances.solution import Cut, PackedBin, Placement, Progress, Solution, Stats, Unpacked

__version__ = "0.1.0"

__all__ = [
    "Bin",
    "Cut",
    "InputError",
    "InputWarning",
    "Instance",
    "Item",
    "PackedBin",
    "Placement",
    "Progress",
    "Rules",
    "Solution",
    "Stats",
    "Units",
    "Unpacked",
    "read",
    "read_solution",
    "solve",
    "verify",
    "write",
]
