"""The inside of a worker process: pickled jobs come in on one pipe, outcomes leave on another."""

import os
import pickle
import queue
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
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox,), daemon=True).start()
    with open(answer_descriptor, "wb") as answers:
        try:
            send(answers, READY)
            while True:
                send(answers, pickle.dumps(attempt(pickle.loads(inbox.get()))))
        except BrokenPipeError:
            os._exit(0)


def _listen(inbox: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, and this process ends with it, even in mid-job."""
    with open(os.dup(sys.stdin.fileno()), "rb") as pipe:
        while message := receive(pipe):
            inbox.put(message)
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
