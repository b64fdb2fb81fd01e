"""The least that limits must give."""

import pytest
from random_scenarios import random_scenario
from tiny_plans import edited
from truck_plans import one_clinic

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


WEEK = {"days": 7, "cycle": "repeat"}
COLD_ROOM = {"clinic": {"max_visits": 2, "hazardous_storage_days": 3}, "settings": WEEK}
SHORT_FLEET = {"van": {"count": 1, "capacity_kg": 25}, "copies": 4, "settings": {"margin_percent": 25}}


@pytest.mark.parametrize(
    ("cells", "lever", "change"),
    [
        (SHORT_FLEET, "trips", ("van", "max_trips", 2)),
        (SHORT_FLEET, "truck size", ("van", "capacity_kg", 50)),
        (COLD_ROOM, "visit counts", ("A", "max_visits", 3)),
        (COLD_ROOM, "storage time", ("A", "hazardous_storage_days", 4)),
        ({"clinic": {"min_visits": 9}, "settings": WEEK}, "visit counts", ("A", "min_visits", 7)),
        ({"plant": {"open_days": "1"}, "settings": {"days": 3}}, "gate days", ("P", "open_days", {1, 3})),
        (
            {"clinic": {"storage_kg": 11}, "settings": {"margin_percent": 20}},
            "storage",
            ("A", "storage_kg", 12),
        ),
        ({"van": {"max_shift_min": 80}}, "shift", ("van", "max_shift_min", 90)),
    ],
)
def test_the_least_change_with_trucks_days(cells, lever, change):
    assert least(one_clinic(**cells), lever) == [change]


def test_it_proves_that_the_working_hours_cannot_hold_all_stops():
    """Fourteen visits take 140 minutes and their unloading 20, though each alone fits."""

    def status(latest_end):
        van = {"count": 1, "capacity_kg": 140, "earliest_start": "8:00", "latest_end": latest_end}
        scenario = one_clinic(van=van, copies=14)
        assert plain_causes(scenario) == []
        return least_changes(scenario, [], scenario, SolverLimits()).outcome.status

    assert (status("10:39"), status("10:40")) == ("infeasible", "optimal")


@pytest.mark.parametrize("extended", [False, True])
def test_with_nothing_free_it_never_denies_a_plan_that_exists(extended):
    for seed in range(15):
        scenario = random_scenario(seed, extended=extended)
        assert least_changes(scenario, [], scenario, SolverLimits()).outcome.solved, seed
