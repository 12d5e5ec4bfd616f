"""On-line packing (Hansen, section 6): items arrive one by one, and few bins are open at a time."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from time import perf_counter
from typing import Literal, get_args

from bnp.reports import showable
from bnp.search import reasons
from bnp.search.assemble import packed_bin
from bnp.search.first_bound import first_bound
from feasibility import _native
from feasibility.cargo import WORK_PER_SECOND
from feasibility.conveyor import Conveyor
from feasibility.verify import verify
from instances.decimals import to_millionths, to_text
from instances.errors import InputError
from instances.model import Bin, Instance, Item, Rules, grid_step
from instances.problem import Problem, scale
from instances.solution import PackedBin, Placement, Solution, Stats, Status, Unpacked

Method = Literal["auto", "hansen"]

MOST_UNITS = 1_000_000
FIRST_COLUMNS_WORK = WORK_PER_SECOND


@dataclass(frozen=True, slots=True)
class Placed:
    """Put this unit in open bin `number`, of type `bin`. Both kinds of number count from 1."""

    arrival: int
    number: int
    bin: str | int
    placement: Placement


@dataclass(frozen=True, slots=True)
class Closed:
    """Bin `number` gets nothing more. Its placements are in loading order."""

    number: int
    bin: str | int
    placements: tuple[Placement, ...]


@dataclass(frozen=True, slots=True)
class Rejected:
    """This unit goes in no bin."""

    arrival: int
    item: str | int
    reason: str


Event = Placed | Closed | Rejected


class OnlinePacker:
    """Packs a stream of items. A placement, once announced, never changes.

    Args:
        bins: the bin types, with their costs and stock.
        rules: what every bin must obey. Each unit rests on something under any pattern.
        visible: how many units may wait, to be picked from in any order.
        open_bins: how many bins may be open at once.
        method: `auto` plans ahead; `hansen` is the paper's rule of least waste.
    """

    def __init__(
        self,
        bins: Sequence[Bin],
        rules: Rules | None = None,
        *,
        visible: int = 1,
        open_bins: int = 1,
        method: Method = "auto",
    ) -> None:
        self._visible = _whole("visible", visible, 1)
        open_bins = _whole("open_bins", open_bins, 1)
        if method not in get_args(Method):
            raise InputError(f"method: must be auto or hansen on line, not {method!r}")
        checked = Instance(bins, [], Rules() if rules is None else rules)
        self._bins = checked.bins
        self._conveyor = Conveyor(checked.bins, checked.rules, open_bins, method == "hansen")
        self._arrivals = 0
        self._waiting: dict[int, tuple[int, Item]] = {}
        self._open: dict[int, tuple[str | int, list[Placement]]] = {}
        self._finished = False

    def feed(self, item: Item) -> list[Event]:
        """Takes the item's `quantity` of units, and returns what to do now, in order."""
        self._check(item)
        reason = reasons.misfit_reason(item, self._bins)
        if reason is None and not self._conveyor.on_grid(item):
            step = to_text(self._conveyor.length(1))
            reason = f"too many decimals: in bins this large, sides must be multiples of {step}"
        events: list[Event] = []
        for _ in range(item.quantity):
            self._arrivals += 1
            if reason is not None:
                events.append(Rejected(self._arrivals, item.id, reason))
                continue
            self._waiting[self._conveyor.show(item)] = self._arrivals, item
            if len(self._waiting) == self._visible:
                events += self._decide()
        return events

    def finish(self) -> list[Event]:
        """Ends the stream: places the units that still wait, and closes every bin."""
        self._finished = True
        events: list[Event] = []
        while self._waiting:
            events += self._decide()
        return events + [self._close(number) for number in list(self._open)]

    def _check(self, item: Item) -> None:
        if self._finished:
            raise InputError("feed: the stream is finished; make a new OnlinePacker")
        if not isinstance(item, Item):
            raise InputError(f"item: must be a bnp.Item, not {type(item).__name__}")
        _refuse_group(item)
        for label in item.bins:
            if all(label != b.id for b in self._bins):
                raise InputError(f"bins of item {item.id!r}: unknown bin {label!r}")

    def _decide(self) -> list[Event]:
        decision = self._conveyor.decide(ending=self._finished)
        arrival, item = self._waiting.pop(decision.unit)
        if not decision.number:
            reason = "out of stock: no open bin has a place for it, and none that takes it is left"
            return [Rejected(arrival, item.id, reason)]
        closed = [self._close(number) for number in decision.closed]
        label = self._bins[decision.type].id
        lengths = map(self._conveyor.length, (*decision.corner, *decision.size))
        placement = Placement(item.id, *lengths)
        self._open.setdefault(decision.number, (label, []))[1].append(placement)
        return [*closed, Placed(arrival, decision.number, label, placement)]

    def _close(self, number: int) -> Closed:
        label, placements = self._open.pop(number)
        return Closed(number, label, tuple(placements))


def pack_online(
    instance: Instance,
    *,
    visible: int = 1,
    open_bins: int = 1,
    method: Method = "auto",
    shuffle: int | None = None,
) -> Solution:
    """Feeds an instance to an `OnlinePacker`, in its own order or shuffled with a seed.

    Bins are listed as they were opened. The bound holds for every plan, on line or not.
    """
    start = perf_counter()
    arrivals = _arrivals(instance, shuffle)
    packer = OnlinePacker(
        instance.bins, instance.rules, visible=visible, open_bins=open_bins, method=method
    )
    events = [event for item in arrivals for event in packer.feed(item)] + packer.finish()
    closed = sorted((e for e in events if isinstance(e, Closed)), key=lambda e: e.number)
    rejected = Counter((e.item, e.reason) for e in events if isinstance(e, Rejected))
    problem = scale(instance)
    costs = {b.id: kind.cost for b, kind in zip(instance.bins, problem.bins, strict=True)}
    cost, bound = sum(costs[event.bin] for event in closed), first_bound(problem)
    status: Status = "optimal" if bound == cost else "feasible"
    if rejected:
        misfits = (reasons.misfit_reason(i, instance.bins) for i in instance.items if i.quantity)
        status = "infeasible" if bound is None or any(misfits) else "unknown"
    solution = Solution(
        name=instance.name,
        status=status,
        objective=problem.score(cost),
        bound=None if rejected or bound is None else problem.score(bound),
        objective_type=instance.objective,
        units=instance.units,
        rules=instance.rules,
        bins=tuple(_packed_bins(instance, closed)),
        unpacked=tuple(Unpacked(item, count, why) for (item, why), count in rejected.items()),
    )
    if faults := verify(instance, solution):
        raise RuntimeError(f"bnp made an invalid plan; please report this: {faults[0]}")
    stats = Stats(seconds=round(perf_counter() - start, 6))
    return showable(instance, replace(solution, stats=stats))


def hansen_loads(
    problem: Problem, cargo: _native.Cargo, holds: Sequence[_native.Hold], limit: _native.Limit
) -> list[_native.Load]:
    """Bins by the paper's rule with every item in view, as first columns. Groups are left out.

    A load is listed once, however often the quantities allow it.
    """
    left = [item.quantity if item.group is None else 0 for item in problem.items]
    loads, end = [], limit.spent + FIRST_COLUMNS_WORK
    for hold in sorted(holds, key=lambda h: (b := problem.bins[h.index]).cost / (b.volume or 1)):
        stock = problem.bins[hold.index].available
        stock = sum(left) if stock is None else stock
        while stock and not limit.expired:
            load = _native.least_waste_load(cargo, hold, left, limit, end - limit.spent)
            if not len(load):
                break
            copies = min(stock, *(left[item] // count for item, count in load.counts))
            for item, count in load.counts:
                left[item] -= copies * count
            stock -= copies
            loads.append(load)
    return loads


def _whole(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name}: must be a whole number from {least}, not {value!r}")
    return int(value)


def _refuse_group(item: Item) -> None:
    if item.group is not None:
        raise InputError(
            f"group of item {item.id!r}: cannot be kept on line, where a bin may have to close "
            "before the rest of a group arrives; use solve"
        )


def _arrivals(instance: Instance, shuffle: int | None) -> Sequence[Item]:
    if not isinstance(instance, Instance):
        raise InputError("instance: must be a bnp.Instance; see bnp.read and Instance.from_dict")
    if instance.objective != "min_cost":
        raise InputError(f"objective: {instance.objective} has no on-line form; use solve")
    if (units := sum(item.quantity for item in instance.items)) > MOST_UNITS:
        raise InputError(
            f"quantity: {units:,} units is past the limit of {MOST_UNITS:,} for one on-line plan; "
            "feed an OnlinePacker, or use solve"
        )
    for item in instance.items:
        _refuse_group(item)
    if shuffle is None:
        return instance.items
    singles = [unit for i in instance.items for unit in [replace(i, quantity=1)] * i.quantity]
    random.Random(_whole("shuffle", shuffle, 0)).shuffle(singles)
    return singles


def _packed_bins(instance: Instance, closed: Sequence[Closed]) -> Iterator[PackedBin]:
    # A box flush with a far edge need not be at a multiple of the items' common divisor.
    step = grid_step(instance)
    problem = replace(scale(instance, merge=False), length_unit=step)
    items = {members[0].id: index for index, members in enumerate(problem.members)}
    types = {b.id: index for index, b in enumerate(instance.bins)}
    for event in closed:
        rows = [
            (
                items[p.item],
                [to_millionths(at) // step for at in (p.x, p.y, p.z)],
                [to_millionths(side) // step for side in (p.length, p.width, p.height)],
            )
            for p in event.placements
        ]
        yield packed_bin(problem, _native.Load(types[event.bin], rows))
