"""Model (4) of den Boef et al. on SCIP: a slow second opinion on general packings."""

import warnings
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, permutations
from typing import Any

from pyscipopt import Model, quicksum

from feasibility._native import Limit, Verdict

Point = tuple[int, ...]
Relation = tuple[int, int, int]  # on this axis, this box ends before that one starts

# On a finer grid SCIP's tolerances are no longer small beside one step.
_MOST_TRUSTED_STEPS = 10**5
_MOST_RELATIONS = 50_000


def pack_by_milp(
    room: Point, sizes: Sequence[Point], seconds: float
) -> tuple[Verdict, list[Point]]:
    """The verdict, and the lowest corners of the unturned boxes if they fit. Each must fit alone.

    Only the relations are taken from SCIP. The corners follow from them in whole numbers.
    """
    if len(room) * len(sizes) ** 2 > _MOST_RELATIONS:
        return Verdict.unknown, []
    try:
        verdict, chosen = _relations(room, sizes, Limit(seconds))
    except Exception as error:  # SCIP's errors have no class of their own
        warnings.warn(f"SCIP failed ({error!r}), so it cannot tell", RuntimeWarning, stacklevel=2)
        return Verdict.unknown, []
    if verdict != Verdict.fits:
        return verdict, []
    corners = _corners(room, sizes, chosen)
    return Verdict.fits if corners else Verdict.unknown, corners


def _relations(room: Point, sizes: Sequence[Point], limit: Limit) -> tuple[Verdict, list[Relation]]:
    """SCIP's own verdict, and the relations that it chose."""
    model = Model()
    model.hideOutput()
    flags = _add_rows(model, room, sizes, limit)
    if limit.expired:
        return Verdict.unknown, []
    # SCIP's handlers would take SIGINT and SIGTERM from the whole process.
    model.setParams({"misc/catchctrlc": False, "limits/time": min(max(limit.seconds_left, 0), 1e9)})
    _optimize(model)
    if model.getNSols():
        return Verdict.fits, [relation for relation, x in flags.items() if model.getVal(x) > 0.5]
    proved = model.getStatus() == "infeasible" and max(room) <= _MOST_TRUSTED_STEPS
    return Verdict.refuted if proved else Verdict.unknown, []


def _add_rows(
    model: Model, room: Point, sizes: Sequence[Point], limit: Limit
) -> dict[Relation, Any]:
    """The flag of each relation. The model is left unfinished if the limit passes."""
    low = [[model.addVar(ub=wall - size[axis]) for size in sizes] for axis, wall in enumerate(room)]
    flags = {}
    for pair in combinations(range(len(sizes)), 2):
        if limit.expired:
            break
        ways = [(axis, a, b) for axis in range(len(room)) for a, b in permutations(pair)]
        for axis, a, b in ways:
            wall = room[axis]
            before = flags[axis, a, b] = model.addVar(vtype="B")
            model.addCons(low[axis][a] - low[axis][b] + wall * before <= wall - sizes[a][axis])
        model.addCons(quicksum(flags[way] for way in ways) >= 1)
    return flags


def _optimize(model: Model) -> None:
    """Ctrl-C reaches a thread that waits, but not one that is in SCIP."""
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(model.optimizeNogil)
        try:
            run.result()
        finally:
            # SCIP forgets an interruption that comes before it has started.
            while not run.done():
                model.interruptSolve()
                wait([run], 0.01)


def _corners(room: Point, sizes: Sequence[Point], chosen: Sequence[Relation]) -> list[Point]:
    """The earliest corners, or none if the relations held only within SCIP's tolerances."""
    earlier: dict[tuple[int, int], list[tuple[int, int]]] = {
        (axis, box): [] for axis in range(len(room)) for box in range(len(sizes))
    }
    for axis, a, b in chosen:
        earlier[axis, b].append((axis, a))
    try:
        order = list(TopologicalSorter(earlier).static_order())
    except CycleError:
        return []
    low = [[0] * len(room) for _ in sizes]
    for axis, box in order:
        ends = (low[other][axis] + sizes[other][axis] for _, other in earlier[axis, box])
        low[box][axis] = max(ends, default=0)
        if low[box][axis] + sizes[box][axis] > room[axis]:
            return []
    return list(map(tuple, low))
