"""Plans of a few bins: choose a mix that would beat the best plan, and fill it bin by bin."""

from bnp.search.board import Board, Search
from bnp.search.mixes import Mix, Need, cheapest_mix
from bnp.search.one_bin import efforts
from bnp.search.plans import Draft

WORK = 10_000
MOST_BINS = 6
# Room to spare, in percent. A roomy mix is easy to fill, and a tight one gains more.
MARGINS = (25, 16, 10, 6, 3, 0)


def fill_mixes(board: Board) -> Search:
    for effort in efforts():
        tried = set[Mix]()
        for margin in MARGINS:
            mix = _cheapest_with(board, margin, tried)
            if mix is not None and sum(mix) <= MOST_BINS:
                tried.add(mix)
                with board.loader.timed("beam"):
                    Draft(board, mix).complete(WORK * effort).offer("beam")
                yield
        if not tried:
            return


def _cheapest_with(board: Board, margin: int, tried: set[Mix]) -> Mix | None:
    volume, *others = board.needs
    padded = Need(volume.amount * (100 + margin) // 100, volume.supplies)
    return cheapest_mix(board.costs, board.stock, [padded, *others], board.upper, tried).mix
