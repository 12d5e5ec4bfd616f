"""What the searches of one solve share: the best plan, the proved bound, and the columns."""

import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from operator import add, mul

from bnp.bands import Bands
from bnp.covering import Cover, CoveringConstraint, Range, min_cost_cover
from feasibility._native import Limit, Load
from feasibility.single_bin import SingleBinSolver
from instances.problem import Problem
from instances.solution import Progress
from pricing.pool import ColumnPool
from pricing.protocol import Column

# Each load with the number of bins that hold it.
Plan = list[tuple[Load, int]]

# A search works in short slices, and gives way after each.
Search = Iterator[None]
# One that may also say how much work it will allow its next slice.
PacedSearch = Iterator[int | None]

# A first plan may overrun the time limit by this much.
GRACE_SECONDS = 0.05
SECONDS_IGNORED = 0.01
# What it takes to write and verify a solution. A row is the units of one type in one load.
SECONDS_A_TYPE, SECONDS_A_LOAD, SECONDS_A_ROW, SECONDS_A_UNIT = 2e-5, 2e-4, 1.5e-5, 5e-6
# Volumes are told apart coarsely, since large values cost the bounds their precision.
PENALTY_STEPS, MOST_PENALTY_STEPS = 2, 100


class SearchState:
    """Every objective is minimised here: the cost, the value left out, or the load's size.

    Until there is a complete plan, `upper` is more than any plan could reach. A bound that gets
    there proves that none exists. A plan that beats the bound shows that a proof was false: then
    the plan stays, the bound is withdrawn, and the search ends.
    """

    # Whether a plan as good as the one sought is known, but for a rule that scales cannot see.
    geometry_allows = False

    def __init__(
        self,
        solver: SingleBinSolver,
        on_progress: Callable[[Progress], object] | None = None,
        cancel: threading.Event | None = None,
        gap_limit: float = 0,
    ) -> None:
        problem = solver.problem
        self.solver, self.problem, self.limit = solver, problem, solver.limit
        self.on_progress, self.cancel = on_progress, cancel
        self.demand = problem.demand
        self.units = sum(self.demand)
        self.costs = [bin_type.cost for bin_type in problem.bins]
        self.stock: list[Range] = [
            (0, self.units if b.available is None else min(b.available, self.units))
            for b in problem.bins
        ]
        self.bands = Bands(problem)
        self.cheapest_first = sorted(range(len(self.costs)), key=self.costs.__getitem__)
        self._penalties = penalties(problem)
        self.values = [
            item.value + more for item, more in zip(problem.items, self._penalties, strict=True)
        ]
        self.total_value = sum(map(mul, self.values, self.demand))
        self._total_penalty = sum(map(mul, self._penalties, self.demand))
        self.maximises = problem.objective == "max_value"
        self.plan: Plan = []
        self.complete = self._is_complete([0] * len(self.demand))
        self.upper = self._ceiling() + (not self.complete) if self.units else 0
        self.bound = 0
        self.constraints: list[CoveringConstraint] = []
        self.pool = ColumnPool(solver)
        self.history: list[Progress] = []
        self.nodes = 0
        self.closed = self.withdrawn = False
        self.false_proofs: list[str] = []
        # While this is set, the search goes on to solve the tree's root, whatever else is proved.
        self.root_pending = False
        self._gap_limit = gap_limit
        self._partial_rank = (0, 0)
        self._seconds_kept = 0.0
        self._lock = threading.RLock()

    def _ceiling(self) -> int:
        if self.problem.open_axes:
            return prod(self.problem.bins[0].size[axis] for axis in self.problem.open_axes)
        whole_stock = sum(c * high for c, (_, high) in zip(self.costs, self.stock, strict=True))
        return self.total_value - self._total_penalty + whole_stock

    @property
    def proved(self) -> bool:
        return self.bound >= self.upper

    @property
    def settled(self) -> bool:
        """Whether the answer is good enough to end the search."""
        gap = self.history[-1].gap if self._gap_limit and self.history else None
        is_close = gap is not None and gap <= self._gap_limit
        return self.withdrawn or ((self.proved or is_close) and not self.root_pending)

    @property
    def inherited_bound(self) -> int:
        """What a node of the tree may take from the other searches."""
        return 0 if self.root_pending else self.bound

    @property
    def step(self) -> Fraction:
        """One step of the score, in the user's units."""
        return Fraction(self.problem.objective_unit, 10**self.problem.objective_places)

    @property
    def finished(self) -> bool:
        self._heed_cancel()
        return self.settled or self.closed or self.limit.expired

    @property
    def overdue(self) -> bool:
        """Whether even a plan that is half built must be left as it is."""
        self._heed_cancel()
        return self.closed or self.limit.seconds_left < -GRACE_SECONDS

    def _heed_cancel(self) -> None:
        if self.cancel is not None and self.cancel.is_set() and self.limit.seconds_left > 0:
            self.limit.set_seconds(self.limit.elapsed)

    def offer(self, plan: Plan, source: str) -> bool:
        """Keeps a plan if it is the best so far. It may leave units out, but has no surplus."""
        plan = self.bands.billed(plan)
        columns = [Column.of(load) for load, _ in plan]
        self.pool.add(columns)
        packed = self._packed(plan)
        score = self.score(plan, packed)
        self.keep_time_for(len(plan), sum(len(c.counts) for c in columns), _listed(plan))
        with self._lock:
            if self.closed:
                return False
            if not self._is_complete(packed):
                return self._offer_partial(plan, packed, score)
            # Under max_value, units of no value may still be packed.
            if score > self.upper or (score == self.upper and _size(plan) <= _size(self.plan)):
                return False
            self._keep(plan, score, source)
            return True

    def _packed(self, plan: Plan) -> list[int]:
        packed = [0] * len(self.demand)
        for load, copies in plan:
            for item, count in load.counts:
                packed[item] += count * copies
        return packed

    def _is_complete(self, packed: list[int]) -> bool:
        if not self.maximises:
            return packed == self.demand
        return sum(map(mul, self._penalties, packed)) == self._total_penalty

    def _keep(self, plan: Plan, score: int, source: str) -> None:
        refutes = score < self.bound or _breaks_any(plan, self.constraints)
        self.plan, self.upper, self.complete = plan, score, True
        if refutes:
            self._withdraw(f"a plan from '{source}' contradicts what was proved")
        else:
            self._report(source)

    def _withdraw(self, fault: str) -> None:
        """Any proof may have built on the false one, so none is kept and no more are taken."""
        self.withdrawn, self.bound = True, 0
        if not self.false_proofs:
            self.false_proofs.append(fault)
        self.history = [replace(row, bound=self.shown(0)) for row in self.history]
        self._report("bound withdrawn")

    def score(self, plan: Plan, packed: Sequence[int]) -> int:
        if self.maximises:
            return self.total_value - sum(v * n for v, n in zip(self.values, packed, strict=True))
        if axes := self.problem.open_axes:
            return max((prod(extent(load, axis) for axis in axes) for load, _ in plan), default=0)
        return sum(self.costs[load.bin] * copies for load, copies in plan)

    def _offer_partial(self, plan: Plan, packed: Sequence[int], score: int) -> bool:
        volume = sum(item.volume * n for item, n in zip(self.problem.items, packed, strict=True))
        rank = (self.total_value - score, volume) if self.maximises else (volume, -score)
        if self.complete or rank <= self._partial_rank:
            return False
        self.plan, self._partial_rank = plan, rank
        return True

    def prove(self, bound: int, source: str) -> None:
        """The caller has proved that no plan which beats the best one scores below `bound`."""
        with self._lock:
            if min(bound, self.upper) > self.bound and not (self.closed or self.withdrawn):
                self.bound = min(bound, self.upper)
                self._report(source)

    def require(self, constraints: Sequence[CoveringConstraint], source: str) -> Cover:
        """Adds constraints that every plan meets, and proves the cost of their cheapest cover."""
        with self._lock:
            self.constraints = [*self.constraints, *constraints]
            if self.complete and not self.closed and _breaks_any(self.plan, constraints):
                self._withdraw(f"the best plan contradicts the proof by '{source}'")
        cover = min_cost_cover(
            self.costs, self.stock, self.constraints, self.upper, shared=self.bands.shared
        )
        self.prove(cover.bound, source)
        return cover

    def afresh(self, problem: Problem, limit: Limit) -> "SearchState":
        """An empty state for a second search over the same items and bins."""
        solver = SingleBinSolver(problem, limit, self.solver.seed() >> 32, self.solver.accept)
        second = SearchState(solver, None, self.cancel)
        second.false_proofs = self.false_proofs
        return second

    def set_aside(self, seconds: float) -> float:
        """Ends the search earlier, to leave time for what follows it. Returns how much."""
        left = self.limit.seconds_left
        kept = min(seconds, max(left, 0) * 3 / 4)
        self.limit.set_seconds(self.limit.elapsed + left - kept)
        return kept

    def keep_time_for(self, loads: int, rows: int, units: int) -> None:
        """Leaves time to write a plan of that size, but half of it at least to the search."""
        seconds = SECONDS_A_TYPE * len(self.demand) + SECONDS_A_LOAD * loads
        seconds += SECONDS_A_ROW * rows + SECONDS_A_UNIT * units
        if seconds > self._seconds_kept + SECONDS_IGNORED:
            with self._lock:
                whole = self.limit.elapsed + self.limit.seconds_left + self._seconds_kept
                if (more := min(seconds, whole / 2) - self._seconds_kept) > 0:
                    self._seconds_kept += more
                    self.limit.set_seconds(whole - self._seconds_kept)

    def adopt(self, plan: Plan, source: str) -> None:
        """Takes a second search's plan: as complete as this one's, and no dearer if so."""
        plan = self.bands.billed(plan)
        self.pool.add(Column.of(load) for load, _ in plan)
        self.plan, packed = plan, self._packed(plan)
        if self._is_complete(packed) and (score := self.score(plan, packed)) < self.upper:
            self._keep(plan, score, source)

    def close(self) -> None:
        """Turns away whatever a search that is still winding down might bring."""
        with self._lock:
            self.closed = True

    def shown(self, score: int) -> int | float:
        """A bound, or the score of a complete plan, in the user's terms."""
        value = self.total_value - self._total_penalty - score
        return self.problem.score(value if self.maximises else score)

    def objective(self) -> int | float:
        """That of the best plan, complete or not, in the user's terms."""
        if self.complete:
            return self.shown(self.upper)
        packed = self._packed(self.plan)
        unpaid = self._total_penalty - sum(map(mul, self._penalties, packed))
        return self.shown(self.score(self.plan, packed) - unpaid)

    def _report(self, source: str) -> None:
        objective = self.shown(self.upper) if self.complete else None
        bound = self.shown(self.bound) if self.complete or not self.proved else None
        self.history.append(Progress(round(self.limit.elapsed, 6), objective, bound, source))
        if self._gap_limit and self.settled:
            # A long native call would go on for as long as the waiting thread takes to notice.
            self.limit.stop()
        if self.on_progress is not None:
            self.on_progress(self.history[-1])


def extent(load: Load, axis: int) -> int:
    """How far from the origin the load ends."""
    table = load.table
    return max(map(add, table[axis + 1], table[axis + 4]), default=0)


def penalties(problem: Problem) -> list[int]:
    """By item type, what leaving out a unit costs on top of its value.

    For a required unit that is more than all the values together, so a plan that lacks one scores
    above any complete plan. It grows with the volume, or searches would take the small ones first.
    """
    volumes = [item.volume for item in problem.items if item.required]
    if not volumes:
        return [0] * len(problem.items)
    least = 1 + sum(item.value * item.quantity for item in problem.items)
    step = max(min(volumes) // PENALTY_STEPS, max(volumes) // MOST_PENALTY_STEPS, 1)
    return [least * item.required * -(-item.volume // step) for item in problem.items]


def warn_of_false_proof(fault: str) -> None:
    warnings.warn(
        f"bnp has a fault; please report it with this instance: {fault}. "
        "The plan is valid, and the false claim is withdrawn",
        RuntimeWarning,
        stacklevel=3,
    )


def _breaks_any(plan: Plan, constraints: Sequence[CoveringConstraint]) -> bool:
    return any(
        sum(supplies[load.bin] * copies for load, copies in plan) < amount
        for amount, supplies in constraints
    )


def _listed(plan: Plan) -> int:
    return sum(len(load) for load, _ in plan)


def _size(plan: Plan) -> int:
    return sum(len(load) * copies for load, copies in plan)
