"""Products of conservative scales: rows that every load of a bin type obeys.

The best scale on one axis, for fixed scales on the others, is a linear program, so alternating
between the axes climbs to a strong product. An outer program turns the items, and shares them out
among the bin types, so as to evade the products found so far. Its duals blend them into one row
that holds however the items are turned.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from feasibility._native import Limit
from feasibility.single_bin import SingleBinSolver
from pricing.highs import INFINITY, Entries, Program
from pricing.scales import Floats, Goods, Layers, Lines

MOST_LENGTHS = 80
GAIN = 1e-6
# As a multiple of the dearest bin's cost.
COST_BEYOND_STOCK = 4


class Products:
    """Rows for the loads of one bin type that have at most so many `units` of each item type.

    Arrays have an entry for each usable orientation.
    """

    def __init__(self, solver: SingleBinSolver, index: int, units: Mapping[int, int]) -> None:
        problem, bin_type = solver.problem, solver.bin_types[index]
        items, admits = problem.items, bin_type.admits
        length, width, height = bin_type.size
        room = length, width, height
        usable = [
            (item, size)
            for item in units
            for size in items[item].orientations
            if admits[item] and all(map(int.__le__, size, room))
        ]
        self.types, sizes = [item for item, _ in usable], [size for _, size in usable]
        self._goods = Goods(room, units, self.types, sizes, problem.pattern, solver.limit)
        self._all_types = range(len(items))
        self._lines = [Lines(self._goods, axis) for axis in range(3)]
        self.found: list[Floats] = [self._product(lines.plain for lines in self._lines)]
        self.found += [
            np.array([items[item].uses[resource] / capacity for item in self.types])
            for resource, capacity in enumerate(solver.problem.bins[index].capacities)
            if capacity
        ]

    @property
    def are_few(self) -> bool:
        return bool(self.types) and all(len(lines.units) <= MOST_LENGTHS for lines in self._lines)

    @cached_property
    def layers(self) -> list[Layers]:
        """Across each axis where they can be listed; those with the largest faces first."""
        across = (Layers(self._goods, axis) for axis in (2, 0, 1))
        few = (layers for layers in across if layers.can_be_listed)
        return sorted(few, key=lambda layers: -layers.plain.mean())

    def climb(self, usage: Floats, rng: random.Random, attempt: int) -> Floats:
        """A product of three axes' scales under which `usage`, units by orientation, is large."""
        scales = [lines.rough(rng.randrange(4) if attempt else 0) for lines in self._lines]
        order, reached = rng.sample(range(3), 3), 0.0
        for _ in range(3):
            for axis in order:
                others = self._product(scales[:axis] + scales[axis + 1 :])
                scales[axis] = self._lines[axis].best(usage * others)
            before, reached = reached, float(self._product(scales) @ usage)
            if reached <= before + GAIN:
                break
        return self._product(scales)

    def climb_in_layers(
        self, usage: Floats, rng: random.Random, layers: Layers
    ) -> Iterator[Floats]:
        """Ever better products of a scale of `layers` and one of the axis across them."""
        across, faces = self._lines[layers.axis], layers.latest
        depths = across.best(usage * faces * [rng.uniform(0.5, 1.5) for _ in usage])
        for faces in layers.improving(usage * depths):
            layers.latest = faces
            yield faces * depths
        yield faces * across.best(usage * faces)

    def _product(self, scales: Iterable[Floats]) -> Floats:
        return prod(scales, start=np.ones(len(self.types)))

    def row(self, shares: Floats) -> list[float]:
        """By item type. The other types get no share."""
        least: dict[int, float] = {}
        for item, share in zip(self.types, shares.tolist(), strict=True):
            least[item] = min(share, least.get(item, INFINITY))
        return [least.get(item, 0.0) for item in self._all_types]


class Offer(NamedTuple):
    """A bin type, as the outer program may buy it. The dearest costs 1."""

    products: Products
    cost: float = 1
    stock: float = INFINITY


class Share(NamedTuple):
    """What the outer program gives one bin type: `usage` by orientation, in so many `bins`."""

    bins: float
    usage: Floats
    blend: Floats


class Evasion(NamedTuple):
    cost: float
    shares: list[Share]
    values: dict[int, float]  # the dual of each item type


def evade(offers: Sequence[Offer], counts: Mapping[int, int], limit: Limit) -> Evasion:
    """The cheapest fractions of bins that hold `counts` under the products found so far."""
    costs: list[float] = []
    rows: list[Entries] = []
    covers: dict[int, list[tuple[int, float]]] = {}
    starts = []
    for products, cost, _ in offers:
        first, bins = len(costs), len(costs) + len(products.types)
        starts.append((first, bins, len(rows)))
        costs += [0] * len(products.types) + [cost, COST_BEYOND_STOCK]
        rows += [[*enumerate((-found).tolist(), first), (bins, 1)] for found in products.found]
        for column, item in enumerate(products.types, first):
            covers.setdefault(item, []).append((column, 1))
    program = Program(limit)
    program.add_columns(costs)
    program.add_rows([(0, INFINITY)] * len(rows), rows)
    program.add_rows([(counts.get(item, 0),) * 2 for item in covers], list(covers.values()))
    program.add_rows(
        [(-INFINITY, offer.stock) for offer in offers],
        [[(bins, 1), (bins + 1, -1)] for _, bins, _ in starts],
    )
    cost, primal, duals = program.solve()
    shares = []
    for (products, _, _), (first, bins, row) in zip(offers, starts, strict=True):
        weights = np.maximum(duals[row : row + len(products.found)], 0)
        blend = weights @ np.array(products.found) / (weights.sum() or 1)
        shares.append(Share(primal[bins], np.maximum(primal[first:bins], 0), blend))
    return Evasion(cost, shares, dict(zip(covers, duals[len(rows) :], strict=False)))
