"""An instance in the form that `peer_driver` takes, and a peer's plan as a `Solution`."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from instances.decimals import MILLION, Number, exact, parse
from instances.model import Instance, Item, Rules, grid_step, rules_in_force
from instances.scaling import resources_of
from instances.solution import PackedBin, Placement, Solution, Unpacked

Json = dict[str, Any]
TRAILER_RULES = {"door", "axles", "stop", "floor_only", "stackable", "min_support"}


def can_take(peer: str, instance: Instance) -> bool:
    """Whether the peer can be told everything that the instance asks for."""
    items, bins = instance.items, instance.bins
    expressible = (
        instance.objective in ("min_cost", "max_value")
        and not any(one.rates for one in bins)
        and replace(instance.rules, min_support=0) == Rules()
        and set(resources_of(bins)) <= {"max_weight", "axles"}
        and not any(item.bins or item.group for item in items)
        and grid_step(instance) == MILLION
    )
    plain = expressible and not rules_in_force(instance)
    if peer != "py3dbp":
        return plain or (expressible and _is_trailer_of_stacks(instance))
    turns_freely = all(len(item.rotation_codes) == 6 for item in items)
    return plain and turns_freely and len(bins) == 1 and instance.objective == "min_cost"


def _is_trailer_of_stacks(instance: Instance) -> bool:
    """Ready-made stacks, each alone on the floor of a trailer with axles and an end door."""
    return (
        rules_in_force(instance).keys() <= TRAILER_RULES
        and all(kind.axles and kind.door == "end" for kind in instance.bins)
        and all(item.floor_only and not item.stackable for item in instance.items)
        and all(code[2] == "h" for item in instance.items for code in item.rotation_codes)
    )


def _stops(instance: Instance) -> list[int]:
    """Each item's turn to be unloaded, from 0."""
    stops = [item.stop or math.inf for item in instance.items]
    turns = sorted(set(stops))
    return [turns.index(stop) for stop in stops]


def to_task(instance: Instance) -> Json:
    unlimited = 1 if instance.objective == "max_value" else sum(i.quantity for i in instance.items)
    bins = [
        {"sides": kind.sides, "cost": kind.cost, "max_weight": kind.max_weight}
        | {"stock": unlimited if kind.available is None else kind.available}
        | {"axles": [asdict(axle) for axle in sorted(kind.axles, key=lambda axle: axle.x)]}
        for kind in instance.bins
    ]
    items = [
        {"sides": item.sides, "quantity": item.quantity, "weight": item.weight}
        | {"value": _value(item), "stop": stop}
        | {"turns": [list(map("lwh".index, code)) for code in item.rotation_codes]}
        for item, stop in zip(instance.items, _stops(instance), strict=True)
    ]
    stacks = _is_trailer_of_stacks(instance)
    return {"objective": instance.objective, "bins": bins, "items": items, "stacks": stacks}


def to_solution(instance: Instance, plan: Json) -> tuple[Solution, int]:
    """The plan, and the number of boxes that floated and were let down. It claims no bound."""
    bins, floated, cost = [], 0, exact(0)
    packed: Counter[int] = Counter()
    for kind, count, listed in plan["bins"]:
        boxes, lowered = _let_down([_Box(item, *corner, *size) for item, corner, size in listed])
        if instance.bins[kind].door == "end":
            boxes = _through_the_door(boxes, _stops(instance))
        placements = tuple(Placement(instance.items[box.item].id, *box[1:]) for box in boxes)
        volume = sum(math.prod(box[4:]) for box in boxes)
        bin_type = instance.bins[kind]
        bins.append(PackedBin(bin_type.id, count, placements, volume / math.prod(bin_type.sides)))
        floated += count * lowered
        cost += count * exact(bin_type.cost)
        for box in boxes:
            packed[box.item] += count
    left = {item.id: item.quantity - packed[index] for index, item in enumerate(instance.items)}
    unpacked = tuple(Unpacked(label, n, "left out") for label, n in left.items() if n > 0)
    if instance.objective == "max_value":
        objective = parse(sum(n * exact(_value(instance.items[i])) for i, n in packed.items()))
        bound = parse(sum(item.quantity * exact(_value(item)) for item in instance.items))
    else:
        objective, bound = parse(cost), 0
    complete = instance.objective == "max_value" or not unpacked
    solution = Solution(
        name=instance.name,
        status="unknown" if not complete else "optimal" if objective == bound else "feasible",
        objective=objective,
        bound=bound if complete else None,
        bins=tuple(bins),
        unpacked=unpacked,
    )
    return solution, floated


class _Box(NamedTuple):
    item: int
    x: int
    y: int
    z: int
    length: int
    width: int
    height: int

    def shares_ground_with(self, other: "_Box") -> bool:
        along = self.x < other.x + other.length and other.x < self.x + self.length
        return along and self.y < other.y + other.width and other.y < self.y + self.width


def _let_down(boxes: Sequence[_Box]) -> tuple[list[_Box], int]:
    """Peers may leave boxes in mid-air. No box is raised, so an overlap stays for the verifier."""
    settled: list[_Box] = []
    lowered = 0
    for box in sorted(boxes, key=lambda box: box.z):
        tops = (other.z + other.height for other in settled if box.shares_ground_with(other))
        rest = min(box.z, max(tops, default=0))
        lowered += rest < box.z
        settled.append(box._replace(z=rest))
    return settled, lowered


def _through_the_door(boxes: Sequence[_Box], stops: Sequence[int]) -> list[_Box]:
    """Stacks in a loading order: the last stop's first, and each stop's from the far wall."""
    return sorted(boxes, key=lambda box: (-stops[box.item], box.x))


def _value(item: Item) -> Number:
    return math.prod(item.sides) if item.value is None else item.value
