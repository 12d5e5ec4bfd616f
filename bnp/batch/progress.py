"""How far a batch has come: a bar on a terminal, and a plain line now and then elsewhere."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bnp.batch.jobs import ERROR, Outcome
from bnp.batch.results import Results

_SECONDS_BETWEEN_LINES = 5


Say = Callable[[str], None]
Advance = Callable[[Counter[str]], None]


def tally(statuses: Counter[str]) -> str:
    return ", ".join(f"{statuses[name]:,} {name}" for name, _ in statuses.most_common())


@contextmanager
def recorder(
    results: Results, done: int, total: int | None, say: Say, *, quiet: bool = False
) -> Iterator[Callable[[Outcome], None]]:
    """A function that appends an outcome to `results`, and tells of its faults and of progress."""
    if quiet:
        display = _nothing()
    elif sys.stderr.isatty() and not results.on_terminal:
        display = _bar(done, total)
    else:
        display = _lines(done, total, say)
    with display as advance:

        def record(outcome: Outcome) -> None:
            results.append(outcome)
            for warning in outcome.warnings:
                say(f"warning: {outcome.name}: {warning}")
            if outcome.status == ERROR:
                say(f"error: {outcome.name}: {outcome.message}")
            advance(results.statuses)

        yield record


@contextmanager
def _nothing() -> Iterator[Advance]:
    yield lambda _: None


@contextmanager
def _lines(done: int, total: int | None, say: Say) -> Iterator[Advance]:
    start = said_at = time.monotonic()

    def advance(statuses: Counter[str]) -> None:
        nonlocal done, said_at
        done += 1
        if (now := time.monotonic()) - said_at >= _SECONDS_BETWEEN_LINES:
            said_at = now
            of_total = "" if total is None else f" of {total:,}"
            say(f"{now - start:.0f} s: {done:,}{of_total} done ({tally(statuses)})")

    yield advance


@contextmanager
def _bar(done: int, total: int | None) -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True, markup=False, highlight=False, emoji=False),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    with bar:
        task = bar.add_task("", total=total, completed=done)
        yield lambda statuses: bar.update(task, advance=1, description=tally(statuses))
