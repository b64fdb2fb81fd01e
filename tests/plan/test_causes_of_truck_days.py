"""Proofs from hours, trips, gate days, visit counts and the margin. Trucks drive a km a minute."""

import random
from itertools import combinations, product

import pytest
from random_scenarios import random_scenario
from truck_plans import one_clinic

from medwaste import make_scenario
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.feasibility.visit_counts import most_visited
from medwaste.plan.rules.storage import store_rules
from medwaste.plan.stock import stock_for

EIGHT = {"earliest_start": "8:00"}
WEEK = {"days": 7, "cycle": "repeat"}


@pytest.mark.parametrize(
    ("rest", "table", "column", "just_enough", "too_little", "words"),
    [
        (
            {"van": EIGHT},
            *("clinic", "closes", "8:30", "8:29"),
            "van leaves at 08:00 and arrives at 08:30, 1 min after it closes at 08:29.",
        ),
        (
            {"clinic": {"opens": "16:00"}},
            *("plant", "closes", "16:40", "16:39"),
            "is there at 16:00 and reaches Plant at 16:40, 1 min after the gate closes at 16:39.",
        ),
        (
            {"plant": {"opens": "12:00"}},
            *("van", "latest_end", "12:20", "12:19"),
            "unloads at Plant and is done at 12:20, 1 min after its latest_end of 12:19.",
        ),
        ({}, "van", "max_shift_min", 90, 89, "takes at least 90 min, 1 min above"),
        (  # It leaves at 8:30 at the latest, and waits for the gate.
            {"clinic": {"closes": "9:00"}, "plant": {"opens": "14:00"}},
            *("van", "max_shift_min", 350, 349),
            "takes at least 350 min, 1 min above",
        ),
        (
            {},
            *("settings", "margin_percent", 900, 1150),
            "capacity_kg of 100 (8 with the 1,150% margin): 2 kg short.",
        ),
        (
            {"clinic": {"storage_kg": 12}},
            *("settings", "margin_percent", 20, 50),
            "2 kg above the 8 kg that the 50% margin leaves of its storage_kg of 12, on day 1.",
        ),
        (
            {"plant": {"capacity_kg_day": 12}},
            *("settings", "margin_percent", 20, 50),
            "Plant, has a capacity_kg_day of 12 (8 with the 50% margin)",
        ),
        (
            {"settings": {"days": 3}},
            *("plant", "open_days", "3", "1 2"),
            "after day 2, but no center for it is open on its later pickup day 3, so",
        ),
        (
            {"settings": WEEK, "clinic": {"pickup_days": "6 7"}},
            *("plant", "open_days", "1 6", "1 2"),
            "but no center for it is open on its pickup days 6 and 7, so",
        ),
        (
            {"settings": WEEK, "plant": {"open_days": "Mon Fri"}},
            *("clinic", "hazardous_storage_days", 4, 3),
            "open_days allow (days 1 and 5), hazardous waste at Clinic has been in store for 4 days",
        ),
        (
            {"settings": WEEK, "clinic": {"pickup_days": "1 4"}},
            *("clinic", "min_visits", 2, 3),
            "at most 2 visits for its hazardous waste, on its pickup days 1 and 4; its min_visits is 3.",
        ),
        (
            {"settings": WEEK, "plant": {"open_days": "2"}},
            *("clinic", "min_visits", 1, 2),
            "since a center for it is open only on its pickup day 2;",
        ),
        (
            {},
            "clinic",
            "max_visits",
            1,
            0,
            "needs at least 1 visit for its hazardous waste; its max_visits is 0.",
        ),
        (
            {"settings": WEEK, "clinic": {"storage_kg": 30, "hazardous_storage_days": 4}},
            *("clinic", "max_visits", 3, 2),
            "3 visits for its hazardous waste to keep within its storage_kg of 30; its max_visits is 2.",
        ),
        (
            {"settings": WEEK, "clinic": {"storage_kg": 40, "hazardous_storage_days": 3}},
            *("clinic", "max_visits", 3, 2),
            "to keep within its hazardous_storage_days of 3;",
        ),
        (
            {"settings": WEEK, "van": {"capacity_kg": 20}},
            *("clinic", "max_visits", 4, 3),
            "to keep within the largest truck's 20 kg;",
        ),
    ],
)
def test_one_step_past_a_limit(rest, table, column, just_enough, too_little, words):
    def causes(value):
        return plain_causes(one_clinic(**rest | {table: rest.get(table, {}) | {column: value}}))

    assert causes(just_enough) == []
    (cause,) = causes(too_little)
    assert "Clinic" in cause and words in cause


@pytest.mark.parametrize(
    ("kg", "copies", "words"),
    [
        (50, 5, "(van with 2 trips a day) carries at most 200 kg: 50 kg short."),
        (60, 3, "(van with 2 trips a day) can make at most 2 of them."),
    ],
)
def test_a_fleet_counts_with_all_its_trips(kg, copies, words):
    def causes(trips):
        van = {"count": 1, "max_trips": trips}
        return plain_causes(one_clinic(clinic={"hazardous_kg_day": kg}, van=van, copies=copies))

    assert causes(3) == []
    assert words in causes(2)[0]


def test_the_margin_shrinks_a_fleet():
    def causes(margin):
        return plain_causes(one_clinic(van={"count": 1}, copies=8, settings={"margin_percent": margin}))

    assert causes(25) == []
    assert causes(100)[0].endswith("carries at most 50 kg with the 100% margin: 30 kg short.")


def test_a_center_takes_nothing_on_a_day_when_it_is_shut():
    def causes(open_days):
        spot = {"x": 0, "y": 0, "technology": "sterilization", "capacity_kg_day": 10}
        centers = [spot | {"id": "P"}, spot | {"id": "Q", "open_days": open_days}]
        return plain_causes(one_clinic(copies=2, centers=centers, settings={"days": 2}))

    assert causes("1 2") == []
    assert causes("1")[0].endswith("take at most 10 kg: 10 kg short. Q is shut on day 2.")


def test_residue_needs_no_open_gate():
    spot = {"x": 0, "y": 0, "capacity_kg_day": 10}
    centers = [spot | {"id": "P", "technology": "incineration"}]
    centers += [spot | {"id": "X", "technology": "disposal", "open_days": "1"}]
    assert plain_causes(one_clinic(centers=centers, settings={"days": 2})) == []


def test_a_second_trip_may_be_a_short_cut_through_a_center():
    """The only quick way from the yard to F is to collect A, and unload it at P."""

    def causes(trips):
        spot = {"x": 0, "y": 0}
        van = {"id": "van", "waste_type": "hazardous", "capacity_kg": 9, "depot": "Y", "max_trips": trips}
        scenario = make_scenario(
            facilities=[{"id": key, "hazardous_kg_day": 1, "closes": "1:00", **spot} for key in "AF"],
            centers=[{"id": "P", "technology": "sterilization", **spot}],
            depots=[{"id": "Y", **spot}],
            vehicles=[van],
            legs=[{"from": start, "to": "F", "minutes": 500} for start in "YA"],
        )
        return plain_causes(scenario)

    assert causes(2) == []
    assert causes(1)[0].startswith("F cannot be served within the hours")


def two_stores(seed):
    draw = random.Random(seed)
    kinds, spot = ("hazardous", "non_hazardous"), {"x": 0, "y": 0}
    most = draw.randint(1, 3)
    clinic = {"id": "A", "storage_kg": draw.randint(12, 30), "max_visits": most, **spot}
    clinic |= {"min_visits": draw.randint(0, most), "hazardous_storage_days": draw.randint(2, 5)}
    return make_scenario(
        facilities=[clinic | {"pickup_days": {5, *draw.sample(range(1, 5), 3)}}],
        centers=[{"id": "P", "technology": "incineration", "residue_share": 0, **spot}],
        vehicles=[{"id": kind, "waste_type": kind, "capacity_kg": 99} for kind in kinds],
        daily_waste=[
            {"facility": "A", "waste_type": kind, "day": day, "kg": draw.choice([0, 3, 5, 8])}
            for kind in kinds
            for day in range(1, 6)
        ],
        settings={"days": 5, "cycle": draw.choice(["empty", "repeat", "repeat"])},
    )


def test_visit_counts_are_proved_impossible_exactly_when_no_days_keep_them():
    verdicts = []
    for seed in range(60):
        scenario = two_stores(seed)
        clinic, repeat = scenario.facilities["A"], scenario.settings.cycle == "repeat"
        day_sets = [days for size in (1, 2, 3) for days in combinations(sorted(clinic.pickup_days), size)]
        choices = [
            [(("A", kind), stock_for(kg, days, repeat)) for days in day_sets]
            for kind, kg in clinic.waste.items()
            if any(kg)
        ]
        exists = any(not any(store_rules(scenario, dict(each))) for each in product(*choices))
        causes = plain_causes(scenario)
        assert exists != bool(causes), (seed, causes)
        if exists:
            stocks = {("A", kind): stock for kind, stock in most_visited(scenario, clinic).items()}
            assert list(store_rules(scenario, stocks)) == [], seed
        verdicts += causes or ["possible"]
    assert all(
        any(words in each for each in verdicts) for words in ("possible", "together", "needs at least")
    )


@pytest.mark.long
def test_no_cause_is_given_for_a_scenario_that_has_a_plan():
    for seed in range(40):
        assert plain_causes(random_scenario(seed, extended=True)) == [], seed
