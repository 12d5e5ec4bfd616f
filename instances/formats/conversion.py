"""Brings the items and the bins to one unit of length and one of weight."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from instances import decimals
from instances.errors import InputError
from instances.faults import shown
from instances.formats import cells
from instances.formats.cells import Measure
from instances.formats.entry import warn
from instances.formats.table import Column, Fault, Table
from instances.formats.units import Dimension, common_unit, pressure_parts, size_of
from instances.validation import check_of

UnitOf = Mapping[Dimension, str]
_DIMENSIONS: tuple[Dimension, ...] = ("length", "weight")


def _sightings(tables: Sequence[Table], dimension: Dimension) -> dict[str | None, str]:
    """Each unit, None included, with a place that has it."""
    found: dict[str | None, str] = {}
    for table in tables:
        for column in table.columns.values():
            for unit, cell in column.units().items() if column.dimension == dimension else ():
                found.setdefault(unit, table.place(column.first_with({cell}), column))
    return found


def unit_missing(bare: str, unit: str, stated: str) -> InputError:
    return InputError(
        f"{bare}: has no unit, but {stated} is in {unit}; write the unit there too, or give it "
        f"with --unit, as in --unit {unit}"
    )


def choose_units(tables: Sequence[Table], assumed: UnitOf) -> dict[Dimension, str]:
    """`assumed` is for the numbers that state no unit. Without it, all do or none does."""
    currencies = [
        f"{place} is in {unit}" for unit, place in _sightings(tables, "money").items() if unit
    ]
    if len({sighting.rpartition(" ")[2] for sighting in currencies}) > 1:
        raise InputError(f"{currencies[0]}, but {currencies[1]}; use one currency")
    chosen = {}
    for dimension in _DIMENSIONS:
        found = _sightings(tables, dimension)
        units = [unit for unit in found if unit]
        if dimension in assumed and (None in found or not units):
            units.append(assumed[dimension])
        elif None in found and units:
            raise unit_missing(found[None], units[0], found[units[0]])
        if units:
            chosen[dimension] = common_unit(units)
    return chosen


def _pressure_units(table: Table, assumed: UnitOf, chosen: UnitOf) -> tuple[str | None, str | None]:
    """What a pressure that states no unit is in, and what every pressure is to be in."""
    column = table.columns["max_pressure"]
    units = column.units()
    if not units:
        return None, None
    where = table.place(column.first_with(set(units.values())), column)
    own = {
        dimension: {unit or assumed.get(dimension) for unit in _sightings([table], dimension)}
        or {chosen.get(dimension)}
        for dimension in _DIMENSIONS
    }
    stated = [unit for unit in units if unit] + [
        assumed[key] for key in assumed if key == "pressure"
    ]
    if not stated and all(own[dimension] == {chosen.get(dimension)} for dimension in _DIMENSIONS):
        return None, None
    if len(chosen) < len(_DIMENSIONS):
        example = ",".join(pressure_parts(stated[0])[::-1]) if stated else "cm,kg"
        raise InputError(f"{where}: a pressure needs units of length and weight: --unit {example}")
    bare = assumed.get("pressure")
    if not stated and len(own["length"]) == len(own["weight"]) == 1:
        bare = f"{own['weight'].pop()}/{own['length'].pop()}2"
    if bare is None and None in units:
        raise InputError(f"{where}: has no unit; write it in the heading, as in (kg/cm2)")
    return bare, f"{chosen['weight']}/{chosen['length']}2"


def final_values(table: Table, key: str, assumed: UnitOf, chosen: UnitOf) -> dict[Any, Any]:
    """Each distinct cell of a column as the model takes it, or as a `Fault`."""
    column = table.columns[key]
    if key != "rotation" and not any(type(one) is Measure for one in column.values.values()):
        return column.values
    dimension, convert = column.dimension, check_of(table.kind, key).convert
    if dimension == "pressure":
        bare, target = _pressure_units(table, assumed, chosen)
    else:
        bare, target = (
            (assumed.get(dimension), chosen.get(dimension)) if dimension else (None, None)
        )
    factors = {
        unit: (size_of(unit or bare or target) / size_of(target)).as_integer_ratio()
        for unit in column.units()
        if target and (unit or bare or target) != target
    }
    final, rounded = dict(column.values), {}
    for cell, value in column.values.items():
        if isinstance(value, Measure):
            value, changed = _converted(value, factors.get(value.unit))
            if changed:
                rounded[cell] = value
        elif value is None or isinstance(value, Fault):
            continue
        try:
            final[cell] = convert(value)
        except ValueError as error:
            is_named = key == "rotation"
            final[cell] = Fault(str(error) if is_named else f"{shown(cells.text(cell))} {error}")
    _report_rounding(table, column, rounded, target)
    return final


def _converted(measure: Measure, factor: tuple[int, int] | None) -> tuple[decimals.Number, bool]:
    amount = measure.amount
    if factor is None:
        return (amount, False) if isinstance(amount, int | float) else decimals.rounded(amount)
    if not isinstance(amount, int | float):
        return decimals.rounded(amount * Fraction(*factor))
    above, below = factor
    return decimals.quotient(decimals.to_millionths(amount) * above, decimals.MILLION * below)


def _report_rounding(
    table: Table, column: Column, rounded: dict[Any, Any], unit: str | None
) -> None:
    if rounded:
        index = column.first_with(rounded)
        cell, others = column.cells[index], sum(cell in rounded for cell in column.cells) - 1
        result = f"{decimals.to_text(rounded[cell])} {unit or ''}".strip()
        rest = f", and so are {others:,} more in this column" * (others > 0)
        warn(f"{table.place(index, column)}: {cells.text(cell)} is rounded to {result}{rest}")
