"""Makes loads stand at no cost: each by itself, then with items moving between bins."""

from dataclasses import replace

from bnp.assemble import merged
from bnp.search import portfolio
from bnp.state import Plan, SearchState
from bnp.tidy.smaller_bins import MOST_UNITS_DECIDED, repacked, spare_types
from bnp.tidy.workshop import Workshop
from feasibility._native import Limit, Load
from feasibility.native_problem import WORK_PER_SECOND
from feasibility.single_bin import SingleBinSolver

LEAST_WORK_A_UNIT, WORK_A_UNIT = 10_000, 100_000
SEARCH_WORK_A_UNIT = 2_000_000


def steady(shop: Workshop, plan: Plan) -> Plan:
    plan, shaky = plan[:], []
    for index, (load, _) in enumerate(plan):
        if not shop.closed and not shop.stands(load):
            shaky.append(index)
    if not shaky:
        return plan
    shaky = _steady_each(shop, plan, shaky, shop.work_left() // 8, WORK_A_UNIT)
    if shaky and (matched := _searched_again(shop, plan)):
        return matched
    _steady_each(shop, plan, shaky, shop.work_left() * 3 // 4, SEARCH_WORK_A_UNIT)
    return plan


def _steady_each(
    shop: Workshop, plan: Plan, shaky: list[int], work: int, work_a_unit: int
) -> list[int]:
    """Replaces the loads at these places in the plan. Returns the places where it could not."""
    failed, end = [], shop.limit.spent + work
    for place in shaky:
        load, copies = plan[place]
        share = min(work // len(shaky), work_a_unit * len(load))
        # Too little for each would steady none.
        share = max(share, min(LEAST_WORK_A_UNIT * len(load), end - shop.limit.spent))
        if (found := _steadied(shop, plan, load, copies, share)) is None:
            failed.append(place)
        else:
            plan[place] = found, copies
    return failed


def _steadied(shop: Workshop, plan: Plan, load: Load, copies: int, work: int) -> Load | None:
    if shop.closed:
        return None
    types = [load.bin, *spare_types(shop, plan, load, copies)]
    for index in types:
        if (other := repacked(shop, load, index, work // 2 // len(types))) is not None:
            return other
    found = shop.rearranged([load], work // 2, first=True)
    return found[0] if found else None


class _Match(SearchState):
    """A search that ends once it has matched a score, or has proved that it cannot."""

    geometry_allows = True
    target = 0

    @property
    def matched(self) -> bool:
        return self.complete and self.upper <= self.target

    @property
    def settled(self) -> bool:
        return self.matched or self.bound > self.target or super().settled


def _searched_again(shop: Workshop, plan: Plan) -> Plan:
    """A whole plan under the `stable` rule that is as good, or an empty one."""
    state = shop.state
    if state.maximises:
        # A short search will not match a long one, and it might drop units that have no value.
        is_promising = state.proved and all(state.values)
    elif state.problem.objective == "min_volume":
        is_promising = False  # It would take a box of any shape, and not the least cardboard.
    else:
        is_promising = state.units > MOST_UNITS_DECIDED or sum(copies for _, copies in plan) > 1
    if shop.closed or not (state.complete and is_promising):
        return []
    work = min(shop.work_left() * 9 // 10, SEARCH_WORK_A_UNIT * state.units)
    by_clock = shop.settings.work_limit is None
    limit = Limit(work / WORK_PER_SECOND) if by_clock else Limit(shop.limit.seconds_left, work)
    solver = SingleBinSolver(
        shop.solver.problem, limit, int(shop.settings.seed), shop.solver.accept
    )
    second = _Match(solver, None, state.cancel)
    second.target = state.upper
    second.offer([(load, copies) for load, copies in plan if shop.stands(load)], "first search")
    portfolio.search(second, replace(shop.settings, on_progress=None))
    shop.limit.charge(0 if by_clock else limit.spent)
    return merged(second.plan) if second.matched else []
