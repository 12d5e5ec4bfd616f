"""A three-dimensional bin packer that proves how good its answer is."""

from bnp import shadowing as _shadowing  # noqa: F401  (first, since the rest needs what it checks)
from bnp.api import solve
from bnp.online import Closed, OnlinePacker, Placed, Rejected, pack_online
from bnp.reports import write
from feasibility.fits import Fit, fits
from feasibility.verify import verify
from instances.errors import InputError, InputWarning
from instances.examples import example
from instances.formats import read, read_solution
from instances.generators import generate
from instances.model import Bin, Instance, Item, Rules, Units
from instances.solution import Cut, PackedBin, Placement, Progress, Solution, Stats, Unpacked

__version__ = "0.1.0"

__all__ = [
    "Bin",
    "Closed",
    "Cut",
    "Fit",
    "InputError",
    "InputWarning",
    "Instance",
    "Item",
    "OnlinePacker",
    "PackedBin",
    "Placed",
    "Placement",
    "Progress",
    "Rejected",
    "Rules",
    "Solution",
    "Stats",
    "Units",
    "Unpacked",
    "example",
    "fits",
    "generate",
    "pack_online",
    "read",
    "read_solution",
    "solve",
    "verify",
    "write",
]
