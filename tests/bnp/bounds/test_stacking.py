import random
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

import pytest

import bnp
from bnp import Bin, Instance, Item, Rules
from bnp.bounds.first_bound import capacity_constraints, scale_constraints
from bnp.bounds.stacking import Stacking
from bnp.state import SearchState
from feasibility._native import Limit
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale
from pricing.checker import Checker
from tests.reference import whole
from tests.reference.grid import exact

KEYS = ("max_stack", "max_load", "max_pressure", "stackable")


def bounded(instance, stacking=True):
    state = SearchState(SingleBinSolver(scale(instance), Limit()))
    constraints = capacity_constraints(state)
    if stacking:
        Stacking(state).lower_ceilings()
        constraints += Stacking(state).constraints()
    state.require(constraints + scale_constraints(state, Checker(state.solver)), "")
    return state


def weak_order(rng):
    keys = rng.sample(KEYS, rng.choice((1, 1, 2)))
    limits = {
        "max_stack": (1, 2, 2, 3),
        "max_load": (0, 1, 1, 2),
        "max_pressure": (0, 0.25, 0.5, 1),
        "stackable": (False, False, True),
    }
    items = [
        Item(
            label,
            *(rng.randint(1, 2) for _ in range(3)),
            quantity=quantity,
            weight=rng.choice((0, 1, 1, 1, 1, 2)),
            rotation=rng.choice(("any", "upright")),
            **{key: rng.choice(limits[key]) for key in keys if rng.random() < 0.9},
        )
        for label, quantity in enumerate(rng.choice(((4,), (5,), (2, 2), (3, 1), (2, 1, 1))))
    ]
    ledge = [{"x": 0, "y": 0, "z": 0, "length": 1, "width": 1, "height": 3}]
    bins = [Bin("tall", 2, 2, 6, cost=3), Bin("other", 3, 2, 5, cost=4, obstacles=ledge)]
    rules = Rules(min_support=rng.choice((0, 0.5, 0.75, 1, 1)))
    return Instance(bins[: rng.choice((1, 1, 1, 2))], items, rules)


def test_the_bound_never_passes_the_brute_force():
    raised = 0
    for seed in range(200):
        instance = weak_order(random.Random(seed))
        state = bounded(instance)
        assert exact(state.shown(state.bound)) <= whole.optimum(instance), seed
        raised += state.bound > bounded(instance, stacking=False).bound
    assert raised >= 20


def dropped_boxes(rng, side):
    """(corner, size, weight, {box beneath: contact area}), each dropped from above."""
    boxes, longest = [], rng.randint(1, side)
    sizes = [[rng.randint(1, longest) for _ in range(3)] for _ in range(rng.randint(1, 3))]
    aligned, weights = rng.random() < 0.5, rng.choice(((1,), (1, 2, 5), (0, 3)))
    for _ in range(rng.randint(3, 25)):
        size = rng.choice(sizes)
        x, y = (rng.randrange(0, side - s + 1, s if aligned else 1) for s in size[:2])
        under = {}
        for k, (corner, other, _, _) in enumerate(boxes):
            spans = zip((x, y), size, corner, other, strict=False)
            dx, dy = (min(a + s, b + t) - max(a, b) for a, s, b, t in spans)
            if dx > 0 and dy > 0:
                under[k] = corner[2] + other[2], dx * dy
        z = max((top for top, _ in under.values()), default=0)
        contacts = {k: area for k, (top, area) in under.items() if top == z}
        boxes.append(((x, y, z), size, rng.choice(weights), contacts))
    return boxes


def tightest_order(rng, copies):
    """So many of one load, with each limit exactly what that load needs; and the load's height."""
    side = rng.randint(2, 6)
    boxes = dropped_boxes(rng, side)
    piles, loads, pressures = ([start] * len(boxes) for start in (1, Fraction(0), Fraction(0)))
    support = Fraction(1)
    for k, (_, size, weight, contacts) in reversed(list(enumerate(boxes))):
        held = sum(contacts.values())
        support = min(support, Fraction(held, size[0] * size[1]) or 1)
        for lower, area in contacts.items():
            piles[lower] = max(piles[lower], piles[k] + 1)
            loads[lower] += (loads[k] + weight) * area / held
            pressures[lower] = max(pressures[lower], pressures[k] + Fraction(weight, held))
    keys, items = rng.sample(KEYS, rng.randint(1, 4)), []
    for k, (_, size, weight, _) in enumerate(boxes):
        needs = piles[k], ceil(loads[k] * 1e3) / 1e3, ceil(pressures[k] * 1e3) / 1e3, piles[k] > 1
        limits = {key: need for key, need in zip(KEYS, needs, strict=True) if key in keys}
        rotation = rng.choice(("fixed", "upright", "any"))
        items.append(Item(k, *size, quantity=copies, weight=weight, rotation=rotation, **limits))
    rules = Rules(min_support=floor(support * 1000) / 1000)
    height = max(corner[2] + size[2] for corner, size, _, _ in boxes)
    return Instance([Bin("bin", side, side, 200)], items, rules), height


def test_a_planted_load_with_the_tightest_rules_is_not_ruled_out():
    met = 0
    for seed in range(400):
        instance, height = tightest_order(random.Random(seed), 100)
        state = bounded(instance)
        assert state.bound <= 100, seed
        assert state.solver.bin_types[0].size[2] >= height, seed
        met += state.bound > 90
    assert met >= 40


CARTON = Item("carton", 400, 300, 250, quantity=240, weight=10, rotation="upright")
PALLET = Bin("pallet", 1200, 800, 2000)


@pytest.mark.parametrize(
    "limit", [{"max_stack": 3}, {"max_load": 20}, {"max_pressure": 0.00017}], ids=str
)
def test_cartons_that_bear_two_more_are_proved_three_high(limit):
    # Eight go on a layer, and the pallet has room for eight layers.
    instance = Instance([PALLET], [replace(CARTON, **limit)])
    solution = bnp.solve(instance, work_limit=0.5, time_limit=None)
    assert (solution.objective, solution.status) == (10, "optimal")


def test_strong_cartons_do_not_hide_those_that_must_be_on_top():
    weak = replace(CARTON, quantity=80, max_stack=2)
    strong = replace(CARTON, id="strong", quantity=80)
    instance = Instance([PALLET], [weak, strong], Rules(min_support=1))
    assert (bounded(instance).bound, bounded(instance, stacking=False).bound) == (5, 3)
