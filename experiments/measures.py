"""What a worker measures. Every plan passes through `figures`, which verifies it."""

import contextlib
import importlib
import re
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import bnp
from bnp.batch.table import fill
from experiments.declare import Settings, Trial
from instances.formats import Entry

Figures = dict[str, Any]
Solver = Callable[[bnp.Instance], bnp.Solution]
LIBRARIES = ("highspy", "networkx", "pyscipopt")


class InvalidPlanError(Exception):
    pass


def solving(
    entry: Entry,
    series: str,
    settings: Settings,
    labels: Mapping[str, Any] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    **search: Any,
) -> Trial:
    """A trial of `bnp.solve`, with `search` as further keywords."""
    solver = partial(bnp.solve, **settings.search() | search)
    run = run_solver if search.get("method", "auto") == "auto" else _run_preloaded
    measure = partial(run, solver, entry, overrides or {})
    return Trial(str(entry.name), series, measure, labels or {})


def _run_preloaded(solver: Solver, entry: Entry, overrides: Mapping[str, Any]) -> Figures:
    """Else the first trial of a paper's method would spend its time limit on imports."""
    for library in LIBRARIES:
        importlib.import_module(library)
    return run_solver(solver, entry, overrides)


def run_solver(solver: Solver, entry: Entry, overrides: Mapping[str, Any]) -> Figures:
    instance = entry.load().override(**overrides)
    reset_peak_memory()
    start = time.perf_counter()
    solution = solver(instance)
    spent = {"seconds": time.perf_counter() - start, "memory": peak_memory()}
    return spent | figures(instance, solution)


def figures(instance: bnp.Instance, solution: bnp.Solution) -> Figures:
    if faults := bnp.verify(instance, solution):
        raise InvalidPlanError("; ".join(faults[:3]))
    document, stats, complete = solution.to_dict(), solution.stats, solution.complete
    best_at = (step.seconds for step in stats.history if step.objective == solution.objective)
    return {
        "status": solution.status,
        "objective_type": instance.objective,
        "objective": solution.objective if complete else None,
        "bound": solution.bound,
        "gap": solution.gap if complete else None,
        "fill": fill(document["bins"]) if complete else None,
        "best_seconds": next(best_at, None),
        "steps": [[step.seconds, step.objective, step.bound] for step in stats.history],
        "nodes": stats.nodes,
        "columns": stats.columns,
        "cuts": stats.cuts,
        "solution": document,
    }


def reset_peak_memory() -> None:
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def peak_memory() -> int | None:
    """This process's largest resident size since the reset, in MB. Linux only."""
    with contextlib.suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text()):
            return round(int(found[1]) / 1024)
    return None
