"""Which searches run, chosen by the shape of the problem.

Quick steps come first, and most small orders end there. What needs HiGHS or SCIP imports it in
its first slice.
"""

from bnp.search import one_bin, rebuilding, schedule
from bnp.search.board import Board, Search
from bnp.search.first_bound import capacity_needs, scale_needs
from bnp.search.mix_filling import fill_mixes
from bnp.search.rebuilding import MOST_UNITS_REBUILT
from bnp.search.schedule import Task
from bnp.search.settings import Settings
from bnp.search.shelves import shelved
from pricing.checker import Checker
from pricing.enumeration import SubsetPricer
from pricing.heuristic import BeamPricer
from pricing.protocol import Priced, Pricer, Prices

FEW_TYPES = 12
FEW_BINS = 14
MOST_UNITS_ASSIGNED = 300


def search(board: Board, settings: Settings) -> None:
    """Works on the board until its plan is proved or its limit is reached."""
    if not board.units:
        return
    if settings.method == "auto":
        tasks = _auto(board, settings)
    else:
        from bnp.search import papers

        tasks = papers.METHODS[settings.method](board, settings)
    if board.finished or not tasks:
        return
    by_work = settings.work_limit is not None
    schedule.run(board, tasks, settings.cores, by_work=by_work)


def _auto(board: Board, settings: Settings) -> list[Task]:
    with board.loader.timed("greedy"):
        shelved(board).complete().offer("greedy")
    if board.problem.objective == "min_height":
        return _lowest_load(board)
    if board.maximises:
        return _most_value(board, settings)
    return _least_cost(board, settings)


def _least_cost(board: Board, settings: Settings) -> list[Task]:
    checker = Checker(board.loader)
    _quick_proofs(board, checker)
    if board.proved:
        return []
    unlike = board.units < 3 * len(board.demand)
    tasks = [Task(one_bin.settle_lone_bins(board, Checker(board.loader)), 2)]
    if len(board.costs) == 1:
        tasks.append(Task(rebuilding.perfect_fill(board)))
        bins = board.upper // (board.costs[0] or 1)
        if bins > 2 and board.units <= MOST_UNITS_ASSIGNED:
            share = 1.5 if unlike and bins <= FEW_BINS else 0.2
            tasks.append(Task(rebuilding.assignments(board), share))
    if board.units <= MOST_UNITS_REBUILT:
        copies = max(1, settings.cores - 2)
        share = 3 if unlike else 0.5
        tasks += [Task(rebuilding.ruin_and_recreate(board), share) for _ in range(copies)]
    tasks.append(Task(fill_mixes(board), 0.4))
    tasks.append(Task(_dive(board, settings), 0.7 if unlike else 2))
    tasks.append(Task(_branch_and_price(board, checker, settings), 2))
    return tasks


def _quick_proofs(board: Board, checker: Checker) -> None:
    """Tries the mixes of bins in order of cost, for as long as that is easy."""
    board.require(capacity_needs(board), "capacity")
    for index in one_bin.lone_bins(board):
        if board.costs[index] < board.upper and not board.finished:
            one_bin.try_lone_bin(board, checker, index, 1)
    if not board.finished:
        with board.loader.timed("scales"):
            board.require(scale_needs(board, checker), "conservative scales")


def _most_value(board: Board, settings: Settings) -> list[Task]:
    checker = Checker(board.loader)
    in_stock = [index for index, (_, high) in enumerate(board.stock) for _ in range(min(high, 2))]
    if len(in_stock) == 1:
        pricer = SubsetPricer(checker, best_only=True)
        return [
            Task(one_bin.best_subset(board, checker, pricer, in_stock[0]), 5),
            Task(one_bin.fill_best(board, in_stock[0], settings.cores)),
        ]
    return [Task(_dive(board, settings)), Task(_branch_and_price(board, checker, settings))]


def _lowest_load(board: Board) -> list[Task]:
    from bnp.search.strip import Strip

    strip = Strip(board)
    tasks = [Task(strip.from_above()), Task(strip.from_below(), 2)]
    return [*tasks, Task(strip.rebuild())] if board.units <= MOST_UNITS_REBUILT else tasks


def _dive(board: Board, settings: Settings) -> Search:
    if one_bin.is_only_question(board):
        return
    from bnp.master.diving import Diver

    yield from Diver(board, timed=settings.work_limit is None).search()


def _branch_and_price(board: Board, checker: Checker, settings: Settings) -> Search:
    if _left_to_one_bin(board):
        return
    from bnp.master.tree import Tree

    pricers: list[Pricer] = [board.pool, SubsetPricer(checker)]
    if len(board.demand) <= FEW_TYPES:
        pricers = [
            board.pool,
            BeamPricer(board.loader, most_effort=4),
            SubsetPricer(checker),
            _Scip(checker),
        ]
    for _ in Tree(board, checker, pricers, settings.branching).search():
        if _left_to_one_bin(board):
            return
        yield


def _left_to_one_bin(board: Board) -> bool:
    return one_bin.is_only_question(board) and bool(one_bin.lone_bins(board))


class _Scip:
    """The SCIP knapsack, which few solves come to need."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker

    def price(self, prices: Prices, effort: int) -> Priced:
        from pricing.knapsack import KnapsackPricer

        return KnapsackPricer(self._checker).price(prices, effort)
