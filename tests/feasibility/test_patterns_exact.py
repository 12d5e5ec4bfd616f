"""ONEBIN and the guillotine searches, each alone, against the brute force."""

import random
from collections import Counter
from itertools import permutations
from math import prod

import pytest

from feasibility import _native
from feasibility._native import Verdict
from tests.reference import makers, onebin

GUILLOTINE = ("trees", "blocks", "guillotine_relations")
SEARCHES = {"robot": ("corners",), "guillotine": GUILLOTINE}
NOT_FOR_ROBOTS = [
    (2, 3, 3),
    (3, 2, 3),
    (2, 4, 2),
    (3, 5, 1),
    (1, 5, 2),
    (2, 1, 5),
    (1, 2, 4),
    (5, 1, 1),
]
NOT_FOR_CUTS = [(2, 1, 1), (1, 2, 1), (1, 1, 2)]


def ask(search, pattern, bin_size, boxes, on_floor=(), work=10**7):
    """Equal boxes go in as one kind. A packing is checked before its verdict is returned."""
    members = {}
    for index, box in enumerate(boxes):
        members.setdefault((tuple(box), index in on_floor), []).append(index)
    kinds = [(box, len(indices), floor) for (box, floor), indices in members.items()]
    verdict, rows = _native.settle(
        bin_size, kinds, _native.Pattern[pattern], search, _native.Limit(), work
    )
    if verdict == Verdict.fits:
        waiting = list(members.values())
        places = {waiting[kind].pop(): (tuple(low), tuple(size)) for kind, low, size in rows}
        packing = [places[index] for index in range(len(boxes))]
        assert onebin.is_packing(bin_size, boxes, packing, pattern)
        assert all(places[index][0][-1] == 0 for index in on_floor)
    return verdict


@pytest.mark.parametrize(
    ("dimensions", "longest", "cases"), [(2, 6, 500), (3, 4, 500), (4, 3, 150)]
)
@pytest.mark.parametrize("pattern", SEARCHES)
def test_each_search_agrees_with_the_brute_force(pattern, dimensions, longest, cases):
    rng = random.Random(f"{pattern} {dimensions}")
    seen = Counter()
    for _ in range(cases):
        bin_size, boxes = makers.random_boxes(rng, dimensions, longest=longest)
        on_floor = [index for index in range(len(boxes)) if rng.random() < 0.1]
        fits = onebin.pack(bin_size, boxes, pattern, on_floor) is not None
        seen[fits] += 1
        for search in SEARCHES[pattern]:
            verdict = ask(search, pattern, bin_size, boxes, on_floor)
            assert verdict == (Verdict.fits if fits else Verdict.refuted), (search, bin_size, boxes)
    assert min(seen[True], seen[False]) > cases / 20


def test_the_guillotine_searches_agree_beyond_the_brute_force():
    rng = random.Random(1)
    seen = Counter()
    while seen.total() < 40:
        sizes = [tuple(rng.randint(20, 70) for _ in range(3)) for _ in range(8)]
        if not 0.5e6 < sum(map(prod, sizes)) < 0.7e6:
            continue
        boxes = [sorted(set(permutations(s))) if rng.random() < 0.2 else [s] for s in sizes]
        (verdict,) = {
            ask(search, "guillotine", (100, 100, 100), boxes, work=10**8) for search in GUILLOTINE
        }
        seen[verdict] += 1
    assert set(seen) == {Verdict.fits, Verdict.refuted}


@pytest.mark.parametrize("unit", [1, 2 * 10**8])
def test_the_sets_that_tell_the_patterns_apart(unit):
    def scaled(side, sizes):
        return (side * unit,) * 3, [[tuple(unit * s for s in size)] for size in sizes]

    assert ask("corners", "robot", *scaled(5, NOT_FOR_ROBOTS)) == Verdict.refuted
    assert ask("corners", "general", *scaled(5, NOT_FOR_ROBOTS)) == Verdict.unknown
    assert ask("corners", "robot", *scaled(2, NOT_FOR_CUTS)) == Verdict.fits
    for search in GUILLOTINE:
        assert ask(search, "guillotine", *scaled(2, NOT_FOR_CUTS)) == Verdict.refuted


@pytest.mark.parametrize("search", ["corners", *GUILLOTINE])
def test_too_little_work_is_never_a_refutation(search):
    sizes = [(5, 5, 4), (5, 5, 6), (5, 3, 10), (5, 2, 10), (4, 5, 10), (6, 5, 3), (6, 5, 7)]
    boxes = [[size] for size in sizes]
    verdicts = {ask(search, "guillotine", (10, 10, 10), boxes, work=int(1.3**k)) for k in range(60)}
    assert verdicts == {Verdict.unknown, Verdict.fits}
