"""A plan's numbers as integers and fractions. A float is the decimal that it prints as."""

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from itertools import chain
from math import lcm
from operator import attrgetter
from typing import Any

from instances.solution import Placement

MILLION = 10**6
# Below this, a float's nearest count of millionths is the decimal that it prints as.
_SHORT = 1e9

# The lowest corner, the highest corner, and the place in the loading order.
Box = tuple[int, int, int, int, int, int, int]

_NUMBERS = [attrgetter(key) for key in ("x", "y", "z", "length", "width", "height")]


def fraction(number: float) -> int | Fraction:
    """Raises ValueError for NaN and infinity."""
    return number if type(number) is int else Fraction(str(number))


def millionths(number: float) -> int:
    """For the instance's numbers, which have at most six places."""
    if type(number) is int or abs(number) < _SHORT:
        return round(number * MILLION)
    return round(fraction(number) * MILLION)


def show(number: int | Fraction, unit: int = 1) -> str:
    """`number` / `unit` with every digit if it is a decimal, and else with twelve."""
    value = Fraction(number, unit)
    context = Context(prec=12 if 10**60 % value.denominator else 120)
    return format(context.divide(value.numerator, value.denominator), "f")


def whole_columns(placements: Sequence[Placement]) -> tuple[list[list[int]], int]:
    """Every x, y, z, length, width and height in whole steps, and the steps in one unit."""
    columns: list[list[Any]] = [list(map(number, placements)) for number in _NUMBERS]
    types = set(map(type, chain.from_iterable(columns)))
    if types <= {int}:
        return columns, 1
    plain = types <= {int, float}
    if not plain:
        columns = [list(map(fraction, column)) for column in columns]
    steps, unit = _whole_steps(set().union(*columns), plain)
    return [list(map(steps.__getitem__, column)) for column in columns], unit


def _whole_steps(numbers: set[Any], plain: bool) -> tuple[dict[Any, int], int]:
    if plain and all(abs(number) < _SHORT for number in numbers):
        steps = {number: round(number * MILLION) for number in numbers}
        if all(count / MILLION == number for number, count in steps.items()):
            return steps, MILLION
    exact = {number: fraction(number) for number in numbers}
    unit = lcm(*(value.denominator for value in exact.values()))
    return {number: int(value * unit) for number, value in exact.items()}, unit
