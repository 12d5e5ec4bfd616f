"""Weights for the points of a bin, under which a tight multiset has almost no room to spare.

They are the duals of Beasley's linear program: boxes are spread over their places, and no point is
covered more than once. The least weight that a box covers is its share of a row that every load
obeys. Where the row does not refute the multiset, the oracle's cover of the points often does.

Floats only steer. The weights are rounded to integers, and any weights give a true row and verdict.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from feasibility._native import Limit
from feasibility.native_problem import Counts
from feasibility.single_bin import SingleBinSolver
from pricing.highs import INFINITY, Entries, Program
from pricing.protocol import Column
from pricing.separation import FEW_TYPES

Ints = NDArray[np.int64]
# An item, its size as turned, and its starts on each axis.
Places = tuple[int, Sequence[int], Sequence[Sequence[int]]]

MOST_POINTS = 1_000
RESOLUTION, LEAST_WEIGHT = 2**30, 1e-6
WORK_A_VARIABLE = 7_000
MOST_KEPT = 32


class Weights(NamedTuple):
    """`axes` and `weights` are as the oracle's `cover` takes them."""

    axes: list[list[int]]
    weights: list[int]
    row: list[float]


class Axis:
    """One point in each largest set of places that overlap. Mirror images are folded into one."""

    def __init__(self, side: int, spans: set[tuple[int, int]]) -> None:
        spans = spans | {(side - high, side - low) for low, high in spans}
        ends = sorted({(low, True) for low, _ in spans} | {(high, False) for _, high in spans})
        self.points = [at for (at, opens), (_, again) in pairwise(ends) if opens and not again]
        numbers = range(len(self.points))
        self.folded: Ints = np.minimum(numbers, numbers[::-1])
        self.images: Ints = np.bincount(self.folded)

    def covered(self, starts: Sequence[int], length: int) -> Ints:
        """By start and folded point, how many of its images a box of that length covers."""
        offsets = np.array(self.points) - np.array(starts)[:, None]
        inside = ((offsets >= 0) & (offsets < length)).astype(np.int64)
        return np.asarray(inside @ np.eye(len(self.images), dtype=np.int64)[self.folded])


class Lattice:
    """The places of some item types in one bin type, and the points that they may cover."""

    def __init__(self, room: Sequence[int], places: Sequence[Places]) -> None:
        self._places = places
        self.axes = [
            Axis(side, {(at, at + size[k]) for _, size, starts in places for at in starts[k]})
            for k, side in enumerate(room)
        ]
        self.shape = [len(axis.images) for axis in self.axes]
        variables = prod(self.shape) + sum(prod(map(len, starts)) for _, _, starts in places)
        self.work = WORK_A_VARIABLE * variables

    @cached_property
    def _covered(self) -> list[tuple[int, list[Ints]]]:
        return [
            (item, [axis.covered(starts[k], size[k]) for k, axis in enumerate(self.axes)])
            for item, size, starts in self._places
        ]

    @cached_property
    def _images(self) -> Ints:
        return np.asarray(np.einsum("i,j,k", *(axis.images for axis in self.axes)))

    def weigh(self, counts: Counts, limit: Limit) -> Ints | None:
        """By folded point, the weights under which `counts` take most room.

        The program's rows are the points' differences along all three axes, so that a place has at
        most eight entries. Its first variable is the most that any point is covered.
        """
        limit.charge(self.work)
        points = prod(self.shape)
        rows = {item: row for row, (item, _) in enumerate(counts, points)}
        variables: list[Entries] = [[(0, -1)], *self._slacks]
        variables += ([*one, (rows[item], 1)] for item, one in self._entries if item in rows)
        program = Program(limit)
        program.add_rows([(0, 0)] * points + [(count, INFINITY) for _, count in counts])
        program.add_columns([1] + [0] * (len(variables) - 1), variables)
        if (duals := program.central_duals()) is None:
            return None
        shares = np.array(duals[:points]).reshape(self.shape)
        for axis in range(3):
            shares = np.diff(shares, axis=axis, append=0)
        shares = np.where(shares > LEAST_WEIGHT, np.minimum(shares, 1), 0)
        return np.asarray(shares * RESOLUTION / self._images, np.int64)

    def least_shares(self, weights: Ints) -> dict[int, float]:
        """By item type, the least share of all the weight that a unit covers."""
        total, least = int((weights * self._images).sum()), dict[int, int]()
        for item, along in self._covered:
            sums = weights
            for covered in along:
                sums = np.tensordot(sums, covered, (0, 1))
            least[item] = min(int(sums.min()), least.get(item, total))
        return {item: weight / total for item, weight in least.items()}

    @cached_property
    def _slacks(self) -> list[Entries]:
        return list(self._differences([np.diag(axis.images) for axis in self.axes]))

    @cached_property
    def _entries(self) -> list[tuple[int, Entries]]:
        return [(item, one) for item, along in self._covered for one in self._differences(along)]

    def _differences(self, along: Sequence[Ints]) -> Iterator[Entries]:
        _, width, height = self.shape
        steps = [
            [[(k, step) for k, step in enumerate(row) if step] for row in changes.tolist()]
            for axis, covered in zip(self.axes, along, strict=True)
            for changes in [np.diff(covered / axis.images, prepend=0)]
        ]
        for corners in product(*steps):
            yield [
                ((x * width + y) * height + z, a * b * c)
                for (x, a), (y, b), (z, c) in product(*corners)
            ]


class Weigher:
    """Keeps its latest lattices and weights, since a column comes back with more effort."""

    def __init__(self, solver: SingleBinSolver) -> None:
        self._every_type = tuple(range(len(solver.problem.items)))
        self._lattice = lru_cache(MOST_KEPT)(partial(_lattice, solver))
        self._weights = lru_cache(MOST_KEPT)(partial(_weights, solver))

    def weights(self, column: Column, work: int) -> Weights | None:
        """None if that would take more than `work`. With few types, the row has them all."""
        every, own = self._every_type, tuple(item for item, _ in column.counts)
        for types in (every, own) if len(every) <= FEW_TYPES else (own,):
            lattice = self._lattice(column.bin, types)
            if lattice is not None and lattice.work <= work:
                return self._weights(lattice, column.counts)
        return None


def _lattice(solver: SingleBinSolver, index: int, types: tuple[int, ...]) -> Lattice | None:
    units = [(item, solver.problem.items[item].quantity) for item in types]
    room, places = solver.oracle(index).places(units, solver.limit) or ((), ())
    lattice = Lattice(room, places) if places else None
    return lattice if lattice and prod(lattice.shape) <= MOST_POINTS else None


def _weights(solver: SingleBinSolver, lattice: Lattice, counts: Counts) -> Weights | None:
    folded = lattice.weigh(counts, solver.limit)
    if folded is None or not folded.any():
        return None
    shares = lattice.least_shares(folded)
    return Weights(
        [axis.points for axis in lattice.axes],
        folded[np.ix_(*(axis.folded for axis in lattice.axes))].ravel().tolist(),
        [shares.get(item, 0.0) for item in range(len(solver.problem.items))],
    )
