"""Which rows below a header are items or bins of their own, and which are faulty as a whole."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from instances.formats.columns.choice import Choice, Grid
from instances.formats.columns.layout import SIZES, Layout
from instances.formats.columns.vocabulary import PACKS
from instances.formats.entry import warn
from instances.formats.sheets.sheet import Cell, Sheet, Span, too_many_cells
from instances.formats.tables.table import rows_named
from instances.formats.tables.totals import data_rows


class Sorting(NamedTuple):
    """`kept` and `totals` count from the first row of data, and `faults` index `kept`."""

    kept: list[int]
    totals: list[int]
    faults: dict[int, str]
    contents: bool


def sort(sheet: Sheet, choice: Choice) -> Sorting:
    layout, places, grid = choice.layout, choice.places, choice.grid
    kept, totals = data_rows(sheet, layout, places, grid)
    numbers = sheet.numbers[layout.start :]
    contents = set(_contents(sheet, choice, kept))
    if contents:
        where = f"{sheet.label}, {rows_named([numbers[index] for index in sorted(contents)])}"
        warn(f"{where}: in the same cartons as the row above")
        kept = [index for index in kept if index not in contents]
    faults: dict[int, str] = {}
    if sheet.merged:
        kept, faults = _without_shared(sheet, numbers, kept, places, grid)
    if sheet.hidden and (hidden := [numbers[i] for i in kept if numbers[i] in sheet.hidden]):
        warn(f"{sheet.label}, {rows_named(hidden)}: hidden, but read like the others")
    faults |= _ragged(sheet, layout, [sheet.rows[layout.start + index] for index in kept])
    return Sorting(kept, totals, faults, bool(contents))


def _contents(sheet: Sheet, choice: Choice, kept: Sequence[int]) -> Iterator[int]:
    """The rows that only add to what is in the carton above: they have no carton of their own."""
    places, grid = choice.places, choice.grid
    is_counted = choice.counts_packs
    carton = places.get("quantity" if is_counted else "carton_numbers")
    sizes = [place for key, place in places.items() if key in SIZES]
    if carton is None or not sizes or not kept:
        return
    weights = [places[key] for key in ("weight", "total_weight") if key in places]
    columns = [grid[place] for place in (carton, *sizes, *weights)]
    # A carton's number and sizes may be repeated for each of the goods in it.
    may_repeat = not is_counted and choice.subject(sizes[0]) in PACKS
    spans = [span for span in sheet.merged if span.left == carton and not is_counted]
    merged = _below(spans, sheet.numbers[-1])
    above = kept[0]
    for index in kept[1:]:
        own = columns[0][index]
        is_same = own == "" or (not is_counted and own == columns[0][above])
        repeats = (may_repeat and own != "") or sheet.numbers[choice.layout.start + index] in merged
        if is_same and all(
            column[index] == "" or (repeats and column[index] == column[above])
            for column in columns[1:]
        ):
            if not is_counted or _names_pieces(choice, index):
                yield index
        else:
            above = index


def _below(spans: Sequence[Span], last: int) -> set[int]:
    """The numbers of the rows that are merged with the one above."""
    return {number for span in spans for number in range(span.top + 1, min(span.bottom, last) + 1)}


def _names_pieces(choice: Choice, index: int) -> bool:
    return "pieces" in choice.places and choice.grid[choice.places["pieces"]][index] != ""


def _without_shared(
    sheet: Sheet, numbers: Sequence[int], kept: list[int], places: Mapping[str, int], grid: Grid
) -> tuple[list[int], dict[int, str]]:
    """Rows under one merged quantity list what is in the same cartons, which count once."""
    keyed = {
        key: _below([span for span in sheet.merged if span.left == place], sheet.numbers[-1])
        for key, place in places.items()
    }
    counted = keyed.get("quantity", keyed.get("carton_numbers", set()))
    own: list[int] = []
    shared, faults = [], {}
    for index in kept:
        number = numbers[index]
        apart = [
            key
            for key in (*SIZES, "weight", "total_weight")
            if key in places and number not in keyed[key] and grid[places[key]][index] != ""
        ]
        if number in counted and not apart and not places.keys().isdisjoint(SIZES):
            shared.append(number)
            continue
        if number in counted:
            faults[len(own)] = "shares a merged quantity with the row above; give each its own"
        elif number in keyed.get("total_weight", ()) and "weight" not in places:
            faults[len(own)] = "shares a merged total weight with the row above; give each its own"
        own.append(index)
    if shared:
        warn(f"{sheet.label}, {rows_named(shared)}: in the same cartons as the row above (merged)")
    return own, faults


def _ragged(sheet: Sheet, layout: Layout, rows: Sequence[Sequence[Cell]]) -> dict[int, str]:
    """A separator inside a cell that has no quotes shifts the rest of its row."""
    if sheet.delimiter is None or not rows:
        return {}
    if layout.header is None:
        width = min(map(len, rows))
    else:
        titled = max(place for place, title in enumerate(["-", *layout.titles]) if title)
        width = max(titled, len(sheet.rows[layout.header]))
    if max(map(len, rows)) <= width:
        return {}
    usual = max(width, min(map(len, rows)))
    return {
        index: too_many_cells(row, width, sheet.delimiter)
        for index, row in enumerate(rows)
        if len(row) > usual or any(row[width:])
    }
