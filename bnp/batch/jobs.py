"""What goes to a worker, and what comes back."""

import json
from typing import NamedTuple, Protocol, Self

ERROR = "error"


class BatchError(RuntimeError):
    """The run cannot go on. The results so far are kept, and it can be resumed."""


class Outcome(NamedTuple):
    """One line of a results file. `status` is the solution's, or `ERROR`."""

    name: str
    status: str
    line: str
    warnings: tuple[str, ...] = ()

    @classmethod
    def failure(cls, name: str, message: str) -> Self:
        return cls(name, ERROR, json.dumps({"name": name, ERROR: message}))

    @property
    def message(self) -> str:
        """What went wrong, if this is a failure."""
        return str(json.loads(self.line)[ERROR])


class Job(Protocol):
    """A named piece of work. It is pickled, so its class must be importable in a worker."""

    @property
    def name(self) -> str: ...

    def run(self) -> Outcome: ...
