"""A solution's bins, joined with what the instance knows about them."""

import colorsys
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from bnp.reports import words
from instances.decimals import Number, from_scaled, to_millionths
from instances.errors import InputError
from instances.model import Bin, Instance, Item
from instances.solution import Placement, Solution

Record = TypeVar("Record", Bin, Item)
Triple = tuple[Number, Number, Number]

# Light enough for dark outlines and numbers; neighbours in the list differ in lightness too.
_PALETTE = (
    *("#5b9bd5", "#f4a340", "#6cc08b", "#e8706a", "#b292d6", "#f2dc5d"),
    *("#62cbd3", "#f5a9cb", "#b08a68", "#b7d968", "#aab4be", "#c9dcf7"),
)
_GOLDEN_TURN = (3 - math.sqrt(5)) / 2


@dataclass(frozen=True)
class Load:
    """`count` bins loaded alike, numbered from `first`.

    `space` is the bin, or under `min_height` its part up to the top of the load.
    """

    first: int
    count: int
    bin: Bin
    space: Triple
    placements: tuple[Placement, ...]
    contents: list[tuple[Item, int]]
    fill: float
    weight: Number

    @property
    def numbers(self) -> str:
        return str(self.first) if self.count == 1 else f"{self.first}-{self.first + self.count - 1}"

    @property
    def title(self) -> str:
        noun = "Bin" if self.count == 1 else "Bins"
        return f"{noun} {self.numbers}: {words.literal(self.bin.id)}"

    def weighs(self, unit: str | None) -> str:
        if self.bin.max_weight is None:
            return words.amount(self.weight, unit)
        return f"{words.amount(self.weight)} of {words.amount(self.bin.max_weight, unit)}"

    def facts(self, weight_unit: str | None) -> str:
        items = words.counted(len(self.placements), "item") + (" each" if self.count > 1 else "")
        parts = [items, f"{words.percent(self.fill)} full"]
        if self.weight:
            parts.append(self.weighs(weight_unit) if weight_unit else f"weight {self.weighs(None)}")
        return ", ".join(parts)


def loads_of(instance: Instance, solution: Solution) -> list[Load]:
    """Fill and weight are worked out here, since another solver's plan may not state them."""
    bins = {bin_type.id: bin_type for bin_type in instance.bins}
    items = {item.id: item for item in instance.items}
    open_top = words.objective_of(instance, solution) == "min_height"
    loads, first = [], 1
    for packed in solution.bins:
        bin_type, placements = _find(bins, packed.bin, "bin"), packed.placements
        counts = Counter(placement.item for placement in placements)
        contents = [(_find(items, label, "item"), count) for label, count in counts.items()]
        height = (_top(placements) if open_top else None) or bin_type.height
        space = (bin_type.length, bin_type.width, height)
        volume = sum(_volume(item.sides) * count for item, count in contents)
        weight = from_scaled(sum(to_millionths(item.weight) * count for item, count in contents))
        fill = volume / _volume(space)
        loads.append(Load(first, packed.count, bin_type, space, placements, contents, fill, weight))
        first += packed.count
    return loads


def colours(loads: list[Load]) -> dict[str | int, str]:
    """One colour for each item type, in order of first use."""
    labels = dict.fromkeys(item.id for load in loads for item, _ in load.contents)
    return {label: _colour(index) for index, label in enumerate(labels)}


def view_direction(space: Triple) -> Triple:
    """Towards the viewer: from the open corner, or face on where the problem is flat."""
    shortest, middle, _ = sorted(space)
    if shortest * 9 < middle and shortest <= 1:
        return [(1, 0, 0), (0, -1, 0), (0, -0.001, 1)][space.index(shortest)]
    return (0.75, 1, 0.62) if space[0] > 2 * space[1] else (1, 0.8, 0.75)


def _colour(index: int) -> str:
    if index < len(_PALETTE):
        return _PALETTE[index]
    channels = colorsys.hls_to_rgb(index * _GOLDEN_TURN % 1, (0.55, 0.68, 0.8)[index % 3], 0.55)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _top(placements: tuple[Placement, ...]) -> Number:
    levels = {(p.z, p.height) for p in placements}
    return from_scaled(max([0, *(to_millionths(z) + to_millionths(up) for z, up in levels)]))


def _volume(sides: Triple) -> int:
    return math.prod(map(to_millionths, sides))


def _find(records: Mapping[str | int, Record], label: str | int, kind: str) -> Record:
    if label not in records:
        raise InputError(f"the plan has the {kind} {label!r}, which the instance lacks")
    return records[label]
