"""Bounds from the stacking rules. Each holds for every load, whatever else is in it.

A *pile* is a chain of units, each resting on the one before. Nothing floats, so every unit tops a
pile that starts on the floor. An obstacle can start one higher up, so bins with any are left alone.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import NamedTuple

from bnp.covering import CoveringConstraint
from bnp.state import SearchState
from feasibility.plane import Face, Plane, flattened
from instances.decimals import MILLION
from instances.problem import ItemType, Size

KEYS = frozenset(("max_stack", "max_pressure", "max_load", "stackable"))
MOST_TYPES, MOST_CLASSES = 300, 4
FLOOR_WORK, FLOOR_STEPS = 300_000, 2**30


class Strength(NamedTuple):
    """What a unit bears. `units` are those of a pile that starts with it, itself included."""

    units: float
    pressure: Fraction | None
    load: float


class Stacking:
    def __init__(self, state: SearchState) -> None:
        self._state, problem = state, state.problem
        applies = not KEYS.isdisjoint(problem.rules.keys) and len(problem.items) <= MOST_TYPES
        self._items = problem.items if applies else ()
        self._plain_bins = [
            index
            for index, bin_type in enumerate(problem.bins if applies else ())
            if not any(key.startswith("obstacles") for key, _ in bin_type.fields)
        ]

    @cached_property
    def _strengths(self) -> list[Strength]:
        lightest = min(Fraction(item.weight, _base(item.orientations[0])) for item in self._items)
        return [_strength(item, lightest) for item in self._items]

    def lower_ceilings(self) -> None:
        """No load is higher than the tallest pile, so the searches get bins of that height."""
        solver = self._state.solver
        if not self._plain_bins:
            return
        tallest = max(item.orientations[-1][2] for item in self._items)
        density = min(Fraction(item.weight, item.volume) for item in self._items)
        ceiling = 0.0
        for item, (units, pressure, _) in zip(self._items, self._strengths, strict=True):
            by_pressure = pressure // density if pressure is not None and density else inf
            above = min((units - 1) * tallest, by_pressure)
            ceiling = max(ceiling, item.orientations[-1][2] + above)
        for index in self._plain_bins:
            if ceiling < solver.bin_types[index].size[2]:
                solver.lower(index, int(ceiling))

    def constraints(self) -> list[CoveringConstraint]:
        if not self._plain_bins:
            return []
        limits = sorted({int(units) for units, _, _ in self._strengths if units < inf})
        found = [self._floor_bears_all(), *map(self._piles_cover_floor, limits[:MOST_CLASSES])]
        return [constraint for constraint in found if constraint.amount > 0]

    def _floor_bears_all(self) -> CoveringConstraint:
        """A load weighs no more than the units on its floor weigh and bear."""
        pairs = zip(self._items, self._strengths, strict=True)
        carried = [item.weight + strength.load for item, strength in pairs]
        weight = sum(item.weight * item.quantity for item in self._items)
        if inf in carried or not weight:
            return CoveringConstraint(0, ())
        values = [int(min(value, weight)) for value in carried]
        sizes = {index: self._state.problem.bins[index].size for index in self._plain_bins}
        most = {size: self._most_on_floor(size, values) for size in dict.fromkeys(sizes.values())}
        return self._constraint(weight, {index: most[size] for index, size in sizes.items()})

    def _most_on_floor(self, room: Size, values: Sequence[int]) -> int:
        units: dict[Face, int] = {}
        worth: dict[Face, int] = {}
        for item, value in zip(self._items, values, strict=True):
            sizes = [size for size in item.orientations if all(map(int.__le__, size, room))]
            # A face of its own for each way up, since the ways differ in area.
            for height in {size[2] for size in sizes}:
                face = tuple(flattened(size, 2) for size in sizes if size[2] == height)
                units[face] = units.get(face, 0) + item.quantity
                worth[face] = max(worth.get(face, 0), value)
        if not units or self._state.limit.expired:
            return sum(units[face] * worth[face] for face in units)
        step = max(worth.values()) // FLOOR_STEPS + 1
        plane = Plane(flattened(room, 2), units, self._state.problem.pattern, self._state.limit)
        rounded_up = [-(-value // step) for value in worth.values()]
        return step * plane.search(rounded_up, 0, FLOOR_WORK, best_only=True)[1]

    def _piles_cover_floor(self, most: int) -> CoveringConstraint:
        """A pile has at most `most` units that bear no taller pile.

        A vertical line meets one pile, and one more for each base that it meets in mid-air. Summed
        over the floor, that is the floor's area and the share of each base that may go unsupported.
        """
        problem = self._state.problem
        unsupported = MILLION - dict(problem.rules.fields).get("min_support", (0,))[0]
        amount = 0
        for item, strength in zip(self._items, self._strengths, strict=True):
            share = MILLION * (strength.units <= most) - most * unsupported
            amount += item.quantity * min(share * _base(size) for size in item.orientations)
        floors = {k: MILLION * most * _base(problem.bins[k].size) for k in self._plain_bins}
        return self._constraint(amount, floors)

    def _constraint(self, amount: int, supplies: Mapping[int, int]) -> CoveringConstraint:
        """One bin of any other type meets it."""
        types = range(len(self._state.costs))
        return CoveringConstraint(amount, [supplies.get(index, amount) for index in types])


def _strength(item: ItemType, lightest: Fraction) -> Strength:
    """`lightest` is the least pressure that any unit puts on those beneath it."""
    fields = dict(item.fields)
    if "stackable" in fields or (lightest and fields.get("max_load") == (0,)):
        return Strength(1, None, 0)
    units = fields.get("max_stack", (inf,))[0]
    pressure = Fraction(*fields["max_pressure"][:2]) if "max_pressure" in fields else None
    if pressure is not None and lightest:
        units = min(units, 1 + pressure // lightest)
    return Strength(units, pressure, 0 if units == 1 else fields.get("max_load", (inf,))[0])


def _base(size: Size) -> int:
    return size[0] * size[1]
