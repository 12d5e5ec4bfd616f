"""Importing this checks that no file of the user's stands in for one of our sibling packages."""

from importlib.util import find_spec
from os.path import dirname, realpath

_HOME = dirname(dirname(realpath(__file__)))

for _name in ("instances", "feasibility", "pricing"):
    _spec = find_spec(_name)
    if _spec and _spec.origin and dirname(dirname(realpath(_spec.origin))) != _HOME:
        raise ImportError(
            f"{_spec.origin} hides bnp's own package '{_name}'. Rename it, or run from elsewhere."
        )
