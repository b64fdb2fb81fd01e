import moocore
import numpy as np
import pytest
from random_scenarios import random_scenario

from medwaste import evaluate, generate, solve
from medwaste.analysis.what_if.changes import force_center, scale_waste
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.search import boalns
from medwaste.search.phases import warm_start
from medwaste.search.phases.center_selection.choice import anneal_choosing_centers
from medwaste.search.scalarization import COST_ALONE


@pytest.fixture(scope="module")
def last():
    return solve(generate("fleet", facilities=20, sites=12, seed=4), iterations=40_000, max_plans=20)


def renamed(tables, table):
    """The first row is gone, and one like it has come."""
    frame = tables[table].copy()
    frame.iloc[0, frame.columns.get_loc("id")] = "new"
    return with_table(tables, table, frame)


EDITS = {
    "facility replaced": lambda front: renamed(front.scenario.tables, "facilities"),
    "vehicle replaced": lambda front: renamed(front.scenario.tables, "vehicles"),
    "center closed": lambda front: force_center(front.scenario, front[0].plan.routes[0].center, "closed"),
    "more waste": lambda front: scale_waste(front.scenario, 1.2),
    "smaller trucks": lambda front: with_cells(front.scenario.tables, "vehicles", None, capacity_kg=250),
    "shorter cycle": lambda front: with_settings(front.scenario.tables, days=3, cycle="repeat"),
}


def test_an_unchanged_scenario_loses_no_plan(last):
    again = solve(last.scenario, iterations=200, start=last, max_plans=1000)
    assert again.run.warm_started
    for old in last:
        assert any(new.cost <= old.cost * 1.0005 and new.risk <= old.risk * 1.0005 for new in again)


def test_after_a_local_edit_a_warm_start_beats_a_cold_one(last):
    scenario = build_scenario(EDITS["facility replaced"](last))
    warm, cold = (
        np.array([(plan.cost, plan.risk) for plan in solve(scenario, iterations=1000, start=start)])
        for start in (last, None)
    )
    corner = 1.1 * np.vstack([warm, cold]).max(axis=0)
    assert moocore.hypervolume(warm, ref=corner) > moocore.hypervolume(cold, ref=corner)


def test_the_chain_for_cost_starts_from_the_cheapest_plan_even_if_that_exceeds_a_limit(last, monkeypatch):
    cheapest, shrunk = last[0], last[0].plan.routes[0].center
    without = build_scenario(force_center(last.scenario, shrunk, "closed"))
    (safest,) = solve(without, objective="risk", iterations=5000)
    tables = with_cells(last.scenario.tables, "centers", shrunk, capacity_kg_day=1)
    scenario, starts = build_scenario(tables), {}

    def recorded(chain, budget, scalarization, origin):
        starts.setdefault(scalarization, origin)
        anneal_choosing_centers(chain, budget, scalarization, origin)

    monkeypatch.setattr(warm_start, "REPAIR_SHARE", 0)  # or loading might open a center already
    monkeypatch.setattr(boalns, "anneal_choosing_centers", recorded)
    front = solve(scenario, iterations=5000, start=[cheapest.plan, safest.plan])
    assert evaluate(scenario, safest.plan).feasible and not evaluate(scenario, cheapest.plan).feasible
    assert starts[COST_ALONE].cost == pytest.approx(cheapest.cost)
    assert front[0].cost < 1.1 * cheapest.cost


@pytest.mark.parametrize("edit", EDITS)
def test_plans_that_an_edit_breaks_are_mended_into_a_front(last, edit):
    scenario = build_scenario(EDITS[edit](last))
    assert not all(evaluate(scenario, old.plan).feasible for old in last)
    front = solve(scenario, iterations=3000, start=last)
    assert front.run.warm_started and len(front) >= 10
    assert all(evaluate(scenario, new.plan).feasible for new in front)


@pytest.mark.parametrize("seed", range(12))
def test_the_plans_of_an_unrelated_scenario_do_no_harm(seed):
    start = solve(random_scenario(seed + 100), iterations=3000, workers=1)
    front = solve(random_scenario(seed), iterations=6000, workers=1, start=start)
    assert front.run.warm_started and all(plan.feasible for plan in front)
