"""Runs searches side by side: each thread takes the search that has had least of its share."""

import os
import threading
import warnings
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from time import perf_counter

from bnp.state import PacedSearch, SearchState
from feasibility.native_problem import WORK_PER_SECOND
from pricing.errors import CallerError, OutOfTime, SolverError

POLL_SECONDS = 0.02
# How long a search may run on after the limit before the answer leaves without it.
GRACE_SECONDS = 0.06
LEAST_WORK = 2_000
# A slice may be this many times all that its search has had, and still not wait.
LEAP = 4
# These end one search. Any other exception ends the solve.
SURVIVED = (SolverError, MemoryError, ImportError)
FORK_WAITS_SECONDS = 10

# Threads that were still winding down when their solve returned.
_stragglers: weakref.WeakSet[threading.Thread] = weakref.WeakSet()


@dataclass
class Task:
    search: PacedSearch
    share: float = 1
    used: float = 0
    busy: bool = False
    next_work: int = 0

    @property
    def turn(self) -> float:
        """The least goes next. A slice far longer than all before it is paid for in advance."""
        return max(self.used, self.next_work / WORK_PER_SECOND / LEAP / self.share)


def run(
    state: SearchState,
    tasks: Sequence[Task],
    threads: int,
    *,
    by_work: bool = False,
) -> None:
    """Returns at a proof or at the limit. With `by_work`, the clock plays no part in the order.

    The calling thread only waits, so that it is free to hear Ctrl-C and a cancellation.
    """
    scheduler = _Scheduler(state, tasks, by_work)
    workers = [threading.Thread(target=scheduler.work) for _ in range(min(threads, len(tasks)))]
    try:
        for worker in workers:
            worker.start()
        while not state.finished and not scheduler.over.is_set():
            scheduler.over.wait(POLL_SECONDS)
    finally:
        scheduler.stop()
        deadline = perf_counter() + GRACE_SECONDS
        for worker in workers:
            if worker.is_alive():
                worker.join(None if by_work else max(deadline - perf_counter(), 0))
            if worker.is_alive():
                _stragglers.add(worker)
                _make_fork_wait()
        state.close()
    for failure in scheduler.failures:
        if isinstance(failure, CallerError):
            raise failure.error
        if not isinstance(failure, SURVIVED):
            raise failure
        message = f"a search was given up ({failure!r}); the plan and the bound still hold"
        warnings.warn(message, RuntimeWarning, stacklevel=2)


@cache
def _make_fork_wait() -> None:
    """A straggler may be halfway through importing HiGHS or SCIP, which a child would inherit."""
    # Its own hook takes a lock that those imports need. Hooks that are added later run earlier.
    import logging  # noqa: F401

    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=_join_stragglers)


def _join_stragglers() -> None:
    for thread in threading.enumerate():
        if thread in _stragglers and thread is not threading.current_thread():
            thread.join(FORK_WAITS_SECONDS)


class _Scheduler:
    def __init__(self, state: SearchState, tasks: Sequence[Task], by_work: bool) -> None:
        self.over = threading.Event()
        self.failures: list[BaseException] = []
        self._state, self._tasks, self._by_work = state, list(tasks), by_work
        self._lock = threading.Lock()

    def _clock(self) -> float:
        return self._state.limit.spent / WORK_PER_SECOND if self._by_work else perf_counter()

    def stop(self) -> None:
        self._state.limit.stop()
        self.over.set()

    def work(self) -> None:
        while task := self._take():
            start = self._clock()
            goes_on = self._advance(task)
            self._state.limit.charge(LEAST_WORK)
            with self._lock:
                task.used += (self._clock() - start) / task.share
                task.busy = False
                if not goes_on:
                    self._tasks.remove(task)
                if not self._tasks or self._state.settled:
                    self.stop()

    def _take(self) -> Task | None:
        with self._lock:
            idle = [task for task in self._tasks if not task.busy]
            if not idle or self._state.finished:
                return None
            task = min(idle, key=lambda task: task.turn)
            task.busy = True
            return task

    def _advance(self, task: Task) -> bool:
        try:
            task.next_work = next(task.search) or 0
        except (StopIteration, OutOfTime):
            return False
        except BaseException as failure:
            self.failures.append(failure)
            if not isinstance(failure, SURVIVED):
                self.stop()
            return False
        return True
