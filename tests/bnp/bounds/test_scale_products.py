import random
from contextlib import suppress
from dataclasses import replace

from bnp import Bin, Instance, Item, Rules
from bnp.bounds.first_bound import capacity_constraints
from bnp.bounds.scale_products import SOURCE, ScaleProducts
from bnp.state import SearchState
from feasibility._native import Limit
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale
from pricing import scales
from pricing.errors import OutOfTime
from tests.reference import makers, whole
from tests.reference.grid import exact


def searched(instance, work=10**9):
    state = SearchState(SingleBinSolver(scale(instance), Limit(work=work)))
    state.require(capacity_constraints(state), "capacity")
    with suppress(OutOfTime):
        for _ in ScaleProducts(state).search():
            pass
    return state


def test_the_bound_never_passes_the_brute_force():
    raised = 0
    for seed in range(300):
        rng = random.Random(seed)
        instance = (
            makers.shop_order(rng)
            if seed % 3 == 0
            else makers.random_instance(rng, objective="min_cost", stacking=False)
        )
        if (optimum := whole.optimum(instance)) is not None:
            state = searched(instance)
            assert exact(state.shown(state.bound)) <= optimum, seed
            raised += any(step.source == SOURCE for step in state.history)
    assert raised >= 20


def test_it_sees_the_room_that_many_like_cartons_must_waste():
    # Eight go into a bin, where the volume alone would allow fifteen.
    state = searched(Instance([Bin("bin", 10, 10, 10)], [Item("cube", 4, 4, 4, quantity=800)]))
    assert state.bound == 100


def test_layers_see_what_the_three_axes_alone_cannot(monkeypatch):
    faces = [("a", 7, 4), ("b", 7, 5)]
    items = [Item(*face, 2, quantity=120, rotation="upright") for face in faces]
    order = Instance([Bin("bin", 12, 12, 2)], items)
    # Four of either lie around the middle, and no five fit.
    assert searched(order).bound == 60
    monkeypatch.setattr(scales, "MOST_FACES", 0)
    assert searched(order).bound < 60


def test_several_bin_types_share_the_order_out():
    # Eight of a kind fill the bin that suits them. A large one leaves no room in a small bin.
    bins = [Bin("a", 10, 10, 10, cost=10), Bin("b", 12, 12, 12, cost=17, available=20)]
    items = [Item("five", 5, 5, 5, quantity=800), Item("six", 6, 6, 6, quantity=200)]
    assert searched(Instance(bins, items)).bound == 20 * 17 + (100 + 40) * 10


def test_a_planted_packing_is_not_ruled_out():
    for seed in range(12):
        rng = random.Random(seed)
        size = [rng.randint(8, 20) for _ in range(3)]
        kinds = [[rng.randint(3, 8) for _ in range(3)] for _ in range(rng.randint(1, 3))]
        rotation = rng.choice(("any", "upright"))
        items = [Item(k, *sides, quantity=99, rotation=rotation) for k, sides in enumerate(kinds)]
        full = Instance([Bin("bin", *size)], items, Rules(pattern=rng.choice(makers.PATTERNS)))
        solver = SingleBinSolver(scale(full, merge=False), Limit())
        (load,) = solver.fill(0, solver.volumes, solver.problem.demand, 300_000)
        planted = [replace(items[item], quantity=1000 * count) for item, count in load.counts]
        assert searched(replace(full, items=planted), work=2 * 10**7).bound <= 1000, seed
