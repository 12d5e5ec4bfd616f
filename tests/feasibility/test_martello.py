import random
from dataclasses import replace
from itertools import product
from math import prod

from feasibility.martello import l0, l1, l2
from instances.model import Bin, Instance, Item
from instances.problem import scale
from tests.reference import makers, whole


def problem_of(sizes, bin_size, quantity=1, rotation="fixed"):
    items = [Item(str(k), *s, quantity=quantity, rotation=rotation) for k, s in enumerate(sizes)]
    return scale(Instance([Bin("bin", *bin_size)], items))


def printed_l2(sizes, side, least):
    """Formula (11) for a cube of an even side, at every p and q."""
    best = least
    for shift, p, q in product(range(3), range(1, side // 2 + 1), range(1, side // 2 + 1)):
        total = 0
        for size in sizes:
            w, h, d = size[shift:] + size[:shift]
            if w > side - p and h > side - q:
                total += side * side * d
            elif w >= p and h >= q:
                total += prod(size)
        best = max(best, -(-total // side**3))
    return best


def test_the_examples_of_section_3():
    large = problem_of([(51, 51, 51), (51, 52, 53)], (100, 100, 100), quantity=8)
    assert (l0(large), l1(large), l2(large)) == (3, 16, 16)
    halves = problem_of([(5, 5, 5)], (10, 10, 10), quantity=16)
    assert (l0(halves), l1(halves), l2(halves)) == (2, 0, 2)


def test_l1_counts_what_fits_behind_the_deep_boxes():
    problem = problem_of([(6, 6, 7), (6, 7, 4), (7, 6, 4), (7, 7, 4)], (10, 10, 10))
    assert l1(problem) == 3


def test_l2_is_the_printed_formula():
    rng = random.Random(1)
    gains = 0
    for _ in range(100):
        sizes = [(1, 1, 1), *(tuple(rng.randint(2, 10) for _ in range(3)) for _ in range(20))]
        problem = problem_of(sizes, (10, 10, 10))
        assert l2(problem) == printed_l2(sizes, 10, l1(problem))
        gains += l2(problem) > max(l0(problem), l1(problem))
    assert gains


def test_no_bound_passes_the_optimum():
    rng = random.Random(2)
    for _ in range(150):
        drawn = makers.random_instance(
            rng, objective="min_cost", pattern="general", stacking=False, shipping=False
        )
        instance = replace(drawn, bins=[replace(drawn.bins[-1], cost=1, available=None)])
        problem, optimum = scale(instance), whole.optimum(instance)
        assert max(l0(problem), l1(problem)) <= l2(problem) <= (optimum or 6), instance


def test_a_box_that_may_turn_counts_with_its_least_sides():
    assert l2(problem_of([(6, 6, 5)], (10, 10, 9), quantity=2)) == 2
    assert l2(problem_of([(6, 6, 5)], (10, 10, 9), quantity=2, rotation="any")) == 1


def test_the_largest_sides_and_quantities_do_not_overflow():
    side = 10**9
    problem = problem_of([(side - 1, side, side - 2)], (side,) * 3, quantity=10**8)
    assert l0(problem) == l1(problem) == l2(problem) == 10**8
