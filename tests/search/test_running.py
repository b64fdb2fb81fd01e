"""Budgets, seeds, workers, stopping and the paper's methods."""

from itertools import pairwise

import numpy as np
import pytest

from medwaste import InputError, SearchParameters, generate, solve
from medwaste.search.thinning import NEAR_DUPLICATE
from medwaste.solving import _default_plans

PAPER_OPERATORS = [f"O{number}" for number in range(1, 11)]


@pytest.fixture(scope="module")
def scenario():
    return generate("fleet", facilities=15, sites=10, seed=2, cycle="repeat", limited_fleet=True)


def plans(scenario, **arguments):
    return [priced.plan for priced in solve(scenario, **{"iterations": 8000, "workers": 2} | arguments)]


def test_a_seed_repeats_on_any_number_of_workers(scenario):
    assert plans(scenario, workers=1) == plans(scenario, workers=2) == plans(scenario, workers=3)
    assert plans(scenario, seed=1) != plans(scenario, seed=2)


@pytest.mark.parametrize("objective", ["cost", "risk"])
def test_one_objective_gives_one_plan_that_repeats(scenario, objective):
    (plan,) = plans(scenario, objective=objective)
    assert plans(scenario, objective=objective) == [plan]


def test_the_budget_of_iterations_is_spent_exactly(scenario):
    assert solve(scenario, iterations=5000).run.iterations == 5000


def test_a_stop_keeps_what_was_found(scenario):
    reports = []
    front = solve(
        scenario,
        iterations=10**6,
        on_progress=reports.append,
        should_stop=lambda: bool(reports and len(reports[-1].points) > 1),
    )
    assert front.run.interrupted and len(front) > 1
    assert front.run.iterations < 10**6


def test_a_capped_front_keeps_both_ends_and_has_no_twins(scenario):
    whole, capped = (solve(scenario, iterations=20_000, max_plans=most) for most in (1000, 7))
    assert len(whole) > len(capped) == 7
    assert (capped[0], capped[-1]) == (whole[0], whole[-1])
    for cheaper, safer in pairwise(whole):
        assert (
            safer.cost * (1 - NEAR_DUPLICATE) > cheaper.cost
            or cheaper.risk * (1 - NEAR_DUPLICATE) > safer.risk
        )


@pytest.mark.parametrize("method", ["boalns-paper", "bolns", "alns"])
def test_the_papers_methods_use_its_ten_operators_and_improve(scenario, method):
    short, long = (solve(scenario, method=method, iterations=count) for count in (100, 10_000))
    assert [use.name.split()[0] for use in long.run.operators] == PAPER_OPERATORS
    assert long[-1].risk < short[-1].risk
    assert (len(long) == 1) == (method == "alns")


def test_bolns_draws_evenly_and_boalns_adapts(scenario):
    def chances(method):
        removals = solve(scenario, method=method, iterations=5000).run.operators[:8]
        return [use.cost_weight for use in removals]

    assert chances("bolns") == pytest.approx([1 / 8] * 8)
    assert np.ptp(chances("boalns-paper")) > 0.05


def test_bad_arguments_are_named_together(scenario):
    with pytest.raises(InputError, match=r"(?s)not both.*seed.*method"):
        solve(scenario, seconds=1, iterations=1, seed=-1, method="fast")
    with pytest.raises(InputError, match="lanes must be from 3 to 64"):
        SearchParameters(lanes=1)


def test_a_large_scenario_keeps_fewer_plans_by_default():
    assert _default_plans(generate("paper", facilities=100)) == 100
    assert _default_plans(generate("paper", facilities=250)) == 40
    assert _default_plans(generate("paper", facilities=300, days=10)) == 20
    assert _default_plans(generate("paper", facilities=1000, days=14)) == 17


def test_a_search_too_short_to_open_centers_singly_still_finds_a_plan():
    assert solve(generate("fleet", facilities=600, sites=80, seed=1), iterations=10, workers=1, max_plans=1)
