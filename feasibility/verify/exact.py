"""A plan's numbers as integers and fractions. A float is the decimal that it prints as."""

from collections.abc import Iterable, Sequence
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

_numbers = attrgetter("x", "y", "z", "length", "width", "height")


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


def whole_boxes(placements: Sequence[Placement]) -> tuple[list[Box], int]:
    """The placements in whole steps, and the number of steps in one unit of length."""
    rows: Iterable[Any] = map(_numbers, placements)
    unit = 1
    types = set(map(type, chain.from_iterable(map(_numbers, placements))))
    if not types <= {int}:
        plain = types <= {int, float}
        rows = list(rows) if plain else [tuple(map(fraction, row)) for row in rows]
        steps, unit = _whole_steps(set(chain.from_iterable(rows)), plain)
        rows = (map(steps.__getitem__, row) for row in rows)
    boxes = [(x, y, z, x + a, y + b, z + c, n) for n, (x, y, z, a, b, c) in enumerate(rows)]
    return boxes, unit


def _whole_steps(numbers: set[Any], plain: bool) -> tuple[dict[Any, int], int]:
    if plain and all(abs(number) < _SHORT for number in numbers):
        steps = {number: round(number * MILLION) for number in numbers}
        if all(count / MILLION == number for number, count in steps.items()):
            return steps, MILLION
    exact = {number: fraction(number) for number in numbers}
    unit = lcm(*(value.denominator for value in exact.values()))
    return {number: int(value * unit) for number, value in exact.items()}, unit
