"""Bounds that need no linear program."""

from collections import defaultdict
from collections.abc import Sequence

from bnp.covering import CoveringConstraint
from bnp.state import SearchState
from feasibility import _native
from feasibility.single_bin import SingleBinSolver
from instances.problem import Problem
from pricing.checker import Checker

MOST_CLASSES = 6
MOST_SCALES = 5
WORK = 30_000


def first_bound(problem: Problem) -> int | None:
    """A quick bound on the cost, in the problem's steps; None if not everything can be packed."""
    state = SearchState(SingleBinSolver(problem, _native.Limit()))
    state.require(capacity_constraints(state) + scale_constraints(state, Checker(state.solver)), "")
    return None if state.proved and not state.complete else state.bound


def capacity_constraints(state: SearchState) -> list[CoveringConstraint]:
    """Volume and each resource: of all items, and of those that few bins can take.

    The first is the volume of all.
    """
    problem = state.problem
    totals: defaultdict[tuple[bool, ...], list[int]] = defaultdict(
        lambda: [0] * (1 + len(problem.resources))
    )
    takers = zip(*(bin_type.admits for bin_type in state.solver.bin_types), strict=True)
    for item, bins in zip(problem.items, takers, strict=True):
        total = totals[bins]
        total[0] += item.volume * item.quantity
        for measure, use in enumerate(item.uses, 1):
            total[measure] += use * item.quantity
    rooms = [(b.volume, *b.capacities) for b in problem.bins]
    widest = tuple(map(any, zip(*totals, strict=True)))
    constraints = []
    for bins in dict.fromkeys([widest, *sorted(totals, key=sum)[:MOST_CLASSES]]):
        within = [t for other, t in totals.items() if all(map(bool.__le__, other, bins))]
        for measure, amount in enumerate(map(sum, zip(*within, strict=True))):
            supplies = [
                taker * (amount if (most := room[measure]) is None else min(most, amount))
                for taker, room in zip(bins, rooms, strict=True)
            ]
            if not measure or any(0 < supply < amount for supply in supplies):
                constraints.append(CoveringConstraint(amount, supplies))
    return constraints


def scale_constraints(state: SearchState, checker: Checker) -> list[CoveringConstraint]:
    """Values the items by the best conservative scale of a bin type, then prices every type."""
    solver = state.solver
    everything = list(enumerate(state.demand))
    constraints = []
    for index in largest_bins(state):
        if state.limit.expired:
            break
        shares = _native.tightest_scale(solver.data, solver.bin_types[index], everything)
        checker.enumerator(index).add_row(shares)
        constraints += priced_constraint(state, checker, shares)
    return constraints


def largest_bins(state: SearchState) -> list[int]:
    """Of those in stock, and of each bin's weight bands only the last."""
    bins = state.problem.bins
    distinct = (index for index in range(len(bins)) if index in state.bands.of(index)[-1:])
    return sorted(distinct, key=lambda index: -bins[index].volume)[:MOST_SCALES]


def priced_constraint(
    state: SearchState, checker: Checker, shares: Sequence[float]
) -> list[CoveringConstraint]:
    """Values each unit at its share, from 0 to 1, and bounds what each bin type can hold."""
    values = [int(share * (2**60 // state.units)) for share in shares] if state.units else []
    supplies = []
    for index in range(len(state.costs)):
        if state.limit.expired:
            return []
        _, upper, _ = checker.enumerator(index).search(
            values, state.demand, [], [], 0, state.limit, WORK, None, 500
        )
        supplies.append(upper)
    return [
        CoveringConstraint(sum(v * d for v, d in zip(values, state.demand, strict=True)), supplies)
    ]
