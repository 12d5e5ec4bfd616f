"""The exports of shops. Orders are cut down to an order, an id and a quantity for each line."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from instances.errors import InputError
from instances.formats.columns.headings import heading
from instances.formats.columns.layout import titles_of
from instances.formats.columns.vocabulary import CELLS, EXPORTS, plain
from instances.formats.entry import warn
from instances.formats.options import Options
from instances.formats.sheets.sheet import Cell, Sheet, text, too_many_cells
from instances.formats.tables.table import rows_named
from instances.model import SIDES, Item

_KEYS = ("order", "id", "quantity")
_HEADER_WITHIN = 10
_FIELD = re.compile(r"(?:^|\|) ?(\w+):([^|]*)")
_NEXT_LINE = re.compile(r";(?=(?:id|name):)")


def as_order(sheet: Sheet, options: Options) -> tuple[Sheet, Options]:
    """Any other sheet comes back as it is. What the user says about a column still holds."""
    chosen = dict(options.columns)
    for start, export in itertools.product(range(min(len(sheet.rows), _HEADER_WITHIN)), EXPORTS):
        titles = titles_of(sheet.rows[start])
        if lines := list(_lines(export, chosen, titles)):
            header = [titles[place] for place in lines[0]]
            if header[1] == header[2]:
                header[1:] = [f"{header[1]}: sku", f"{header[1]}: quantity"]
            named = [
                (key, "" if chosen.get(key) == "" else title)
                for key, title in zip(_KEYS, header, strict=True)
            ]
            ships, name = (_place(export.get(key, ()), titles) for key in ("ships", "name"))
            table = replace(sheet, numbers=sheet.numbers[start:], rows=sheet.rows[start:])
            return _cut(table, header, lines, ships, name), replace(options, columns=tuple(named))
    return sheet, options


def _place(wanted: Sequence[str], titles: Sequence[str], line: int = 1) -> int | None:
    known = list(map(plain, titles))
    forms = [plain(one.replace("{}", str(line))) for one in wanted if one]
    return next((known.index(one) for one in forms if one in known), None)


def _lines(
    export: Mapping[str, list[str]], chosen: Mapping[str, str], titles: Sequence[str]
) -> Iterator[list[int]]:
    """The three columns of each line that a row may hold."""
    is_numbered = "{}" in export["id"][0] and _place(export["id"][:1], titles) is not None
    if is_numbered:
        export = {**export, "id": export["id"][:1], "quantity": export["quantity"][:1]}
    for line in itertools.count(1) if is_numbered else [1]:
        if any(_place(export[key], titles, line) is None for key in _KEYS):
            return
        found = [_place([chosen.get(key, ""), *export[key]], titles, line) for key in _KEYS]
        yield [place for place in found if place is not None]


def _cut(
    sheet: Sheet, header: list[str], lines: list[list[int]], ships: int | None, name: int | None
) -> Sheet:
    numbers, left_out = [sheet.numbers[0]], []
    rows: list[Sequence[Cell]] = [header]
    width = len(sheet.rows[0])
    for number, written in zip(sheet.numbers[1:], sheet.rows[1:], strict=True):
        if sheet.delimiter and any(written[width:]):
            fault = too_many_cells(written, width, sheet.delimiter)
            raise InputError(f"{sheet.label}, row {number}: {fault}")
        row = [*written, *[""] * (width - len(written))]
        if ships is not None and text(row[ships]).lower() in CELLS["no"]:
            left_out.append(number)
            continue
        for line in lines:
            for entry in _entries(row, line, name):
                numbers.append(number)
                rows.append(entry)
    if left_out:
        warn(f"{sheet.label}, {rows_named(left_out)}: skipped, as it needs no shipping")
    return replace(sheet, numbers=numbers, rows=rows, merged=())


def _entries(row: Sequence[Cell], line: Sequence[int], name: int | None) -> Iterator[list[Cell]]:
    order, label, count = (row[place] for place in line)
    if line[1] == line[2]:
        for part in filter(None, _NEXT_LINE.split(text(label))):
            said = {key.lower(): value.strip() for key, value in _FIELD.findall(part)}
            yield [order, said.get("sku") or said.get("name", ""), said.get("quantity", "")]
    elif label != "" or count != "":
        yield [order, label if label != "" or name is None else row[name], count]


def with_parents(sheet: Sheet) -> Sheet:
    """In WooCommerce's list of products, a variation leaves empty what is as in its parent."""
    titles = titles_of(sheet.rows[0]) if sheet.rows else []
    parent, sku, number = (_place([title], titles) for title in ("Parent", "SKU", "ID"))
    if parent is None or sku is None or number is None:
        return sheet
    rows = [[*row, *[""] * (len(titles) - len(row))] for row in sheet.rows]
    named = {f"id:{text(row[number])}": row for row in rows} | {text(row[sku]): row for row in rows}
    inherited = [p for p, one in enumerate(titles) if heading(one, Item).key in (*SIDES, "weight")]
    for row in rows[1:]:
        if row[parent] != "" and (above := named.get(text(row[parent]))):
            for place in (one for one in inherited if row[one] == ""):
                row[place] = above[place]
    return replace(sheet, rows=rows)
