"""One bin in any number of dimensions, by trying every place on the grid.

A box is given as the list of sizes that it may take. A packing is a list of (corner, size).
"""

from functools import lru_cache
from itertools import combinations, product
from math import prod
from operator import mul


def pack(bin_size, boxes, pattern="general", on_floor=()):
    """A packing in the order given, or None. Boxes in `on_floor` are at 0 on the last axis."""
    if sum(min(map(prod, sizes), default=0) for sizes in boxes) > prod(bin_size):
        return None
    kinds = [(sorted(set(map(tuple, sizes))), i in on_floor) for i, sizes in enumerate(boxes)]
    packing = {}

    def extend(options):
        if not options:
            return True
        box = min(options, key=lambda i: len(options[i]))
        others = [i for i in options if i != box]
        for cells, place in options[box]:
            packing[box] = place
            if obeys(list(packing.values()), pattern):
                rest = {i: beside(cells, options[i], kinds[i] == kinds[box]) for i in others}
                if all(rest.values()) and extend(rest):
                    return True
            del packing[box]
        return False

    def beside(cells, options, equal):
        # Equal boxes take their places in one order only.
        least = cells if equal else 0
        return [option for option in options if not option[0] & cells and option[0] > least]

    if not extend({i: places(bin_size, *kind) for i, kind in enumerate(kinds)}):
        return None
    return [packing[i] for i in range(len(boxes))]


def places(bin_size, sizes, on_floor=False):
    """Every (cells as a bit mask, (corner, size)) that a box can take in the empty bin."""
    return [place for size in sizes for place in _places(tuple(bin_size), size, on_floor)]


@lru_cache(maxsize=4096)
def _places(bin_size, size, on_floor):
    strides = [prod(bin_size[:axis]) for axis in range(len(bin_size))]
    cells = 1
    for side, stride in zip(size, strides, strict=True):
        cells = sum(cells << step * stride for step in range(side))
    corners = product(*(range(b - s + 1) for b, s in zip(bin_size, size, strict=True)))
    return [
        (cells << sum(map(mul, corner, strides)), (corner, size))
        for corner in corners
        if not (on_floor and corner[-1])
    ]


def is_packing(bin_size, boxes, packing, pattern="general"):
    """Whether `packing` places each box, in the order given, under the pattern."""
    return (
        len(packing) == len(boxes)
        and all(
            tuple(size) in map(tuple, sizes)
            and all(0 <= c <= b - s for c, s, b in zip(corner, size, bin_size, strict=True))
            for (corner, size), sizes in zip(packing, boxes, strict=True)
        )
        and all(is_beyond(a, b) or is_beyond(b, a) for a, b in combinations(packing, 2))
        and obeys(list(packing), pattern)
    )


def obeys(packing, pattern):
    """For boxes that do not overlap. What holds for a packing holds for each part of it."""
    if pattern == "robot":
        return robot_order(packing) is not None
    return pattern == "general" or is_guillotine(packing)


def is_beyond(later, earlier):
    return any(a >= b + s for a, b, s in zip(later[0], *earlier, strict=True))


def robot_order(packing):
    """Indices in an order in which each box is beyond all earlier ones, or None."""
    order, left = [], list(range(len(packing)))
    while left:
        free = (i for i in left if all(i == j or is_beyond(packing[j], packing[i]) for j in left))
        first = next(free, None)
        if first is None:
            return None
        order.append(first)
        left.remove(first)
    return order


def is_guillotine(packing):
    if len(packing) < 2:
        return True
    for corner, _ in packing:
        for axis, plane in enumerate(corner):
            near = [(c, s) for c, s in packing if c[axis] + s[axis] <= plane]
            far = [(c, s) for c, s in packing if c[axis] >= plane]
            if near and len(near) + len(far) == len(packing):
                return is_guillotine(near) and is_guillotine(far)
    return False
