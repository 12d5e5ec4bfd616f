import random
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product
from operator import itemgetter
from pathlib import Path

import pytest

from feasibility.verify import geometry, guillotine, verify
from instances.errors import InputError
from instances.model import Bin, Instance, Item, Rules
from instances.solution import PackedBin, Placement, Solution
from tests.reference import onebin

KEYS = ("item", "x", "y", "z", "length", "width", "height")
TOWER = [("cube", 0, 0, 0, 2, 2, 2), ("cube", 0, 0, 2, 2, 2, 2), ("slab", 0, 0, 4, 4, 2, 1)]
BRIDGE = [TOWER[0], ("cube", 3, 0, 0, 2, 2, 2), ("slab", 0, 0, 2, 4, 2, 1)]


def faults(rows=TOWER, *, cube=(), slab=(), box=(), rules=(), objective=None, **plan):
    """Two cubes and a slab in one box, with the given changes to the instance and the plan."""
    items = [
        Item("cube", 2, 2, 2, **{"quantity": 2, "weight": 0.1, **dict(cube)}),
        Item("slab", 4, 2, 1, **{"weight": 0.1, **dict(slab)}),
    ]
    bins = [Bin("box", 5, 4, 6, **dict(box)), Bin("crate", 9, 9, 9)]
    if objective == "min_height":
        bins.pop()
    instance = Instance(bins, items, Rules(**dict(rules)), objective=objective)
    claims = {"status": "feasible", "bins": [packed(rows)], **plan.pop("claims", {})}
    return verify(instance, claims | plan)


def packed(rows, label="box", count=1):
    placements = [dict(zip(KEYS, row, strict=True)) for row in rows]
    return {"bin": label, "count": count, "placements": placements}


def slab_at(*numbers):
    return [*TOWER[:2], ("slab", *numbers)]


def left_out(label):
    return [{"item": label, "quantity": 1}]


VALID = [
    {},
    {"box": {"max_weight": 0.3, "max_items": 3, "available": 1}},
    {"rules": {"min_support": 0.5, "min_supporters": 1, "pattern": "robot"}},
    {"cube": {"max_load": 0.2, "max_pressure": 0.05, "group": "g"}, "slab": {"stackable": False}},
    {"rows": BRIDGE, "cube": {"max_load": 0.066667, "max_pressure": 0.016667, "floor_only": True}},
    {"rows": slab_at(0, 0, 5, 4, 2, 1), "rules": {"pattern": "robot"}},
    {"rows": TOWER[::-1], "rules": {"pattern": "guillotine"}},
    {"rows": slab_at(0.9999999999, 0, 4, 4, 2, 1)},
    {"rows": slab_at(0, 0, 4, 2, 4, 1), "slab": {"rotation": "upright"}},
    {"slab": {"tags": ["a", "b"]}, "rules": {"apart": [("a", "b"), ("a", "a")]}},
    {"objective": "min_height", "claims": {"status": "optimal", "objective": 5, "bound": 5}},
    {"objective": "max_value", "slab": {"value": 0.1}, "claims": {"objective": 16.1, "bound": 17}},
    {"rows": TOWER[:2], "unpacked": left_out("slab"), "objective_type": "max_value"},
    {"rules": {"min_support": 0.5}, "claims": {"rules": {"min_support": 0.9}}},
]

FAULTY = [
    ({"rows": slab_at(1.0000000001, 0, 4, 4, 2, 1)}, "x runs from 1.0000000001 to 5.0000000001"),
    ({"rows": slab_at(0, -1, 4, 4, 2, 1)}, "bin 1: slab (placement 3) sticks out: y runs from -1"),
    ({"rows": slab_at(1, 1, 0, 4, 2, 1)}, "and slab (placement 3) overlap by 1 x 1 x 1"),
    ({"rows": slab_at(0, 0, 5, 4, 2, 1)}, "slab (placement 3) floats"),
    ({"rows": slab_at(4, 0, 4, -4, 2, 1)}, "placed as -4 x 2 x 1"),
    ({"rows": slab_at(0, 0, 4, 2, 4, 1), "slab": {"rotation": "fixed"}}, "with rotation fixed"),
    ({"rows": slab_at(0, 0, 4, 4, 1, 2), "slab": {"rotation": ["lwh", "whl"]}}, "orientation"),
    ({"rows": [*BRIDGE[::2], BRIDGE[1]]}, "is listed before cube (placement 3)"),
    ({"rows": [*TOWER, ("ghost", 3, 3, 0, 1, 1, 1)]}, "no item 'ghost'"),
    ({"bins": [packed(TOWER, "sack")]}, "no bin type 'sack'"),
    ({"box": {"max_weight": 0.299999}}, "overweight: 0.3,"),
    ({"box": {"max_items": 2}}, "too many items: 3"),
    ({"box": {"available": 0}}, "more bins are used than are available: 1 of 0"),
    ({"slab": {"bins": ["crate"]}}, "slab may not go in bin type box"),
    ({"slab": {"floor_only": True}}, "not on the floor"),
    ({"cube": {"tags": ["a"]}, "rules": {"apart": [("a", "a")]}}, "must be apart"),
    ({"rules": {"min_support": 0.500001}}, "too little support: 0.5 of its base"),
    ({"claims": {"rules": {"min_support": 0.6}}}, "too little support"),
    ({"rules": {"min_supporters": 2}, "rows": [*BRIDGE[:2], ("slab", 0, 0, 2, 2, 4, 1)]}, "few"),
    ({"rows": BRIDGE[::-1], "cube": {"max_load": 0}, "rules": {"pattern": "robot"}}, "robot"),
    ({"rows": [*BRIDGE[:2], ("slab", 0, 0, 2, 2, 4, 1)], "cube": {"stackable": False}}, "stackab"),
    ({"cube": {"max_load": 0.199999}}, "cube (placement 1) bears more than its max_load: 0.2,"),
    ({"cube": {"max_pressure": 0.049999}}, "max_pressure: 0.05,"),
    ({"rows": BRIDGE, "cube": {"max_load": 0.066666}}, "max_load: 0.0666666666667,"),
    ({"rows": BRIDGE, "cube": {"max_pressure": 0.016666}}, "(placement 2) bears more"),
    ({"rows": TOWER[:2]}, "slab: 0 accounted for, of 1"),
    ({"bins": [packed(TOWER, count=2)]}, "cube: 4 accounted for, of 2"),
    ({"rows": TOWER[:2], "unpacked": left_out("slab")}, "yet items are left unpacked"),
    ({"unpacked": left_out("ghost")}, "unpacked: the instance has no item 'ghost'"),
    ({"bins": [packed(TOWER[:1], count=2)], "cube": {"group": "g"}}, "split over bin 1 (2 of"),
    ({"rows": TOWER[:1], "unpacked": left_out("cube"), "cube": {"group": "g"}}, "the unpacked"),
    ({"bins": [packed(TOWER), packed([])], "objective": "max_value"}, "available: 2 of 1"),
    ({"bins": [packed(TOWER), packed([])], "objective": "min_height"}, "takes one bin"),
    ({"claims": {"objective": 0.9}}, "the objective is 1, but is reported as 0.9"),
    ({"bound": 1.1}, "wrong side"),
    ({"bound": 23, "objective": "max_value"}, "wrong side"),
    ({"status": "optimal", "bound": 0.5}, "optimal, yet"),
    ({"status": "optimal"}, "the bound missing"),
]


@pytest.mark.parametrize("change", VALID)
def test_a_plan_at_the_limit_is_valid(change):
    assert faults(**change) == []


@pytest.mark.parametrize(("change", "words"), FAULTY)
def test_a_fault_is_named(change, words):
    assert words in "\n".join(faults(**change))


def one_type(size, bin_size, rows, pattern="general"):
    item = Item(7, *size, quantity=len(rows))
    instance = Instance([Bin("b", *bin_size)], [item], Rules(pattern=pattern))
    bins = (PackedBin("b", 1, tuple(Placement("7", *row) for row in rows)),)
    return verify(instance, Solution(status="feasible", bins=bins))


def test_decimals_are_exact():
    def row_of(*xs):
        return one_type((0.1, 1, 1), (0.3, 1, 1), [(x, 0, 0, 0.1, 1, 1) for x in xs])

    assert row_of(0, 0.1, 0.2) == row_of(0, Fraction(1, 10), 0.2) == []
    assert "overlap by 0.00000000000000002 x" in row_of(0, 0.1, 0.3 - 0.1)[0]
    assert "not a finite number" in row_of(0, 0.1, float("nan"))[0]


def test_a_pinwheel_is_no_guillotine_packing_unless_its_arms_can_be_cut():
    arms = [(0, 0, 0, 2, 1, 1), (2, 0, 0, 1, 2, 1), (0, 1, 0, 1, 2, 1), (1, 2, 0, 2, 1, 1)]
    assert one_type((2, 1, 1), (3, 3, 1), arms) == []
    assert "not guillotine" in one_type((2, 1, 1), (3, 3, 1), arms, "guillotine")[0]
    cells = [(0, 0), (1, 0), (2, 0), (2, 1), (0, 1), (0, 2), (1, 2), (2, 2)]
    cubes = [(x, y, 0, 1, 1, 1) for x, y in cells]
    assert one_type((1, 1, 1), (3, 3, 1), cubes, "guillotine") == []


@pytest.mark.parametrize("pattern", ["general", "robot", "guillotine"])
def test_one_box_astray_among_thousands(pattern):
    rows = [(2 * x + z % 2, y, z, 2, 1, 1) for z, y, x in product(range(14), repeat=3)]
    assert one_type((2, 1, 1), (29, 14, 14), rows, pattern) == []
    rows[1000] = (rows[1000][0] + 1, *rows[1000][1:])
    found = one_type((2, 1, 1), (29, 14, 14), rows, pattern)
    assert "7 (placement 1001) and 7 (placement 1002) overlap by 1 x 1 x 1" in found[0]


def test_a_heap_in_one_place_gives_a_short_list():
    found = one_type((1, 1, 1), (1, 1, 1), [(0, 0, 0, 1, 1, 1)] * 20_000)
    assert len(found) == 101 and found[-1] == "bin 1: further faults are not listed"


def test_a_document_that_is_no_plan_is_bad_input():
    with pytest.raises(InputError, match="placements"):
        faults(bins=[{"bin": "box", "placements": [{"item": "cube"}]}])


def test_numpy_is_not_loaded():
    code = "import sys, feasibility.verify; sys.exit('numpy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0
    )


def rows_of_boxes(rng):
    """Layers of like boxes in rows, with now and then one moved, turned, lost or listed late."""
    placed = []
    for z in range(3):
        label, a, b = rng.choice([("p", 2, 1), ("p", 1, 2), ("q", 3, 2), ("q", 2, 3)])
        corners = list(product(range(0, 6, a), range(0, rng.choice((4, 6, 6, 6)), b)))
        corners.sort(key=itemgetter(rng.randrange(2)))
        placed += [[label, x, y, z, a, b, 1] for x, y in corners]
    for _ in range(rng.randint(0, 2)):
        start = rng.randrange(len(placed))
        part, key, change = placed[start : start + 3], rng.randint(1, 9), rng.choice((-1, 1))
        if key > 6:
            del placed[start : start + 3]
            placed += part * (key > 7)
        for row in part * (key <= 6):
            row[key] += change
    return placed


def test_checking_by_rows_finds_what_checking_box_by_box_does(monkeypatch):
    rng, cases = random.Random(0), []
    for _ in range(400):
        placed = rows_of_boxes(rng)
        rule = rng.choice([{}, {}, {"stackable": False}, {"floor_only": True}, {"max_load": 2}])
        items = [
            Item(label, *size, quantity=sum(row[0] == label for row in placed), weight=1, **more)
            for label, size, more in (("p", (2, 1, 1), {}), ("q", (3, 2, 1), rule))
        ]
        rules = Rules(
            pattern=rng.choice(("general", "robot", "guillotine")),
            min_support=rng.choice((0, 0.6, 1)),
            min_supporters=rng.choice((0, 0, 1, 2)),
        )
        instance = Instance([Bin("box", 6, 6, 3)], items, rules)
        cases.append((instance, {"status": "feasible", "bins": [packed(placed)]}))

    def single(scene):
        boxes = enumerate(zip(*scene._columns, strict=True))
        return [(x, y, z, x + a, y + b, z + c, n) for n, (x, y, z, a, b, c) in boxes]

    def findings(case):
        """Among boxes that overlap, what rests on what has no meaning."""
        found = sorted(verify(*case))
        return [fault for fault in found if "overlap" in fault] or found

    by_rows = list(map(findings, cases))
    monkeypatch.setattr("feasibility.verify.scene.Scene._rows", single)
    assert by_rows == list(map(findings, cases))
    assert 20 < by_rows.count([]) < 380


def spans(a, b):
    return [min(a[k + 3], b[k + 3]) - max(a[k], b[k]) for k in range(3)]


def scatter(rng, count, side, disjoint):
    boxes = []
    for _ in range(count):
        low = [rng.randrange(side) for _ in range(3)]
        box = (*low, *(c + rng.choice((1, 1, 2, 3, side // 2)) for c in low), len(boxes))
        if not disjoint or all(min(spans(box, other)) <= 0 for other in boxes):
            boxes.append(box)
    return boxes


@pytest.mark.parametrize("seed", range(6))
def test_the_fast_geometry_equals_trying_every_pair(seed):
    rng = random.Random(seed)
    boxes = scatter(rng, 120, 12, disjoint=False)
    found = sorted(sorted((a[6], b[6])) for a, b in geometry.overlaps(boxes))
    assert found == [[a[6], b[6]] for a, b in combinations(boxes, 2) if min(spans(a, b)) > 0]

    boxes = scatter(rng, 250, 8, disjoint=True)
    below = {box: [] for box in boxes if box[2]}
    for lower, upper in product(boxes, below):
        dx, dy, _ = spans(lower, upper)
        if lower[5] == upper[2] and dx > 0 and dy > 0:
            below[upper].append((lower[6], dx * dy))
    assert {box: sorted(supports) for box, supports in geometry.contacts(boxes, boxes)} == below

    boxes.sort(key=lambda box: sum(box[:3]))
    pairs = combinations(boxes, 2)
    blocked = {b for a, b in pairs if all(a[k + 3] > b[k] for k in range(3))}
    assert set(geometry.blocked(boxes)) == blocked


@pytest.mark.parametrize("deep", [1, 16])
def test_guillotine_verdicts_equal_the_reference(deep, monkeypatch):
    monkeypatch.setattr(guillotine, "_DEEP", deep)
    verdicts = set()
    for seed in range(200):
        boxes = scatter(random.Random(seed), 12, 4, disjoint=True)
        cuttable = onebin.is_guillotine([(box[:3], spans(box, box)) for box in boxes])
        assert cuttable == (not guillotine.knot(boxes))
        verdicts.add(cuttable)
    assert verdicts == {True, False}


def test_cuts_that_take_off_one_box_at_a_time():
    strips, length, width = [], 3, 3
    for number in range(4, 10_000, 2):
        strips.append((length, 0, 0, length + 1, width, 1, number))
        strips.append((0, width, 0, length + 1, width + 1, 1, number + 1))
        length, width = length + 1, width + 1
    arms = [(0, 0, 2, 1), (2, 0, 3, 2), (0, 1, 1, 3), (1, 2, 3, 3)]
    pinwheel = [(x, y, 0, right, back, 1, n) for n, (x, y, right, back) in enumerate(arms)]
    assert guillotine.knot(strips + pinwheel[:3]) == []
    assert sorted(guillotine.knot(strips + pinwheel)) == sorted(pinwheel)
