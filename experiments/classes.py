"""Tables by size and class, the form in which four of the papers report the same instances."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from experiments import data, published
from experiments.rows import Rows
from experiments.tables import Table

Column = Callable[[Rows], Any]


def ours(series: str, figure: str) -> Column:
    """How many are proved, or the mean of any other figure."""
    if figure == "proved":
        return lambda rows: rows.of(series=series).proved()
    return lambda rows: rows.of(series=series).mean(figure)


def theirs(paper: str, figure: str) -> Column:
    """The published figure for the cells that the rows are from: a sum of counts, or a mean."""

    def column(rows: Rows) -> Any:
        cells = Rows(
            {"value": published.row(paper, figure=figure, n=n).get(str(kind))}
            for n, kind in rows.by("n", "class")
        )
        return cells.total("value") if figure.startswith("proved") else cells.mean("value")

    return column


def grid(name: str, title: str, rows: Rows, columns: Mapping[str, Column], credit: str) -> Table:
    body = [
        {"n": n, "class": kind} | {heading: column(group) for heading, column in columns.items()}
        for (n, kind), group in rows.by("n", "class").items()
    ]
    return Table(name, title, body, [credit, *caveats(rows)], grid=True)


def caveats(rows: Rows) -> Sequence[str]:
    notes = []
    if sizes := sorted(set(rows.of(drawn=True).values("n"))):
        notes.append(f"{data.DRAWN[:-1]} (n = {', '.join(map(str, sizes))}).")
    if any(len(cell) < len(data.DRAWS) for cell in rows.by("n", "class", "series").values()):
        notes.append("Published figures are for ten instances a size and class; fewer were run.")
    return notes
