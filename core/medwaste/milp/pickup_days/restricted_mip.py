"""A good solution of a MILP, and a bound, in a fraction of the time that HiGHS spends on its root node."""

from dataclasses import replace

import numpy as np

from medwaste.highs import Floats, Matrix, SolverLimits, SolverResult, solve_matrix

_USED = 1e-6


def solve_restricted_mip(matrix: Matrix, limits: SolverLimits, start: Floats) -> SolverResult:
    """Solve a MIP restricted to the binaries that `start` or the LP relaxation uses, and all other columns.

    The bound is the relaxation's. `start` need not be feasible, so `unknown` is no proof against a solution.
    """
    relaxed = solve_matrix(matrix.relaxed(), limits, presolve="off")
    if relaxed.status != "optimal" or relaxed.values is None:
        return relaxed if relaxed.status == "infeasible" else SolverResult("unknown")
    kept = (relaxed.values > _USED) | (start > _USED) | ~matrix.integer | (matrix.upper > 1)
    found = solve_matrix(matrix.keeping(kept), replace(limits, nodes=1), start[kept])
    if found.values is None:
        return SolverResult("unknown", bound=relaxed.objective)
    values = np.zeros(len(kept))
    values[kept] = found.values
    return SolverResult("feasible", found.objective, relaxed.objective, found.interrupted, values)
