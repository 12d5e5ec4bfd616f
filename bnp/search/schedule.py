"""Runs searches side by side: each thread takes the search that has had least of its share."""

import threading
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import perf_counter

from bnp.search.board import Board, Search
from pricing.errors import OutOfTime, SolverError

POLL_SECONDS = 0.02
# How long a search may run on after the limit before the answer leaves without it.
GRACE_SECONDS = 0.06
LEAST_WORK = 2_000
# These end one search. Any other exception ends the solve.
SURVIVED = (SolverError, MemoryError, ImportError)


@dataclass
class Task:
    search: Search
    share: float = 1
    used: float = 0
    busy: bool = False


def run(
    board: Board,
    tasks: Sequence[Task],
    threads: int,
    *,
    by_work: bool = False,
) -> None:
    """Returns at a proof or at the limit. With `by_work`, the clock plays no part in the order.

    The calling thread only waits, so that it is free to hear Ctrl-C and a cancellation.
    """
    crew = _Crew(board, tasks, (lambda: board.limit.spent) if by_work else perf_counter)
    workers = [threading.Thread(target=crew.work) for _ in range(min(threads, len(tasks)))]
    try:
        for worker in workers:
            worker.start()
        while not board.finished and not crew.over.is_set():
            crew.over.wait(POLL_SECONDS)
    finally:
        crew.stop()
        deadline = perf_counter() + GRACE_SECONDS
        for worker in workers:
            if worker.is_alive():
                worker.join(None if by_work else max(deadline - perf_counter(), 0))
        board.close()
    for failure in crew.failures:
        if not isinstance(failure, SURVIVED):
            raise failure
        message = f"a search was given up ({failure!r}); the plan and the bound still hold"
        warnings.warn(message, RuntimeWarning, stacklevel=2)


class _Crew:
    def __init__(self, board: Board, tasks: Sequence[Task], clock: Callable[[], float]) -> None:
        self.over = threading.Event()
        self.failures: list[BaseException] = []
        self._board, self._tasks, self._clock = board, list(tasks), clock
        self._lock = threading.Lock()

    def stop(self) -> None:
        self._board.limit.stop()
        self.over.set()

    def work(self) -> None:
        while task := self._take():
            start = self._clock()
            goes_on = self._advance(task)
            self._board.limit.charge(LEAST_WORK)
            with self._lock:
                task.used += (self._clock() - start) / task.share
                task.busy = False
                if not goes_on:
                    self._tasks.remove(task)
                if not self._tasks or self._board.proved:
                    self.stop()

    def _take(self) -> Task | None:
        with self._lock:
            idle = [task for task in self._tasks if not task.busy]
            if not idle or self._board.finished:
                return None
            task = min(idle, key=lambda task: task.used)
            task.busy = True
            return task

    def _advance(self, task: Task) -> bool:
        try:
            next(task.search)
        except (StopIteration, OutOfTime):
            return False
        except BaseException as failure:
            self.failures.append(failure)
            if not isinstance(failure, SURVIVED):
                self.stop()
            return False
        return True
