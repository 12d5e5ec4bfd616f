"""`solve`: scale to integers, search, scale back, verify."""

import threading
from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

from bnp.reports import showable
from bnp.search import consolidation, portfolio, reasons, shortfall
from bnp.search.assemble import packed_bin, packed_bins
from bnp.search.board import Board
from bnp.search.settings import Branching, Method, Settings
from feasibility._native import Limit, Load
from feasibility.loader import Loader
from feasibility.verify import verify
from instances.collector import collector_paused
from instances.errors import InputError
from instances.model import Instance
from instances.problem import Problem, scale
from instances.solution import PackedBin, Progress, Solution, Stats, Status


def solve(
    instance: Instance,
    time_limit: float | None = 10,
    *,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    method: Method = "auto",
    branching: Branching = "half",
    accept: Callable[[PackedBin], bool] | None = None,
    cancel: threading.Event | None = None,
    work_limit: float | None = None,
) -> Solution:
    """The best plan found within the limits, verified, with a bound that no plan can beat.

    Args:
        instance: what to pack.
        time_limit: in seconds; None is no limit. A proof ends the search sooner.
        threads: None uses every core.
        seed: picks the random choices.
        on_progress: called whenever the plan or the bound improves, from any thread.
        method: `auto`, or a paper's method alone: `hansen` or `direct`.
        branching: branch on the fraction nearest to a `half`, or to `one`.
        accept: a rule of your own. Every bin returned has passed it. Called from any thread.
        cancel: set this event to get the best plan so far.
        work_limit: counted work, in nominal seconds. With one thread, and no time limit reached,
            the same seed then gives the same plan.
    """
    start = perf_counter()
    if not isinstance(instance, Instance):
        raise InputError("instance: must be a bnp.Instance; see bnp.read and Instance.from_dict")
    settings = Settings(
        time_limit, threads, seed, on_progress, method, branching, accept, cancel, work_limit
    )
    limit = settings.new_limit()
    with collector_paused():
        # A user's rule may tell items apart by their ids.
        loader = _loader(scale(instance, merge=accept is None), limit, settings)
    if misfits := shortfall.misfits(loader):
        loader = _loader(shortfall.without(loader.problem, misfits), limit, settings)
    board = Board(loader, on_progress, cancel)
    board.set_aside(consolidation.seconds_kept(board))
    portfolio.search(board, settings)
    if method == "auto":
        consolidation.consolidate(board, settings)
    if board.proved and not board.complete:
        shortfall.pack_most(board, settings)
    with collector_paused():
        return showable(instance, _solution(board, bool(misfits), start))


def _loader(problem: Problem, limit: Limit, settings: Settings) -> Loader:
    accept = settings.accept
    if accept is None:
        return Loader(problem, limit, int(settings.seed))

    def accepts_load(load: Load) -> bool:
        limit.charge(2_000 * len(load))
        return bool(accept(packed_bin(problem, load)))

    return Loader(problem, limit, int(settings.seed), accepts_load)


def _status(board: Board, has_misfits: bool) -> Status:
    if has_misfits and not board.maximises:
        return "infeasible"
    if board.complete:
        return "optimal" if board.proved else "feasible"
    return "infeasible" if board.proved else "unknown"


def _solution(board: Board, has_misfits: bool, start: float) -> Solution:
    instance, status = board.problem.instance, _status(board, has_misfits)
    bins = packed_bins(board.problem, board.plan)
    score = board.upper if board.complete else board.score(board.plan, ())
    unexplained = "no place was found for it within the limits of the search"
    if board.loader.accept is not None:
        unexplained = "no load with it was found that the accept rule lets through"
    solution = Solution(
        name=instance.name,
        status=status,
        objective=board.shown(score),
        bound=board.shown(min(board.bound, score)) if status in ("optimal", "feasible") else None,
        objective_type=instance.objective,
        units=instance.units,
        rules=instance.rules,
        bins=bins,
        unpacked=reasons.unpacked(instance, bins, unexplained),
    )
    if faults := verify(instance, solution):
        raise RuntimeError(f"bnp made an invalid plan; please report this: {faults[0]}")
    stats = Stats(
        seconds=round(perf_counter() - start, 6),
        nodes=1 + board.nodes,
        columns=board.pool.found,
        cuts=board.loader.cuts,
        time={part: round(seconds, 6) for part, seconds in list(board.loader.seconds.items())},
        history=tuple(board.history),
    )
    return replace(solution, stats=stats)
