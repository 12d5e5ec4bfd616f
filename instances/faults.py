"""Faults in the input, put in the user's terms."""

import reprlib
from collections.abc import Iterable, Sequence

from instances.errors import InputError

MAX_REPORTED = 20

_short = reprlib.Repr()
_short.maxstring = _short.maxother = 60


def shown(value: object) -> str:
    """A user's value inside a message: quoted, short, and with no control characters."""
    if isinstance(value, int) and value.bit_length() > 1000:
        return "a huge number"
    return _short.repr(value)


def listing(values: Iterable[object], most: int = MAX_REPORTED) -> str:
    every = list(values)
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(map(shown, every[:most])) + rest


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    import difflib

    choices = list(known)
    text = word[:100].lower() if isinstance(word, str) else shown(word)
    nearest = difflib.get_close_matches(text, choices, n=1, cutoff=0.5)
    return f"did you mean {shown(nearest[0])}?" if nearest else f"known: {listing(choices)}"


def screenful(lines: Sequence[str], total: int = 0) -> InputError:
    """One error for many faults, of which `lines` may be just the first."""
    rest = max(total, len(lines)) - MAX_REPORTED
    return InputError("\n".join([*lines[:MAX_REPORTED], *[f"and {rest:,} more"] * (rest > 0)]))
