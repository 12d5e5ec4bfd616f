"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from instances.errors import InputError
from instances.formats.cells import Cell, Marked
from instances.formats.delimited import cell_of, check_extent
from instances.formats.layout import Sheet
from instances.formats.units import dimension_of, unit_named
from instances.limits import MAX_WORKBOOK_BYTES

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_UNCALCULATED = "formula with no saved result; open and save the workbook"


def sheets(content: bytes, label: str) -> list[Sheet]:
    """The visible sheets."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"{label}: reading a workbook needs the 'excel' extra: pip install 'bnp[excel]'"
        ) from None
    try:
        _check_size(content, label)
        # openpyxl warns of styles and extensions that it drops, none of which matters here.
        with warnings.catch_warnings(action="ignore"):
            values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = cache(lambda: openpyxl.load_workbook(io.BytesIO(content), read_only=True))
            visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
            return [_sheet(sheet, formulas, label) for sheet in visible]
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in many ways, in several libraries.
        raise InputError(
            f"{label}: not a readable .xlsx workbook ({type(error).__name__}); save it again as "
            ".xlsx or .csv"
        ) from None


def _check_size(content: bytes, label: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
            limit = f"{MAX_WORKBOOK_BYTES >> 20} MiB"
            raise InputError(f"{label}: the workbook's unpacked size is past the limit of {limit}")


def _sheet(values: Any, formulas: Callable[[], Any], label: str) -> Sheet:
    label = f"{label}, sheet {values.title!r}"
    with values._get_source() as stream:
        markup = stream.read()
    rows: dict[int, list[Cell]] = {}
    widest = 0
    written = formulas()[values.title] if _FORMULA.search(markup) else None
    for number, row in enumerate(_rows(values, written), 1):
        while row and row[-1] == "":
            row.pop()
        if row:
            rows[number] = row
        widest = max(widest, len(row))
        check_extent(label, number, widest * len(rows))
    _fill_merged(rows, markup)
    return Sheet(label, list(rows), list(rows.values()), name=values.title)


def _rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    # Some programs state the sheet's extent wrongly, which would cut rows off.
    values.reset_dimensions()
    if formulas is None:
        yield from ([_cell(cell) for cell in row] for row in values.iter_rows())
        return
    formulas.reset_dimensions()
    for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        yield [
            _UNCALCULATED
            if source.data_type == "f" and cell.value is None and cell.data_type == "n"
            else _cell(cell)
            for cell, source in zip(row, written, strict=True)
        ]


def _cell(cell: Any) -> Cell:
    """A number's format may hold its unit, or the zeros that an id starts with."""
    value = cell.value
    if type(value) in (int, float) and cell.has_style:
        style = cell.number_format.split(";")[0]
        if re.fullmatch("00+", style) and type(value) is int and value >= 0:
            return str(value).zfill(len(style))
        suffix = re.sub(r'["\\]', "", re.split("[0#?]", style)[-1])
        if (unit := unit_named(suffix)) and dimension_of(unit) != "money":
            return Marked(value, unit)
    return cell_of(value)


def _fill_merged(rows: dict[int, list[Cell]], markup: bytes) -> None:
    """A cell merged down several rows, such as an order's number, belongs to each."""
    from openpyxl.utils import column_index_from_string

    for letters, top, bottom in _MERGED.findall(markup):
        column = column_index_from_string(letters.decode()) - 1
        for value in rows.get(int(top), [])[column : column + 1]:
            for number in range(int(top) + 1, int(bottom) + 1):
                if row := rows.get(number):
                    row += [""] * (column + 1 - len(row))
                    row[column] = value
