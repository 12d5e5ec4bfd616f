"""Each search, behind the reductions, against references that share no code with it."""

import random
from collections import Counter
from functools import cache
from itertools import count, islice, permutations
from math import prod

import pytest

from feasibility import _native
from feasibility._native import Verdict
from feasibility.milp import pack_by_milp
from tests.reference import onebin
from tests.reference.makers import PATTERNS, random_boxes

SEARCHES = ["auto", *_native.search_names()]
COMPLETE = {
    "general": {"auto", "relations", "learning", "turns", "largest"},
    "robot": {"auto", "robot_relations"},
    "guillotine": {"auto", "trees"},
}


def ask(bin_size, boxes, search="auto", pattern="general", on_floor=(), work=10**7):
    """The verdict. A packing is checked on the way."""
    keys = [(tuple(sizes), index in on_floor) for index, sizes in enumerate(boxes)]
    kinds = sorted(Counter(keys).items(), key=lambda kind: -prod(kind[0][0][0]))
    rows = [(sizes, copies, floor) for (sizes, floor), copies in kinds]
    verdict, placed = _native.settle(
        bin_size, rows, _native.Pattern[pattern], search, _native.Limit(), work
    )
    if verdict == Verdict.fits:
        assert Counter(kinds[kind][0] for kind, _, _ in placed) == Counter(keys)
        packing = [(corner, size) for _, corner, size in placed]
        assert onebin.is_packing(bin_size, [rows[row[0]][0] for row in placed], packing, pattern)
        assert not any(rows[kind][2] and corner[-1] for kind, corner, _ in placed)
    return verdict


def tight_boxes(rng, dimensions, most, longest, turning):
    """Boxes of few kinds or many that fill most of the bin, too small for the reductions."""
    bin_size = tuple(rng.randint(longest * 2 // 3, longest) for _ in range(dimensions))
    while True:
        kinds = [
            tuple(rng.randint(max(1, side // 6), side * 3 // 4) for side in bin_size)
            for _ in range(rng.choice((2, 3, 4, 20)))
        ]
        sizes = rng.choices(kinds, k=rng.randint(most - 3, most))
        if 1 - 0.13 * dimensions <= sum(map(prod, sizes)) / prod(bin_size) <= 1:
            turned = {size for size in kinds if rng.random() < turning}
            return bin_size, [sorted(set(permutations(s))) if s in turned else [s] for s in sizes]


@cache
def tiny_cases(dimensions):
    rng = random.Random(dimensions)
    cases = []
    for _ in range(400):
        bin_size, boxes = random_boxes(
            rng, dimensions, most=6, longest={2: 6, 3: 4, 4: 3}[dimensions]
        )
        floored = rng.random() < 0.2
        cases.append((bin_size, boxes, [k for k in range(len(boxes)) if floored and k % 2]))
    return cases


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("dimensions", [2, 3, 4])
def test_every_search_agrees_with_brute_force(dimensions, pattern):
    seen = Counter()
    for bin_size, boxes, on_floor in tiny_cases(dimensions):
        packable = onebin.pack(bin_size, boxes, pattern, on_floor) is not None
        truth = Verdict.fits if packable else Verdict.refuted
        seen[truth] += 1
        for search in SEARCHES:
            work = 10**7 if search in COMPLETE[pattern] else 20_000
            verdict = ask(bin_size, boxes, search, pattern, on_floor, work)
            allowed = [truth] if search in COMPLETE[pattern] else [truth, Verdict.unknown]
            assert verdict in allowed, (search, bin_size, boxes, on_floor)
    assert min(seen[Verdict.fits], seen[Verdict.refuted]) > 25


@pytest.mark.parametrize(
    ("dimensions", "most", "longest", "turning"),
    [
        (2, 10, 16, 0),
        (2, 8, 14, 0.5),
        (2, 9, 400, 0),
        (3, 10, 12, 0),
        (3, 7, 12, 0.5),
        (4, 10, 9, 0),
    ],
)
def test_searches_agree_on_tight_cases(dimensions, most, longest, turning):
    rng = random.Random(most * longest)
    searches = ["auto", "relations", "learning", "turns", "largest", "classes"]
    searches += ["sweep"] if dimensions == 2 else []
    decided = Counter()
    cases = (tight_boxes(rng, dimensions, most, longest, turning) for _ in count())
    for bin_size, boxes in islice((c for c in cases if ask(*c, "bounds") == Verdict.unknown), 60):
        verdicts = {search: ask(bin_size, boxes, search, work=3 * 10**5) for search in searches}
        assert not {Verdict.fits, Verdict.refuted} <= set(verdicts.values()), (bin_size, boxes)
        decided.update(verdicts.items())
    for search in searches:
        assert decided[search, Verdict.unknown] < (40 if search == "classes" else 30), search
        assert decided[search, Verdict.fits]
        assert decided[search, Verdict.refuted]


def test_made_to_measure_scales_refute_more_and_never_wrongly():
    rng = random.Random(3)
    gained = 0
    for case in range(400):
        bin_size, boxes = tight_boxes(rng, 2 + case % 2, 9, 20, 0)
        if ask(bin_size, boxes, "bounds") == Verdict.unknown:
            refuted = ask(bin_size, boxes, "bars", work=50_000) == Verdict.refuted
            assert not refuted or ask(bin_size, boxes, "learning") == Verdict.refuted
            gained += refuted
    assert gained


def test_robot_searches_agree_on_tight_cases():
    rng = random.Random(5)
    for _ in range(150):
        bin_size, boxes = tight_boxes(rng, 3, 7, 9, 0.2)
        verdicts = {
            ask(bin_size, boxes, search, "robot") for search in ("corners", *COMPLETE["robot"])
        }
        assert len(verdicts - {Verdict.unknown}) == 1, (bin_size, boxes)


@pytest.mark.parametrize("dimensions", [2, 3, 4])
def test_cp_sat_and_the_milp_agree(dimensions):
    from tests.reference import cpsat

    rng = random.Random(dimensions)
    seen = set()
    for case in range(30):
        bin_size, boxes = tight_boxes(rng, dimensions, 6, 12, 0.4 * (case % 2))
        verdict = ask(bin_size, boxes)
        seen.add(verdict)
        assert verdict == (Verdict.fits if cpsat.pack(bin_size, boxes) else Verdict.refuted)
        if case % 2 == 0:
            sizes = [size for (size,) in boxes]
            second, corners = pack_by_milp(bin_size, sizes, 1e9)
            assert second == verdict
            packing = list(zip(corners, sizes, strict=False))
            assert second == Verdict.refuted or onebin.is_packing(bin_size, boxes, packing)
    assert seen == {Verdict.fits, Verdict.refuted}


def test_a_search_that_runs_out_of_work_never_refutes():
    rng = random.Random(1)
    cases = (tight_boxes(rng, 2 + case % 2, 9, 14, 0.3) for case in range(80))
    packable = [case for case in cases if ask(*case) == Verdict.fits]
    assert len(packable) > 10
    for bin_size, boxes in packable:
        for search in SEARCHES:
            for work in (0, 30, 200, 1000, 5000):
                assert ask(bin_size, boxes, search, work=work) != Verdict.refuted


def test_the_unit_of_length_does_not_matter():
    rng = random.Random(2)
    for case in range(60):
        bin_size, boxes = tight_boxes(rng, 2 + case % 3, 7, 10, 0.3)
        huge_bin = tuple(side * 99_999_989 + 5 for side in bin_size)
        huge = [[tuple(side * 99_999_989 for side in size) for size in sizes] for sizes in boxes]
        verdict = ask(bin_size, boxes)
        for search in (
            "auto",
            "bounds",
            "bars",
            "relations",
            "learning",
            "turns",
            "sweep",
            "classes",
        ):
            assert ask(huge_bin, huge, search) in (verdict, Verdict.unknown)
        assert ask(huge_bin, huge) == verdict


@pytest.mark.parametrize(
    ("bin_size", "boxes"),
    [
        ((10, 10, 10), [[(6, 6, 4)]] * 3),  # L1: a stack of boxes wider than half
        ((10, 10, 10), [[(8, 8, 7)], *[[(3, 3, 4)]] * 2]),  # L2: the margin takes nothing
        ((10, 10, 10), [[(4, 4, 4)]] * 9),
        ((20, 20, 20), [sorted(set(permutations((7, 8, 9))))] * 9),
    ],
)
def test_the_bounds_alone_refute(bin_size, boxes):
    assert ask(bin_size, boxes, "bounds") == Verdict.refuted
