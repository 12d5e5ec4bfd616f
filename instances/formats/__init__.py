"""Reads instances, catalogues and solutions from files."""

from instances.formats.entry import Entry
from instances.formats.options import FORMATS
from instances.formats.reading import read, read_many, read_solution

__all__ = ["FORMATS", "Entry", "read", "read_many", "read_solution"]
