"""Where jobs run: in processes on this machine, or on a Dask cluster."""

import os
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from bnp.batch.crew import Crew
from bnp.batch.jobs import Job, Outcome


class Pool(Protocol):
    def capacity(self) -> tuple[int, int]:
        """How many jobs can run at once, and how many more should be waiting."""

    def submit(self, job: Job) -> Future[Outcome]: ...

    def close(self) -> None:
        """Abandons the jobs that are still in flight."""


class LocalPool:
    """Jobs wait in one queue for whichever process is free, so a slow one delays no other."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._crew = Crew()
        self._threads = ThreadPoolExecutor(jobs)

    def capacity(self) -> tuple[int, int]:
        return self._jobs, 15 * self._jobs

    def submit(self, job: Job) -> Future[Outcome]:
        return self._threads.submit(self._crew.run, job)

    def close(self) -> None:
        self._crew.kill()
        self._threads.shutdown(cancel_futures=True)
        self._crew.close()


def open_pool(jobs: int | None, threads: int = 1, scheduler: str | None = None) -> Pool:
    """With `jobs` None, as many at a time as there are cores for, at `threads` each."""
    if scheduler is None:
        return LocalPool(jobs or max(1, usable_cores() // threads))
    from bnp.batch.cluster import ClusterPool

    return ClusterPool(scheduler, jobs)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
