"""For each rule, plans and limits that break it and nothing else. tiny_plans.py has the plan's figures."""

from dataclasses import replace

import pytest
from tiny_plans import ROUTES, edited, priced, tiny

from medwaste.plan.evaluate import evaluate
from medwaste.plan.plan import Route, Shipment
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_settings

PLAN = priced(tiny()).plan


def assert_breaks_only(plan, rule, words):
    assert not plan.feasible
    assert {violation.rule for violation in plan.violations} == {rule}
    assert words in "\n".join(map(str, plan.violations))


@pytest.mark.parametrize(
    ("rule", "table", "key", "column", "just_enough", "too_little", "words"),
    [
        (1, "facilities", "C", "pickup_days", "2", "1", "Clinic is visited on day 2, which is not one"),
        (1, "facilities", "L", "hazardous_kg_day", 0.001, 0, "on day 1 but has no hazardous waste then"),
        (3, "facilities", "H", "storage_kg", 160, 159, "day 1, Hospital holds 160 kg, 1 kg above its"),
        (3, "facilities", "C", "hazardous_storage_kg", 40, 39.5, "0.5 kg above its hazardous_storage_kg"),
        (4, "waste_types", "hazardous", "max_storage_days", 2, 1, "Clinic has been in store for 2 days"),
        (5, "vehicles", "van", "capacity_kg", 110, 109, "Hospital and Laboratory carries 110 kg, 1 kg above"),
        (5, "vehicles", "van", "max_shift_min", 81, 80, "takes 81 min, 1 min above its max_shift_min of 80"),
        (5, "vehicles", "truck", "count", 1, 0, "on day 2, truck drives 1 route; its count is 0"),
        (6, "centers", "I", "capacity_kg_day", 210, 209, "day 2, Moor incinerator takes in 210 kg"),
        (6, "centers", "I", "status", "open", "closed", "opens Moor incinerator, whose status is closed"),
        (6, "centers", "S", "status", "closed", "open", "does not open Town sterilizer"),
        (7, "centers", "X", "capacity_kg_day", 42, 41, "on day 2, Landfill takes in 42 kg, 1 kg above"),
    ],
)
def test_a_limit_may_be_met_but_not_passed(rule, table, key, column, just_enough, too_little, words):
    assert priced(edited(table, key, **{column: just_enough})).feasible
    assert_breaks_only(priced(edited(table, key, **{column: too_little})), rule, words)


@pytest.mark.parametrize(
    ("rule", "routes", "centers", "words"),
    [
        (1, (*ROUTES, Route(1, "van", ("L",), "I")), "IX", "Laboratory is visited 2 times on day 1"),
        (1, (*ROUTES, Route(1, "van", (), "I")), "IX", "visits no facility"),
        (1, (*ROUTES, Route(3, "van", ("L",), "I")), "IX", "outside the cycle of 2 days"),
        (1, (*ROUTES, Route(1, "van", ("Z",), "I")), "IX", "visits Z, which is not in facilities"),
        (2, ROUTES[:3], "IX", "Hospital is left with 100 kg of non-hazardous waste"),
        (3, (Route(1, "van", ("H",), "I"), *ROUTES[1:]), "IX", "Laboratory holds 20 kg, 5 kg above"),
        (5, (*ROUTES, Route(1, "bus", ("C",), "I")), "IX", "driven by bus, which is not in vehicles"),
        (6, (replace(ROUTES[0], center="S"), *ROUTES[1:]), "IX", "Town sterilizer, which is not open"),
        (6, (replace(ROUTES[0], center="R"), *ROUTES[1:]), "IRX", "does not accept hazardous waste"),
        (6, ROUTES, "IXZ", "opens Z, which is not in centers"),
        (7, ROUTES, "I", "on day 1, Moor incinerator makes 34 kg of residue and ships 0 kg"),
    ],
)
def test_a_broken_plan(rule, routes, centers, words):
    assert_breaks_only(priced(tiny(), routes, centers), rule, words)


def test_a_repeating_cycle_must_collect_each_store_at_some_time():
    repeating = build_scenario(with_settings(tiny().tables, cycle="repeat"))
    routes = (*ROUTES[:2], Route(2, "van", ("H", "L"), "I"), ROUTES[3])
    assert_breaks_only(priced(repeating, routes), 2, "Clinic is left with")


def test_two_centers_on_one_site():
    scenario = edited("centers", ["S", "I"], site="moor", x=-16)
    assert priced(scenario).feasible
    assert_breaks_only(
        priced(scenario, centers="SIX"), 6, "Town sterilizer and Moor incinerator are open together"
    )


@pytest.mark.parametrize(
    ("first", "words"),
    [
        (Shipment(1, "I", "X", 35), "makes 34 kg of residue and ships 35 kg"),
        (Shipment(2, "I", "X", 34), "on day 1, Moor incinerator makes 34 kg of residue and ships 0 kg"),
        (Shipment(1, "I", "R", 34), "Recycling yard, which is no open disposal center"),
        (Shipment(1, "I", "Z", 34), "names Z, not in centers"),
        (Shipment(0, "I", "X", 34), "outside the cycle"),
        (Shipment(1, "I", "X", float("nan")), "carries nan kg"),
    ],
)
def test_a_broken_shipment(first, words):
    assert_breaks_only(evaluate(tiny(), replace(PLAN, shipments=(first, PLAN.shipments[1]))), 7, words)


def test_all_broken_rules_are_listed_in_order():
    plan = priced(edited("vehicles", "van", capacity_kg=1), ROUTES[:3], "I")
    assert [violation.rule for violation in plan.violations] == [2, 5, 5, 7, 7]
