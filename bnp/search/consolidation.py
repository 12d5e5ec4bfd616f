"""Among plans of equal cost, a packer wants full pallets and one remainder."""

from bnp.search.board import Board, Plan
from bnp.search.plans import Draft
from bnp.search.settings import Settings

FEWEST_UNITS, MOST_UNITS = 20, 1_000
MOST_BINS = 8
FULL = 0.85
WORKS = (300_000, 1_000_000, 3_000_000, 10_000_000)
SECONDS = 0.5


def seconds_kept(board: Board) -> float:
    """What the main search should leave of the time limit."""
    return min(SECONDS, board.limit.seconds_left / 20) if _applies(board) else 0


def _applies(board: Board) -> bool:
    """Loads that must stand, and are too large to be a shop's order that wants its answer now."""
    problem = board.problem
    is_pallet = problem.stacking and FEWEST_UNITS <= board.units <= MOST_UNITS
    return is_pallet and problem.objective == "min_cost"


def consolidate(board: Board, settings: Settings) -> None:
    """Refills the plan's own bins one by one, and keeps that if the fullest gets fuller."""
    if not (_applies(board) and board.complete and 2 <= sum(_mix(board)) <= MOST_BINS):
        return
    second = board.afresh(board.problem, settings.allowance(SECONDS, board.limit))
    for work in WORKS:
        if _fullest(board, board.plan) >= FULL or second.finished:
            return
        draft = Draft(second, _mix(board)).complete(work)
        if not draft.units_left and _fullest(board, draft.plan) > _fullest(board, board.plan):
            board.adopt(draft.plan, "consolidation")


def _mix(board: Board) -> list[int]:
    mix = [0] * len(board.costs)
    for load, copies in board.plan:
        mix[load.bin] += copies
    return mix


def _fullest(board: Board, plan: Plan) -> float:
    volumes, bins = board.loader.volumes, board.problem.bins
    return max(
        sum(volumes[item] * count for item, count in load.counts) / bins[load.bin].volume
        for load, _ in plan
    )
