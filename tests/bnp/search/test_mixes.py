import itertools
import random

import pytest

from bnp.search.mixes import Need, cheapest_mix


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))


def random_question(rng):
    types = rng.randint(1, 4)
    costs = [rng.randint(0, 12) for _ in range(types)]
    ranges = [(low := rng.choice((0, 0, 1)), low + rng.randint(0, 5)) for _ in range(types)]
    needs = [
        Need(rng.randint(-2, 40), [rng.randint(0, 12) for _ in range(types)])
        for _ in range(rng.randint(0, 3))
    ]
    return costs, ranges, needs, rng.randint(1, 80)


def brute_force(costs, ranges, needs, below):
    mixes = itertools.product(*(range(low, high + 1) for low, high in ranges))
    enough = (mix for mix in mixes if all(dot(mix, n.supplies) >= n.amount for n in needs))
    return min([below, *(dot(mix, costs) for mix in enough)])


def test_the_cheapest_mix_matches_a_brute_force():
    rng = random.Random(0)
    for _ in range(1500):
        question = random_question(rng)
        bound, mix = cheapest_mix(*question)
        assert bound == brute_force(*question)
        assert dot(mix, question[0]) == bound if mix else bound == question[3]


@pytest.mark.parametrize("nodes", [0, 3])
def test_a_search_that_is_cut_short_still_bounds(monkeypatch, nodes):
    monkeypatch.setattr("bnp.search.mixes.MOST_NODES", nodes)
    rng = random.Random(1)
    for _ in range(700):
        question = random_question(rng)
        assert cheapest_mix(*question).bound <= brute_force(*question)


def test_numbers_beyond_floats_stay_exact():
    huge = 10**30
    assert cheapest_mix([7], [(0, 9)], [Need(3 * huge + 1, [huge])], 100).bound == 28
