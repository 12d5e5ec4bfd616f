"""Ever larger sets of the largest items."""

from bnp.search.board import Board

FIRST_CORE = 16
GROWTH = 1.2


def cores_of(board: Board) -> list[list[int]]:
    """Demands that leave out ever fewer types; the last is the whole. A group stays together."""
    items = board.problem.items
    largest_first = sorted(range(len(items)), key=lambda item: -items[item].volume)
    cores, size = [], FIRST_CORE
    while size * GROWTH < len(items) and not board.maximises:
        chosen = set(largest_first[:size])
        groups = {items[item].group for item in chosen} - {None}
        cores.append(
            [i.quantity * (index in chosen or i.group in groups) for index, i in enumerate(items)]
        )
        size = int(size * GROWTH) + 1
    return [*cores, board.demand]
