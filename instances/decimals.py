"""Exact decimals, held as plain `int` and `float` so that callers can compute with them.

A float stands for the decimal that it prints as: 0.1 is one tenth.
"""

import json
import warnings
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, Self

from instances.errors import InputWarning

Number = int | float
PLACES = 6
MILLION: int = 10**PLACES
_FLOAT_EXACT_BELOW = 10**15
_MAX_DIGITS = 400
_SIGNAL_TO_NOISE = 10**14


class LongDecimal(float):
    """A decimal with more digits than a float holds. It keeps them all for printing."""

    text: str

    def __new__(cls, text: str) -> Self:
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __repr__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self.text,)


def exact(number: Number) -> Fraction:
    return Fraction(number) if isinstance(number, int) else Fraction(Decimal(repr(number)))


def to_millionths(number: Number) -> int:
    """A number of at most six places as a whole count of millionths."""
    if isinstance(number, int):
        return number * MILLION
    if abs(number) * MILLION < _FLOAT_EXACT_BELOW:
        return round(number * MILLION)
    return round(exact(number) * MILLION)


def from_scaled(count: int, places: int = PLACES) -> Number:
    """The number `count` / 10**`places`, with no digit lost."""
    scale: int = 10**places
    whole, rest = divmod(abs(count), scale)
    if not rest:
        return count // scale
    if abs(count) < _FLOAT_EXACT_BELOW:
        return count / scale
    text = f"{'-' * (count < 0)}{whole}.{rest:0{places}d}".rstrip("0")
    return float(text) if repr(float(text)) == text else LongDecimal(text)


def is_short(number: float) -> bool:
    """Whether a float is a decimal of at most six places, as it stands."""
    return -1e9 < number < 1e9 and round(number * 1e6) / 1e6 == number


def parse(value: Any, places: int = PLACES) -> Number:
    """Any real number or its text, rounded half to even, with a warning unless it is noise."""
    if type(value) is int:
        return value
    if type(value) is float and is_short(value):
        return int(value) if value.is_integer() else value
    fraction = value if isinstance(value, Fraction) else read_fraction(value)
    number, changed = rounded(fraction, places)
    if changed:
        warnings.warn(f"{value} is rounded to {to_text(number)}", InputWarning, stacklevel=2)
    return number


def rounded(fraction: Fraction, places: int = PLACES) -> tuple[Number, bool]:
    """Half to even, and whether that changed more than a float's noise."""
    return quotient(fraction.numerator, fraction.denominator, places)


def quotient(above: int, below: int, places: int = PLACES) -> tuple[Number, bool]:
    """`rounded` without the cost of a `Fraction`. `below` is positive."""
    scaled = above * 10**places
    count, rest = divmod(scaled, below)
    if not rest:
        return from_scaled(count, places), False
    count += 2 * rest + count % 2 > below
    changed = min(rest, below - rest) * _SIGNAL_TO_NOISE > max(abs(scaled), MILLION * below)
    return from_scaled(count, places), changed


def read_fraction(value: Any) -> Fraction:
    if not isinstance(value, str | Real | Decimal):
        raise ValueError("must be a number")
    text = str(value)
    if len(text) > _MAX_DIGITS:
        raise ValueError("has too many digits")
    try:
        decimal = Decimal(text)
    except ArithmeticError:
        raise ValueError("must be a number") from None
    if not decimal.is_finite():
        raise ValueError("must be a finite number")
    # Expanding an exponent such as 1e999999999 would take minutes.
    if decimal and decimal.adjusted() > 60:
        raise ValueError("is too large")
    return Fraction(decimal) if decimal and decimal.adjusted() > -60 else Fraction(0)


def to_text(number: Number) -> str:
    """Every digit, and no exponent."""
    text = repr(number)
    return format(Decimal(text), "f") if "e" in text else text


class Written(str):
    """JSON that `to_json` copies as it is."""


def to_json(document: Any) -> str:
    """One line of JSON with exact decimals, which `json.dumps` would cut to 17 digits."""
    return _WRITERS.get(type(document), _other)(document)


def _object(document: dict[str, Any]) -> str:
    writer = _WRITERS.get
    pairs = [f"{_quote(key)}: {writer(type(v), _other)(v)}" for key, v in document.items()]
    return "{" + ", ".join(pairs) + "}"


def _array(document: Sequence[Any]) -> str:
    return "[" + ", ".join([_WRITERS.get(type(v), _other)(v) for v in document]) + "]"


def _other(document: Any) -> str:
    for kind in (float, dict, list, tuple):
        if isinstance(document, kind):
            return _WRITERS[kind](document)
    return json.dumps(document)


_quote = json.encoder.encode_basestring_ascii
_WRITERS: dict[type, Callable[[Any], str]] = {
    int: str,
    Written: str,
    str: _quote,
    float: to_text,
    dict: _object,
    list: _array,
    tuple: _array,
}
