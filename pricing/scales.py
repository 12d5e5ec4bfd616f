"""Conservative scales made to measure, by linear programming.

A scale gives each piece a share, so that the shares of a pattern sum to at most 1. The pieces are
lengths and the patterns are the lines along one axis, or they are faces and the layers across it.
The scale under which some units take most room is the dual of a cutting-stock program.

Floats only steer. Each scale is rounded to integers, and divided by a proved bound on a pattern.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from feasibility import _native
from feasibility.native_problem import Counts
from feasibility.plane import Face, Plane, flattened
from instances.model import Pattern
from instances.problem import Size
from pricing.highs import INFINITY, Program

Floats = NDArray[np.float64]
Piece = TypeVar("Piece", bound=Hashable)

RESOLUTION = 2**30
LINE_WORK = 300_000
# For layers.
FIRST_WORK, MOST_WORK = 1_000_000, 50_000_000
MOST_FACES, MOST_IN_A_LAYER = 24, 50


class Goods(NamedTuple):
    """What a scale is for: loads in this `room` with at most so many `units` of each type."""

    room: Size
    units: Mapping[int, int]
    types: list[int]  # of each orientation
    sizes: list[Size]
    pattern: Pattern
    limit: _native.Limit


class Knapsack(NamedTuple):
    patterns: list[Counts]
    upper: int | None = None  # a proved bound on the worth of any pattern
    is_final: bool = True  # whether asking again would tell no more


class Scales(ABC, Generic[Piece]):
    """Keeps the patterns that are known to fit. Its arrays have an entry for each orientation."""

    # How far a pattern may overfill and yet be left out of the program.
    slack = 1e-5

    def __init__(self, goods: Goods, pieces: Sequence[Piece], plain: Floats) -> None:
        self.units: Counter[Piece] = Counter()
        for item, piece in dict.fromkeys(zip(goods.types, pieces, strict=True)):
            self.units[piece] += goods.units[item]
        self.plain = plain
        self._limit = goods.limit
        numbers = {piece: number for number, piece in enumerate(self.units)}
        self._place = np.array([numbers[piece] for piece in pieces], int)
        self._patterns: set[Counts] = set()

    def best(self, usage: Floats) -> Floats:
        *_, last = self.improving(usage)
        return last

    def improving(self, usage: Floats) -> Iterator[Floats]:
        """After each knapsack, the proved scale under which `usage` takes most room so far."""
        size, best = len(self.units), self.plain
        by_piece = np.bincount(self._place, usage, size)
        self._program.set_costs(range(size), (-by_piece / (by_piece.max() or 1) - 1e-6).tolist())
        while True:
            values = [max(0, round(share * RESOLUTION)) for share in self._program.solve()[1]]
            found, upper, is_final = self._overfilled(values, int(RESOLUTION * (1 + self.slack)))
            if upper is not None:
                proved = np.array(values)[self._place] / max(upper, 1)
                best = proved if proved @ usage >= best @ usage * (1 - self.slack) else best
            yield best
            # Rounding alone can overfill a pattern of very many pieces, again and again.
            if new := [pattern for pattern in found if pattern not in self._patterns]:
                self._patterns.update(new)
                self._program.add_rows([(-INFINITY, 1)] * len(new), new)
            elif is_final:
                return

    @cached_property
    def _program(self) -> Program:
        program, size = Program(self._limit), len(self.units)
        program.add_columns([0] * size)
        program.add_rows([(-INFINITY, 1)] * size, [[entry] for entry in enumerate(self._alone())])
        return program

    @abstractmethod
    def _alone(self) -> list[int]:
        """For each piece, a number of it that fit one pattern."""

    @abstractmethod
    def _overfilled(self, values: list[int], most: int) -> Knapsack:
        """Looks for patterns that are worth more than `most`."""


class Lines(Scales[int]):
    """Scales of the lengths along one axis."""

    def __init__(self, goods: Goods, axis: int) -> None:
        lengths = [size[axis] for size in goods.sizes]
        self._side = goods.room[axis]
        super().__init__(goods, lengths, np.array(lengths) / self._side)

    def rough(self, steps: int) -> Floats:
        """A start for a climb: u(k), which need not be proved."""
        return np.floor(self.plain * (steps + 1) - 1e-9) / steps + 0.01 if steps else self.plain

    def _alone(self) -> list[int]:
        return [min(units, self._side // length) for length, units in self.units.items()]

    def _overfilled(self, values: list[int], most: int) -> Knapsack:
        pieces = list(zip(self.units, self._alone(), values, strict=True))
        line = _native.best_line(pieces, self._side, self._limit, LINE_WORK)
        if line is None:
            return Knapsack([])
        worth = sum(count * value for count, value in zip(line, values, strict=True))
        return Knapsack([tuple((k, n) for k, n in enumerate(line) if n)] * (worth > most), worth)


class Layers(Scales[Face]):
    """Scales of the faces that a plane across one axis cuts through.

    A layer that the oracle cannot refute counts as one that fits.
    """

    slack = 1e-3

    def __init__(self, goods: Goods, axis: int) -> None:
        ways: dict[tuple[int, int], list[Size]] = {}
        orientations = list(zip(goods.types, goods.sizes, strict=True))
        for item, size in orientations:
            ways.setdefault((item, size[axis]), []).append(flattened(size, axis))
        faces = [tuple(sorted(ways[item, size[axis]])) for item, size in orientations]
        self.axis, self._room, self._pattern = axis, flattened(goods.room, axis), goods.pattern
        super().__init__(goods, faces, np.array([prod(f[0]) / prod(self._room) for f in faces]))
        self.latest = self.plain
        self._work = FIRST_WORK

    @property
    def can_be_listed(self) -> bool:
        return len(self.units) <= MOST_FACES and max(self._alone()) <= MOST_IN_A_LAYER

    @cached_property
    def _plane(self) -> Plane:
        return Plane(self._room, self.units, self._pattern, self._limit)

    def _alone(self) -> list[int]:
        length, width, _ = self._room
        return [
            min(units, max((length // x) * (width // y) for x, y, _ in face))
            for face, units in self.units.items()
        ]

    def _overfilled(self, values: list[int], most: int) -> Knapsack:
        packed = self._plane.fill(values, len(self._patterns))
        if over := [layer for layer in packed if sum(values[k] * n for k, n in layer) > most]:
            return Knapsack(over)
        found, upper, complete = self._plane.search(values, most, self._work)
        is_final = bool(found) or complete or self._work >= MOST_WORK
        self._work *= 1 if is_final else 2
        return Knapsack(found, upper, is_final)
