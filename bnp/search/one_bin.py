"""Whether one bin takes the whole order, and the most value that one bin takes."""

from collections.abc import Iterator

from bnp.search.board import Board, Search
from bnp.search.mixes import Need
from feasibility._native import Verdict
from feasibility.cargo import WORK_PER_SECOND
from pricing.checker import Checker
from pricing.protocol import Column, Pricer, Prices

HIGHEST_EFFORT = 2**30
# A load of more units than this is beyond an exact search.
MOST_UNITS_PROVED = 60
LARGEST_TOTAL = 2**60


def efforts(growth: int = 2) -> Iterator[int]:
    effort = 1
    while True:
        yield effort
        effort = min(effort * growth, HIGHEST_EFFORT)


def lone_bins(board: Board) -> list[int]:
    """The types, cheapest first, of which one bin might take everything and beat the best plan."""
    return [
        index
        for index in board.cheapest_first
        if board.costs[index] < board.upper and board.stock[index][1]
        if all(need.supplies[index] >= need.amount for need in board.needs)
    ]


def is_only_question(board: Board) -> bool:
    """Whether nothing but a single bin could beat the best plan."""
    cheapest = sorted(
        cost
        for cost, (_, high) in zip(board.costs, board.stock, strict=True)
        for _ in range(min(high, 2))
    )
    return not board.maximises and (len(cheapest) < 2 or cheapest[0] + cheapest[1] >= board.upper)


def try_lone_bin(board: Board, checker: Checker, index: int, effort: int) -> None:
    column = Column(index, tuple(enumerate(board.demand)))
    verdict = checker.judge(column, effort)
    if column.load is not None:
        board.offer([(column.load, 1)], "one bin")
    elif verdict != Verdict.unknown:
        two_bins = Need(2, [2 - (other == index) for other in range(len(board.costs))])
        board.require([two_bins], "one bin")


def settle_lone_bins(board: Board, checker: Checker) -> Search:
    for effort in efforts(3):
        if not lone_bins(board):
            if is_only_question(board):
                board.prove(board.upper, "one bin")
            return
        for index in lone_bins(board):
            if board.costs[index] < board.upper:
                try_lone_bin(board, checker, index, effort)
                yield


def value_prices(board: Board, index: int) -> tuple[Prices, int]:
    """The items' values as prices, and the value of one step. Large values are rounded up."""
    step = board.total_value // LARGEST_TOTAL + 1
    values = [-(-value // step) for value in board.values]
    return Prices(index, values, board.demand, (board.total_value - board.upper) // step), step


def best_subset(board: Board, checker: Checker, pricer: Pricer, index: int) -> Search:
    """Fekete et al.'s exact knapsack: it is the pricing problem, with values for duals."""
    efforts_left = efforts()
    effort = next(efforts_left)
    while effort == 1 or not is_container(board):
        prices, step = value_prices(board, index)
        found, upper, complete = pricer.price(prices, effort)
        board.nodes = checker.enumerator(index).nodes
        if upper is not None:
            board.prove(board.total_value - upper * step, "knapsack")
        yield
        progress = False
        for column in found[:4]:
            progress |= checker.check(column, effort) != Verdict.unknown and not column.load
            if column.load is not None:
                progress |= board.offer([(column.load, 1)], "knapsack")
                break
            yield
        if not (progress and complete):
            effort = next(efforts_left)


def is_container(board: Board) -> bool:
    units = sum(len(load) for load, _ in board.plan)
    return units > MOST_UNITS_PROVED and len(board.demand) > 2


def fill_best(board: Board, index: int, threads: int) -> Search:
    """The beam search. It starts anew with each call, so a container gets one long call."""
    values = list(map(float, board.values))
    for effort in efforts():
        work = effort * WORK_PER_SECOND // 1000
        spread = 1
        if is_container(board) and effort > 16:
            work, spread = effort**3 * WORK_PER_SECOND // 100, threads
        with board.loader.timed("beam"):
            for load in board.loader.fill(index, values, board.demand, min(work, 2**60), 1, spread):
                board.offer([(load, 1)], "beam")
        yield
