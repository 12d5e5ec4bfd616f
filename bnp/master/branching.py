"""Which kind of column to branch on: Hansen's section 4."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Literal, Protocol

from bnp.master.restricted import Kind
from pricing.protocol import Column

Weights = Sequence[tuple[Column, float]]
Choice = tuple[Kind, float]
Aim = Literal["half", "one"]

TOLERANCE = 1e-4
MOST_PARTS_PAIRED = 12


class BranchingRule(Protocol):
    def __call__(self, weights: Weights, demand: Sequence[int], aim: Aim) -> Choice | None:
        """A kind of column whose weights have a fractional sum, and that sum; or None.

        Any plan has a whole number of bins of any kind, so both branches are sound whatever is
        chosen. `aim` says which fractions are best: those near a half, or those near one.
        """
        ...


def is_fractional(total: float) -> bool:
    return TOLERANCE < total % 1 < 1 - TOLERANCE


def _best(sums: Iterable[Choice], aim: Aim) -> Choice | None:
    best = 0.5 if aim == "half" else 1.0
    fractional = (choice for choice in sums if is_fractional(choice[1]))
    return min(fractional, key=lambda choice: abs(choice[1] % 1 - best), default=None)


def bin_counts(weights: Weights, demand: Sequence[int], aim: Aim) -> Choice | None:
    """The number of bins of one type."""
    sums: defaultdict[Kind, float] = defaultdict(float)
    for column, weight in weights:
        sums[Kind(column.bin)] += weight
    return _best(sums.items(), aim)


def ryan_foster(weights: Weights, demand: Sequence[int], aim: Aim) -> Choice | None:
    """Two items of demand 1: apart in one branch, together in the other."""
    sums: defaultdict[Kind, float] = defaultdict(float)
    for column, weight in weights:
        singles = [part for part in column.counts if demand[part[0]] == 1]
        for pair in combinations(singles[: 4 * MOST_PARTS_PAIRED], 2):
            sums[Kind(None, pair)] += weight
    return _best(sums.items(), aim)


def vanderbeck_wolsey(weights: Weights, demand: Sequence[int], aim: Aim) -> Choice | None:
    """The columns that hold at least α, with as few rows in α as will do."""
    fractional = [column for column, weight in weights if is_fractional(weight)]
    smallest_first: list[Iterable[Kind]] = [
        (Kind(None, (part,)) for column in fractional for part in column.counts),
        (
            Kind(None, pair)
            for column in fractional
            for pair in combinations(column.counts[:MOST_PARTS_PAIRED], 2)
        ),
        # A fractional column that no other one holds always gives a fractional sum.
        (Kind(column.bin, column.counts) for column in fractional),
    ]
    for kinds in smallest_first:
        sums = (
            (kind, sum(weight for column, weight in weights if kind.includes(column)))
            for kind in dict.fromkeys(kinds)
        )
        if choice := _best(sums, aim):
            return choice
    return None


ITEM_RULES: Sequence[BranchingRule] = (ryan_foster, vanderbeck_wolsey)
