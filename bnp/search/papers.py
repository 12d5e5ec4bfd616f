"""The papers' own methods, each alone, for study and comparison."""

from collections.abc import Callable

from bnp.direct import check_direct
from bnp.direct import direct as direct_steps
from bnp.search.board import Board, Search
from bnp.search.first_bound import capacity_needs
from bnp.search.plans import Draft
from bnp.search.schedule import Task
from bnp.search.settings import Settings
from bnp.search.strip import Strip
from pricing.checker import Checker
from pricing.heuristic import CornerPricer
from pricing.protocol import Pricer

GROWTH_BETWEEN_INTEGER_MASTERS = 1.2


def hansen(board: Board, settings: Settings) -> list[Task]:
    """On-line first columns, then master, corner-point heuristic, knapsack, cuts and branching."""
    from bnp.online import hansen_loads

    loader = board.loader
    first = loader.accepted(hansen_loads(board.problem, loader.cargo, loader.holds, board.limit))
    draft = Draft(board)
    for load in first:
        draft.add(load, board.units)
    draft.complete().offer("on-line")
    if board.problem.objective == "min_height":
        return [Task(Strip(board, plain=True).from_below())]
    if not board.maximises:
        board.require(capacity_needs(board), "capacity")
    return [Task(_branch_and_price(board, settings))]


def _branch_and_price(board: Board, settings: Settings) -> Search:
    from bnp.master.diving import integer_master
    from bnp.master.tree import Tree
    from pricing.knapsack import KnapsackPricer

    checker = Checker(board.loader, plain=True)
    pricers: list[Pricer] = [CornerPricer(board.loader), KnapsackPricer(checker)]
    tree = Tree(board, checker, pricers, settings.branching, by_cores=False)
    combined = 0
    for _ in tree.search():
        if board.pool.found > GROWTH_BETWEEN_INTEGER_MASTERS * combined:
            combined = board.pool.found
            integer_master(board, tree.master.columns, timed=settings.work_limit is None)
        yield


def direct(board: Board, settings: Settings) -> list[Task]:
    """Martello, Pisinger and Vigo's branch and bound over assignments."""
    check_direct(board.problem)
    Draft(board).complete().offer("greedy")
    return [Task(_assignments(board))]


def _assignments(board: Board) -> Search:
    loader, cost = board.loader, board.costs[0]

    def bins_used() -> int | None:
        return sum(copies for _, copies in board.plan) if board.complete else None

    oracle, seed = loader.oracle(0), loader.seed()
    for step in direct_steps(
        board.problem, loader.cargo, loader.holds[0], oracle, board.limit, bins_used, seed
    ):
        board.nodes = step.nodes
        board.offer([(load, 1) for load in loader.accepted(step.plan or ())], "direct")
        board.prove(board.upper if step.bound is None else step.bound * cost, "direct")
        yield


METHODS: dict[str, Callable[[Board, Settings], list[Task]]] = {"hansen": hansen, "direct": direct}
