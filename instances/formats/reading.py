"""Finds out what kind of file a source is, and hands it to that reader."""

import itertools
import os
import re
from collections.abc import Iterator
from typing import Any

from instances.errors import InputError
from instances.formats import documents
from instances.formats.entry import Entry, located
from instances.formats.options import Columns, Options
from instances.formats.source import Path, opened
from instances.model import Bin, Instance
from instances.solution import Solution


def read(
    source: Path,
    *,
    bins: Any = None,
    format: str | None = None,
    columns: Columns | None = None,
    name: str | int | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """One instance from any supported file."""
    found = _entries(source, bins, Options(format, columns, unit, decimal, encoding))
    if name is not None:
        found = (entry for entry in found if str(entry.name) == str(name))
    first = list(itertools.islice(found, 2))
    if len(first) != 1:
        raise InputError(f"{source}: pick one instance with --name")
    return first[0].load()


def read_many(
    source: Path,
    *,
    bins: Any = None,
    format: str | None = None,
    columns: Columns | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Iterator[Entry]:
    """Each instance of a file, lazily."""
    return _entries(source, bins, Options(format, columns, unit, decimal, encoding))


def _entries(path: Path, bins: Any, options: Options) -> Iterator[Entry]:
    if isinstance(bins, str | os.PathLike):
        bins = [bins]
    if bins:
        bins = [Bin(b, *re.split("[xX]", b)) if isinstance(b, str) else b for b in bins]
    with opened(path) as source:
        yield from documents.entries(source, options.format, options.encoding, bins or None)


def read_solution(path: Path, *, name: str | int | None = None) -> Solution:
    """A plan from a JSON file."""
    with opened(path) as source:
        _, text = next(documents.texts(source, None, None))
        with located(source.label):
            return Solution.from_dict(documents.parse(text))
