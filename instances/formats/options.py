"""What a user may say about a file that the file does not say itself."""

import codecs
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from instances.errors import InputError
from instances.faults import suggestion

FORMATS = {
    "json": "one instance, or a list of them",
    "jsonl": "one instance a line",
    "csv": "a table with commas, semicolons or tabs",
    "xlsx": "an Excel workbook",
    "thpack": "OR-Library container loading",
    "wtpack": "OR-Library container loading with weights and load bearing",
    "pisinger": "Martello, Pisinger and Vigo's 3D bin packing",
    "gcut": "OR-Library 2D knapsack",
    "ngcutap": "OR-Library 2D knapsack with quantities",
    "packingsolver": "PackingSolver's item and bin tables",
}
Columns = Mapping[str, str] | str | Iterable[str]


@dataclass(frozen=True)
class Options:
    format: str | None = None
    columns: Columns | None = None
    unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            hint = suggestion(self.format, FORMATS)
            raise InputError(f"--format: unknown format {self.format!r}; {hint}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal: must be '.' or ',', not {self.decimal!r}")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"--encoding: unknown encoding {self.encoding!r}") from None
