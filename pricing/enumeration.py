"""Exact pricing by native enumeration of multisets."""

from pricing.checker import Checker
from pricing.protocol import Column, Priced, Prices

WORK = 2_000_000
PATIENCE = 300_000
CARE = 2_000


class SubsetPricer:
    """Returns candidates: what the oracle cannot refute in passing counts as a column.

    With `best_only` it looks for the optimum alone, and not for a spread of columns.
    """

    def __init__(self, checker: Checker, *, best_only: bool = False) -> None:
        self._checker = checker
        self._best_only = best_only

    def price(self, prices: Prices, effort: int) -> Priced:
        loader = self._checker.loader
        with loader.timed("enumeration"):
            found, upper, complete = self._checker.enumerator(prices.bin).search(
                prices.values,
                prices.limits,
                prices.terms,
                prices.barred,
                prices.floor,
                loader.limit,
                WORK * effort,
                None if self._best_only else PATIENCE,
                int(CARE * effort**0.5),
            )
            return Priced([Column(prices.bin, tuple(counts)) for counts in found], upper, complete)
