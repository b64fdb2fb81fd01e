"""Compiling a Pyomo model to the arrays that HiGHS takes, and loading a solution back into it."""

from typing import Any

import numpy as np
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from medwaste.highs import Floats, Matrix, SolverLimits, SolverResult, solve_matrix

Model = Any  # Pyomo has no type annotations


def compile_model(model: Model) -> tuple[Matrix, list[Any], Floats]:
    """The matrix for the first objective, the variable of each column, and every objective's coefficients."""
    form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
    bounds = np.array([column.bounds for column in form.columns], float).reshape(-1, 2)  # None becomes NaN
    sense = np.array([int(row.bound_type) for row in form.rows])  # -1 is ≥, 0 is =, 1 is ≤
    objectives = form.c.toarray().astype(float)
    matrix = Matrix(
        offset=float(form.c_offset[0]),
        cost=objectives[0],
        lower=np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0]),
        upper=np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1]),
        integer=np.array([column.is_integer() for column in form.columns], bool),
        rows=form.A,
        row_lower=np.where(sense <= 0, form.rhs, -np.inf),
        row_upper=np.where(sense >= 0, form.rhs, np.inf),
    )
    return matrix, form.columns, objectives


def load_values(variables: list[Any], values: Floats) -> None:
    """Set the Pyomo variables to a solution, rounding the integer ones."""
    for variable, value in zip(variables, values.tolist(), strict=True):
        variable.set_value(round(value) if variable.is_integer() else value, skip_validation=True)


def values_of(variables: list[Any]) -> Floats:
    """The variables' current values as an array; 0 where one has none."""
    return np.array([variable.value or 0.0 for variable in variables], float)


def solve_model(model: Model, limits: SolverLimits) -> SolverResult:
    """Minimise the model's objective, and load any solution into its variables."""
    matrix, variables, _ = compile_model(model)
    outcome = solve_matrix(matrix, limits)
    if outcome.values is not None:
        load_values(variables, outcome.values)
    return outcome
