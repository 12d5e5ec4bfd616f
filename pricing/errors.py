"""How a call to HiGHS or SCIP can end without an answer."""

from collections.abc import Iterator
from contextlib import contextmanager


class SolverError(RuntimeError):
    """The solver failed."""


class OutOfTime(Exception):
    """The solve's limit was reached inside the solver."""


@contextmanager
def calling(solver: str) -> Iterator[None]:
    """Makes a `SolverError` of whatever the solver raises: SCIP's errors are a bare `Exception`."""
    try:
        yield
    except (SolverError, OutOfTime):
        raise
    except Exception as error:
        raise SolverError(f"{solver} raised {error!r}") from error
