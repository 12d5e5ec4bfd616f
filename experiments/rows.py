"""Raw results, and the sums that tables make of them."""

import json
import statistics
from collections.abc import Callable
from pathlib import Path
from typing import Any

Row = dict[str, Any]
PROVED = ("optimal", "infeasible")


class Rows(list[Row]):
    """A summary of no values is None, which a table leaves blank."""

    @classmethod
    def read(cls, path: Path) -> "Rows":
        """In the order of declaration, without the plans or a torn last line."""
        rows = cls()
        with path.open("rb") as lines:
            for line in lines:
                if line.endswith(b"\n") and line.strip():
                    rows.append(json.loads(line) | {"solution": None})
        rows.sort(key=lambda row: row["position"])
        return rows

    def of(self, **labels: Any) -> "Rows":
        return Rows(row for row in self if labels.items() <= row.items())

    def where(self, wanted: Callable[[Row], Any]) -> "Rows":
        return Rows(filter(wanted, self))

    def one(self, **labels: Any) -> Row:
        return next(iter(self.of(**labels)), {})

    def by(self, *keys: str) -> dict[tuple[Any, ...], "Rows"]:
        groups: dict[tuple[Any, ...], Rows] = {}
        for row in self:
            groups.setdefault(tuple(row.get(key) for key in keys), Rows()).append(row)
        return groups

    def values(self, key: str) -> list[Any]:
        return [row[key] for row in self if row.get(key) is not None]

    def total(self, key: str) -> Any:
        """None unless every row has a value: a missing plan must not look like a saving."""
        values = self.values(key)
        return sum(values) if values and len(values) == len(self) else None

    def mean(self, key: str) -> float | None:
        total = self.total(key)
        return None if total is None else total / len(self)

    def median(self, key: str) -> Any:
        values = self.values(key)
        return statistics.median(values) if values else None

    def most(self, key: str) -> Any:
        return max(self.values(key), default=None)

    def solved(self) -> "Rows":
        return self.where(lambda row: row.get("status") in PROVED)

    def proved(self) -> int | None:
        return len(self.solved()) if self else None
