import json
import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import pytest

from instances import decimals
from instances.errors import InputWarning


def test_six_places_survive_at_any_size():
    generator = random.Random(0)
    for _ in range(2000):
        count = generator.randrange(10 ** generator.randint(1, 30)) * generator.choice((1, -1))
        number = pickle.loads(pickle.dumps(decimals.from_scaled(count)))
        written = json.loads(decimals.to_json([number]), parse_float=Fraction)[0]
        assert written == decimals.exact(number) == Fraction(count, 10**6)
        assert decimals.to_millionths(decimals.parse(number)) == count


@pytest.mark.parametrize(
    ("value", "number"),
    [(0.1 + 0.2, 0.3), ("8.0", 8), (8.0, 8), (Decimal("1.50"), 1.5), (Fraction(1, 4), 0.25)],
)
def test_noise_goes_without_a_warning(value, number):
    with warnings.catch_warnings(action="error"):
        assert repr(decimals.parse(value)) == repr(number)


@pytest.mark.parametrize(("value", "number"), [(1.0000005, 1), (1.0000015, 1.000002)])
def test_further_digits_round_half_to_even_with_a_warning(value, number):
    with pytest.warns(InputWarning, match="rounded"):
        assert decimals.parse(value) == number


@pytest.mark.parametrize("value", ["1e999999999", "nan", "x", True, [1], "0." + "1" * 1000])
def test_what_is_no_number_is_refused(value):
    with pytest.raises(ValueError, match=r"number|too"):
        decimals.parse(value)


def test_text_has_no_exponent():
    assert decimals.to_json({"a": (1e-6, None, True)}) == '{"a": [0.000001, null, true]}'
