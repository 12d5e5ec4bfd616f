"""Faults in what rests on what."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from feasibility.verify.exact import MILLION, Box, millionths, show
from feasibility.verify.geometry import contacts
from feasibility.verify.scene import Scene
from feasibility.verify.terms import Terms

# (number, area of contact) for each box that a box rests on.
Supports = list[tuple[int, int]]


def stacking_faults(scene: Scene, terms: Terms) -> Iterator[str]:
    items = scene.items
    if grounded := {label for label in items if items[label].floor_only}:
        raised = (row for row in scene.solids if row[2] > 0 and scene.ids[row[6]] in grounded)
        for box in scene.boxes(raised):
            height = scene.length(box[2])
            yield f"{scene.name(box[6])} is not on the floor: it is floor_only, at z = {height}"
    if not terms.must_rest:
        return
    yield from _support_faults(scene, terms)
    if any(item.max_load is not None or item.max_pressure is not None for item in items.values()):
        yield from _bearing_faults(scene)


def _support_faults(scene: Scene, terms: Terms) -> Iterator[str]:
    share, fewest = millionths(terms.min_support), terms.min_supporters
    delicate = {label for label, item in scene.items.items() if not item.stackable}
    for (x, y, z, right, back, _, number), supports in _doubtful(scene, fewest, delicate):
        if not supports:
            yield f"{scene.name(number)} floats: nothing is under it at z = {scene.length(z)}"
            continue
        borne = 0
        for lower, area in supports:
            borne += area
            if lower > number:
                yield f"{scene.name(number)} is listed before {scene.name(lower)}, its support"
            if delicate and scene.ids[lower] in delicate:
                yield f"{scene.name(number)} rests on {scene.name(lower)}, which is not stackable"
        if share and borne * MILLION < share * (base := (right - x) * (back - y)):
            yield (
                f"{scene.name(number)} has too little support: {show(borne, base)} of its base, "
                f"and min_support is {terms.min_support}"
            )
        if len(supports) < fewest:
            yield (
                f"{scene.name(number)} rests on too few items: {len(supports)}, "
                f"and min_supporters is {fewest}"
            )


def _doubtful(
    scene: Scene, fewest: int, delicate: set[str | int]
) -> Iterable[tuple[Box, Supports]]:
    """The boxes' contacts, but for rows that rest wholly on earlier rows that may bear them."""
    if len(scene.rows) == len(scene.ids):
        return contacts(scene.solids, scene.solids)
    doubted, beneath = [], set[int]()
    for row, supports in contacts(scene.solids, scene.solids):
        sound = (a for low, a in supports if low < row[6] and scene.ids[low] not in delicate)
        if fewest > 1 or sum(sound) < (row[3] - row[0]) * (row[4] - row[1]):
            doubted.append(row)
            beneath.update(lower for lower, _ in supports)
    if not doubted:
        return ()
    lowers = scene.boxes(row for row in scene.solids if row[6] in beneath)
    return contacts(scene.boxes(doubted), lowers)


def _bearing_faults(scene: Scene) -> Iterator[str]:
    items = scene.items
    weights = defaultdict(int, {label: millionths(items[label].weight) for label in items})
    weight = [weights[label] for label in scene.ids]
    boxes = scene.boxes(scene.solids)
    downwards = sorted(contacts(boxes, boxes), key=lambda contact: -contact[0][2])
    for rule, pass_down, scale in (
        ("max_load", _loads, 1),
        ("max_pressure", _pressures, scene.unit**2),
    ):
        given = {label: getattr(item, rule) for label, item in items.items()}
        limits = {label: millionths(limit) for label, limit in given.items() if limit is not None}
        if not limits:
            continue
        for number, borne in enumerate(pass_down(downwards, weight)):
            label = scene.ids[number]
            if label in limits and borne.numerator * scale > limits[label] * borne.denominator:
                yield (
                    f"{scene.name(number)} bears more than its {rule}: "
                    f"{show(borne * scale, MILLION)}, and the limit is {given[label]}"
                )


def _loads(downwards: list[tuple[Box, Supports]], weight: list[int]) -> list[int | Fraction]:
    """A box passes its weight and its load on, in proportion to the areas of contact."""
    load: list[int | Fraction] = [0] * len(weight)
    for box, supports in downwards:
        passed = weight[box[6]] + load[box[6]]
        if len(supports) == 1:
            load[supports[0][0]] += passed
        elif passed:
            whole = sum(area for _, area in supports)
            for lower, area in supports:
                load[lower] += passed * Fraction(area, whole)
    return load


def _pressures(downwards: list[tuple[Box, Supports]], weight: list[int]) -> list[int | Fraction]:
    """Hansen's load bearing: a box adds its weight per area of contact to the pressure on it."""
    pressure: list[int | Fraction] = [0] * len(weight)
    for box, supports in downwards:
        if supports:
            own = Fraction(weight[box[6]], sum(area for _, area in supports))
            passed = own + pressure[box[6]]
            for lower, _ in supports:
                if not pressure[lower] or passed > pressure[lower]:
                    pressure[lower] = passed
    return pressure
