"""Jobs that misbehave on request, for the tests of the batch executor."""

import json
import os
import signal
import time
import warnings
from dataclasses import dataclass
from pathlib import Path

from bnp.batch.jobs import Outcome

PATIENCE = 120


def wait_for(condition):
    """Waits for an event in another process. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


@dataclass(frozen=True)
class Toy:
    """With a `gate`, it leaves its process id in `gate`.pid, and waits until `gate` exists."""

    name: str
    act: str = ""
    gate: Path | None = None

    def run(self):
        if self.gate:
            self.gate.with_suffix(".pid").write_text(str(os.getpid()))
            wait_for(self.gate.exists)
        if self.act == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if self.act == "exhaust":
            raise MemoryError
        if self.act == "raise":
            raise ZeroDivisionError("oops")
        if self.act == "chatter":
            os.write(1, b"a library prints this\n")
            warnings.warn("mind this", stacklevel=1)
        line = {"name": self.name, "status": "optimal", "pid": os.getpid()}
        return Outcome(self.name, "optimal", json.dumps(line))


def pid_at(gate):
    """The process of the job that waits at `gate`, once there is one."""
    note = gate.with_suffix(".pid")
    return int(wait_for(lambda: note.exists() and note.read_text()))
