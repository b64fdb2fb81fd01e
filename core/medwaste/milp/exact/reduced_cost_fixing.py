"""Solving a MILP that has thousands of binary columns, few of which can be in a good solution.

Any solution that uses a column costs at least the LP bound plus that column's reduced cost. So the MILP is
solved over the columns with the least reduced costs, and more are let in until the rest are proved useless.
"""

import math
from dataclasses import replace

import numpy as np

from medwaste.highs import Floats, Mask, Matrix, SolverLimits, SolverResult, solve_matrix

_FIRST_COLUMNS = 250
_GROWTH = 5

# Measured on such models: presolve and strong branching take longer than the nodes that they save.
_OPTIONS = {"presolve": "off", "mip_pscost_minreliable": 0, "mip_heuristic_run_feasibility_jump": False}


def solve_with_fixing(
    matrix: Matrix, optional: Mask, limits: SolverLimits, start: Floats | None = None
) -> SolverResult:
    """Solve as `solve_matrix` does, with reduced-cost fixing of the `optional` columns, all binary."""
    if optional.sum() <= _FIRST_COLUMNS:
        return solve_matrix(matrix, limits, start, **_OPTIONS)
    relaxed = solve_matrix(matrix.relaxed(), limits, presolve="off")
    if relaxed.status != "optimal" or relaxed.reduced_costs is None or relaxed.interrupted:
        return (
            relaxed
            if relaxed.status == "infeasible"
            else SolverResult("unknown", interrupted=relaxed.interrupted)
        )
    least_with = np.where(optional, relaxed.objective + np.maximum(relaxed.reduced_costs, 0), -np.inf)
    order = np.argsort(least_with, kind="stable")
    best = SolverResult("unknown", bound=relaxed.objective)
    if start is not None:
        best = replace(
            best, status="feasible", objective=matrix.offset + float(matrix.cost @ start), values=start
        )
    size = _FIRST_COLUMNS
    while True:
        kept = np.zeros_like(optional)
        kept[order[: size + (~optional).sum()]] = True
        kept &= least_with <= best.objective
        if best.values is not None:
            kept |= best.values > 0.5
        first = None if best.values is None else best.values[kept]
        found = solve_matrix(matrix.keeping(kept), limits, first, **_OPTIONS)
        outside = float(least_with[~kept].min(initial=math.inf))
        best = replace(best, bound=max(best.bound, min(found.bound, outside)), interrupted=found.interrupted)
        if found.values is not None and found.objective <= best.objective:
            values = np.zeros(len(kept))
            values[kept] = found.values
            best = replace(best, status="feasible", objective=found.objective, values=values)
        if found.status == "infeasible" and outside >= best.objective:
            return found if best.values is None else best
        if best.gap is not None and (
            best.gap <= limits.gap or (found.status == "optimal" and outside >= best.objective)
        ):
            return replace(best, status="optimal")
        if found.interrupted or found.status in ("feasible", "unknown"):
            return best
        size *= _GROWTH
