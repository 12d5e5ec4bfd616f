"""Plans from columns: heuristic column generation, dives, and the integer master."""

import random
from collections.abc import Generator, Iterable, Sequence
from dataclasses import replace
from math import floor

from bnp.master import duals
from bnp.master.restricted import Master, Optimum, stock_ranges
from bnp.search.board import Board, Search
from bnp.search.mixes import Mix, Need, cheapest_mix
from bnp.search.plans import Draft
from pricing.heuristic import WORK, BeamPricer
from pricing.pool import trimmed
from pricing.protocol import Column, Pricer, Prices

ROOT_ROUNDS = 40
DIVE_ROUNDS = 6
MIXES_A_TURN = 12
VARIANTS_A_TURN = 5
MOST_UNITS_GROWN = 20
INTEGER_COLUMNS = 600
INTEGER_NODES = 200
# An integer master may take this share of the time that has passed.
INTEGER_SHARE = 0.05


class Diver:
    """Proves nothing, and uses packed columns only."""

    def __init__(self, board: Board, *, timed: bool) -> None:
        self.board = board
        self._pricers: Sequence[Pricer] = (board.pool, BeamPricer(board.loader))
        self._random = random.Random(board.loader.seed())
        self._timed = timed
        self._effort = 1.0
        self._combined = 0

    def search(self) -> Search:
        board = self.board
        root = Master(board, board.demand)
        while True:
            root.add(Column.of(load) for load, _ in board.plan)
            root.restrict(stock_ranges(board.stock))
            optimum = yield from self._generate(root, ROOT_ROUNDS)
            if duals.rounded_up(optimum.value) < board.upper or not board.complete:
                yield from self._dive(Draft(board), optimum)
                if len(board.costs) > 1 and not board.maximises:
                    yield from self._try_mixes(root, optimum)
                yield from self._vary(root, optimum)
                self.combine(root, optimum)
            self._effort = min(self._effort * 1.3, 1e6)
            yield

    def _generate(self, master: Master, rounds: int) -> Generator[None, None, Optimum]:
        optimum = master.solve()
        for _ in range(rounds):
            for pricer in self._pricers:
                found = [
                    column
                    for prices in duals.prices_of(master, optimum)
                    if not self.board.limit.expired
                    for column in pricer.price(prices, int(self._effort)).columns
                ]
                if pricer is not self.board.pool:
                    self.board.pool.add(found)
                if master.add(found):
                    break
            else:
                if not (optimum.stranded and master.raise_penalty()):
                    break
            yield
            optimum = master.solve()
        return optimum

    def _dive(self, draft: Draft, optimum: Optimum) -> Search:
        """Fixes a few columns, prices again for what is left, and so on while there is hope."""
        board = self.board
        while self._fix(draft, optimum) and draft.units_left and any(draft.stock):
            master = Master(board, draft.left[:])
            master.restrict(stock_ranges([(0, stock) for stock in draft.stock]))
            kept = (trimmed(board.loader, column, draft.left) for column, _ in optimum.weights)
            master.add(filter(None, kept))
            optimum = yield from self._generate(master, DIVE_ROUNDS)
            if board.complete and draft.cost + duals.rounded_up(optimum.value) >= board.upper:
                break
        draft.complete(int(WORK * self._effort) // (1 + draft.units_left // 50)).offer("dive")

    def _fix(self, draft: Draft, optimum: Optimum) -> bool:
        packed = [(c.load, weight) for c, weight in optimum.weights if c.load is not None]
        before = draft.units_left
        # Some whole copies are held back, to leave the end of the dive a choice.
        spare = self._random.random() * (self._effort > 1)
        draft.add_trimmed((load, max(0, floor(weight + 0.01 - spare))) for load, weight in packed)
        if packed and draft.units_left == before:
            packed.sort(key=lambda entry: -entry[1] * self._random.uniform(0.4, 1))
            draft.add_trimmed((load, 1) for load, _ in packed[: 1 + len(packed) // 40])
        return draft.units_left < before

    def _vary(self, root: Master, optimum: Optimum) -> Search:
        """Neighbours of the optimum's columns. No duals favour them, yet whole plans need them."""
        columns = [column for column, _ in optimum.weights if column.counts]
        for _ in range(VARIANTS_A_TURN if columns else 0):
            column = self._random.choice(columns)
            item = self._random.randrange(len(root.demand))
            if self._random.random() < 0.5:
                item, _ = self._random.choice(column.counts)
            wanted = dict(column.counts).get(item, 0) + self._random.choice((-2, -1, -1, 1, 1, 2))
            values, limits = optimum.values[:], list(root.demand)
            limits[item] = max(0, min(wanted, limits[item]))
            values[item] = max(values[item], max(values) // 4) * self._random.randint(1, 3)
            variant = Prices(column.bin, values, limits, floor=max(values) // 2)
            found = self._pricers[-1].price(variant, int(self._effort)).columns
            self.board.pool.add([*found, *map(self._grown, found[:1])])
            yield

    def _grown(self, column: Column) -> Column:
        """With more units, while the oracle finds the interlocked packings that blocks miss."""
        loader, demand = self.board.loader, self.board.demand
        while column.load is not None and len(column.load) < MOST_UNITS_GROWN:
            counts, item = dict(column.counts), self._random.randrange(len(demand))
            counts[item] = counts.get(item, 0) + 1
            if counts[item] > demand[item] or loader.problem.items[item].group is not None:
                break
            with loader.timed("oracle"):
                work = int(WORK * self._effort)
                _, load = loader.decide(column.bin, tuple(sorted(counts.items())), work)
            if load is None:
                break
            column = Column.of(load)
        return column

    def _try_mixes(self, root: Master, optimum: Optimum) -> Search:
        """Dives into the cheapest mixes of bins that the known columns do not speak against."""
        board = self.board
        needs, tried = [self._hunch(root, optimum), *board.needs], set[Mix]()
        for _ in range(MIXES_A_TURN):
            mix = cheapest_mix(board.costs, board.stock, needs, board.upper, tried).mix
            if mix is None:
                return
            tried.add(mix)
            root.restrict(stock_ranges([(0, count) for count in mix]))
            optimum = yield from self._generate(root, DIVE_ROUNDS)
            if optimum.stranded:
                needs.append(self._hunch(root, optimum))
            else:
                yield from self._dive(Draft(board, mix), optimum)

    def _hunch(self, master: Master, optimum: Optimum) -> Need:
        """The need that would hold if no better columns existed."""
        best = dict.fromkeys(range(len(self.board.costs)), 0)
        for column in master.columns:
            worth = sum(optimum.values[item] * count for item, count in column.counts)
            best[column.bin] = max(best[column.bin], worth + worth // 10**6)
        return duals.need_of(master, optimum, best)

    def combine(self, root: Master, optimum: Optimum) -> None:
        """The integer master, over the pool's columns of least reduced cost."""
        board = self.board
        if board.proved or board.pool.found <= 1.1 * self._combined:
            return
        self._combined = board.pool.found
        root.restrict(stock_ranges(board.stock))
        columns = [column for column, _ in optimum.weights]
        gap = int((board.upper - 1 - optimum.value + 1e-3) * optimum.scale)
        questions = duals.prices_of(root, optimum)
        for prices in questions:
            within_gap = replace(prices, floor=max(0, prices.floor - gap))
            columns += board.pool.best(within_gap, INTEGER_COLUMNS // len(questions) + 1)
        integer_master(board, columns, timed=self._timed)


def integer_master(board: Board, columns: Iterable[Column], *, timed: bool) -> None:
    master = Master(board, board.demand)
    master.add(column for column in columns if column.load is not None)
    chosen = master.solve_whole(
        INTEGER_NODES, INTEGER_SHARE * (1 + board.limit.elapsed) if timed else None
    )
    if loads := [(column.load, count) for column, count in chosen if column.load is not None]:
        Draft(board).add_trimmed(loads).complete().offer("integer master")
