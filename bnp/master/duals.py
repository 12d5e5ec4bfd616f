"""From the master's duals to each bin type's prices, and from the pricers' bounds to a proof."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from bnp.master.restricted import Kind, Master, Optimum
from bnp.search.mixes import Need, cheapest_mix
from pricing.protocol import Prices

LEAST_GAIN = 1e-12
SMOOTHING = 0.6
THINNING = 0.7


def rounded_up(value: float) -> int:
    """The whole score that a master's value stands for. It steers, and proves nothing."""
    return ceil(value - 1e-6 - 1e-12 * abs(value))


def prices_of(master: Master, optimum: Optimum, aim: int | None = None) -> list[Prices]:
    """The knapsack of each usable bin type.

    With an `aim`, the floors rise as far as they can while still proving that bound: a column
    that gains less than that is not worth looking for.
    """
    board = master.board
    bins = [(index, high) for index in range(len(board.costs)) if (high := _most(master, index))]
    slack = 0.0 if aim is None else max(0.0, 0.999 * (optimum.value - (aim - 1)))
    questions = []
    for index, _ in bins:
        cost = board.costs[index]
        if board.maximises:
            gain = slack / sum(high for _, high in bins)
        else:
            gain = cost * min(1.0, slack / max((aim or 0) - 1, 1))
        even = max(0, int(cost * optimum.scale) - optimum.bonuses[Kind(index)])
        floor = even + max(int(gain * optimum.scale), int(even * LEAST_GAIN), 1)
        rows = [kind for kind in master.ranges if kind.least and kind.bin in (None, index)]
        barred = [kind for kind in rows if not master.ranges[kind][1]]
        terms = [
            (k.least, optimum.bonuses[k]) for k in rows if optimum.bonuses[k] and k not in barred
        ]
        questions.append(
            Prices(index, optimum.values, master.demand, floor, terms, [k.least for k in barred])
        )
    return questions


def _most(master: Master, index: int) -> int:
    board = master.board
    return master.ranges[Kind(index)][1] if board.costs[index] < board.upper else 0


def smoothed(master: Master, optimum: Optimum, before: Optimum | None) -> Optimum:
    """Item duals drawn toward the last ones, which damps their swings."""
    if before is None:
        return optimum
    old = SMOOTHING * float(optimum.scale / before.scale)
    pairs = zip(before.values, optimum.values, strict=True)
    values = [int(old * a + (1 - SMOOTHING) * b) for a, b in pairs]
    size = sum(abs(value) * units for value, units in zip(values, master.demand, strict=True))
    return replace(optimum, values=values) if size < 2**60 else optimum


def thinned(master: Master, optimum: Optimum, aim: int) -> Optimum:
    """Gives up the smallest duals, as far as the bound `aim` can spare them.

    They belong to small items, which add little to a bound and most to the work of proving it.
    """
    spare = THINNING * (optimum.value - (aim - 1)) * float(optimum.scale)
    values, given_up = optimum.values[:], 0
    for item in sorted(range(len(values)), key=values.__getitem__):
        if values[item] > 0:
            if given_up + values[item] * master.demand[item] > spare:
                break
            given_up += values[item] * master.demand[item]
            values[item] = 0
    return replace(optimum, values=values, value=optimum.value - given_up / optimum.scale)


def need_of(master: Master, optimum: Optimum, uppers: dict[int, int]) -> Need:
    """What the bins of any plan at this node are worth together, and at most each.

    The plan's units and its bins of each kind are worth `amount` or more. Under max_value a unit
    may be left out instead, so it counts for no more than its value.
    """
    board, values = master.board, optimum.values
    if board.maximises:
        top, bottom = optimum.scale.as_integer_ratio()
        values = [min(v, w * top // bottom) for v, w in zip(values, board.values, strict=True)]
    amount = sum(value * units for value, units in zip(values, master.demand, strict=True))
    for kind, (low, high) in master.ranges.items():
        if kind.least:
            bonus = optimum.bonuses[kind]
            amount += bonus * (low if bonus > 0 else high)
    # A type that was not priced has no place in a better plan.
    return Need(amount, [uppers.get(index, 0) for index in range(len(board.costs))])


def bound_of(master: Master, optimum: Optimum, needs: Sequence[Need]) -> int:
    """A bound, in exact integers, on the plans at this node that beat the best one."""
    board = master.board
    ranges = [master.ranges[Kind(index)] for index in range(len(board.costs))]
    if not board.maximises:
        return cheapest_mix(board.costs, ranges, needs, board.upper).bound
    amount, supplies = needs[0]
    lost = amount - sum(supply * high for supply, (_, high) in zip(supplies, ranges, strict=True))
    return ceil(lost / optimum.scale)
