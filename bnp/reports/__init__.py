"""A plan as a web page, a picture, a packing list or JSON."""

from bnp.reports.notebook import showable
from bnp.reports.output import check, write

__all__ = ["check", "showable", "write"]
