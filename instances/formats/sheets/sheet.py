"""A grid of cells, from any source."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from instances.decimals import Number, to_json, to_text
from instances.errors import InputError
from instances.faults import shown
from instances.limits import MAX_CELLS, MAX_ROWS

INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a\0"
UNCALCULATED = "formula with no saved result; open and save the workbook"
# What a spreadsheet shows for a formula that failed, in any of its languages.
ERROR = re.compile(r"#(?:N/?[ABDV]|[¡¿]?[A-ZÉÁ][A-ZÉÁ_/0]+[!?])|Err:\d{3}")


class Marked(NamedTuple):
    """A cell whose unit is written elsewhere: in its number format, or in another cell."""

    content: str | Number
    unit: str


Cell = str | Number | Marked


class Span(NamedTuple):
    """Merged cells: the first and last row by their numbers, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, with their numbers. An empty cell is ""."""

    label: str
    numbers: Sequence[int]
    rows: Sequence[Sequence[Cell]]
    delimiter: str | None = None
    name: str = ""
    merged: Sequence[Span] = ()
    hidden: frozenset[int] = frozenset()


def check_extent(label: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        what, limit = ("rows", MAX_ROWS) if rows > MAX_ROWS else ("cells", MAX_CELLS)
        raise InputError(f"{label}: the number of {what} is past the limit of {limit:,}")


def text(cell: Cell) -> str:
    if isinstance(cell, Marked):
        return text(cell.content)
    if isinstance(cell, str):
        return cell
    return to_text(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def has_digit(cell: Cell) -> bool:
    return any(map(str.isnumeric, text(cell)))


def cell_of(value: Any) -> Cell:
    """A typed value as a cell. Numbers stay numbers, since their text could be read two ways."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value).strip().strip(INVISIBLE)
    if type(value) in (int, float):
        number: Cell = value
        return number if abs(value) < 1e300 else "NaN"
    if isinstance(value, list | tuple) and not any(isinstance(one, dict) for one in value):
        return "|".join(map(str, value))
    if isinstance(value, dict | list | tuple):
        with suppress(TypeError):
            return to_json(value)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return cell_of(
            int(value)
            if isinstance(value, Integral)
            else float(str(value) if "." in str(value) else value)
        )
    return "" if value is None else str(value)


def too_many_cells(row: Sequence[Cell], width: int, delimiter: str) -> str:
    return (
        f"has {len(row)} cells, but the header has {width}; "
        f"put quotes around a cell with {shown(delimiter)} in it"
    )
