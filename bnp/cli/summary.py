"""A plan in a screenful."""

import io
from collections import defaultdict

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from bnp.reports import words
from bnp.reports.loads import Load, loads_of
from instances.decimals import from_scaled, to_millionths
from instances.model import Instance, Units
from instances.solution import Solution

MOST_ROWS = 20
MOST_UNPACKED = 10
_WORD_COLUMNS = ("Bin", "Type", "Size", "Not packed", "Why")


def summary(instance: Instance, solution: Solution) -> str:
    title = f"{words.literal(solution.name)}: {solution.status}"
    if solution.stats.seconds:
        title += f" ({solution.stats.seconds:.{2 if solution.stats.seconds >= 0.1 else 3}f} s)"
    parts = ["\n".join([title, *words.headline(instance, solution)])]
    loads = loads_of(instance, solution)
    if loads:
        table = _by_bin if len(loads) <= MOST_ROWS else _by_type
        parts.append(table(loads, instance.units))
    if solution.unpacked:
        rows = [[str(row.item), f"{row.quantity:,}", row.reason] for row in solution.unpacked]
        parts.append(_table(["Not packed", "Quantity", "Why"], rows, MOST_UNPACKED))
    return "\n\n".join(parts)


def _by_bin(loads: list[Load], units: Units) -> str:
    rows = [
        [
            *(load.numbers, str(load.bin.id), words.size(load.bin.sides, times=" x ")),
            *(f"{len(load.placements):,}", words.percent(load.fill), load.weighs(None)),
        ]
        for load in loads
    ]
    each = " each" if any(load.count > 1 for load in loads) else ""
    size, weight = words.titled("Size", units.length), words.titled("Weight", units.weight)
    return _table(["Bin", "Type", size, f"Items{each}", "Fill", weight], rows, MOST_ROWS)


def _by_type(loads: list[Load], units: Units) -> str:
    by_type = defaultdict(list)
    for load in loads:
        by_type[load.bin].append(load)
    rows = []
    for bin_type, alike in by_type.items():
        count, fills = sum(load.count for load in alike), [load.fill for load in alike]
        weight = from_scaled(sum(to_millionths(load.weight) * load.count for load in alike))
        rows.append(
            [
                *(str(bin_type.id), words.size(bin_type.sides, times=" x "), f"{count:,}"),
                f"{sum(len(load.placements) * load.count for load in alike):,}",
                words.percent(sum(load.fill * load.count for load in alike) / count),
                f"{words.percent(min(fills))} to {words.percent(max(fills))}",
                words.amount(weight),
            ]
        )
    size, weighs = words.titled("Size", units.length), words.titled("Weight", units.weight)
    table = _table(["Type", size, "Bins", "Items", "Mean fill", "Range", weighs], rows, MOST_ROWS)
    return f"{table}\nFor each bin, add -o plan.html or -o plan.csv."


def _table(titles: list[str], rows: list[list[str]], most: int) -> str:
    """Cells are `Text`, which Rich does not read as markup. No line is cut or folded."""
    columns = [
        Column(Text(title), justify="left" if title.split(" (")[0] in _WORD_COLUMNS else "right")
        for title in titles
    ]
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows[:most]:
        table.add_row(*(Text(words.literal(cell)) for cell in row))
    text = io.StringIO()
    Console(file=text, width=10_000, color_system=None, force_jupyter=False).print(table)
    lines = [line.rstrip() for line in text.getvalue().splitlines()]
    if len(rows) > most:
        lines.append(f"and {len(rows) - most:,} more")
    return "\n".join(lines)
