import random
from collections import Counter
from itertools import product
from math import prod

import pytest

from bnp import Bin, Instance, Item, Rules
from feasibility._native import Limit, Verdict
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale
from pricing.checker import Checker
from pricing.points import Weigher
from pricing.protocol import Column, holds
from tests.reference import knapsacks, makers
from tests.reference.loads import load_faults

WORK = 10**8


def solver_for(instance):
    return SingleBinSolver(scale(instance, merge=False), Limit())


def use(row, counts):
    return sum(row[item] * count for item, count in counts)


def random_points(rng, room):
    axes = [sorted({rng.randrange(side) for _ in range(rng.randint(1, 6))}) for side in room]
    return axes, [rng.choice((0, 1, 1, 7, 2**32)) for _ in range(prod(map(len, axes)))]


def cover(instance, counts, axes, weights, work=WORK):
    """By an oracle that knows nothing yet. A packing that it finds is verified."""
    solver = solver_for(instance)
    verdict = solver.oracle(0).cover(counts, axes, weights, solver.limit, work)
    if verdict == Verdict.fits and solver.problem.traits.in_relaxation:
        _, load = solver.decide(0, counts, 1)
        assert tuple(load.counts) == counts
        assert not load_faults(solver.problem, load)
    return verdict


@pytest.mark.parametrize("rules", [(), ("clearance",), ("obstacles",), ("floor_only",), ("door",)])
def test_rows_and_covers_agree_with_the_brute_force(rules):
    seen = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        if rules:
            instance = makers.ruled_instance(rng, rules, objective="min_cost", longest=3)
        else:
            instance = makers.random_instance(rng, objective="min_cost", stacking=False)
        solver = solver_for(instance)
        problem, weigher = solver.problem, Weigher(solver)
        every, packable = list(knapsacks.multisets(problem)), knapsacks.packable(problem)
        for counts in [every[-1], *rng.choices(every, k=3)]:
            if (found := weigher.weights(Column(0, counts), WORK)) is None:
                continue
            assert all(use(found.row, other) <= 1 + 1e-12 for other in packable), seed
            seen["broken row"] += use(found.row, counts) > 1.001
            room, _ = solver.oracle(0).places(counts, solver.limit)
            for points in (found[:2], random_points(rng, room)):
                verdict = cover(instance, counts, *points)
                seen[verdict] += 1
                if verdict == Verdict.refuted:
                    assert not any(holds(other, counts) for other in packable), seed
    assert min(seen[Verdict.fits], seen[Verdict.refuted], seen["broken row"]) >= 5, seen


def test_the_cover_agrees_with_the_other_searches_on_tight_loads():
    seen = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        size = [rng.randint(7, 13) for _ in range(3)]
        kinds = [[rng.randint(3, 7) for _ in range(3)] for _ in range(rng.randint(2, 4))]
        rotation = rng.choice(("any", "upright", "fixed"))
        items = [Item(k, *sides, quantity=9, rotation=rotation) for k, sides in enumerate(kinds)]
        instance = Instance([Bin("bin", *size)], items)
        solver = solver_for(instance)
        # One unit more than the beam search packs, or just as many.
        (load,) = solver.fill(0, solver.volumes, solver.problem.demand, 20_000)
        units = Counter(dict(load.counts)) + Counter({rng.randrange(len(items)): seed % 3 > 0})
        counts = tuple(sorted(units.items()))
        if units.total() > 10 or max(units.values()) > 9:
            continue
        truth = solver.oracle(0).relaxed(counts, solver.limit, 10**7)
        found = Weigher(solver).weights(Column(0, counts), WORK)
        # The program's own weights leave the search little to do at this size.
        blurred = [rng.randint(0, weight) + rng.randint(0, 10**6) for weight in found.weights]
        for weights in (found.weights, blurred):
            verdict = cover(instance, counts, found.axes, weights, 10**7)
            if Verdict.unknown not in (truth, verdict):
                assert verdict == truth, seed
                seen[verdict, weights is blurred] += 1
    assert len(seen) == 4
    assert min(seen.values()) >= 30, seen


def test_no_planted_load_is_refuted():
    covered = 0
    for seed in range(30):
        rng = random.Random(seed)
        size = [rng.randint(12, 22) for _ in range(3)]
        kinds = [[rng.randint(4, 11) for _ in range(3)] for _ in range(rng.randint(2, 5))]
        items = [Item(k, *sides, quantity=rng.randint(3, 9)) for k, sides in enumerate(kinds)]
        instance = Instance([Bin("bin", *size)], items)
        solver = solver_for(instance)
        (load,) = solver.fill(0, solver.volumes, solver.problem.demand, 10**6)
        column = Column.of(load)
        if found := Weigher(solver).weights(column, 10**7):
            assert use(found.row, column.counts) <= 1 + 1e-12, seed
            verdict = cover(instance, column.counts, found.axes, found.weights, 3 * 10**6)
            assert verdict != Verdict.refuted, seed
            covered += verdict == Verdict.fits
    assert covered >= 10


def test_a_packing_that_is_no_guillotine_one_does_not_count_as_one():
    rods = [Item(k, *sides, rotation="fixed") for k, sides in enumerate(product((1, 2), repeat=3))]
    rods = [rod for rod in rods if prod(rod.sides) == 2]
    counts, points = ((0, 1), (1, 1), (2, 1)), ([[0, 1]] * 3, [1] * 8)
    for pattern, verdict in (("general", Verdict.fits), ("guillotine", Verdict.unknown)):
        instance = Instance([Bin("bin", 2, 2, 2)], rods, Rules(pattern=pattern))
        assert cover(instance, counts, *points) == verdict


def test_it_refutes_a_load_that_is_beyond_the_other_searches():
    sizes = [(5, 11, 14), (9, 12, 10), (7, 13, 17), (10, 10, 8)]
    items = [Item(k, *size, quantity=20) for k, size in enumerate(sizes)]
    instance = Instance([Bin("bin", 23, 20, 27)], items)
    column = Column(0, tuple(enumerate((4, 4, 2, 2))))
    assert Checker(solver_for(instance), plain=True).check(column, 27) == Verdict.unknown
    assert Checker(solver_for(instance)).check(column, 27) == Verdict.refuted


def test_a_cover_that_runs_out_of_work_refutes_nothing():
    instance = Instance([Bin("bin", 4, 4, 4)], [Item("a", 2, 2, 1, quantity=16)])
    points = [[0, 1, 2, 3]] * 3, [1] * 64
    verdicts = [cover(instance, ((0, 16),), *points, 2**power) for power in range(24)]
    assert set(verdicts) == {Verdict.unknown, Verdict.fits}


@pytest.mark.parametrize(
    ("axes", "weights"),
    [
        ([[1, 0], [0], [0]], [1, 1]),
        ([[0, 0], [0], [0]], [1, 1]),
        ([[0], [0], []], []),
        ([[0], [0], [0]], [1, 1]),
        ([[0], [0], [0]], [-1]),
        ([[0], [0], [0]], [2**33]),
    ],
)
def test_points_that_could_mislead_the_cover_are_refused(axes, weights):
    with pytest.raises(ValueError, match="axes must rise"):
        cover(Instance([Bin("bin", 2, 2, 2)], [Item("a", 1, 1, 1)]), ((0, 1),), axes, weights)
