"""Branch and price, best bound first.

Any subset of the items gives a true bound, and small items are what makes pricing slow. So a node
starts from a core of the largest items, and takes in more whenever the core has no more to prove.
Its master may hold candidates, which are checked only when the optimum uses them.
"""

import heapq
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field, replace
from math import floor

from bnp.master import branching, duals
from bnp.master.cores import cores_of
from bnp.master.restricted import Master, Optimum, Ranges, stock_ranges
from bnp.search.board import Board, Search
from bnp.search.one_bin import HIGHEST_EFFORT
from bnp.search.plans import Draft
from bnp.search.rebuilding import MOST_UNITS_REBUILT, pack_part
from feasibility._native import Verdict
from pricing.checker import Checker
from pricing.pool import trimmed
from pricing.protocol import Column, Pricer, Prices

MANY_TYPES = 12
CORE_WORK = 3_000_000
MASTERS_KEPT = 8


@dataclass(order=True)
class Node:
    bound: int
    effort: int
    age: int
    ranges: Ranges = field(compare=False)
    core: int = field(compare=False, default=0)
    # The smallest core at which a verdict was missing: more effort starts again from there.
    doubt: int | None = field(compare=False, default=None)


class Tree:
    """Asks `pricers` in turn until one finds a column or completes its search."""

    def __init__(
        self,
        board: Board,
        checker: Checker,
        pricers: Sequence[Pricer],
        aim: branching.Aim = "half",
        *,
        by_cores: bool = True,
    ) -> None:
        self.board, self.checker, self.pricers, self.aim = board, checker, pricers, aim
        self.cores = cores_of(board) if by_cores else [board.demand]
        self.master = Master(board, [0] * len(board.demand))
        self.open = [Node(board.bound, 1, 0, stock_ranges(board.stock))]
        self._age = 0
        # By core, the latest used last: its master, and the effort that it was stocked with.
        self._masters: dict[int, tuple[Master, int]] = {}

    def search(self) -> Search:
        board = self.board
        while self.open:
            node = heapq.heappop(self.open)
            node.bound = max(node.bound, board.bound)
            if node.bound < board.upper:
                for successor in (yield from self._explore(node)):
                    self._age -= 1
                    heapq.heappush(self.open, replace(successor, age=self._age))
            board.prove(self.open[0].bound if self.open else board.upper, "branch and price")
            yield

    def _explore(self, node: Node) -> Generator[None, None, list[Node]]:
        """Returns the nodes that take this one's place."""
        self._enter(node)
        while True:
            optimum = yield from self._generate_columns(node)
            if node.bound >= self.board.upper:
                return []
            if optimum is None or (optimum.stranded and not self.master.raise_penalty()):
                return [self._retried(node)]
            if optimum.stranded:
                continue
            several_types = len(self.board.costs) > 1
            if several_types and (choice := self._choose([branching.bin_counts], optimum)):
                return self._children(node, choice)
            verdicts = yield from self._check_columns(node, optimum)
            if not verdicts & {Verdict.refuted, Verdict.excluded}:
                return self._successors(node, optimum, Verdict.unknown in verdicts)

    def _successors(self, node: Node, optimum: Optimum, in_doubt: bool) -> list[Node]:
        if node.core + 1 < len(self.cores):
            doubt = node.core if in_doubt and node.doubt is None else node.doubt
            return [replace(node, core=node.core + 1, doubt=doubt)]
        self._round(optimum)
        choice = None if in_doubt else self._choose(branching.ITEM_RULES, optimum)
        if choice is None:
            return [self._retried(node)]
        # Rows on items make sense only with all the items, so there is no way back from here.
        return self._children(replace(node, doubt=None), choice)

    def _enter(self, node: Node) -> None:
        """Each core keeps its master, since the best node moves to and fro between cores."""
        demand = self.cores[node.core]
        if self.master.demand is not demand:
            master, effort = self._masters.pop(node.core, (self.master, 0))
            self.master = master if effort >= node.effort else self._new_master(node)
            self._masters[node.core] = self.master, max(effort, node.effort)
            if len(self._masters) > MASTERS_KEPT:
                del self._masters[next(iter(self._masters))]
        self.master.restrict(node.ranges)

    def _new_master(self, node: Node) -> Master:
        board, demand = self.board, self.cores[node.core]
        is_whole = demand is self.cores[-1]
        # Under stacking rules a surplus cannot simply be dropped.
        master = Master(board, demand, exactly=board.problem.stacking and is_whole)
        known = [*self.master.columns, *(Column.of(load) for load, _ in board.plan)]
        master.add(filter(None, (trimmed(board.loader, column, demand) for column in known)))
        if not is_whole and sum(demand) <= MOST_UNITS_REBUILT:
            loads = pack_part(board, demand, node.bound, CORE_WORK * node.effort)
            master.add(map(Column.of, loads))
        return master

    def _generate_columns(self, node: Node) -> Generator[None, None, Optimum | None]:
        """Prices until the node's bound can rise no further. None if the effort was too little."""
        board, centre = self.board, None
        while True:
            optimum = self.master.solve()
            node.bound = max(node.bound, board.bound)
            aim = min(duals.rounded_up(optimum.value), board.upper)
            if aim <= node.bound:
                return optimum
            point = optimum
            if len(board.demand) >= MANY_TYPES:
                centre = duals.smoothed(self.master, optimum, centre)
                point = centre if node.effort == 1 else duals.thinned(self.master, optimum, aim)
            added, complete = self._price(node, point, aim)
            if (
                not added
                and node.bound < aim
                and point is not optimum
                and (complete or node.effort == 1)
            ):
                centre = None
                added, complete = self._price(node, optimum, aim)
            yield
            if node.bound >= aim or not added:
                return optimum if complete or node.bound >= aim else None

    def _price(self, node: Node, point: Optimum, aim: int) -> tuple[int, bool]:
        """One round at the duals of `point`. Returns how many columns came, and if all did."""
        master = self.master
        questions = duals.prices_of(master, point, aim)
        asked, uppers = len(questions), dict[int, int]()
        for pricer in self.pricers:
            found: list[Column] = []
            unsettled: list[Prices] = []
            for prices in questions:
                if self.board.limit.expired:
                    return 0, False
                columns, upper, complete = pricer.price(prices, node.effort)
                found += columns
                if upper is not None:
                    uppers[prices.bin] = min(upper, uppers.get(prices.bin, upper))
                if not complete:
                    unsettled.append(prices)
            self.board.pool.add(found)
            added, questions = master.add(found), unsettled
            if added or not questions:
                break
        if len(uppers) == asked:
            self._certify(node, point, uppers)
        return added, not questions

    def _certify(self, node: Node, point: Optimum, uppers: dict[int, int]) -> None:
        board = self.board
        need = duals.need_of(self.master, point, uppers)
        node.bound = max(node.bound, duals.bound_of(self.master, point, [need, *board.needs]))
        board.prove(min([node.bound, *(n.bound for n in self.open[:1])]), "branch and price")

    def _check_columns(self, node: Node, optimum: Optimum) -> Generator[None, None, set[Verdict]]:
        """Checks the candidates that the optimum uses, and drops whatever is now cut off."""
        verdicts = set()
        partial = node.core + 1 < len(self.cores)
        for column, _ in sorted(optimum.weights, key=lambda entry: -entry[1]):
            if column.load is None and column.counts:
                verdict = self.checker.check(column, node.effort, partial=partial)
                verdicts.add(verdict)
                self.board.pool.add([column])
                if verdict in (Verdict.refuted, Verdict.excluded):
                    self.master.remove([column])
                yield
        return verdicts

    def _round(self, optimum: Optimum) -> None:
        used = sorted(optimum.weights, key=lambda entry: -entry[1])
        loads = [(c.load, floor(w + 0.4)) for c, w in used if c.load is not None]
        Draft(self.board).add_trimmed(loads).complete().offer("branch and price")

    def _choose(
        self, rules: Sequence[branching.BranchingRule], optimum: Optimum
    ) -> branching.Choice | None:
        choices = (rule(optimum.weights, self.board.demand, self.aim) for rule in rules)
        return next(filter(None, choices), None)

    def _children(self, node: Node, choice: branching.Choice) -> list[Node]:
        kind, total = choice
        low, high = node.ranges.get(kind, (0, self.board.units))
        self.board.nodes += 2
        return [
            replace(node, ranges={**node.ranges, kind: limits})
            for limits in ((low, floor(total)), (floor(total) + 1, high))
            if limits[0] <= limits[1]
        ]

    def _retried(self, node: Node) -> Node:
        core = node.core if node.doubt is None else node.doubt
        return replace(node, effort=min(node.effort * 3, HIGHEST_EFFORT), core=core, doubt=None)
