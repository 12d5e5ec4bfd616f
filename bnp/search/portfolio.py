"""Which searches run, chosen by the shape of the problem.

Quick steps come first, and most small orders end there. What needs HiGHS or SCIP imports it in
its first slice.
"""

from typing import TYPE_CHECKING

from bnp.bounds.first_bound import capacity_constraints, scale_constraints
from bnp.bounds.stacking import Stacking
from bnp.exact import like_bins, one_bin, sole_type
from bnp.heuristics.cover_filling import fill_covers
from bnp.heuristics.refilling import refill
from bnp.heuristics.ruin_recreate import MOST_UNITS_REBUILT, pack_required, ruin_and_recreate
from bnp.heuristics.shelves import shelved
from bnp.plugins import PricerName
from bnp.search import scheduler
from bnp.search.branch_and_price import make_tree
from bnp.search.scheduler import Task
from bnp.search.shares import is_unlike, shares_of
from bnp.settings import Settings
from bnp.state import PacedSearch, Search, SearchState
from pricing.checker import Checker
from pricing.enumeration import SubsetPricer
from pricing.heuristic import BeamPricer

if TYPE_CHECKING:
    from bnp.master.plugged.hooks import Hooks

FEW_TYPES = 12
FEW_TYPES_PRICERS: list[PricerName] = ["pool", "beam", "enumeration", "scip"]
MANY_TYPES_PRICERS: list[PricerName] = ["pool", "enumeration"]


def search(state: SearchState, settings: Settings, hooks: "Hooks | None" = None) -> None:
    """Works on the search state until its plan is proved or its limit is reached."""
    if not state.units:
        return
    if settings.method == "auto":
        tasks = _auto(state, settings, hooks)
    else:
        from bnp.search import papers

        tasks = papers.METHODS[settings.method](state, settings, hooks)
    if state.finished or not tasks:
        return
    by_work = settings.work_limit is not None
    scheduler.run(state, tasks, settings.cores, by_work=by_work)


def _auto(state: SearchState, settings: Settings, hooks: "Hooks | None") -> list[Task]:
    stacking = Stacking(state)
    stacking.lower_ceilings()
    with state.solver.timed("greedy"):
        shelved(state).complete().offer("greedy")
    if state.problem.open_axes:
        return _smallest_load(state)
    if state.maximises:
        return _most_value(state, settings, hooks)
    state.require(capacity_constraints(state), "capacity")
    if not state.finished and (constraints := stacking.constraints()):
        state.require(constraints, "stacking rules")
    return _least_cost(state, settings, hooks)


def _least_cost(state: SearchState, settings: Settings, hooks: "Hooks | None") -> list[Task]:
    checker = Checker(state.solver)
    _quick_proofs(state, checker)
    if state.proved:
        return []
    shares, spare_cores = shares_of(state), max(1, settings.cores - 2)
    tasks = [
        Task(one_bin.settle_lone_bins(state, Checker(state.solver)), shares.lone_bins),
        Task(like_bins.perfect_fill(state), shares.perfect_fill),
        Task(like_bins.assignments(state), shares.assignments),
        Task(sole_type.refute_covers(state), shares.sole_type),
        *(Task(ruin_and_recreate(state), shares.ruin_and_recreate) for _ in range(spare_cores)),
        Task(_scale_products(state), shares.scale_products),
        Task(fill_covers(state), shares.fill_covers),
        Task(_dive(state, settings), shares.dive),
    ]
    tasks = [task for task in tasks if task.share]
    tree = Task(_branch_and_price(state, checker, settings, hooks), shares.tree)
    return [*tasks, tree] if hooks is None else [tree, *tasks]


def _quick_proofs(state: SearchState, checker: Checker) -> None:
    """Tries bin counts in order of cost, for as long as that is easy."""
    for index in one_bin.lone_bins(state):
        if state.costs[index] < state.upper and not state.finished:
            one_bin.try_lone_bin(state, checker, index, 1)
    if not state.finished:
        with state.solver.timed("scales"):
            state.require(scale_constraints(state, checker), "conservative scales")
    for _ in sole_type.refute_covers(state, 1) if len(state.costs) > 1 else ():
        pass


def _most_value(state: SearchState, settings: Settings, hooks: "Hooks | None") -> list[Task]:
    checker = Checker(state.solver)
    in_stock = [index for index, (_, high) in enumerate(state.stock) for _ in range(min(high, 2))]
    is_wanting = not state.complete and state.units <= MOST_UNITS_REBUILT
    required = [Task(pack_required(state), 2)] if is_wanting else []
    if len(in_stock) == 1:
        pricer = SubsetPricer(checker, best_only=True)
        tree = _branch_and_price(state, Checker(state.solver), settings, hooks)
        return [
            *([] if hooks is None else [Task(tree, 5)]),
            *required,
            Task(one_bin.best_subset(state, checker, pricer, in_stock[0]), 5),
            Task(one_bin.fill_best(state, in_stock[0], settings.cores)),
        ]
    return [
        *required,
        Task(refill(state), 1.5 if is_unlike(state) else 0.3),
        Task(_dive(state, settings)),
        Task(_branch_and_price(state, checker, settings, hooks)),
    ]


def _smallest_load(state: SearchState) -> list[Task]:
    from bnp.exact.box_shapes import Shapes
    from bnp.exact.smallest_box import SmallestBox
    from bnp.exact.strip import Strip

    if state.problem.objective == "min_volume":
        box = SmallestBox(state)
        return [Task(box.from_below()), Task(Shapes(box).from_above(), 0.7)]
    strip = Strip(state)
    tasks = [Task(strip.from_above()), Task(strip.from_below(), 2)]
    return [*tasks, Task(strip.rebuild())] if state.units <= MOST_UNITS_REBUILT else tasks


def _scale_products(state: SearchState) -> Search:
    from bnp.bounds.scale_products import ScaleProducts

    yield from ScaleProducts(state).search()


def _dive(state: SearchState, settings: Settings) -> Search:
    if one_bin.is_only_question(state):
        return
    from bnp.master.diving import Diver

    yield from Diver(state, BeamPricer(state.solver), timed=settings.work_limit is None).search()


def _branch_and_price(
    state: SearchState, checker: Checker, settings: Settings, hooks: "Hooks | None"
) -> PacedSearch:
    def is_needless() -> bool:
        return hooks is None and _left_to_one_bin(state)

    if is_needless():
        return
    pricers = FEW_TYPES_PRICERS if len(state.demand) <= FEW_TYPES else MANY_TYPES_PRICERS
    for next_work in make_tree(state, checker, settings, hooks, pricers).search():
        if is_needless():
            return
        yield next_work


def _left_to_one_bin(state: SearchState) -> bool:
    return one_bin.is_only_question(state) and bool(one_bin.lone_bins(state))
