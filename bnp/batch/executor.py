"""Streams jobs through a pool, with a bounded number in flight."""

import threading
from collections.abc import Callable, Collection, Container, Iterable
from concurrent.futures import Future

from bnp.batch.jobs import Job, Outcome
from bnp.batch.pools import Pool
from instances.errors import InputError


def execute(
    jobs: Iterable[Job],
    pool: Pool,
    record: Callable[[Outcome], None],
    done: Container[str] = (),
) -> Collection[str]:
    """Runs every job whose name is not in `done`, and returns all the names in their order.

    `record` is called as each job ends, for one at a time, and from another thread: input that
    is slow to come holds back no result. It is never called after this function has ended.
    """
    flight = _Flight(record)
    seen: dict[str, None] = {}
    try:
        try:
            for job in jobs:
                if job.name in seen:
                    raise InputError(duplicate_name(job.name))
                seen[job.name] = None
                if job.name not in done:
                    flight.make_room(*pool.capacity())
                    flight.add(pool.submit(job))
        except InputError:
            flight.drain()
            raise
        flight.drain()
    finally:
        flight.abandon()
    return seen


def duplicate_name(name: str) -> str:
    return f"duplicate name {name!r}: results are matched to instances by name"


class _Flight:
    """The jobs that have been submitted and not yet recorded."""

    def __init__(self, record: Callable[[Outcome], None]) -> None:
        self._record = record
        self._changed = threading.Condition()
        self._size = self._awaited = 0
        self._failure: BaseException | None = None
        self._abandoned = False

    def add(self, future: Future[Outcome]) -> None:
        with self._changed:
            self._size += 1
        future.add_done_callback(self._land)

    def make_room(self, busy: int, waiting: int) -> None:
        """Once the queue is full, lets half of it go: waking for each job costs more than most."""
        if self._size >= busy + waiting or self._failure:
            self.drain(to=busy + waiting // 2 - 1)

    def drain(self, to: int = 0) -> None:
        with self._changed:
            self._awaited = to
            self._changed.wait_for(lambda: self._size <= to or self._failure)
            if self._failure:
                raise self._failure

    def abandon(self) -> None:
        """What ends from now on was cut short. It gets no line, so a resumed run takes it up."""
        with self._changed:
            self._abandoned = True

    def _land(self, future: Future[Outcome]) -> None:
        with self._changed:
            if self._abandoned:
                return
            try:
                self._record(future.result())
            except BaseException as error:
                self._failure, self._abandoned = error, True
            self._size -= 1
            if self._size <= self._awaited or self._failure:
                self._changed.notify()
