"""Looks for a product of conservative scales that a multiset breaks: one row cuts off many."""

import random

from feasibility.single_bin import SingleBinSolver
from pricing.products import GAIN, Offer, Products, evade
from pricing.protocol import Column
from pricing.scales import Floats

FEW_TYPES = 12
MOST_KEPT, MOST_ROUNDS = 400, 1_000
# For few types: the work for each step of effort, and the climbs in a row that may fail.
WORK, MOST_MISSES = 1_000_000, 9
# For many: the work of one start, and what failures may cost at first and at each step of effort.
WORK_A_START, FIRST_CREDIT, CREDIT = 2_000_000, 10_000_000, 25_000


class Separator:
    """With few item types, each bin type keeps its products and layers for the next multiset."""

    def __init__(self, solver: SingleBinSolver) -> None:
        self._solver = solver
        self._random = random.Random(solver.seed())
        self._kept: dict[int, Products] = {}
        self._tried: dict[Column, int] = {}
        self._credit = FIRST_CREDIT

    def row(self, column: Column, effort: int) -> list[float] | None:
        """A row that every load obeys and the column breaks, if one is found."""
        if len(self._solver.problem.items) <= FEW_TYPES:
            return self._with_kept_products(column, effort)
        return self._with_new_products(column, effort)

    def _with_kept_products(self, column: Column, effort: int) -> list[float] | None:
        solver = self._solver
        if effort <= self._tried.get(column, 0):
            return None
        self._tried[column] = effort
        if column.bin not in self._kept:
            units = dict(enumerate(solver.problem.demand))
            self._kept[column.bin] = Products(solver, column.bin, units)
        products = self._kept[column.bin]
        del products.found[:-MOST_KEPT]
        return self._search(products, column, WORK * effort, MOST_MISSES, in_layers=True)

    def _with_new_products(self, column: Column, effort: int) -> list[float] | None:
        """Failures may cost only a share of the oracle's work."""
        solver = self._solver
        self._credit += CREDIT * effort
        if self._credit <= 0 or effort <= 8 * self._tried.get(column, 0):
            return None
        self._tried[column] = effort
        units = {item: solver.problem.items[item].quantity for item, _ in column.counts}
        starts, before = 2 + effort.bit_length(), solver.limit.spent
        row = self._search(
            Products(solver, column.bin, units), column, WORK_A_START * starts, starts
        )
        self._credit += (solver.limit.spent - before) * (1 if row else -1)
        return row

    def _search(
        self,
        products: Products,
        column: Column,
        work: int,
        most_misses: int,
        in_layers: bool = False,
    ) -> list[float] | None:
        limit, counts = self._solver.limit, dict(column.counts)
        deadline = limit.spent + work
        for _ in range(MOST_ROUNDS if products.are_few else 0):
            bins, usage, blend = evade([Offer(products)], counts, limit).shares[0]
            if bins > 1 + GAIN:
                return products.row(blend)
            climbs = (
                self._climb(products, usage, attempt, deadline + work if in_layers else 0)
                for attempt in range(most_misses)
                if limit.spent < deadline
            )
            product = next((p for p in climbs if p @ usage > 1 + GAIN), None)
            if product is None:
                break
            products.found.append(product)
        return None

    def _climb(self, products: Products, usage: Floats, attempt: int, deadline: int) -> Floats:
        """By the three axes, and if that fails by layers, until the deadline on work."""
        limit = self._solver.limit
        product = products.climb(usage, self._random, attempt)
        if product @ usage <= 1 + GAIN and limit.spent < deadline and products.layers:
            layers = products.layers[attempt % len(products.layers)]
            for product in products.climb_in_layers(usage, self._random, layers):  # noqa: B007
                if limit.spent >= deadline:
                    break
        return product
