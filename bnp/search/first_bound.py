"""Bounds that need no linear program."""

from collections import defaultdict
from collections.abc import Sequence

from bnp.search.board import Board
from bnp.search.mixes import Need
from feasibility import _native
from feasibility.loader import Loader
from instances.problem import Problem
from pricing.checker import Checker

MOST_CLASSES = 6
MOST_SCALES = 5
WORK = 30_000


def first_bound(problem: Problem) -> int | None:
    """A quick bound on the cost, in the problem's steps; None if not everything can be packed."""
    board = Board(Loader(problem, _native.Limit()))
    board.require(capacity_needs(board) + scale_needs(board, Checker(board.loader)), "")
    return None if board.proved and not board.complete else board.bound


def capacity_needs(board: Board) -> list[Need]:
    """Volume, weight and number of units: of all items, and of those that few bins can take.

    The first is the volume of all.
    """
    problem = board.problem
    totals: defaultdict[tuple[bool, ...], list[int]] = defaultdict(lambda: [0, 0, 0])
    takers = zip(*(hold.admits for hold in board.loader.holds), strict=True)
    for item, bins in zip(problem.items, takers, strict=True):
        total = totals[bins]
        total[0] += item.volume * item.quantity
        total[1] += item.weight * item.quantity
        total[2] += item.quantity
    rooms = [(b.volume, b.max_weight, b.max_items) for b in problem.bins]
    widest = tuple(map(any, zip(*totals, strict=True)))
    needs = []
    for bins in dict.fromkeys([widest, *sorted(totals, key=sum)[:MOST_CLASSES]]):
        within = [t for other, t in totals.items() if all(map(bool.__le__, other, bins))]
        for measure, amount in enumerate(map(sum, zip(*within, strict=True))):
            supplies = [
                taker * (amount if (most := room[measure]) is None else min(most, amount))
                for taker, room in zip(bins, rooms, strict=True)
            ]
            if not measure or any(0 < supply < amount for supply in supplies):
                needs.append(Need(amount, supplies))
    return needs


def scale_needs(board: Board, checker: Checker) -> list[Need]:
    """Values the items by the best conservative scale of a bin type, then prices every type."""
    loader = board.loader
    everything = list(enumerate(board.demand))
    needs = []
    for hold in sorted(loader.holds, key=lambda h: -board.problem.bins[h.index].volume)[
        :MOST_SCALES
    ]:
        if board.limit.expired:
            break
        shares = _native.tightest_scale(loader.cargo, hold, everything)
        checker.enumerator(hold.index).add_row(shares)
        needs += _priced_need(board, checker, shares)
    return needs


def _priced_need(board: Board, checker: Checker, shares: Sequence[float]) -> list[Need]:
    values = [int(share * (2**60 // board.units)) for share in shares] if board.units else []
    supplies = []
    for index in range(len(board.costs)):
        if board.limit.expired:
            return []
        _, upper, _ = checker.enumerator(index).search(
            values, board.demand, [], [], 0, board.limit, WORK, None, 500
        )
        supplies.append(upper)
    return [Need(sum(v * d for v, d in zip(values, board.demand, strict=True)), supplies)]
