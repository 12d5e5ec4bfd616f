"""The inside of a worker process: pickled jobs come in on one pipe, outcomes leave on another."""

import contextlib
import os
import pickle
import select
import signal
import sys
import threading
import warnings
from typing import BinaryIO

from bnp.batch.jobs import Job, Outcome
from instances.errors import InputError

READY = b"\x06"
_HEADER_BYTES = 8


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(_HEADER_BYTES) + message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes | None:
    """The next message, or None if the other end has gone."""
    size = int.from_bytes(pipe.read(_HEADER_BYTES))
    message = pipe.read(size)
    return message if size and len(message) == size else None


def serve(answer_descriptor: int) -> None:
    # Ctrl-C reaches the whole process group, and what it means is for the parent to say.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(select, "poll"):
        threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(BrokenPipeError), open(answer_descriptor, "wb") as answers:
        send(answers, READY)
        while message := receive(sys.stdin.buffer):
            send(answers, pickle.dumps(attempt(pickle.loads(message))))
    os._exit(0)


def _end_with_parent() -> None:
    """The pipe hangs up however the parent ends, and this process ends too, even in mid-job."""
    watch = select.poll()
    watch.register(sys.stdin, select.POLLHUP)
    watch.poll()
    os._exit(0)


def attempt(job: Job) -> Outcome:
    """Runs a job. Whatever it raises becomes an error line."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            outcome = job.run()
        except InputError as error:
            outcome = Outcome.failure(job.name, str(error))
        except MemoryError:
            outcome = Outcome.failure(job.name, "out of memory")
        except Exception as error:
            outcome = Outcome.failure(job.name, f"{type(error).__name__}: {error}")
    return outcome._replace(warnings=tuple(str(warning.message) for warning in caught))
