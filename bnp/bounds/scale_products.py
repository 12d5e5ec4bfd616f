"""A bound for orders whose loads are too large for the exact pricers.

It blends products of conservative scales that are made for the whole order: first of the three
axes, then of whole layers and the axis across them.
"""

import random
from collections.abc import Generator, Sequence
from itertools import zip_longest
from math import ceil

from bnp.bounds.first_bound import largest_bins, priced_constraint
from bnp.state import Search, SearchState
from pricing.checker import Checker
from pricing.products import Evasion, Offer, Products, evade
from pricing.scales import Floats, Layers

SOURCE = "products of scales"
LEAST_RISE, LEAST_REPORTED = 1e-4, 1e-3
MOST_MISSES, MOST_ROUNDS = 12, 200


class ScaleProducts:
    def __init__(self, state: SearchState) -> None:
        self._state = state
        self._counts = {item: units for item, units in enumerate(state.demand) if units}
        self._dearest = max(state.costs) or 1
        made = ((k, Products(state.solver, k, self._counts)) for k in largest_bins(state))
        self._offers = {
            index: Offer(products, state.costs[index] / self._dearest, state.stock[index][1])
            for index, products in made
            if products.are_few
        }
        self._random = random.Random(state.solver.seed())
        self._reported = 0.0

    def search(self) -> Search:
        if not self._offers:
            return
        yield from self._tighten([None] * len(self._offers))
        for layers in zip_longest(*(offer.products.layers for offer in self._offers.values())):
            yield from self._tighten(layers)

    def _tighten(self, layers: Sequence[Layers | None]) -> Search:
        """Adds products for as long as they cut off the cheapest way to evade the others."""
        offers, misses = list(self._offers.values()), 0
        evasion = evade(offers, self._counts, self._state.limit)
        for _ in range(MOST_ROUNDS):
            attempt, misses = misses, misses + 1
            for (products, _, _), kind, share in zip(offers, layers, evasion.shares, strict=True):
                if share.bins < LEAST_RISE:
                    continue
                product = yield from self._climb(products, kind, share.usage, attempt)
                if product @ share.usage > share.bins * (1 + LEAST_RISE):
                    products.found.append(product)
                    misses = 0
            if misses == MOST_MISSES:
                break
            if not misses:
                evasion = evade(offers, self._counts, self._state.limit)
                known = max(self._state.bound, self._reported)
                if ceil(evasion.cost * self._dearest) > known * (1 + LEAST_REPORTED):
                    self._report(evasion)
        self._report(evasion)

    def _climb(
        self, products: Products, layers: Layers | None, usage: Floats, attempt: int
    ) -> Generator[None, None, Floats]:
        steps = (
            [products.climb(usage, self._random, attempt)]
            if layers is None
            else products.climb_in_layers(usage, self._random, layers)
        )
        for step in steps:
            product = step
            yield
        return product

    def _report(self, evasion: Evasion) -> None:
        state, checker = self._state, Checker(self._state.solver)
        if evasion.cost * self._dearest <= self._reported:
            return
        self._reported = evasion.cost * self._dearest
        for (index, offer), share in zip(self._offers.items(), evasion.shares, strict=True):
            checker.enumerator(index).add_row(offer.products.row(share.blend))
        most = max(*evasion.values.values(), 1e-300)
        values = [max(0, evasion.values.get(item, 0)) / most for item in range(len(state.demand))]
        state.require(priced_constraint(state, checker, values), SOURCE)
