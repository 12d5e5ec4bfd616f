"""A three-dimensional bin packer that proves how good its answer is."""

from instances.errors import InputError, InputWarning
from instances.model import Bin, Instance, Item, Rules, Units
from instances.solution import Cut, PackedBin, Placement, Progress, Solution, Stats, Unpacked

__version__ = "0.1.0"
