"""What each of HiGHS's answers becomes."""

import math
import signal
import time

import numpy as np
import pytest
from pyomo.core import Binary, ConcreteModel, Constraint, NonNegativeIntegers, Objective, Var
from scipy import sparse

from medwaste.highs import Matrix, SolverLimits, solve_matrix
from medwaste.milp.exact.reduced_cost_fixing import solve_with_fixing
from medwaste.milp.matrix import solve_model
from medwaste.milp.pickup_days.restricted_mip import solve_restricted_mip


def binaries(cost, rows, lower, upper):
    count = len(cost)
    bounds = np.zeros(count), np.ones(count), np.ones(count, bool)
    rows = sparse.csc_array(np.array(rows, float))
    return Matrix(0.0, np.array(cost, float), *bounds, rows, np.array(lower, float), np.array(upper, float))


def market_split():
    """Cornuéjols and Dawande's problem, which branch and bound cannot settle in any test's time."""
    rows = np.random.default_rng(0).integers(0, 100, (7, 60))
    return binaries(np.zeros(60), rows, rows.sum(axis=1) // 2, rows.sum(axis=1) // 2)


def covering(seed):
    random = np.random.default_rng(seed)
    rows = random.random((14, 600)) < 0.15
    return binaries(rows.sum(axis=0) + random.random(600) * 3, rows, np.ones(14), np.ones(14))


def test_a_solution_is_loaded_into_the_model():
    model = ConcreteModel()
    model.trucks, model.opens = Var(domain=NonNegativeIntegers), Var(domain=Binary)
    model.carry = Constraint(expr=4 * model.trucks >= 9)
    model.base = Constraint(expr=model.trucks <= 5 * model.opens)
    model.cost = Objective(expr=2 * model.trucks + 10 * model.opens + 1)
    outcome = solve_model(model, SolverLimits())
    assert (outcome.status, outcome.objective, outcome.gap) == ("optimal", 17, 0)
    assert (model.trucks.value, model.opens.value) == (3, 1)


def test_infeasible_is_a_proof():
    assert solve_matrix(binaries([1, 1], [[2, 2]], [1], [1]), SolverLimits()).status == "infeasible"


@pytest.mark.parametrize(("least", "status"), [(0, "optimal"), (1, "infeasible")])
def test_a_model_without_columns_must_still_keep_its_rows(least, status):
    empty = binaries([1], [[1]], [least], [1]).keeping(np.array([False]))
    assert solve_matrix(empty, SolverLimits()).status == status


@pytest.mark.parametrize(
    "limits",
    [
        lambda: SolverLimits(nodes=1),
        lambda: SolverLimits(deadline=time.monotonic() + 0.1),
        lambda: SolverLimits(deadline=time.monotonic() - 1),
        lambda: SolverLimits(should_stop=lambda: True),
    ],
)
def test_a_limit_without_a_solution_is_no_proof(limits):
    outcome = solve_matrix(market_split(), limits())
    assert (outcome.status, outcome.values, outcome.gap) == ("unknown", None, None)


def test_a_limit_keeps_the_first_solution_and_gives_its_gap():
    hard = market_split()
    hard = hard._replace(cost=-hard.rows.sum(axis=0), row_lower=np.full(7, -np.inf), offset=1e6)
    outcome = solve_matrix(hard, SolverLimits(nodes=1), np.zeros(60))
    assert outcome.status == "feasible" and 0 < outcome.gap < 1


def test_ctrl_c_ends_a_solve():
    with pytest.raises(KeyboardInterrupt):
        solve_matrix(market_split(), SolverLimits(should_stop=lambda: signal.raise_signal(signal.SIGINT)))


def test_a_figure_that_highs_refuses_is_no_proof():
    assert solve_matrix(binaries([1], [[1e30]], [1], [math.inf]), SolverLimits()).status == "unknown"


@pytest.mark.parametrize("seed", range(4))
def test_the_sieve_finds_the_optimum_and_the_crossover_brackets_it(seed):
    matrix = covering(seed)
    best = solve_matrix(matrix, SolverLimits())
    fixed = solve_with_fixing(matrix, matrix.integer, SolverLimits())
    assert (fixed.status, fixed.objective) == ("optimal", pytest.approx(best.objective))
    start = solve_matrix(matrix._replace(cost=-matrix.cost), SolverLimits(gap=1.0)).values
    restricted = solve_restricted_mip(matrix, SolverLimits(), start)
    assert (
        restricted.bound - 1e-9 <= best.objective <= restricted.objective + 1e-9 <= matrix.cost @ start + 1e-6
    )
