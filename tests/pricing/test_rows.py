import itertools
import random

import numpy as np

import bnp
from feasibility import _native
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale
from pricing.cuts import CutPool, dominates, exchanged
from pricing.products import Products
from pricing.protocol import Column
from pricing.separation import Separator
from tests.reference import knapsacks


def use(row, counts):
    return sum(row[item] * count for item, count in counts)


def test_every_load_obeys_the_scales():
    broken = 0
    for seed in range(100):
        solver = knapsacks.random_solver(seed, stacking=False, shipping=False)
        whole_order = tuple(enumerate(solver.problem.demand))
        rows = [_native.tightest_scale(solver.data, solver.bin_types[0], whole_order)]
        if all(solver.bin_types[0].admits):
            rows += filter(None, [Separator(solver).row(Column(0, whole_order), 1)])
        broken += sum(use(row, whole_order) > 1.001 for row in rows)
        for counts in knapsacks.packable(solver.problem):
            assert all(use(row, counts) <= 1 + 1e-12 for row in rows), seed
    assert broken > 30


def test_every_load_obeys_the_scales_of_layers():
    tight = 0
    for seed in range(60):
        rng = random.Random(seed)
        solver = knapsacks.random_solver(seed, stacking=False, shipping=False)
        products = Products(solver, 0, dict(enumerate(solver.problem.demand)))
        packable = knapsacks.packable(solver.problem)
        for layers in products.layers if products.types else ():
            usage = np.array([rng.random() for _ in products.types])
            for product in products.climb_in_layers(usage, rng, layers):
                most = max(use(products.row(product), counts) for counts in packable)
                assert most <= 1 + 1e-12, seed
            tight += most > 0.99
    assert tight > 40


def test_a_scale_made_to_measure_refutes_what_volume_cannot():
    instance = bnp.Instance([bnp.Bin("b", 14, 14, 14)], [bnp.Item("a", 8, 4, 10, quantity=8)])
    solver = SingleBinSolver(scale(instance), _native.Limit())
    assert 8 * 8 * 4 * 10 < 14**3
    assert use(Separator(solver).row(Column(0, ((0, 8),)), 1), ((0, 8),)) > 1


def test_the_best_line_matches_a_brute_force():
    rng = random.Random(0)
    for _ in range(300):
        pieces = [(rng.randint(1, 9), rng.randint(0, 4), rng.randint(0, 9)) for _ in range(4)]
        side = rng.randint(1, 25)

        def total(line, field, pieces=pieces):
            return sum(count * piece[field] for count, piece in zip(line, pieces, strict=True))

        lines = itertools.product(*(range(most + 1) for _, most, _ in pieces))
        fitting = [list(line) for line in lines if total(line, 0) <= side]
        found = _native.best_line(pieces, side, _native.Limit(), 10**6)
        assert found in fitting
        assert total(found, 2) == max(total(line, 2) for line in fitting)


def test_a_dominated_item_can_take_the_place_of_its_better():
    swaps = 0
    for seed in range(200):
        solver = knapsacks.random_solver(seed, stacking=False)
        problem, admits = solver.problem, solver.bin_types[0].admits
        packable = knapsacks.packable(problem)
        for counts, small in itertools.product(packable, range(len(problem.items))):
            for large, _ in counts:
                spare = dict(counts).get(small, 0) < problem.demand[small]
                if (
                    spare
                    and admits[small]
                    and dominates(problem.items[large], problem.items[small])
                ):
                    swaps += large != small
                    assert exchanged(counts, large, small) in packable, seed
    assert swaps > 50


def test_the_pool_drops_dominated_cuts():
    pool = CutPool()
    assert pool.add(((0, 2), (1, 1)))
    assert not pool.add(((0, 3), (1, 1), (2, 1)))
    assert pool.add(((0, 2),))
    assert pool.cuts == [((0, 2),)]
