"""Do these boxes fit this bin? In any number of dimensions, with no instance to build."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import gcd, inf, prod
from typing import Any, Literal

from feasibility import _native
from instances.decimals import Number, from_scaled, parse, to_millionths
from instances.errors import InputError
from instances.limits import MAX_GRID_STEPS, MAX_NUMBER
from instances.model import Pattern

Status = Literal["feasible", "infeasible", "unknown"]
Point = tuple[int, ...]

MAX_DIMENSIONS = 1000
_BRIEF_WORK = 10**6
_ENDLESS_WORK = 2**60


@dataclass(frozen=True, slots=True)
class Fit:
    """`positions` has the boxes' lowest corners in the order given, or is None unless feasible."""

    status: Status
    positions: tuple[tuple[Number, ...], ...] | None = None

    def __bool__(self) -> bool:
        """True only if the boxes are known to fit."""
        return self.status == "feasible"


def fits(
    bin: Iterable[Number],
    boxes: Iterable[Iterable[Number]],
    *,
    pattern: Pattern = "general",
    time_limit: float | None = 10,
    oracle: str = "auto",
) -> Fit:
    """Decides whether the boxes, unturned, fit the bin, in as many dimensions as it has sides.

    The question is purely geometric: boxes may float. `oracle` names one search to use alone.
    The status is `unknown` if `time_limit` seconds pass, or if that search cannot tell.
    """
    _check_choice("pattern", pattern, list(_native.Pattern.__members__))
    _check_choice("oracle", oracle, ["auto", *_native.search_names(), "milp"])
    limit = _native.Limit(_seconds(time_limit))
    room = _sides("bin", bin)
    sizes = [_sides(f"boxes[{k}]", box, len(room)) for k, box in enumerate(_listed("boxes", boxes))]
    if not sizes:
        return Fit("feasible", ())
    if any(side > wall for size in sizes for side, wall in zip(size, room, strict=True)):
        return Fit("infeasible")
    units, room, sizes = _in_steps(room, sizes)
    if oracle == "milp":
        verdict, corners = _by_milp(room, sizes, pattern, limit)
    else:
        verdict, corners = _by_search(room, sizes, pattern, oracle, limit)
    if verdict != _native.Verdict.fits:
        return Fit("infeasible" if verdict == _native.Verdict.refuted else "unknown")
    scaled = (zip(corner, units, strict=True) for corner in corners)
    return Fit("feasible", tuple(tuple(from_scaled(c * u) for c, u in row) for row in scaled))


def _by_search(
    room: Point, sizes: Sequence[Point], pattern: Pattern, oracle: str, limit: _native.Limit
) -> tuple[_native.Verdict, list[Point]]:
    owners: dict[Point, list[int]] = {}
    for index, size in enumerate(sizes):
        owners.setdefault(size, []).append(index)
    kinds = sorted(owners, key=prod, reverse=True)
    rows = [([size], len(owners[size]), False) for size in kinds]
    search = partial(_native.settle, room, rows, _native.Pattern[pattern], oracle, limit)
    verdict, placed = search(_BRIEF_WORK)
    if verdict == _native.Verdict.unknown and not limit.expired:
        from concurrent.futures import ThreadPoolExecutor

        # Ctrl-C reaches a thread that waits, but not one that is in native code.
        with ThreadPoolExecutor(1) as pool:
            try:
                verdict, placed = pool.submit(search, _ENDLESS_WORK).result()
            finally:
                limit.stop()
    corners = {owners[kinds[kind]].pop(): tuple(corner) for kind, corner, _ in reversed(placed)}
    return verdict, [corners[index] for index in range(len(corners))]


def _by_milp(
    room: Point, sizes: Sequence[Point], pattern: Pattern, limit: _native.Limit
) -> tuple[_native.Verdict, list[Point]]:
    if pattern != "general":
        raise InputError(f"oracle: 'milp' models general packings, not {pattern} ones")
    from feasibility.milp import pack_by_milp

    return pack_by_milp(room, sizes, limit.seconds_left)


def _in_steps(room: Point, sizes: Sequence[Point]) -> tuple[Point, Point, list[Point]]:
    """The coarsest step for each axis, and the bin and the boxes in those steps."""
    columns = list(zip(*sizes, strict=True))
    units = tuple(gcd(*column) for column in columns)
    room = tuple(
        min(wall, sum(column)) // unit
        for wall, column, unit in zip(room, columns, units, strict=True)
    )
    for axis, steps in enumerate(room):
        if steps > MAX_GRID_STEPS:
            raise InputError(
                f"bin[{axis}]: is more than {MAX_GRID_STEPS:,} steps of {from_scaled(units[axis])}"
                ", the largest that divides the boxes' sides; round them to fewer digits"
            )
    return units, room, [tuple(map(int.__floordiv__, size, units)) for size in sizes]


def _check_choice(field: str, value: object, choices: list[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{field}: must be one of {', '.join(choices)}, not {value!r}")


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return inf
    with suppress(TypeError, ArithmeticError):
        if not isinstance(time_limit, bool) and time_limit >= 0:
            return float(min(time_limit, MAX_NUMBER))
    raise InputError(f"time_limit: must be None or at least 0 seconds, not {time_limit!r}")


def _listed(field: str, values: Any) -> list[Any]:
    if isinstance(values, str | bytes | dict | set) or not isinstance(values, Iterable):
        raise InputError(f"{field}: must be a sequence, not {values!r}")
    return list(values)


def _sides(field: str, values: Any, dimensions: int | None = None) -> Point:
    """In millionths."""
    sides = _listed(field, values)
    if dimensions is None and not 1 <= len(sides) <= MAX_DIMENSIONS:
        raise InputError(f"{field}: must have 1 to {MAX_DIMENSIONS} sides, not {len(sides)}")
    if dimensions is not None and len(sides) != dimensions:
        raise InputError(f"{field}: has {len(sides)} sides, but the bin has {dimensions}")
    return tuple(_side(field, axis, side) for axis, side in enumerate(sides))


def _side(field: str, axis: int, value: Any) -> int:
    try:
        number = parse(value)
    except ValueError as error:
        raise InputError(f"{field}[{axis}]: {error}, not {value!r}") from None
    if not 0 < number <= MAX_NUMBER:
        raise InputError(f"{field}[{axis}]: must be above 0 and at most 1e12, not {value!r}")
    return to_millionths(number)
