"""The types of the model's fields, each with its check."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import Annotated, Any

from pydantic_core import CoreSchema, core_schema

from instances import decimals
from instances.decimals import Number
from instances.limits import MAX_NUMBER, MAX_PRICE, MAX_UNITS


@dataclass(frozen=True, eq=False)
class Check:
    """`convert` returns the value to keep or raises `ValueError`.

    What `plain` accepts is right as it stands, and costs no call into Python.
    """

    convert: Callable[[Any], Any]
    json_schema: dict[str, Any]
    plain: CoreSchema | None = None


def _ranged(maximum: int, *, positive: bool = False, whole: bool = False) -> Check:
    def convert(value: Any) -> Number:
        is_decimal = type(value) is float and 0 < value < maximum and not value.is_integer()
        number: Number = value if is_decimal and decimals.is_short(value) else decimals.parse(value)
        if 0 < number <= maximum and not whole:
            return number
        if number < 0 or (positive and number == 0):
            raise ValueError("must be above 0" if positive else "must not be negative")
        if number > maximum:
            raise ValueError(f"must be at most {maximum:,}")
        if whole and not isinstance(number, int):
            raise ValueError("must be a whole number")
        return number

    lowest = "exclusiveMinimum" if positive else "minimum"
    json_schema = {"type": "integer" if whole else "number", lowest: 0, "maximum": maximum}
    plain = core_schema.int_schema(strict=True, ge=int(positive), le=maximum)
    return Check(convert, json_schema, plain)


def _label(value: Any) -> str | int:
    # A data frame holds whole numbers as floats once their column has an empty cell.
    is_whole_float = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    if is_whole_float or (isinstance(value, Integral) and not isinstance(value, bool)):
        return int(value)
    if not isinstance(value, str) or not value:
        raise ValueError("must be a text that is not empty, or a whole number")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("must be valid Unicode") from None
    return str(value)


Label = Annotated[
    str | int,
    Check(
        _label,
        {"type": ["string", "integer"], "minLength": 1},
        core_schema.str_schema(strict=True, min_length=1),
    ),
]
Side = Annotated[Number, _ranged(MAX_NUMBER, positive=True)]
Amount = Annotated[Number, _ranged(MAX_NUMBER)]
Price = Annotated[Number, _ranged(MAX_PRICE)]
Share = Annotated[Number, _ranged(1)]
Count = Annotated[int, _ranged(MAX_UNITS, whole=True)]
Positive = Annotated[int, _ranged(MAX_UNITS, positive=True, whole=True)]
