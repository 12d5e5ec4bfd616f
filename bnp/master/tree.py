"""Branch and price, best bound first."""

import heapq
from collections.abc import Generator, Sequence
from dataclasses import replace
from math import floor

from bnp.effort import HIGHEST_EFFORT
from bnp.heuristics.partial_solution import PartialSolution
from bnp.master import branching
from bnp.master.column_generation import Observer, generate_columns
from bnp.master.item_subsets import SubsetMasters, item_subsets
from bnp.master.node import Node
from bnp.master.pricing_rounds import PricingRounds
from bnp.master.restricted import LpSolution, Master, stock_ranges
from bnp.state import PacedSearch, SearchState
from pricing.checker import WORK, Checker
from pricing.protocol import Pricer

SOURCE = "branch and price"


class Tree:
    """It branches on the bin types first, and then by the first of `rules` that has a choice."""

    def __init__(
        self,
        state: SearchState,
        checker: Checker,
        pricers: Sequence[Pricer],
        criterion: branching.Criterion = "half",
        *,
        by_subsets: bool = True,
    ) -> None:
        self.state, self.checker, self.criterion = state, checker, criterion
        self.pricing = PricingRounds(pricers, self._prove)
        self.rules = list(branching.ITEM_RULES)
        self.observe: Observer = lambda *_: None
        self.open = [Node(state.inherited_bound, 1, 0, stock_ranges(state.stock))]
        self._masters = SubsetMasters(state, item_subsets(state) if by_subsets else [state.demand])
        self._age = 0

    @property
    def master(self) -> Master:
        return self._masters.current

    def search(self) -> PacedSearch:
        """Ends when every node is closed, or when no effort is enough for the best one."""
        state = self.state
        while self.open and self.open[0].effort < HIGHEST_EFFORT:
            node = heapq.heappop(self.open)
            node.bound = max(node.bound, state.inherited_bound)
            if node.bound < state.upper or state.root_pending:
                for successor in (yield from self._explore(node)):
                    self._age -= 1
                    heapq.heappush(self.open, replace(successor, age=self._age))
            state.root_pending = False
            state.prove(self.open[0].bound if self.open else state.upper, SOURCE)
            # Where the oracle gives up at once, the effort leaps until it does not.
            yield WORK * self.open[0].effort if self.open else None

    def _prove(self, node: Node) -> None:
        self.state.prove(min(other.bound for other in (node, *self.open[:1])), SOURCE)

    def _explore(self, node: Node) -> Generator[None, None, list[Node]]:
        """Returns the nodes that take this one's place."""
        state, master = self.state, self._masters.master_of(node)
        solved = yield from generate_columns(node, master, self.pricing, self.checker, self.observe)
        if node.bound >= state.upper:
            return []
        if solved is None:
            return [node.with_more_effort()]
        lp, unresolved = solved
        if len(state.costs) > 1 and (branch := self._choose([branching.bins_of_a_type], lp)):
            return self._children(node, branch)
        if not self._masters.has_all_items(node):
            return [node.with_more_items(unresolved=unresolved)]
        self._round(lp)
        if unresolved or not (branch := self._choose(self.rules, lp)):
            return [node.with_more_effort()]
        # Rows on items make sense only with all the items, so there is no way back from here.
        return self._children(replace(node, unresolved_at=None), branch)

    def _round(self, lp: LpSolution) -> None:
        used = sorted(lp.weights, key=lambda entry: -entry[1])
        loads = [(c.load, floor(w + 0.4)) for c, w in used if c.load is not None]
        PartialSolution(self.state).add_trimmed(loads).complete().offer(SOURCE)

    def _choose(
        self, rules: Sequence[branching.BranchingRule], lp: LpSolution
    ) -> branching.Branch | None:
        choices = (rule(lp.weights, self.state.demand, self.criterion) for rule in rules)
        return next(filter(None, choices), None)

    def _children(self, node: Node, branch: branching.Branch) -> list[Node]:
        self.state.nodes += 2
        return node.children(branch, self.state.units, self.state.nodes - 1)
