"""How a call to HiGHS or SCIP can end without an answer."""


class SolverError(RuntimeError):
    """The solver failed."""


class OutOfTime(Exception):
    """The solve's limit was reached inside the solver."""
