"""The knapsack of a plane: which faces can lie side by side on a floor, or in any other section."""

from collections.abc import Mapping, Sequence
from math import prod

from feasibility import _native
from feasibility.native_problem import Counts, native_bin_type, native_data
from instances.model import Pattern
from instances.problem import BinType, ItemType, ScaledRules, Size

BEAM_WORK, BEAM_LAYERS = 100_000, 8
PATIENCE, CARE = 200_000, 20_000

# The ways in which a box may lie in the plane, as sizes that are one step thick.
Face = tuple[Size, ...]


def flattened(size: Size, axis: int) -> Size:
    """As a plane across `axis` cuts it."""
    return size[axis - 2], size[axis - 1], 1


class Plane:
    """Knows no rule but the pattern. Values and layers number the faces in the order given."""

    def __init__(
        self, room: Size, units: Mapping[Face, int], pattern: Pattern, limit: _native.Limit
    ) -> None:
        self._most = [min(n, prod(room) // min(map(prod, face))) for face, n in units.items()]
        self._limit = limit
        none: frozenset[int] = frozenset()
        faces = [
            ItemType(face, most, 0, 0, (), (), None, None, none, none)
            for face, most in zip(units, self._most, strict=True)
        ]
        # In two dimensions every packing is a robot packing.
        rules = ScaledRules.of("guillotine" if pattern == "guillotine" else "robot", (), {})
        data = native_data(faces, rules)
        plane = native_bin_type(0, BinType(room, 0, None, (), ()), faces)
        self._filler = _native.Filler(data, plane)
        self._enumerator = _native.Enumerator(data, plane, _native.Oracle(data, plane))

    def fill(self, values: Sequence[int], seed: int) -> list[Counts]:
        """Valuable layers that fit."""
        loads = self._filler.fill(values, self._most, self._limit, BEAM_WORK, seed, BEAM_LAYERS)
        return [tuple(load.counts) for load in loads]

    def search(
        self, values: Sequence[int], threshold: int, work: int, *, best_only: bool = False
    ) -> tuple[list[Counts], int, bool]:
        """Unrefuted layers above the threshold, a bound on all, and whether it is the least."""
        patience = None if best_only else PATIENCE
        found, upper, complete = self._enumerator.search(
            values, self._most, [], [], threshold, self._limit, work, patience, CARE
        )
        return list(map(tuple, found)), upper, complete
