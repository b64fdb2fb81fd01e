"""How a budget is dealt out, on a clock that the test sets."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from medwaste import generate, solve, solving
from medwaste.network.legs import legs_of
from medwaste.plan.run import Budget
from medwaste.search import budget as budgets
from medwaste.search import engine
from medwaste.search.budget import updated_rate
from medwaste.search.scheduler import Scheduler


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(budgets, "time", SimpleNamespace(perf_counter=lambda: clock.now))
    return clock


def scheduler_with(budget, per_second=0.0):
    scheduler = Scheduler(None, budget, seed=1, workers=2, watch=lambda done, points: False)
    scheduler._per_second = per_second
    return scheduler


def test_a_faster_call_is_believed_at_once_and_a_slower_one_in_part():
    assert updated_rate(1_000, 50_000) == 50_000
    assert updated_rate(50_000, 1_000) == pytest.approx(35_300)


@pytest.mark.parametrize(("iterations", "parts"), [(100, 1), (3_500, 3), (1_000_000, 8)])
def test_iterations_are_cut_into_parts_that_are_large_enough(iterations, parts):
    assert scheduler_with(Budget(iterations=iterations)).parts(1.0, 1_000, 1.5, most=8) == parts


def test_a_fast_search_gets_no_parts_shorter_than_asked(clock):
    scheduler = scheduler_with(Budget(seconds=10), per_second=1e6)
    assert scheduler.parts(1.0, 1_000, 1.5, most=8) == 6
    clock.now = 6.0
    assert scheduler.parts(1.0, 1_000, 1.5, most=8) == 2
    assert scheduler.parts(0.5, 1_000, 1.5, most=8) == 1


def test_a_slow_search_gets_as_many_parts_as_both_workers_can_fill(clock):
    assert scheduler_with(Budget(seconds=10), per_second=200).parts(1.0, 1_000, 1.5, most=8) == 4


@pytest.mark.parametrize(("legs_seconds", "search_seconds"), [(0, 10), (1.5, 8.5), (30, 6)])
def test_the_legs_take_their_time_from_the_search_up_to_a_share(monkeypatch, legs_seconds, search_seconds):
    scenario = generate("fleet", facilities=5, sites=7, seed=1)
    earlier = solve(scenario, iterations=200)
    clock, budgets_given = SimpleNamespace(now=0.0), []

    def slow_legs(scenario):
        clock.now += legs_seconds
        return legs_of(scenario)

    def short_search(scenario, request, watch, search=engine.search):
        budgets_given.append(request.budget.seconds)
        return search(scenario, replace(request, budget=Budget(iterations=200)), watch)

    monkeypatch.setattr(solving, "time", SimpleNamespace(perf_counter=lambda: clock.now))
    monkeypatch.setattr(solving, "legs_of", slow_legs)
    monkeypatch.setattr(engine, "search", short_search)
    solve(scenario, seconds=10, start=earlier)
    assert budgets_given == [search_seconds]
