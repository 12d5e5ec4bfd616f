"""The CSV packing list: one row a placement, in loading order."""

import csv
import functools
import io
from collections.abc import Iterator

from bnp.reports.loads import Load, loads_of
from bnp.reports.words import cell
from instances.decimals import to_text
from instances.model import Instance
from instances.solution import Solution

SPREADSHEET_ROWS = 2**20
COLUMNS = (
    *("bin", "count", "bin_type", "step", "item", "x", "y", "z", "length", "width", "height"),
    *("weight", "length_unit", "weight_unit"),
)


def render(instance: Instance, solution: Solution) -> bytes:
    loads = loads_of(instance, solution)
    units = [cell(unit or "") for unit in (instance.units.length, instance.units.weight)]
    every_bin = sum(load.count * len(load.placements) for load in loads) < SPREADSHEET_ROWS
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(COLUMNS)
    for load in loads:
        if every_bin and load.count > 1:
            rows = list(_rows(load, 1, units))
            for number in range(load.first, load.first + load.count) if rows else ():
                table.writerows((number, *row[1:]) for row in rows)
        else:
            table.writerows(_rows(load, load.count, units))
    content = text.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which scripts would rather not meet.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _rows(load: Load, count: int, units: list[str]) -> Iterator[tuple[object, ...]]:
    items = {item.id: (cell(item.id), to_text(item.weight)) for item, _ in load.contents}
    bin_type, text = cell(load.bin.id), functools.cache(to_text)
    for step, p in enumerate(load.placements, 1):
        label, weight = items[p.item]
        numbers = map(text, (p.x, p.y, p.z, p.length, p.width, p.height))
        yield load.first, count, bin_type, step, label, *numbers, weight, *units
