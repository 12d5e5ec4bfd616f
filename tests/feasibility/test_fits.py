import pickle
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from feasibility.fits import Fit, fits
from instances.errors import InputError
from tests.reference import onebin
from tests.reference.makers import PATTERNS, cut_up

NOT_ROBOT = (5, 5, 5), [
    (2, 3, 3), (3, 2, 3), (2, 4, 2), (3, 5, 1), (1, 5, 2), (2, 1, 5), (1, 2, 4), (5, 1, 1),
]  # fmt: skip
NOT_GUILLOTINE = (2, 2, 2), [(2, 1, 1), (1, 2, 1), (1, 1, 2)]
PINWHEEL = (3, 3), [(2, 1), (1, 2), (2, 1), (1, 2), (1, 1)]


def status(bin_size, boxes, pattern="general", oracle="auto"):
    answer = fits(bin_size, boxes, pattern=pattern, oracle=oracle, time_limit=None)
    if answer:
        packing = list(zip(answer.positions, boxes, strict=True))
        assert onebin.is_packing(bin_size, [[box] for box in boxes], packing, pattern)
    else:
        assert answer.positions is None
    return answer.status


@pytest.mark.parametrize(("case", "packable"), [(NOT_ROBOT, 1), (NOT_GUILLOTINE, 2)])
def test_the_patterns_differ(case, packable):
    expected = ["feasible"] * packable + ["infeasible"] * (3 - packable)
    assert [status(*case, pattern) for pattern in PATTERNS] == expected


def test_a_verdict_carries_only_where_it_holds():
    assert status(*NOT_ROBOT, "general", "corners") == "unknown"
    assert status(*NOT_ROBOT, "robot", "relations") == "unknown"
    assert status(*NOT_ROBOT, "guillotine", "robot_relations") == "infeasible"
    assert status(*NOT_GUILLOTINE, "robot", "trees") == "unknown"


@pytest.mark.parametrize("oracle", ["relations", "learning", "classes", "sweep", "milp"])
def test_a_named_search_finds_the_pinwheel(oracle):
    assert status(*PINWHEEL, oracle=oracle) == "feasible"


@pytest.mark.parametrize("dimensions", [1, 2, 5, 9])
def test_any_number_of_dimensions(dimensions):
    room = (999_999_937,) * dimensions
    boxes = cut_up(random.Random(dimensions), room, 7)
    for pattern in PATTERNS:
        assert status(room, boxes, pattern) == "feasible"
        assert status(room, [*boxes, (1,) * dimensions], pattern) == "infeasible"


def test_decimals_are_exact():
    boxes = [(0.1, 1), (Decimal("0.1"), 1), (Fraction(1, 10), 1)]
    assert sorted(fits((0.3, 1), boxes).positions) == [(0, 0), (0.1, 0), (0.2, 0)]
    assert fits((0.299999, 1), boxes).status == "infeasible"


def test_trivial_questions():
    assert fits((1, 1), []) == Fit("feasible", ())
    assert fits((1, 1), [(2, 1)]) == Fit("infeasible")
    assert len(set(fits((30, 30, 30), [(2, 2, 2)] * 3375).positions)) == 3375


def test_the_result_is_frozen_and_picklable():
    answer = fits(*PINWHEEL)
    assert pickle.loads(pickle.dumps(answer)) == answer
    with pytest.raises(AttributeError):
        answer.status = "unknown"


def test_no_time_gives_unknown():
    boxes = [(k, k) for k in range(1, 25)]
    assert fits((70, 71), boxes, time_limit=0).status == "unknown"


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"bin": 5}, "bin:"),
        ({"bin": ()}, "bin:"),
        ({"bin": (1, float("nan"))}, r"bin\[1\]"),
        ({"bin": (10**10, 1), "boxes": [(10**10 - 1, 1), (1, 1)]}, r"bin\[0\]"),
        ({"boxes": [(1, 1), (1,)]}, r"boxes\[1\]"),
        ({"boxes": (1, 1)}, r"boxes\[0\]"),
        ({"boxes": [(1, 0)]}, r"boxes\[0\]\[1\]"),
        ({"boxes": [(None, 1)]}, r"boxes\[0\]\[0\]"),
        ({"pattern": "cut"}, "pattern"),
        ({"oracle": "delphi"}, "oracle"),
        ({"oracle": "milp", "pattern": "robot"}, "oracle"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": "1"}, "time_limit"),
    ],
)
def test_bad_input_names_its_field(arguments, field):
    with pytest.raises(InputError, match=field):
        fits(**{"bin": (2, 2), "boxes": [(1, 1)], **arguments})
