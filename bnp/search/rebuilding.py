"""The native searches over many bins: ruin and recreate, assignments, and perfect fills."""

from collections.abc import Sequence
from dataclasses import replace

from bnp.search.board import Board, Search
from bnp.search.mixes import Need
from bnp.search.one_bin import efforts
from bnp.search.plans import Draft
from feasibility import _native
from feasibility._native import Load, Verdict
from feasibility.cargo import WORK_PER_SECOND, make_cargo
from pricing.protocol import Column

SLICE = WORK_PER_SECOND // 40
HARVEST = 100
MOST_UNITS_REBUILT = 20_000


def ruin_and_recreate(board: Board) -> Search:
    loader = board.loader
    rebuilder, known = _rebuilder(board, loader.cargo), None
    while True:
        with loader.timed("ruin and recreate"):
            if board.plan is not known:
                known = board.plan
                rebuilder.start([load for load, copies in known for _ in range(copies)])
            loads = rebuilder.run(board.limit, SLICE)
            if loads or not board.complete:
                plan = [(load, 1) for load in loader.accepted(loads or rebuilder.best())]
                board.offer(plan, "ruin and recreate")
            board.pool.add(map(Column.of, loader.accepted(rebuilder.harvest(HARVEST))))
        yield


def pack_part(board: Board, demand: Sequence[int], aim: int, work: int) -> list[Load]:
    """Loads of some of the items, after a short try to pack those at a cost of `aim`."""
    loader, problem = board.loader, board.problem
    items = tuple(item._replace(quantity=n) for item, n in zip(problem.items, demand, strict=True))
    with loader.timed("ruin and recreate"):
        rebuilder = _rebuilder(board, make_cargo(replace(problem, items=items)))
        start = Draft(board, demand=demand).add_trimmed(board.plan)
        rebuilder.start([load for load, copies in start.plan for _ in range(copies)])
        cost = start.cost if not start.units_left else board.upper
        while cost > aim and (loads := rebuilder.run(board.limit, work)):
            cost = sum(board.costs[load.bin] for load in loads)
        return loader.accepted(rebuilder.best() + rebuilder.harvest(HARVEST * (cost > aim)))


def _rebuilder(board: Board, cargo: _native.Cargo) -> _native.Rebuilder:
    stock = [high for _, high in board.stock]
    costs = [float(cost) or 1e-9 for cost in board.costs]
    return _native.Rebuilder(cargo, board.loader.holds, costs, stock, board.loader.seed())


def assignments(board: Board) -> Search:
    """For one bin type: Martello et al.'s tree, asked whether one bin fewer would do."""
    loader, cost = board.loader, board.costs[0]
    while cost:
        upper, bins = board.upper, (board.upper - 1) // cost
        tree = _native.Assignment(loader.oracle(0), bins, loader.seed())
        verdict = Verdict.unknown
        while board.upper == upper and verdict == Verdict.unknown:
            with loader.timed("assignments"):
                verdict = tree.run(board.limit, SLICE)
            if verdict == Verdict.refuted:
                board.prove(upper, "assignments")
            elif verdict == Verdict.fits:
                board.offer([(load, 1) for load in loader.accepted(tree.plan)], "assignments")
            yield
        if board.upper == upper:
            return


def perfect_fill(board: Board) -> Search:
    """For one bin type, when the bound can only be met with no gap in any bin."""
    loader, bin_type = board.loader, board.problem.bins[0]
    volume = sum(item.volume * item.quantity for item in board.problem.items)
    bins, gap = divmod(volume, bin_type.volume or volume + 1)
    counts = list(enumerate(board.demand))
    for effort in efforts():
        if gap or not board.bound <= bins * bin_type.cost < board.upper:
            return
        with loader.timed("perfect fill"):
            verdict, loads = _native.tile(
                loader.cargo,
                loader.holds[0],
                counts,
                bins,
                board.limit,
                SLICE * effort,
                loader.seed(),
            )
        if verdict == Verdict.fits:
            board.offer([(load, 1) for load in loader.accepted(loads)], "perfect fill")
        elif verdict == Verdict.refuted:
            board.require([Need(bins + 1, [1])], "perfect fill")
        if verdict != Verdict.unknown:
            return
        yield
