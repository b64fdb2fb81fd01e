"""Each stage of a solve can be stopped. The stages here never end, so a test that returns has stopped one."""

import threading

import numba
import numpy as np
import pytest
from scipy import sparse
from tiny_plans import tiny

from medwaste import NoPlanFoundError, highs, solve
from medwaste.compiling import stoppable_compilation
from medwaste.highs import Matrix
from medwaste.network.blocks import on_all_cores
from medwaste.stopping import Stopped, stop_when, stoppable


@pytest.mark.parametrize(
    "stage",
    [
        "medwaste.solving.legs_of",
        "medwaste.search.engine.compile_kernels",
        "medwaste.milp.pickup_days.solver.schedule_pickups",
    ],
)
def test_a_stage_that_will_not_end_is_given_up_and_no_limits_are_blamed(monkeypatch, stage):
    begun, released = threading.Event(), threading.Event()
    monkeypatch.setattr(stage, lambda *_, **__: (begun.set(), released.wait()))
    try:
        with pytest.raises(NoPlanFoundError) as stopped:
            solve(tiny(), iterations=100, should_stop=begun.is_set)
    finally:
        released.set()
    assert stopped.value.interrupted and str(stopped.value) == "Stopped before a plan was found."


def test_a_search_that_was_stopped_names_no_limits():
    assert NoPlanFoundError(["a truck is overloaded"], interrupted=True).broken == ()


def test_a_step_gives_its_result_or_its_error():
    assert stoppable(lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        stoppable(lambda: 1 / 0)


def test_compiling_heeds_a_stop_and_can_be_taken_up_again():
    halved = numba.njit(lambda number: number / 2)
    with pytest.raises(Stopped), stop_when(lambda: True), stoppable_compilation():
        halved(4)
    assert not halved.signatures and halved(4) == 2


def test_counting_people_heeds_a_stop():
    begun, released = threading.Event(), threading.Event()
    with pytest.raises(Stopped), stop_when(begun.is_set):
        on_all_cores(lambda part: (begun.set(), released.wait()), 10**6)
    released.set()


def test_an_lp_heeds_a_stop():
    size, rng = 6000, np.random.default_rng(0)
    rows = sparse.random_array((size, size), density=0.003, rng=rng, format="csc")
    ones = np.ones(size)
    covering = Matrix(
        cost=1 + rng.random(size),
        offset=0.0,
        lower=0 * ones,
        upper=np.inf * ones,
        integer=np.zeros(size, bool),
        rows=rows,
        row_lower=ones,
        row_upper=np.inf * ones,
    )
    outcome = highs.solve_matrix(covering, highs.SolverLimits(should_stop=lambda: True))
    assert outcome.interrupted and outcome.status != "optimal"
