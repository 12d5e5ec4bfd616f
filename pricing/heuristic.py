"""Pricers that find packed columns quickly, and prove nothing."""

from collections.abc import Iterable

from feasibility import _native
from feasibility._native import Load
from feasibility.loader import Loader
from pricing.protocol import Column, Priced, Prices

WORK = 100_000
COLUMNS_A_ROUND = 8


class BeamPricer:
    """The block-building beam search, with duals for values."""

    def __init__(self, loader: Loader, most_effort: int = 2**30) -> None:
        self._loader, self._most_effort = loader, most_effort

    def price(self, prices: Prices, effort: int) -> Priced:
        with self._loader.timed("heuristic pricing"):
            work = WORK * min(effort, self._most_effort)
            loads = self._loader.fill(
                prices.bin, self._values(prices), prices.limits, work, COLUMNS_A_ROUND
            )
            return _wanted(prices, loads)

    def _values(self, prices: Prices) -> list[float]:
        """Items with no dual still fill the gaps: full columns make the master settle sooner."""
        crumb = 1e-4 * prices.floor / (self._loader.problem.bins[prices.bin].volume or 1)
        volumes = self._loader.volumes
        return [value + crumb * v for value, v in zip(prices.values, volumes, strict=True)]


class CornerPricer:
    """Hansen's section 3.3: a search over corner points that narrows at each level."""

    def __init__(self, loader: Loader) -> None:
        self._loader = loader

    def price(self, prices: Prices, effort: int) -> Priced:
        loader = self._loader
        with loader.timed("heuristic pricing"):
            loads = _native.corner_columns(
                loader.cargo,
                loader.holds[prices.bin],
                list(map(float, prices.values)),
                prices.limits,
                loader.limit,
                WORK * effort,
                loader.seed(),
                COLUMNS_A_ROUND,
            )
            return _wanted(prices, loader.accepted(loads))


def _wanted(prices: Prices, loads: Iterable[Load]) -> Priced:
    return Priced([column for column in map(Column.of, loads) if prices.wants(column)])
