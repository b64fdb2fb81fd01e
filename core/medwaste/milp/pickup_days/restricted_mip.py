"""A good solution of a MILP, and a bound, in a fraction of the time that HiGHS spends on its root node."""

import time
from dataclasses import replace

import numpy as np

from medwaste.highs import Floats, Matrix, SolverLimits, SolverResult, solve_matrix

_USED = 1e-6
_LEAST_SECONDS = 0.25  # for the MIP, which as a rule needs a fifth of that


def solve_restricted_mip(matrix: Matrix, limits: SolverLimits, start: Floats) -> SolverResult:
    """The first solution better than `start`, among the binaries that it or the LP relaxation uses.

    It is sought even after the deadline. The bound is the relaxation's.
    `start` need not be feasible, so `unknown` is no proof against a solution.
    """
    relaxed = solve_matrix(matrix.relaxed(), replace(limits, deadline=None), presolve="off")
    if relaxed.status != "optimal" or relaxed.values is None:
        return relaxed if relaxed.status == "infeasible" else SolverResult("unknown")
    kept = (relaxed.values > _USED) | (start > _USED) | ~matrix.integer | (matrix.upper > 1)
    if limits.deadline is not None:
        limits = replace(limits, deadline=max(limits.deadline, time.monotonic() + _LEAST_SECONDS))
    found = solve_matrix(
        matrix.keeping(kept), replace(limits, nodes=1), start[kept], mip_max_improving_sols=1
    )
    if found.values is None:
        return SolverResult("unknown", bound=relaxed.objective)
    values = np.zeros(len(kept))
    values[kept] = found.values
    return SolverResult("feasible", found.objective, relaxed.objective, found.interrupted, values)
