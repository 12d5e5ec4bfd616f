"""Whether straight cuts can separate all boxes. No cut spoils a later one, so any will do."""

from math import inf
from operator import itemgetter

from feasibility.verify.exact import Box

# Slicing sorts a piece anew at each depth, which is quadratic if cuts take off a box at a time.
_DEEP = 16

# A box as seen from one wall: the distances to its near and far faces.
_Seen = tuple[int, int, Box]


def knot(boxes: list[Box]) -> list[Box]:
    """Boxes that no straight cut divides, once every possible cut is made; empty if none."""
    pieces: list[tuple[list[Box], tuple[int, ...], int]] = [(boxes, (0, 1, 2), 0)]
    while pieces:
        piece, axes, depth = pieces.pop()
        if len(piece) < 2:
            continue
        if depth >= _DEEP:
            pieces += [(part, (0, 1, 2), 0) for part in _peel(piece)]
            continue
        for axis in axes:
            slices = _slice(piece, axis)
            if len(slices) > 1:
                others = ((axis + 1) % 3, (axis + 2) % 3)
                pieces += [(part, others, depth + 1) for part in slices if len(part) > 1]
                break
        else:
            return piece
    return []


def _slice(boxes: list[Box], low: int) -> list[list[Box]]:
    high = low + 3
    ordered = sorted(boxes, key=itemgetter(low))
    slices: list[list[Box]] = []
    reach = ordered[0][low]
    for box in ordered:
        if box[low] >= reach:
            slices.append([])
        slices[-1].append(box)
        if box[high] > reach:
            reach = box[high]
    return slices


def _peel(boxes: list[Box]) -> list[list[Box]]:
    """Cuts off whatever is nearest a wall, again and again, at a cost in the size of that part."""
    views = [sorted(((b[k], b[k + 3], b) for b in boxes), reverse=True) for k in range(3)]
    views += [sorted(((-b[k + 3], -b[k], b) for b in boxes), reverse=True) for k in range(3)]
    left = set(boxes)
    parts = []
    most = 1
    while most < len(left):
        part = next(filter(None, (_outer_part(view, left, most) for view in views)), None)
        if part is None:
            most *= 2
        else:
            parts.append(part)
            left.difference_update(part)
            most = 1
    return [*parts, list(left)]


def _outer_part(view: list[_Seen], left: set[Box], most: int) -> list[Box] | None:
    """The boxes before the first cut from a wall, if they are at most `most`."""
    passed: list[_Seen] = []
    reach = -inf
    while view and len(passed) <= most:
        near, far, box = view[-1]
        if box in left:
            if passed and near >= reach:
                return [seen[2] for seen in passed]
            passed.append(view[-1])
            reach = max(reach, far)
        view.pop()
    view += reversed(passed)
    return None
