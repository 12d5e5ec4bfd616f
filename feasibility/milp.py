"""Model (4) of den Boef et al. on SCIP: a slow second opinion on general packings."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, permutations
from time import monotonic
from typing import Any

from pyscipopt import Model, quicksum

from feasibility._native import Verdict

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
    deadline = monotonic() + seconds
    model, relations = _model(room, sizes)
    model.setParam("limits/time", min(max(deadline - monotonic(), 0), 1e20))
    model.optimizeNogil()
    if model.getStatus() == "userinterrupt":
        raise KeyboardInterrupt
    if model.getNSols():
        chosen = [relation for relation, flag in relations.items() if model.getVal(flag) > 0.5]
        corners = _corners(room, sizes, chosen)
        return Verdict.fits if corners else Verdict.unknown, corners
    proved = model.getStatus() == "infeasible" and max(room) <= _MOST_TRUSTED_STEPS
    return Verdict.refuted if proved else Verdict.unknown, []


def _model(room: Point, sizes: Sequence[Point]) -> tuple[Model, dict[Relation, Any]]:
    model = Model()
    model.hideOutput()
    boxes = range(len(sizes))
    relations = {}
    for axis, wall in enumerate(room):
        low = [model.addVar(ub=wall - size[axis]) for size in sizes]
        for a, b in permutations(boxes, 2):
            before = relations[axis, a, b] = model.addVar(vtype="B")
            model.addCons(low[a] - low[b] + wall * before <= wall - sizes[a][axis])
    for a, b in combinations(boxes, 2):
        ways = (relations[axis, a, b] + relations[axis, b, a] for axis in range(len(room)))
        model.addCons(quicksum(ways) >= 1)
    return model, relations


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
