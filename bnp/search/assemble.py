"""Scales a plan back to the user's items and units."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import prod

from feasibility._native import Load
from feasibility.cuts import cut_tree
from instances.decimals import MILLION, from_scaled, to_millionths
from instances.model import Item
from instances.problem import Problem
from instances.solution import PackedBin, Placement


def packed_bin(
    problem: Problem, load: Load, count: int = 1, names: Mapping[int, Iterator[Item]] | None = None
) -> PackedBin:
    """`names` deals out the items of each type; without it, each unit is its type's first item."""
    length = cache(problem.length) if problem.length_unit != MILLION else int
    weights = {item: to_millionths(problem.members[item][0].weight) for item, _ in load.counts}
    weighed = any(weights.values())
    placements, volume, mass, moments = [], 0, 0, [0, 0, 0]
    for kind, corner, size in load.placements:
        item = problem.members[kind][0] if names is None else next(names[kind])
        placements.append(Placement(item.id, *map(length, corner), *map(length, size)))
        volume += (its_volume := prod(size))
        mass += (its_mass := weights[kind] if weighed else its_volume)
        for axis in range(3):
            moments[axis] += its_mass * (2 * corner[axis] + size[axis])
    bin_type, unit = problem.instance.bins[load.bin], problem.length_unit
    x, y, z = (round(moment * unit / (2 * (mass or 1) * MILLION), 6) for moment in moments)
    return PackedBin(
        bin=bin_type.id,
        count=count,
        placements=tuple(placements),
        fill=round(volume * unit**3 / prod(map(to_millionths, bin_type.sides)), 6),
        weight=from_scaled(mass if weighed else 0),
        centre_of_gravity=(x, y, z),
        cuts=cut_tree(placements) if problem.pattern == "guillotine" else None,
    )


def packed_bins(problem: Problem, plan: Iterable[tuple[Load, int]]) -> tuple[PackedBin, ...]:
    """The plan's bins, by type and the fullest first. Bins loaded alike are listed once."""
    alike: dict[tuple[int, tuple[tuple[int, int], ...]], tuple[Load, int]] = {}
    for load, copies in plan:
        first, before = alike.get(key := (load.bin, tuple(load.counts)), (load, 0))
        alike[key] = first, before + copies
    dealers = {kind: _Dealer(members) for kind, members in enumerate(problem.members)}
    bins = []
    for load, copies in alike.values():
        while copies:
            run = min(copies, *(dealers[kind].alike_for(count) for kind, count in load.counts))
            names = {kind: dealers[kind].deal(count, run) for kind, count in load.counts}
            bins.append((load.bin, packed_bin(problem, load, run, names)))
            copies -= run
    bins.sort(key=lambda entry: (entry[0], -(entry[1].fill or 0)))
    return tuple(packed for _, packed in bins)


class _Dealer:
    """Hands out the ids of the items that were merged into one type."""

    def __init__(self, members: Sequence[Item]) -> None:
        self._items = list(reversed(members))
        self._counts = [item.quantity for item in self._items]

    def alike_for(self, count: int) -> int:
        """How many bins in a row get the same ids, when each takes `count`."""
        return max(1, self._counts[-1] // count)

    def deal(self, count: int, bins: int) -> Iterator[Item]:
        dealt: list[Item] = []
        while len(dealt) < count:
            taken = min(count - len(dealt), self._counts[-1])
            dealt += [self._items[-1]] * taken
            self._counts[-1] -= taken * bins
            if not self._counts[-1]:
                del self._counts[-1], self._items[-1]
        return iter(dealt)
