"""Joins consecutive placements into solid blocks, so that 2,000 boxes take a few instructions."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from bnp.reports.loads import Triple
from instances.decimals import to_millionths
from instances.model import Item
from instances.solution import Placement

Cell = tuple[int, int, int]

# A block that grows a row or a layer at a time is whole again before it has doubled.
_PATIENCE = 8


@dataclass(frozen=True)
class Block:
    """Placements `start` onwards: one item type, turned alike, `shape` along x, y and z.

    `order` has the index of the placement in each cell, z running fastest and x slowest.
    """

    start: int
    item: str | int
    corner: Triple
    sides: Triple
    shape: Cell
    order: list[int]

    @property
    def count(self) -> int:
        return len(self.order)

    @property
    def steps(self) -> str:
        first, last = self.start + 1, self.start + self.count
        return str(first) if first == last else f"{first}-{last}"

    @property
    def arrangement(self) -> str:
        named = zip(self.shape, ("long", "wide", "high"), strict=True)
        return ", ".join(f"{count} {word}" for count, word in named if count > 1)


def blocks_of(placements: Sequence[Placement]) -> Iterator[Block]:
    start = 0
    while start < len(placements):
        block = _longest_block(placements, start)
        yield block
        start += block.count


def pose(item: Item, sides: Triple) -> str:
    """How the item stands, for one who knows which way up it came."""
    if sides[2] == item.height:
        return "upright" if sides[0] == item.length else "upright, turned"
    return "on its side" if sides[2] == item.width else "on its end"


def _longest_block(placements: Sequence[Placement], start: int) -> Block:
    first = placements[start]
    cells = {(0, 0, 0): start}
    low, high, count = (0, 0, 0), (0, 0, 0), 1
    for index in range(start + 1, len(placements)):
        cell = _cell(first, placements[index])
        if cell is None or cell in cells or len(cells) > 2 * count + _PATIENCE:
            break
        cells[cell] = index
        low, high = _each(min, low, cell), _each(max, high, cell)
        if math.prod(_each(_span, low, high)) == len(cells):
            count = len(cells)
    members = sorted(list(cells)[:count])
    corner = placements[cells[members[0]]]
    return Block(
        start,
        first.item,
        (corner.x, corner.y, corner.z),
        (first.length, first.width, first.height),
        _each(_span, members[0], members[-1]),
        [cells[cell] for cell in members],
    )


def _cell(first: Placement, other: Placement) -> Cell | None:
    """The place of `other` in a grid of copies of `first`, if it is one of them."""
    sides = (first.length, first.width, first.height)
    if (other.item, other.length, other.width, other.height) != (first.item, *sides):
        return None
    pairs = zip((first.x, first.y, first.z), (other.x, other.y, other.z), sides, strict=True)
    (i, j, k), rests = zip(
        *(divmod(to_millionths(b) - to_millionths(a), to_millionths(s) or 1) for a, b, s in pairs),
        strict=True,
    )
    return None if any(rests) else (i, j, k)


def _each(combine: Callable[[int, int], int], a: Cell, b: Cell) -> Cell:
    return combine(a[0], b[0]), combine(a[1], b[1]), combine(a[2], b[2])


def _span(low: int, high: int) -> int:
    return high - low + 1
