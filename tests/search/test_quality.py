"""The search against proofs, and its arithmetic against the evaluator's."""

from itertools import pairwise, product
from pathlib import Path

import pandas as pd
import pytest
from random_scenarios import random_scenario

from medwaste import SearchParameters, evaluate, generate, load_scenario, solve
from medwaste.analysis.what_if.changes import keep_centers
from medwaste.plan.residue import complete_plan
from medwaste.scenario.build import build_scenario

CASES = Path(__file__).parent.parent / "cases"


def unmatched(front, proven):
    return [
        (cost, risk)
        for cost, risk in proven
        if not any(plan.cost <= 1.001 * cost + 1e-9 and plan.risk <= 1.001 * risk + 1e-9 for plan in front)
    ]


@pytest.mark.parametrize("case", ["paper", "fleet", "rules", "trucks"])
@pytest.mark.long
def test_each_proven_plan_is_matched(case):
    front = solve(load_scenario(CASES / case / "scenario"), iterations=800_000, seed=1, workers=2)
    proven = pd.read_csv(CASES / case / "optimal" / "front.csv")[["cost", "risk"]].to_numpy()
    assert unmatched(front, proven) == []


@pytest.mark.parametrize(("seed", "extended"), [*product(range(15), [False]), *product(range(8), [True])])
def test_the_search_matches_the_exact_front(seed, extended):
    scenario = random_scenario(seed, max_facilities=3, max_days=3, max_sites=3, extended=extended)
    exact = solve(scenario, method="exact", max_plans=5)
    front = solve(scenario, iterations=100_000, seed=seed, workers=1)
    assert all(proof.proven for proof in exact.run.proofs)
    assert unmatched(front, [(plan.cost, plan.risk) for plan in exact]) == []
    assert front[0].cost >= exact[0].cost * (1 - 1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_predicted_changes_and_totals_are_true(seed):
    """Debug mode checks each insertion; the points that the search reports must be the evaluator's."""
    reports = []
    front = solve(
        random_scenario(seed, max_facilities=9),
        iterations=6000,
        workers=1,
        parameters=SearchParameters(debug=True),
        on_progress=reports.append,
    )
    points = [report.points for report in reports if report.stage == "search"][-1]
    for plan in front if points else ():
        cost, risk = min(points, key=lambda point: abs(point[1] - plan.risk))
        assert risk == pytest.approx(plan.risk, rel=1e-7, abs=1e-6)
        # Residue is shipped by a quick rule in the search, and exactly afterwards.
        assert (
            plan.cost == pytest.approx(cost, rel=1e-7)
            or plan.cost < cost < plan.cost + plan.cost_lines.residue
        )
    assert points or not front[0].plan.routes


def test_non_supported_plans_are_found():
    """No weighted sum of cost and risk picks a plan above the line between two others."""
    front = solve(load_scenario(CASES / "fleet" / "scenario"), iterations=50_000, workers=1)
    rates = [(b.cost - a.cost) / (a.risk - b.risk) for a, b in pairwise(front)]
    assert rates != sorted(rates)


@pytest.mark.parametrize("objective", ["cost", "risk"])
def test_a_free_choice_of_centers_matches_the_best_fixed_one(objective):
    """The rivals are the sets of centers along a whole front, each with a search to itself."""
    scenario = generate("fleet", facilities=12, sites=10, seed=3)
    front = solve(scenario, iterations=20_000, workers=1, max_plans=6)
    options = {"iterations": 20_000, "workers": 1, "objective": objective}
    rivals = {frozenset(priced.plan.open_centers): priced.plan for priced in front}.values()
    fixed = [solve(build_scenario(keep_centers(scenario, plan)), **options)[0] for plan in rivals]
    assert len(fixed) > 2
    best_fixed = min(getattr(priced, objective) for priced in fixed)
    assert getattr(solve(scenario, **options)[0], objective) <= 1.005 * best_fixed


@pytest.mark.parametrize("objective", ["both", "risk"])
def test_the_safest_plan_has_no_disposal_center_that_it_would_be_cheaper_without(objective):
    scenario = generate("fleet", facilities=30, seed=4, cycle="repeat")
    safest = solve(scenario, iterations=20_000, objective=objective)[-1]
    routes, opened = safest.plan.routes, safest.plan.open_centers
    disposal = [key for key in opened if scenario.centers[key].is_disposal]
    assert disposal
    for key in disposal:
        without = evaluate(scenario, complete_plan(scenario, routes, set(opened) - {key}))
        assert not without.feasible or without.cost >= safest.cost
