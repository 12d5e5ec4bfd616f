"""A table as Markdown and as CSV."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bnp.reports.words import cell, literal


@dataclass(frozen=True)
class Table:
    """Each row maps headings to values. Columns with no value at all are left out.

    In the Markdown of a `grid`, the first two columns become the rows and the columns, as in
    the papers, and each cell lists the other values.
    """

    name: str
    title: str
    rows: Sequence[Mapping[str, Any]]
    notes: Sequence[str] = ()
    grid: bool = False

    @property
    def headings(self) -> list[str]:
        headings = dict.fromkeys(heading for row in self.rows for heading in row)
        return [key for key in headings if any(row.get(key) is not None for row in self.rows)]

    def to_csv(self) -> str:
        text, headings = io.StringIO(), self.headings
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(headings)
        for row in self.rows:
            writer.writerow(_for_csv(row.get(heading)) for heading in headings)
        return text.getvalue()

    def to_markdown(self) -> str:
        headings, notes = self.headings, list(filter(None, self.notes))
        cells = [[_shown(row.get(heading)) for heading in headings] for row in self.rows]
        if self.grid:
            notes.insert(0, f"Each cell: {' / '.join(headings[2:]).rstrip('.')}.")
            headings, cells = _pivot(headings, cells)
        lines = [f"| {' | '.join(line)} |" for line in (headings, ["---"] * len(headings), *cells)]
        return "\n\n".join(filter(None, [f"### {self.title}", "\n".join(lines), " ".join(notes)]))


def percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _pivot(headings: list[str], cells: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    joined = {(down, across): " / ".join(v or "–" for v in rest) for down, across, *rest in cells}
    downs, acrosses = (list(dict.fromkeys(keys)) for keys in zip(*joined, strict=True))
    body = [[down, *(joined.get((down, across), "") for across in acrosses)] for down in downs]
    return [headings[0], *(f"{headings[1]} {across}" for across in acrosses)], body


def _shown(value: Any) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        if abs(value) < 1:
            return f"{round(value, 4):.3g}"
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    return "" if value is None else literal(value).replace("|", r"\|")


def _for_csv(value: Any) -> Any:
    if isinstance(value, str):
        return cell(value)
    return round(value, 6) if isinstance(value, float) else value
