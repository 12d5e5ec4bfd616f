"""The CSV packing list: one row a placement, in loading order."""

import csv
import io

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
        rows = _rows(load)
        listed, count = (load.count, 1) if every_bin and rows else (1, load.count)
        for number in range(load.first, load.first + listed):
            table.writerows([number, count, *row, *units] for row in rows)
    content = text.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which scripts would rather not meet.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _rows(load: Load) -> list[list[str]]:
    weights = {item.id: item.weight for item, _ in load.contents}
    return [
        [
            *(cell(load.bin.id), str(step), cell(p.item)),
            *map(to_text, (p.x, p.y, p.z, p.length, p.width, p.height, weights[p.item])),
        ]
        for step, p in enumerate(load.placements, 1)
    ]
