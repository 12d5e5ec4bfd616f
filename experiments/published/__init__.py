"""Figures from the papers. Each CSV file starts with the credit for its own."""

import csv
import functools
from pathlib import Path

HANSEN = "Hansen (2003)"
MARTELLO = "Martello, Pisinger and Vigo (1997)"
DEN_BOEF = "den Boef, Korst, Martello, Pisinger and Vigo (2003)"
AMOSSEN = "Amossen and Pisinger (2010)"
FEKETE = "Fekete, Schepers and van der Veen"

Figure = int | float | str | None


@functools.cache
def table(name: str) -> list[dict[str, Figure]]:
    lines = Path(__file__).with_name(f"{name}.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{key: _figure(text) for key, text in row.items()} for row in rows]


def row(name: str, **keys: object) -> dict[str, Figure]:
    """The row with these keys, or an empty one if the paper has none."""
    matches = (one for one in table(name) if all(str(one[k]) == str(keys[k]) for k in keys))
    return next(matches, {})


def _figure(text: str) -> Figure:
    if text.isdigit():
        return int(text)
    return float(text) if text.replace(".", "", 1).isdigit() else text or None
