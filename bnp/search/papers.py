"""The papers' own methods, each alone, for study and comparison."""

from collections.abc import Callable

from bnp.master.diving import integer_master
from bnp.master.tree import Tree
from bnp.search import one_bin
from bnp.search.board import Board, Search
from bnp.search.first_bound import capacity_needs
from bnp.search.mixes import Need
from bnp.search.plans import Draft
from bnp.search.schedule import Task
from bnp.search.settings import Settings
from bnp.search.strip import Strip
from pricing.checker import Checker
from pricing.heuristic import CornerPricer
from pricing.knapsack import KnapsackPricer

SLICES_BETWEEN_INTEGER_MASTERS = 10


def hansen(board: Board, settings: Settings) -> list[Task]:
    """On-line first columns, then master, corner-point heuristic, knapsack, cuts and branching."""
    from bnp.online import hansen_loads

    loader = board.loader
    first = loader.accepted(hansen_loads(board.problem, loader.cargo, loader.holds, board.limit))
    Draft(board).add_trimmed((load, 1) for load in first).complete().offer("on-line")
    if board.problem.objective == "min_height":
        return [Task(Strip(board, plain=True).from_below())]
    if not board.maximises:
        board.require(capacity_needs(board), "capacity")
    return [Task(_branch_and_price(board, settings))]


def _branch_and_price(board: Board, settings: Settings) -> Search:
    checker = Checker(board.loader, plain=True)
    pricers = [CornerPricer(board.loader), KnapsackPricer(checker)]
    tree = Tree(board, checker, pricers, settings.branching, by_cores=False)
    combined = 0
    for slices, _ in enumerate(tree.search(), 1):
        if not slices % SLICES_BETWEEN_INTEGER_MASTERS and board.pool.found > combined:
            combined = board.pool.found
            integer_master(board, tree.master.columns, timed=settings.work_limit is None)
        yield


def direct(board: Board, settings: Settings) -> list[Task]:
    """Martello, Pisinger and Vigo's branch and bound over assignments."""
    Draft(board).complete().offer("greedy")
    return [Task(assignments(board))]


def assignments(board: Board) -> Search:
    from bnp.direct import direct

    return
    yield


METHODS: dict[str, Callable[[Board, Settings], list[Task]]] = {"hansen": hansen, "direct": direct}
