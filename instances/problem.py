"""An instance in whole numbers, as the searches see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, prod
from typing import NamedTuple

from instances.decimals import MILLION, PLACES, Number, from_scaled, to_millionths
from instances.model import Bin, Instance, Item, Objective, Pattern, grid_step

Size = tuple[int, int, int]
_AXES = {"l": 0, "w": 1, "h": 2}


class ItemType(NamedTuple):
    """Units that no rule tells apart. `tags` and `shuns` number the tags named in `apart`."""

    orientations: tuple[Size, ...]
    quantity: int
    weight: int
    value: int
    max_pressure: Fraction | None
    max_load: int | None
    stackable: bool
    floor_only: bool
    bins: frozenset[int] | None
    group: int | None
    tags: frozenset[int]
    shuns: frozenset[int]

    @property
    def volume(self) -> int:
        return prod(self.orientations[0])


@dataclass(frozen=True, slots=True)
class BinType:
    size: Size
    cost: int
    max_weight: int | None
    available: int | None
    max_items: int | None

    @property
    def volume(self) -> int:
        return prod(self.size)


@dataclass(frozen=True, slots=True)
class Problem:
    """`members[t]` lists the instance's items of type t; bin types keep the instance's order.

    One step of length is `length_unit` millionths. One step of the objective (cost, value or
    height) is `objective_unit` / 10**`objective_places`.
    """

    instance: Instance
    items: tuple[ItemType, ...]
    members: tuple[tuple[Item, ...], ...]
    bins: tuple[BinType, ...]
    objective: Objective
    pattern: Pattern
    min_support: int  # in millionths of an item's base
    min_supporters: int
    stacking: bool
    length_unit: int
    objective_unit: int
    objective_places: int

    @property
    def demand(self) -> list[int]:
        return [item.quantity for item in self.items]

    def length(self, steps: int) -> Number:
        return from_scaled(steps * self.length_unit)

    def score(self, steps: int) -> Number:
        return from_scaled(steps * self.objective_unit, self.objective_places)


def scale(instance: Instance, *, merge: bool = True) -> Problem:
    """Scales exactly. With `merge`, items that differ in their ids alone become one type."""
    items = [item for item in instance.items if item.quantity]
    units = _Units(instance, items)
    kinds: dict[tuple[ItemType, int], list[Item]] = {}
    for index, item in enumerate(items):
        kinds.setdefault((units.item_type(item), 0 if merge else index), []).append(item)
    return Problem(
        instance=instance,
        items=tuple(
            kind._replace(quantity=sum(item.quantity for item in members))
            for (kind, _), members in kinds.items()
        ),
        members=tuple(map(tuple, kinds.values())),
        bins=tuple(map(units.bin_type, instance.bins)),
        objective=instance.objective,
        pattern=instance.rules.pattern,
        min_support=to_millionths(instance.rules.min_support),
        min_supporters=instance.rules.min_supporters,
        stacking=units.stacking,
        length_unit=units.length,
        objective_unit=units.objective,
        objective_places=3 * PLACES if instance.objective == "max_value" else PLACES,
    )


def _value(item: Item) -> int:
    """In steps of 10**-18, which hold a volume exactly."""
    if item.value is None:
        return prod(map(to_millionths, item.sides))
    return to_millionths(item.value) * MILLION**2


class _Units:
    """The coarsest units in which nothing is lost, so that no search depends on the user's."""

    def __init__(self, instance: Instance, items: Sequence[Item]) -> None:
        self.instance = instance
        self.stacking = instance.has_stacking_rules
        # A stacking rule may need an item at a place that is no sum of other items' sides.
        sides = (to_millionths(side) for item in items for side in item.sides)
        self.length = grid_step(instance) if self.stacking or not items else gcd(*sides)
        # Loads are shared out in fractions, so their limits must not be rounded down.
        weights = [item.weight for item in items] + [item.max_load or 0 for item in items]
        self.weight = gcd(*map(to_millionths, weights)) or MILLION
        if instance.objective == "min_cost":
            self.objective = gcd(*(to_millionths(b.cost) for b in instance.bins)) or 1
        elif instance.objective == "max_value":
            self.objective = gcd(*map(_value, items)) or 1
        else:
            self.objective = self.length
        self.bin_index = {b.id: index for index, b in enumerate(instance.bins)}
        self.groups: dict[str | int, int] = {}
        tags: dict[str | int, int] = {}
        self.apart = [[tags.setdefault(t, len(tags)) for t in p] for p in instance.rules.apart]
        self.tags = tags

    def size(self, sides: Sequence[Number]) -> Size:
        length, width, height = map(to_millionths, sides)
        return length // self.length, width // self.length, height // self.length

    def weigh(self, weight: Number | None) -> int | None:
        return None if weight is None else to_millionths(weight) // self.weight

    def pressure(self, limit: Number | None) -> Fraction | None:
        if limit is None:
            return None
        return Fraction(to_millionths(limit) * self.length**2, self.weight * MILLION**2)

    def item_type(self, item: Item) -> ItemType:
        size = self.size(item.sides)
        turned = {
            (size[_AXES[code[0]]], size[_AXES[code[1]]], size[_AXES[code[2]]])
            for code in item.rotation_codes
        }
        tags = frozenset([self.tags[tag] for tag in item.tags if tag in self.tags])
        pairs = self.apart if tags else []
        group = item.group
        return ItemType(
            orientations=tuple(sorted(turned, key=lambda sides: (sides[2], -sides[0]))),
            quantity=0,
            weight=to_millionths(item.weight) // self.weight,
            value=_value(item) // self.objective if self.instance.objective == "max_value" else 0,
            max_pressure=self.pressure(item.max_pressure),
            max_load=self.weigh(item.max_load),
            stackable=item.stackable,
            floor_only=item.floor_only,
            bins=frozenset(map(self.bin_index.__getitem__, item.bins)) or None,
            group=None if group is None else self.groups.setdefault(group, len(self.groups)),
            tags=tags,
            shuns=frozenset([b for p in pairs for a, b in (p, p[::-1]) if a in tags]),
        )

    def bin_type(self, bin_type: Bin) -> BinType:
        objective, available = self.instance.objective, bin_type.available
        if objective != "min_cost" and available is None:
            available = 1
        if objective == "min_height":
            available = min(available or 0, 1)
        return BinType(
            size=self.size(bin_type.sides),
            cost=to_millionths(bin_type.cost) // self.objective if objective == "min_cost" else 0,
            max_weight=self.weigh(bin_type.max_weight),
            available=available,
            max_items=bin_type.max_items,
        )
