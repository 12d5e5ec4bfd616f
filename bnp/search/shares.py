"""How the searches for the least cost share the time, by the shape of the order."""

from dataclasses import dataclass

from bnp.exact import one_bin
from bnp.heuristics.ruin_recreate import MOST_UNITS_REBUILT
from bnp.state import SearchState

FEW_BINS = 14
FEW_UNITS_A_BIN = 12
MOST_UNITS_ASSIGNED = 300
MOST_TYPES_SCALED = 40


@dataclass(slots=True)
class Shares:
    """A search with a share of 0 does not run."""

    lone_bins: float = 2
    perfect_fill: float = 1
    assignments: float = 0.2
    sole_type: float = 2
    ruin_and_recreate: float = 0.5
    scale_products: float = 1
    fill_covers: float = 0.4
    dive: float = 2
    tree: float = 2


def is_unlike(state: SearchState) -> bool:
    return state.units < 3 * len(state.demand)


def shares_of(state: SearchState) -> Shares:
    shares, several_types = Shares(), len(state.costs) > 1
    bins = sum(copies for _, copies in state.plan)
    are_loads_small = state.units <= FEW_UNITS_A_BIN * bins
    are_loads_large = state.units > 2 * FEW_UNITS_A_BIN * bins
    if several_types and not are_loads_large:
        # Its bounds rule out one choice of bins after another.
        shares.tree = 4
    if is_unlike(state):
        # The bounds see little of a rule beyond the geometry, so then the plan must close the gap.
        shares.ruin_and_recreate = 3 if state.problem.traits.in_relaxation else 6
        shares.dive = 0.7
        shares.assignments = 1.5 if bins <= FEW_BINS else shares.assignments
    elif are_loads_small:
        # Such loads are soon found, and the oracle can refute the rest given time.
        shares.tree = 10
    elif are_loads_large:
        # No exact pricer reaches so far.
        shares.tree, shares.scale_products, shares.dive = 0.4, 2.5, 3
    if one_bin.is_only_question(state):
        if state.units > one_bin.MOST_UNITS_PROVED:
            # Nothing but the beam search can put so many units into one tight bin.
            shares.fill_covers = 16
        elif not state.problem.traits.in_relaxation:
            shares.lone_bins = 8
    _drop_unfit(shares, state)
    return shares


def _drop_unfit(shares: Shares, state: SearchState) -> None:
    if len(state.costs) > 1:
        shares.perfect_fill = shares.assignments = 0
    else:
        shares.sole_type = 0
        if state.upper // (state.costs[0] or 1) <= 2 or state.units > MOST_UNITS_ASSIGNED:
            shares.assignments = 0
    if state.units > MOST_UNITS_REBUILT:
        shares.ruin_and_recreate = 0
    if len(state.demand) > MOST_TYPES_SCALED or state.geometry_allows:
        shares.scale_products = 0
