"""The cheapest mix of bin types that meets some needs, in exact integers.

Every bound on cost comes through here. With a single need made of duals and the best price of
each bin type, this is Farley's bound and the Lagrangian bound at once, rounded up to a total that
whole bins can make.
"""

from collections.abc import Container, Sequence
from operator import mul
from typing import NamedTuple

MOST_NODES = 1_500
_DEEPEST = 200

Mix = tuple[int, ...]
Range = tuple[int, int]


class Need(NamedTuple):
    """The bins of any plan, each giving its type's `supplies`, give `amount` or more."""

    amount: int
    supplies: Sequence[int]


class Cheapest(NamedTuple):
    """No mix costs less than `bound`. `mix` is the best found, if any costs less than asked."""

    bound: int
    mix: Mix | None


def cheapest_mix(
    costs: Sequence[int],
    ranges: Sequence[Range],
    needs: Sequence[Need],
    below: int,
    skip: Container[Mix] = (),
) -> Cheapest:
    """Looks among the mixes that cost less than `below`, so the bound is at most that."""
    search = _Search(costs, ranges, needs, below, skip)
    start = sum(map(mul, costs, search.counts))
    lacks = [need.amount - sum(map(mul, need.supplies, search.counts)) for need in needs]
    search.visit(0, start, lacks)
    if search.nodes <= MOST_NODES:
        return Cheapest(search.best, search.mix)
    least = max((search.least_cost(k, 0, lack) for k, lack in enumerate(lacks)), default=0)
    return Cheapest(min(start + least, search.best), search.mix)


class _Search:
    def __init__(
        self,
        costs: Sequence[int],
        ranges: Sequence[Range],
        needs: Sequence[Need],
        below: int,
        skip: Container[Mix],
    ) -> None:
        self.costs, self.needs, self.skip = costs, needs, skip
        self.counts = [low for low, _ in ranges]
        self.spare = [high - low for low, high in ranges]
        usable = [k for k, spare in enumerate(self.spare) if spare > 0 and costs[k] < below]
        self.by_price = [self._by_price(usable, need) for need in needs]
        first = self.by_price[0] if needs else []
        self.order = list(dict.fromkeys(first + usable))
        self.place = {index: place for place, index in enumerate(self.order)}
        self.best, self.nodes = below, 0
        self.mix: Mix | None = None

    def _by_price(self, usable: list[int], need: Need) -> list[int]:
        giving = [index for index in usable if need.supplies[index] > 0]
        # With this many binary places, unequal prices never round to the same key.
        places = 2 * max(need.supplies, default=0).bit_length()
        return sorted(
            giving, key=lambda index: (self.costs[index] << places) // need.supplies[index]
        )

    def least_cost(self, need: int, place: int, lack: int) -> int:
        """What it costs to meet one need with fractions of the types from `place` on."""
        cost, supplies = 0, self.needs[need].supplies
        for index in self.by_price[need]:
            if lack <= 0:
                break
            if self.place[index] >= place:
                taken = min(lack, supplies[index] * self.spare[index])
                cost -= -taken * self.costs[index] // supplies[index]
                lack -= taken
        return cost if lack <= 0 else self.best

    def visit(self, place: int, cost: int, lacks: list[int]) -> None:
        self.nodes += 1
        if cost >= self.best:
            return
        if all(lack <= 0 for lack in lacks):
            if tuple(self.counts) not in self.skip:
                self.best, self.mix = cost, tuple(self.counts)
            return
        if any(cost + self.least_cost(k, place, lack) >= self.best for k, lack in enumerate(lacks)):
            return
        if place >= _DEEPEST:
            self.nodes = MOST_NODES + 1
            return
        index = self.order[place]
        supplies = [need.supplies[index] for need in self.needs]
        useful = (-(-lack // s) for lack, s in zip(lacks, supplies, strict=True) if s > 0)
        most = min(self.spare[index], max(0, max(useful, default=0)))
        for count in range(most, -1, -1):
            if self.nodes > MOST_NODES:
                return
            left = [lack - count * s for lack, s in zip(lacks, supplies, strict=True)]
            spent = cost + count * self.costs[index]
            # The later types are dearer for the first need, so still fewer of this one is worse.
            if left[0] > 0 and spent + self.least_cost(0, place + 1, left[0]) >= self.best:
                return
            self.counts[index] += count
            self.visit(place + 1, spent, left)
            self.counts[index] -= count
