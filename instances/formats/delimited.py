"""CSV and its kin, and rows that are already in memory."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from instances.errors import InputError
from instances.formats.cells import Cell
from instances.formats.headings import Kind
from instances.formats.layout import HEADER_WITHIN, Sheet, best_header
from instances.formats.options import Options
from instances.limits import MAX_CELLS, MAX_ROWS
from instances.validation import frame_records, is_frame

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 1 << 16
_INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"


def check_extent(label: str, rows: int, cells: int) -> None:
    for what, count, limit in (("rows", rows, MAX_ROWS), ("cells", cells, MAX_CELLS)):
        if count > limit:
            raise InputError(f"{label}: the number of {what} is past the limit of {limit:,}")


def text_sheet(text: str, label: str, kind: Kind, options: Options) -> Sheet:
    """The delimiter is the one under which the header reads best."""
    check_extent(label, max(text.count("\n"), text.count("\r")), 0)
    # An id is then the same in every file, however its accents were typed.
    text = unicodedata.normalize("NFC", re.sub(f"[{_INVISIBLE}]", "", text))
    if stated := _SEP_LINE.match(text):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        sample = text[:_SAMPLE]
        delimiter = max(_DELIMITERS, key=lambda one: _merit(sample, one, kind, options))
    numbers, rows = [], []
    for number, row in _rows(text, delimiter, label, strict=True):
        numbers.append(number)
        rows.append(row)
    check_extent(label, 0, max(map(len, rows), default=0) * len(rows))
    if '="' in text:
        rows = [list(map(_unprotected, row)) for row in rows]
    return Sheet(label, numbers, rows, delimiter)


def _merit(sample: str, delimiter: str, kind: Kind, options: Options) -> tuple[Any, int]:
    rows: list[list[str]] = []
    with suppress(InputError):
        found = _rows(sample, delimiter, "", strict=False)
        rows.extend(row for _, row in itertools.islice(found, HEADER_WITHIN))
    score, header = best_header(Sheet("", (), rows), kind, options)
    # Under a lone heading, commas are decimal marks.
    width = len(rows[header]) if rows else 0
    return score, width if width > 1 else -(delimiter == ",")


def _rows(text: str, delimiter: str, label: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(
        lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict
    )
    number = 1
    try:
        for written in reader:
            if any(row := list(map(str.strip, written))):
                yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        problem = "a quote is out of place; close it, and double any quote inside the cell"
        if "limit" in str(error):
            problem = f"a cell is past the limit of {csv.field_size_limit():,} characters"
        raise InputError(f"{label}, row {number}: {problem}") from None


def _unprotected(cell: str) -> str:
    """Exports write ="007" to keep a spreadsheet from dropping the zeros."""
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell


def cell_of(value: Any) -> Cell:
    """A typed value as a cell. Numbers stay numbers, since their text could be read two ways."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value).strip().strip(_INVISIBLE)
    if type(value) in (int, float):
        number: Cell = value
        return number if abs(value) < 1e300 else "NaN"
    if isinstance(value, list | tuple):
        return "|".join(map(str, value))
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return cell_of(
            int(value)
            if isinstance(value, Integral)
            else float(str(value) if "." in str(value) else value)
        )
    return "" if value is None else str(value)


def memory_sheet(rows: Any, label: str) -> Sheet:
    """From a data frame or a list of dicts. Rows are numbered from 1."""
    records = frame_records(rows) if is_frame(rows) else list(rows)
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(f"{label}: expected a path, a data frame or a list of dicts")
    titles = list(dict.fromkeys(key for record in records for key in record))
    grid = [[cell_of(record.get(title)) for title in titles] for record in records]
    numbered = [(0, list(map(cell_of, titles))), *enumerate(grid, 1)]
    filled = [(number, row) for number, row in numbered if any(cell != "" for cell in row)]
    return Sheet(label, [number for number, _ in filled], [row for _, row in filled])
