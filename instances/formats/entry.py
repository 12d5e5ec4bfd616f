"""An instance that has been found in a file but not yet checked."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from instances.errors import InputError, InputWarning
from instances.model import Instance


@dataclass(frozen=True)
class Entry:
    """Small and picklable, so that a worker can `load()` it. That may raise `InputError`."""

    name: str | int
    load: Callable[[], Instance] = field(repr=False)


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Puts `where` before each line of an `InputError`."""
    try:
        yield
    except InputError as error:
        lines = str(error).split("\n")
        raise InputError("\n".join(f"{where}: {line}" for line in lines)) from None
