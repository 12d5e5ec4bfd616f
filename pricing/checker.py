"""Checks candidate columns in three dimensions, and turns each refutation into cuts."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from feasibility import _native
from feasibility._native import Verdict
from feasibility.native_problem import Counts
from feasibility.oracle import Oracle
from feasibility.single_bin import SingleBinSolver
from pricing.cuts import CutPool, dominates, exchanged
from pricing.protocol import Column

if TYPE_CHECKING:
    from pricing.points import Weigher, Weights
    from pricing.separation import Separator

WORK = 50_000
# From here on, linear programs make rows and weights for a column.
SEPARATE_FROM_EFFORT = 4
# As multiples of the oracle's work, where a cover suits: the most that weights may cost, and the
# cover's own work if the column is this tight under them.
WEIGHING, LEAD, TIGHT = 60, 4, 0.97
MOST_SHRINKS = 24
MOST_EXCHANGES = 20
VIOLATED = 1 + 1e-9
WORK_A_CHECK, WORK_A_CUT = 2_000, 100
CUT_OFF = frozenset((Verdict.refuted, Verdict.excluded))


class Techniques(NamedTuple):
    """The parts of Hansen's pricing that an experiment may switch off."""

    dominance: bool = True
    shrinking: bool = True
    geometry_rows: bool = True


ALL_TECHNIQUES = Techniques()


class Checker:
    """For one thread. With `plain`, only the oracle judges, as in Hansen's paper."""

    def __init__(
        self,
        solver: SingleBinSolver,
        *,
        plain: bool = False,
        techniques: Techniques = ALL_TECHNIQUES,
    ) -> None:
        self.solver = solver
        dominance = techniques.dominance and solver.problem.traits.shrinkable
        self.techniques = techniques._replace(dominance=dominance)
        self.pools = [CutPool() for _ in solver.bin_types]
        # They are asked in turn, until one knows.
        self.oracles: list[Oracle] = [solver]
        self.plain = plain
        self._enumerators: dict[int, _native.Enumerator] = {}

    def enumerator(self, index: int) -> _native.Enumerator:
        """The native enumerator of a bin type, which is told of every cut."""
        if index not in self._enumerators:
            solver = self.solver
            self._enumerators[index] = _native.Enumerator(
                solver.data, solver.bin_types[index], solver.oracle(index)
            )
        return self._enumerators[index]

    def check(self, column: Column, effort: int, *, partial: bool = False) -> Verdict:
        """Gives the column its load if it fits, and cuts it off if it does not.

        A `partial` column stands for any load that holds it, so only the relaxation counts.
        """
        with self.solver.timed("oracle"):
            if self.is_cut_off(column):
                return Verdict.refuted
            verdict, weights = self._search(column, effort, partial)
            if verdict == Verdict.refuted:
                # What took weights to refute seldom has a subset that is refuted without them.
                work = WORK if weights else WORK * effort // 4
                self._cut(column.bin, self._shrunk(column, work))
            elif verdict == Verdict.excluded:
                self._exclude(column)
        if verdict in (Verdict.refuted, Verdict.unknown) and self._find_row(
            column, verdict, effort, weights
        ):
            self._cut(column.bin, column.counts)
            return Verdict.refuted
        return verdict

    def judge(self, column: Column, effort: int) -> Verdict:
        """Like `check`, for a caller that has no use for cuts."""
        with self.solver.timed("oracle"):
            verdict, weights = self._search(column, effort, False)
        if verdict == Verdict.unknown and self._find_row(column, verdict, effort, weights):
            return Verdict.refuted
        return verdict

    def is_cut_off(self, column: Column) -> bool:
        pool = self.pools[column.bin]
        self.solver.limit.charge(WORK_A_CHECK + WORK_A_CUT * (len(pool.cuts) + len(pool.rows)))
        return pool.covers(column.counts) or any(_violates(column, row) for row in pool.rows)

    def _search(
        self, column: Column, effort: int, partial: bool
    ) -> tuple[Verdict, "Weights | None"]:
        """A hard column gets weights for the bin's points, if those are few, and a cover."""
        work, weights = WORK * effort, None
        if effort >= SEPARATE_FROM_EFFORT and not self.plain:
            oracle, limit = self.solver.oracle(column.bin), self.solver.limit
            suits = self._suits_cover(column)
            if oracle.relaxed(column.counts, limit, WORK * SEPARATE_FROM_EFFORT) == Verdict.unknown:
                weights = self._weigher.weights(column, work * (WEIGHING if suits else 1))
            if weights is not None:
                leads = suits and _use(column, weights.row) > TIGHT
                share, work = (work * LEAD, work // LEAD) if leads else (work // LEAD**2, work)
                oracle.cover(column.counts, weights.axes, weights.weights, limit, share)
        return self._ask(column, work, partial), weights

    def _suits_cover(self, column: Column) -> bool:
        """The other searches are stronger on unlike boxes, and in two dimensions."""
        items, room = self.solver.problem.items, self.solver.bin_types[column.bin].size
        sizes = [size for item, _ in column.counts for size in items[item].orientations]
        is_flat = any(all(2 * size[axis] > room[axis] for size in sizes) for axis in range(3))
        return not is_flat and sum(count for _, count in column.counts) >= 2 * len(column.counts)

    def _ask(self, column: Column, work: int, partial: bool) -> Verdict:
        solver, index, counts = self.solver, column.bin, column.counts
        if partial and (solver.accept or not solver.problem.traits.in_relaxation):
            return solver.oracle(index).relaxed(counts, solver.limit, work)
        for oracle in self.oracles:
            verdict, column.load = oracle.decide(index, counts, work)
            if verdict != Verdict.unknown:
                return verdict
        if not self.plain:
            column.load = solver.pack(index, counts, work // 2)
            if column.load is not None:
                solver.oracle(index).remember(column.load)
                return Verdict.fits
        return Verdict.unknown

    def _shrunk(self, column: Column, work: int) -> Counts:
        """Takes out the smallest units for as long as the rest is still refuted."""
        oracle, counts = self.solver.oracle(column.bin), column.counts
        tries = MOST_SHRINKS * self.techniques.shrinking
        for item in sorted(dict(counts), key=self.solver.volumes.__getitem__):
            if tries and dict(counts)[item] > MOST_SHRINKS:
                counts = self._fewest_screened(column.bin, counts, item)
            while tries and item in dict(counts) and (fewer := exchanged(counts, item)):
                tries -= 1
                if oracle.relaxed(fewer, self.solver.limit, work) != Verdict.refuted:
                    break
                counts = fewer
        return counts

    def _fewest_screened(self, index: int, counts: Counts, item: int) -> Counts:
        """Bisects on the units of a numerous type, with the oracle's instant tests alone."""
        low, high = 1, dict(counts)[item]
        while low < high:
            middle = (low + high) // 2
            fewer = tuple((other, middle if other == item else n) for other, n in counts)
            self.solver.limit.charge(WORK_A_CHECK)
            if self.solver.oracle(index).screen(fewer):
                counts, high = fewer, middle
            else:
                low = middle + 1
        return counts

    def _cut(self, index: int, counts: Counts) -> None:
        """Adds the cut, and those in which a dominating item stands in for one of its own."""
        problem, admits = self.solver.problem, self.solver.bin_types[index].admits
        have = dict(counts)
        stand_ins = (
            exchanged(counts, small, large)
            for small in have
            for large, item in enumerate(problem.items)
            if large != small and admits[small] and have.get(large, 0) < item.quantity
            if dominates(item, problem.items[small])
        )
        # The enumerator asks the oracle about stand-ins sooner than they are listed here.
        listed = self.techniques.dominance and (self.plain or len(problem.items) <= 10)
        self.solver.limit.charge(WORK_A_CUT * len(have) * len(problem.items) * listed)
        for cut in (counts, *islice(stand_ins, MOST_EXCHANGES * listed)):
            self.solver.limit.charge(WORK_A_CUT * len(self.pools[index].cuts))
            if self.pools[index].add(cut):
                self.solver.cuts += 1
                self.enumerator(index).add_cut(cut)

    def _exclude(self, column: Column) -> None:
        if column.counts not in self.pools[column.bin].excluded:
            self.solver.cuts += 1
            self.pools[column.bin].excluded.append(column.counts)
            self.enumerator(column.bin).exclude(column.counts)

    def _find_row(
        self, column: Column, verdict: Verdict, effort: int, weights: "Weights | None"
    ) -> bool:
        """Looks for a row that the column breaks, from scales or points: it cuts off many."""
        if self.plain:
            return False
        solver, bin_type = self.solver, self.solver.bin_types[column.bin]
        hard = verdict == Verdict.unknown and effort >= SEPARATE_FROM_EFFORT
        with solver.timed("scales"):
            row: list[float] | None = _native.tightest_scale(solver.data, bin_type, column.counts)
            if weights is not None and _violates(column, weights.row):
                row = weights.row
            elif hard and weights is None and row and not _violates(column, row):
                row = self._separator.row(column, effort)
            if not row or not _violates(column, row):
                return False
            self.solver.cuts += 1
            self.pools[column.bin].rows.append(row)
            self.enumerator(column.bin).add_row(row)
            return True

    @cached_property
    def _weigher(self) -> "Weigher":
        from pricing.points import Weigher

        return Weigher(self.solver)

    @cached_property
    def _separator(self) -> "Separator":
        from pricing.separation import Separator

        return Separator(self.solver)


def _use(column: Column, row: Sequence[float]) -> float:
    return sum(row[item] * count for item, count in column.counts)


def _violates(column: Column, row: Sequence[float]) -> bool:
    return _use(column, row) > VIOLATED
