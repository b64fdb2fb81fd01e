"""The one interface to HiGHS: solve an LP or MILP, given as arrays, within a budget.

`milp/matrix.py` compiles Pyomo models to these arrays. Pyomo's own interface to HiGHS would capture the whole
process's output, swallow Ctrl-C, and offer no way to stop a solve.
"""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from medwaste.stopping import Stopped, raise_if_stopped, stoppable

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_log = logging.getLogger(__name__)

_STATUS = highspy.HighsModelStatus
_FEASIBLE = highspy.SolutionStatus.kSolutionStatusFeasible

# Finding the analytic centre heeds neither the time limit nor an interrupt, and can take minutes.
_ALWAYS = {"output_flag": False, "parallel": "off", "mip_find_analytic_centre": False}


class Matrix(NamedTuple):
    """Minimise `offset` + `cost`·x, with x from `lower` to `upper`, and `rows`·x within its own bounds."""

    offset: float
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Mask
    rows: Any  # SciPy's compressed sparse columns
    row_lower: Floats
    row_upper: Floats

    def keeping(self, kept: Mask) -> "Matrix":
        """The problem over the `kept` columns, with the others held at zero and left out."""
        columns = {name: getattr(self, name)[kept] for name in ("cost", "lower", "upper", "integer")}
        return self._replace(rows=self.rows[:, kept], **columns)

    def with_row(self, row: Floats, upper: float) -> "Matrix":
        return self._replace(
            rows=sparse.vstack([self.rows, sparse.csc_array(row[None])], format="csc"),
            row_lower=np.append(self.row_lower, -np.inf),
            row_upper=np.append(self.row_upper, upper),
        )

    def relaxed(self) -> "Matrix":
        return self._replace(integer=np.zeros_like(self.integer))


@dataclass(frozen=True)
class SolverLimits:
    """When a solve ends: at a relative gap, a deadline, a number of nodes, or on request.

    `deadline` is a reading of `time.monotonic`. With none, no clock is read and solves repeat.
    """

    gap: float = 0.0
    deadline: float | None = None
    nodes: int | None = None
    seed: int = 0
    should_stop: Callable[[], bool] | None = None

    def seconds_left(self) -> float:
        return math.inf if self.deadline is None else max(self.deadline - time.monotonic(), 0.0)

    def is_spent(self) -> bool:
        return not self.seconds_left() or bool(self.should_stop and self.should_stop())


@dataclass(frozen=True)
class SolverResult:
    """What a solve found: its status, objective, lower bound and values.

    `optimal` is within the gap asked for. `unknown` has no solution, and no proof against one.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float = math.inf
    bound: float = -math.inf
    interrupted: bool = False
    values: Floats | None = None
    reduced_costs: Floats | None = None

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float | None:
        if not (self.solved and math.isfinite(self.bound)):
            return None
        return (
            min(max(self.objective - self.bound, 0.0) / abs(self.objective), 1.0) if self.objective else 0.0
        )


def solve_small_lp(matrix: Matrix, **options: Any) -> Floats | None:
    """The optimal values of an LP, if it has any. It runs in this thread and cannot be stopped."""
    solver = _loaded(matrix, **options)
    if solver is None:
        return None
    solver.run()
    return np.array(solver.getSolution().col_value) if solver.getModelStatus() == _STATUS.kOptimal else None


def solve_matrix(
    matrix: Matrix, limits: SolverLimits, start: Floats | None = None, **options: Any
) -> SolverResult:
    """Minimise, from the solution `start` if there is one. `options` are HiGHS's own.

    The objective must be bounded below. `should_stop` ends the solve with what it has.
    """
    if not len(matrix.cost):  # HiGHS calls this an empty model, and gives it no solution
        if (matrix.row_lower > 0).any() or (matrix.row_upper < 0).any():
            return SolverResult("infeasible", bound=math.inf)
        return SolverResult("optimal", matrix.offset, matrix.offset, values=matrix.cost)
    options |= {"mip_rel_gap": limits.gap, "mip_abs_gap": 0.0, "random_seed": limits.seed % 2**31}
    if limits.nodes is not None:
        options["mip_max_nodes"] = min(limits.nodes, 2**31 - 1)
    options["time_limit"] = limits.seconds_left()
    solver = _loaded(matrix, **options) if options["time_limit"] else None
    if solver is None:
        return SolverResult("unknown")
    if start is not None:
        first = highspy.HighsSolution()
        first.col_value = start
        solver.setSolution(first)
    try:
        interrupted = _run(solver, bool(matrix.integer.any()), limits.should_stop)
    except Stopped:
        raise_if_stopped()
        return SolverResult("unknown", interrupted=True)

    status, info, solution = solver.getModelStatus(), solver.getInfo(), solver.getSolution()
    _log.debug("HiGHS ended with %s on %d rows and %d columns", status.name, *matrix.rows.shape)
    if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
        return SolverResult("infeasible", bound=math.inf, interrupted=interrupted)
    optimal, objective = status == _STATUS.kOptimal, info.objective_function_value
    if matrix.integer.any():
        bound = info.mip_dual_bound if info.valid else -math.inf
    else:
        bound = objective if optimal else -math.inf
    if info.primal_solution_status != _FEASIBLE:
        return SolverResult("unknown", bound=bound, interrupted=interrupted)
    reduced_costs = np.array(solution.col_dual) if solution.dual_valid else None
    values = np.array(solution.col_value)
    return SolverResult(
        "optimal" if optimal else "feasible", objective, bound, interrupted, values, reduced_costs
    )


def _loaded(matrix: Matrix, **options: Any) -> Any:
    """A solver that holds the problem, or None if a figure is beyond the range that HiGHS accepts."""
    solver = highspy.Highs()
    for name, value in (_ALWAYS | options).items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the option {name} = {value!r}")
    return None if solver.passModel(_problem(matrix)) == highspy.HighsStatus.kError else solver


def _problem(matrix: Matrix) -> Any:
    problem = highspy.HighsLp()
    problem.num_row_, problem.num_col_ = matrix.rows.shape
    problem.offset_, problem.col_cost_ = matrix.offset, matrix.cost
    problem.col_lower_, problem.col_upper_ = matrix.lower, matrix.upper
    problem.row_lower_, problem.row_upper_ = matrix.row_lower, matrix.row_upper
    if matrix.integer.any():
        kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        problem.integrality_ = [kinds[is_integer] for is_integer in matrix.integer.tolist()]
    problem.a_matrix_.start_ = matrix.rows.indptr
    problem.a_matrix_.index_ = matrix.rows.indices
    problem.a_matrix_.value_ = matrix.rows.data
    return problem


def _run(solver: Any, is_mip: bool, should_stop: Callable[[], bool] | None) -> bool:
    """Solve in a thread, so that this one hears Ctrl-C. Returns whether `should_stop` ended it.

    Presolve and a MIP's root LP take no interrupt, so a solve that does not end in time raises `Stopped`.
    """
    stop = threading.Event()

    def interrupt(event: Any) -> None:
        if stop.is_set():
            event.interrupt()

    def run() -> None:
        solver.run()
        highspy.Highs.resetThreadScheduler(False)  # as highspy does, against a deadlock on Windows

    def asked_to_stop() -> bool:
        raise_if_stopped()
        if should_stop and should_stop():
            stop.set()
        return stop.is_set()

    for callback in [solver.cbMipInterrupt] if is_mip else [solver.cbSimplexInterrupt, solver.cbIpmInterrupt]:
        callback.subscribe(interrupt)
    try:
        stoppable(run, asked_to_stop)
    except BaseException:
        stop.set()
        raise
    return stop.is_set()
