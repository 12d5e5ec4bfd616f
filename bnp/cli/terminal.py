"""The two streams: results on standard output, everything else on standard error."""

import io
import os
import sys
from typing import TextIO

from bnp.reports.words import literal


def tolerate_any_encoding() -> None:
    """A character that the terminal cannot show becomes an escape rather than a crash."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def result(text: str) -> None:
    """Prints on standard output, as it is: the caller passes ids through `literal`."""
    _print(text, sys.stdout)


def note(text: str) -> None:
    """Prints on standard error, with control characters spelled out."""
    _print("\n".join(map(literal, text.split("\n"))), sys.stderr)


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        # Without this, Python's own flush at exit would fail on the same bytes.
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        # A reader that has seen enough, such as `head`, is no fault of ours.
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise OSError(error.errno, error.strerror, "standard output") from None
