"""The least that limits must give."""

import pytest
from random_scenarios import random_scenario
from tiny_plans import edited

from medwaste.highs import SolverLimits
from medwaste.milp.elastic import least_changes
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.feasibility.limit_changes import utmost_changes, with_changes
from medwaste.scenario.build import build_scenario


def least(scenario, lever):
    free = [change for change in utmost_changes(scenario) if change.lever == lever]
    loose = build_scenario(with_changes(scenario.tables, free))
    assert plain_causes(loose) == []
    changes = least_changes(scenario, free, loose, SolverLimits()).changes
    return [(change.id, change.column, change.after) for change in changes]


@pytest.mark.parametrize(
    ("table", "key", "cells", "lever", "change"),
    [
        ("facilities", "H", {"storage_kg": 100}, "storage", ("H", "storage_kg", 160)),
        ("facilities", "L", {"pickup_days": "2"}, "storage", ("L", "storage_kg", 20)),
        ("facilities", "L", {"pickup_days": "2"}, "pickup days", ("L", "pickup_days", {1, 2})),
        ("vehicles", "truck", {"capacity_kg": 70}, "truck size", ("truck", "capacity_kg", 100)),
        ("vehicles", "van", {"capacity_kg": 60, "count": 1}, "trucks", ("van", "count", 2)),
        ("vehicles", "truck", {"max_shift_min": 30}, "shift", ("truck", "max_shift_min", 45)),
        ("centers", "X", {"capacity_kg_day": 5}, "center capacity", ("X", "capacity_kg_day", 20)),
        ("centers", "X", {"status": "closed"}, "status", ("X", "status", "candidate")),
    ],
)
def test_the_least_change_on_the_tiny_sample(table, key, cells, lever, change):
    assert least(edited(table, key, **cells), lever) == [change]


def test_with_nothing_free_it_never_denies_a_plan_that_exists():
    for seed in range(15):
        scenario = random_scenario(seed)
        assert least_changes(scenario, [], scenario, SolverLimits()).outcome.solved, seed
