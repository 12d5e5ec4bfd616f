"""HiGHS, set up to be quiet, single-threaded, and to keep to a solve's limits."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

import highspy
import numpy as np

from feasibility._native import Limit
from feasibility.native_problem import WORK_PER_SECOND
from pricing.errors import OutOfTime, SolverError, calling

INFINITY = float("inf")
SLICE_WORK = 10_000_000
LEAST_PIVOTS = 500
WORK_A_PROGRAM, WORK_A_RUN, WORK_AN_ENTRY = 30_000, 20_000, 30
# What an integer search does between two polls of its callback.
WORK_A_POLL, WORK_A_POLL_AND_ENTRY = 100_000, 200
# A heuristic that solves a smaller integer program never polls, so only the clock can stop it.
SUB_MIPS = [f"mip_heuristic_run_{name}" for name in ("rens", "rins", "root_reduced_cost")]
MOST_ENTRIES_UNPOLLED = 1_000
_STATUS = highspy.HighsModelStatus

Entries = Sequence[tuple[int, float]]


class Program:
    """A linear program to minimise, kept alive so that each solve starts from the last basis."""

    def __init__(self, limit: Limit) -> None:
        self._limit, self._work_left = limit, INFINITY
        limit.charge(WORK_A_PROGRAM)
        self._highs: Any = highspy.Highs()
        self.set_options(output_flag=False, threads=1, presolve="off")

    def set_options(self, **options: object) -> None:
        for name, value in options.items():
            _checked(self._highs.setOptionValue(name, value))

    def add_rows(self, ranges: Sequence[tuple[float, float]], rows: Sequence[Entries] = ()) -> None:
        lows, highs = np.array(ranges, float).reshape(-1, 2).T
        _checked(
            self._highs.addRows(len(ranges), lows, highs, *_sparse(rows or [()] * len(ranges)))
        )

    def add_columns(self, costs: Sequence[float], columns: Sequence[Entries] = ()) -> None:
        size = len(costs)
        bounds = np.zeros(size), np.full(size, INFINITY)
        matrix = _sparse(columns or [()] * size)
        self._limit.charge(WORK_AN_ENTRY * (100 + 10 * size + matrix[0]))
        _checked(self._highs.addCols(size, np.array(costs, float), *bounds, *matrix))

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        indices = np.array(columns, np.int32)
        _checked(self._highs.changeColsCost(len(indices), indices, np.array(costs, float)))

    def fix_at_zero(self, column: int) -> None:
        _checked(self._highs.changeColBounds(column, 0, 0))

    def set_range(self, row: int, low: float, high: float) -> None:
        _checked(self._highs.changeRowBounds(row, low, high))

    @calling("HiGHS")
    def solve(self) -> tuple[float, list[float], list[float]]:
        """The optimum, the columns' values and the rows' duals. The program must have them."""
        for _ in range(2):
            status = self._pivot()
            if status == _STATUS.kOptimal:
                solution = self._highs.getSolution()
                value, duals = self._highs.getObjectiveValue(), solution.row_dual
                if isfinite(value + sum(duals)):
                    return value, solution.col_value, duals
            self._highs.clearSolver()
        raise self._failure()

    @calling("HiGHS")
    def central_duals(self) -> list[float] | None:
        """The rows' duals by an interior point method, which is far quicker on a degenerate LP."""
        self.set_options(
            solver="ipm", run_crossover="off", time_limit=max(self._limit.seconds_left, 0.0)
        )
        self._run()
        solution = self._highs.getSolution()
        duals: list[float] = solution.row_dual
        return duals if solution.dual_valid and isfinite(sum(duals)) else None

    @calling("HiGHS")
    def write(
        self, path: str, rows: Sequence[str], columns: Sequence[str], factor: float, offset: float
    ) -> None:
        """Saves it with these names, and the objective `factor` × cost + `offset`.

        With a negative factor it is a maximum. This ends the program's use.
        """
        model = self._highs.getLp()
        model.row_names_, model.col_names_ = list(rows), list(columns)
        model.col_cost_, model.offset_ = np.array(model.col_cost_) * factor, offset
        if factor < 0:
            model.sense_ = highspy.ObjSense.kMaximize
        _checked(self._highs.passModel(model))
        if self._highs.writeModel(path) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS could not write {path}")

    def reduced_costs(self) -> list[float]:
        self.solve()
        return list(self._highs.getSolution().col_dual)

    def _pivot(self) -> Any:
        """Runs the simplex method in slices, since HiGHS hears of no limit but the clock."""
        pivots = max(LEAST_PIVOTS, SLICE_WORK // self._work_a_pivot())
        status = _STATUS.kIterationLimit
        while status in (_STATUS.kIterationLimit, _STATUS.kTimeLimit):
            if self._limit.expired or status == _STATUS.kTimeLimit:
                raise OutOfTime
            # An LP's time limit counts every earlier run on the same object.
            allowed = self._highs.getRunTime() + max(self._limit.seconds_left, 0)
            self.set_options(time_limit=allowed, simplex_iteration_limit=pivots)
            self._run()
            self._charge_pivots()
            status = self._highs.getModelStatus()
        return status

    @calling("HiGHS")
    def solve_whole(
        self, below: float, nodes: int, seconds: float, *, timed: bool = True
    ) -> list[int] | None:
        """Whole values for all columns that cost less than `below`, if a short search finds any.

        Unless it is `timed`, the seconds are nominal ones of counted work.
        """
        if not timed:
            self._work_left, seconds = seconds * WORK_PER_SECOND, INFINITY
            if self._highs.getNumNz() > MOST_ENTRIES_UNPOLLED:
                self.set_options(**dict.fromkeys(SUB_MIPS, False))
        size = self._highs.getNumCol()
        whole = np.full(size, int(highspy.HighsVarType.kInteger), np.uint8)
        _checked(self._highs.changeColsIntegrality(size, np.arange(size, dtype=np.int32), whole))
        self.set_options(
            presolve="on",
            objective_bound=below,
            mip_rel_gap=0.0,
            mip_max_nodes=nodes,
            time_limit=max(min(self._limit.seconds_left, seconds), 0.0),
        )
        self._highs.cbMipInterrupt.subscribe(self._interrupt_at_limit)
        status = self._run()
        self._highs.cbMipInterrupt.clear()
        self._limit.charge(10 * WORK_A_POLL)
        solution = self._highs.getSolution()
        if solution.value_valid:
            return [round(value) for value in solution.col_value]
        if status == highspy.HighsStatus.kError:
            raise self._failure()
        return None

    def _run(self) -> Any:
        status = self._highs.run()
        if status == highspy.HighsStatus.kError and self._highs.getModelStatus() == _STATUS.kNotset:
            # The first run in a thread fixes HiGHS's threads, and a user's code may have made it.
            self.set_options(threads=0)
            status = self._highs.run()
        return status

    def _interrupt_at_limit(self, event: Any) -> None:
        work = WORK_A_POLL + WORK_A_POLL_AND_ENTRY * int(self._highs.getNumNz())
        self._limit.charge(work)
        self._work_left -= work
        event.interrupt(self._limit.expired or self._work_left < 0)

    def _failure(self) -> SolverError:
        status = self._highs.modelStatusToString(self._highs.getModelStatus())
        return SolverError(f"HiGHS gave no usable answer: its status is '{status}'")

    def _work_a_pivot(self) -> int:
        return 500 + int(self._highs.getNumNz()) // 4

    def _charge_pivots(self) -> None:
        status, count = self._highs.getInfoValue("simplex_iteration_count")
        # After a run that failed, the count is uninitialised memory.
        pivots = max(count, 0) if status == highspy.HighsStatus.kOk else 0
        self._limit.charge(WORK_A_RUN + (10 + pivots) * self._work_a_pivot())


def _sparse(vectors: Sequence[Entries]) -> tuple[int, Any, Any, Any]:
    starts: list[int] = []
    indices: list[int] = []
    values: list[float] = []
    for entries in vectors:
        starts.append(len(indices))
        for index, value in entries:
            indices.append(index)
            values.append(value)
    arrays = np.array(starts, np.int32), np.array(indices, np.int32), np.array(values, float)
    return len(indices), *arrays


def _checked(status: Any) -> None:
    """HiGHS returns its errors rather than raise them."""
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused a change to its model")
