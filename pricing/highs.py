"""HiGHS, set up to be quiet, single-threaded, and to keep to a solve's limits."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np

from feasibility._native import Limit
from pricing.errors import OutOfTime, SolverError

INFINITY = float("inf")
_STATUS = highspy.HighsModelStatus

Entries = Sequence[tuple[int, float]]


class Program:
    """A linear program to minimise, kept alive so that each solve starts from the last basis."""

    def __init__(self, limit: Limit) -> None:
        self.limit = limit
        self.highs: Any = highspy.Highs()
        self.set_options(output_flag=False, threads=1, presolve="off")

    def set_options(self, **options: object) -> None:
        for name, value in options.items():
            _checked(self.highs.setOptionValue(name, value))

    def add_rows(self, ranges: Sequence[tuple[float, float]], rows: Sequence[Entries] = ()) -> None:
        lows, highs = np.array(ranges, float).reshape(-1, 2).T
        _checked(self.highs.addRows(len(ranges), lows, highs, *_sparse(rows or [()] * len(ranges))))

    def add_columns(
        self, costs: Sequence[float], columns: Sequence[Entries] = (), low: float = 0
    ) -> None:
        size = len(costs)
        bounds = np.full(size, float(low)), np.full(size, INFINITY)
        matrix = _sparse(columns or [()] * size)
        _checked(self.highs.addCols(size, np.array(costs, float), *bounds, *matrix))

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        indices = np.array(columns, np.int32)
        _checked(self.highs.changeColsCost(len(indices), indices, np.array(costs, float)))

    def solve(self) -> tuple[float, list[float], list[float]]:
        """The optimum, the columns' values and the rows' duals. The program must have them."""
        for _ in range(2):
            if self.limit.expired:
                raise OutOfTime
            # An LP's time limit counts every earlier run on the same object.
            allowed = self.highs.getRunTime() + max(self.limit.seconds_left, 0)
            self.set_options(time_limit=allowed)
            self.highs.run()
            status = self.highs.getModelStatus()
            if status == _STATUS.kOptimal:
                self._charge()
                solution = self.highs.getSolution()
                return self.highs.getObjectiveValue(), solution.col_value, solution.row_dual
            if status == _STATUS.kTimeLimit:
                raise OutOfTime
            self.highs.clearSolver()
        raise SolverError(f"HiGHS ended with '{self.highs.modelStatusToString(status)}'")

    def solve_whole(self, below: float, nodes: int, seconds: float | None) -> list[int] | None:
        """Whole values for all columns that cost less than `below`, if a short search finds any."""
        size = self.highs.getNumCol()
        whole = np.full(size, int(highspy.HighsVarType.kInteger), np.uint8)
        _checked(self.highs.changeColsIntegrality(size, np.arange(size, dtype=np.int32), whole))
        self.set_options(
            presolve="on",
            objective_bound=below,
            mip_rel_gap=0.0,
            mip_max_nodes=nodes,
            time_limit=max(min(self.limit.seconds_left, seconds or INFINITY), 0.0),
        )
        self.highs.cbMipInterrupt.subscribe(self._interrupt_at_limit)
        self.highs.run()
        self.highs.cbMipInterrupt.clear()
        self._charge(1_000_000)
        solution = self.highs.getSolution()
        return [round(value) for value in solution.col_value] if solution.value_valid else None

    def _interrupt_at_limit(self, event: Any) -> None:
        event.interrupt(self.limit.expired)

    def _charge(self, fixed: int = 20_000) -> None:
        _, pivots = self.highs.getInfoValue("simplex_iteration_count")
        self.limit.charge(fixed + (10 + max(pivots, 0)) * (500 + self.highs.getNumNz() // 4))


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
