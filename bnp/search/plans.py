"""Builds plans bin by bin."""

import random
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Self

from bnp.search.board import Board, Plan
from feasibility._native import Load

WINDOW = 600


class Draft:
    """A plan in the making, with the units and the stock that it leaves."""

    def __init__(self, board: Board, stock: Sequence[int] = (), demand: Sequence[int] = ()) -> None:
        self.board = board
        self.plan: Plan = []
        self.left = list(demand or board.demand)
        self.units_left = sum(self.left)
        self.stock = list(stock or (high for _, high in board.stock))
        self.cost = 0

    def copy(self) -> Self:
        twin = copy(self)
        twin.plan, twin.left, twin.stock = self.plan[:], self.left[:], self.stock[:]
        return twin

    def add(self, load: Load, most: int) -> int:
        """Adds as many whole copies of a load as are wanted, up to `most`. Returns how many."""
        counts = load.counts
        copies = min(most, self.stock[load.bin], *(self.left[t] // n for t, n in counts))
        if copies:
            self.plan.append((load, copies))
            self.stock[load.bin] -= copies
            self.units_left -= copies * len(load)
            self.cost += copies * self.board.costs[load.bin]
            for item, count in counts:
                self.left[item] -= copies * count
        return copies

    def add_trimmed(self, loads: Iterable[tuple[Load, int]]) -> Self:
        """Adds loads that may hold more than is wanted, without their surplus."""
        for load, copies in loads:
            while copies and self.stock[load.bin]:
                part = self.board.loader.trim(load, self.left)
                if part is None:
                    break
                copies -= self.add(part, copies)
        return self

    def complete(self, work: int = 0) -> Self:
        """Fills bin after bin with the best value for money. Returns the best ending on the way."""
        board = self.board
        values = _greedy_values(board)
        best: Self | None = None
        window = _Window(self)
        while self.units_left and not board.overdue:
            loads = self._fill_each_type(values, window.limits(), work)
            if not loads and not window.widen():
                break
            if not loads:
                continue
            for load in loads:
                cost = self.cost + board.costs[load.bin]
                if len(load) == self.units_left and (best is None or cost < best.cost):
                    best = self.copy()
                    best.add(load, 1)
            load = loads[0] if len(loads) == 1 else max(loads, key=lambda x: self._merit(x, values))
            copies = min(self.left[item] // count for item, count in load.counts)
            # The last copy waits a turn, since a smaller bin may then take all that is left.
            self.add(load, max(1, copies - (len(loads) > 1)))
            if best is not None and self.cost >= best.cost:
                break
        return self if best is None or (not self.units_left and self.cost < best.cost) else best

    def _fill_each_type(
        self, values: Sequence[float], limits: Sequence[int], work: int
    ) -> list[Load]:
        loads: list[Load] = []
        for index, stock in enumerate(self.stock):
            if stock and not (loads and self.board.limit.expired):
                loads += self.board.loader.fill(index, values, limits, work)
        return loads

    def _merit(self, load: Load, values: Sequence[float]) -> tuple[float, float]:
        value = sum(values[item] * count for item, count in load.counts)
        return value / (self.board.costs[load.bin] or 1e-9), value

    def offer(self, source: str) -> bool:
        return self.board.offer(self.plan, source)


class _Window:
    """Offers the filler a few hundred types of all sizes at a time, which keeps each call short."""

    def __init__(self, draft: Draft) -> None:
        self._left = draft.left
        self._offered: list[int] = []
        self._waiting: list[int] = []
        if len(draft.left) > 4 * WINDOW and not draft.board.maximises:
            items = draft.board.problem.items
            # A group is offered whole or not at all, so its types never wait.
            self._offered = [t for t, item in enumerate(items) if item.group is not None]
            self._waiting = [t for t, item in enumerate(items) if item.group is None]
            random.Random(0).shuffle(self._waiting)

    def limits(self) -> Sequence[int]:
        if not self._waiting:
            return self._left
        self._offered = [item for item in self._offered if self._left[item]]
        while self._waiting and len(self._offered) < WINDOW:
            self._offered.append(self._waiting.pop())
        limits = [0] * len(self._left)
        for item in self._offered:
            limits[item] = self._left[item]
        return limits

    def widen(self) -> bool:
        """Offers every type from now on. Returns whether that is more than before."""
        waiting, self._waiting = self._waiting, []
        return bool(waiting)


def _greedy_values(board: Board) -> list[float]:
    if board.maximises:
        return [value or 1e-9 for value in map(float, board.values)]
    # Large items first: the small ones are easier to place later.
    return [volume**1.15 for volume in board.loader.volumes]
