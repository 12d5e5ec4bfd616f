"""Orders that cannot be completed: what stays out, and packing as much as can be."""

from collections import defaultdict
from dataclasses import replace
from math import gcd

from bnp.search import portfolio
from bnp.search.board import Board
from bnp.search.settings import Settings
from feasibility._native import Verdict
from feasibility.loader import Loader
from instances.problem import Problem

GROUP_WORK = 200_000
SECONDS_A_UNIT = 0.02


def misfits(loader: Loader) -> set[int]:
    """The item types that no bin in stock can take, alone or with the rest of their group."""
    problem = loader.problem
    holds = [hold for hold in loader.holds if problem.bins[hold.index].available != 0]
    takers = zip(*(hold.admits for hold in holds), [False] * len(problem.items), strict=True)
    out = {item for item, bins in enumerate(takers) if not any(bins)}
    groups = defaultdict(list)
    for index, item in enumerate(problem.items):
        if item.group is not None:
            groups[item.group].append((index, item.quantity))
    for counts in groups.values():
        types = {item for item, _ in counts}
        verdicts = (loader.oracle(h.index).relaxed(counts, loader.limit, GROUP_WORK) for h in holds)
        if types & out or all(verdict == Verdict.refuted for verdict in verdicts):
            out |= types
    return out


def without(problem: Problem, types: set[int]) -> Problem:
    kept = [index for index in range(len(problem.items)) if index not in types]
    items = tuple(problem.items[index] for index in kept)
    return replace(problem, items=items, members=tuple(problem.members[index] for index in kept))


def pack_most(board: Board, settings: Settings) -> None:
    """Improves a partial plan by solving for the most volume, for a time that suits its size."""
    problem, nominal = board.problem, SECONDS_A_UNIT * board.units
    step = gcd(*(item.volume for item in problem.items))
    by_volume = replace(
        problem,
        objective="max_value",
        items=tuple(item._replace(value=item.volume // step) for item in problem.items),
        bins=tuple(replace(bin_type, cost=0) for bin_type in problem.bins),
    )
    second = board.afresh(by_volume, settings.allowance(nominal, board.limit))
    second.offer(board.plan, "first search")
    upper = second.upper
    portfolio.search(second, replace(settings, method="auto"))
    if second.upper < upper:
        board.adopt(second.plan, "most volume")
