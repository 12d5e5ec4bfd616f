"""An instance that has been found in a file but not yet checked."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import NoReturn, Self

from instances.errors import InputError
from instances.model import Instance


@dataclass(frozen=True)
class Entry:
    """Small and picklable, so that a worker can `load()` it. That may raise `InputError`."""

    name: str | int
    load: Callable[[], Instance] = field(repr=False)

    @classmethod
    def refused(cls, name: str | int, error: InputError) -> Self:
        return cls(name, partial(_refuse, str(error)))


def _refuse(message: str) -> NoReturn:
    raise InputError(message)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Puts `where` before each line of an `InputError`."""
    try:
        yield
    except InputError as error:
        lines = str(error).split("\n")
        raise InputError("\n".join(f"{where}: {line}" for line in lines)) from None
