import pytest

from medwaste import make_scenario
from medwaste.analysis import choose
from medwaste.analysis.summary import describe_plan, trucks_needed
from medwaste.analysis.wording import percent
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines
from medwaste.scenario.wording import amount

ROUTES = tuple(
    Route(day, vehicle, ("F",), "A") for day, vehicle in [(1, "van"), (1, "van"), (2, "van"), (3, "truck")]
)


def front_of(*points, days=5):
    scenario = make_scenario(
        facilities=[{"id": "F", "x": 0, "y": 0, "hazardous_kg_day": 1}],
        centers=[{"id": key, "x": 1, "y": 0, "technology": "sterilization"} for key in "ABCD"],
        vehicles=[{"id": key, "waste_type": "hazardous", "capacity_kg": 9} for key in ("van", "truck")],
        settings={"days": days},
    )
    plans = (
        PricedPlan(Plan(tuple(centers), ROUTES), CostLines(cost, 0, 0, 0, 0), RiskLines(risk, 0), trucks=3)
        for cost, risk, centers in points
    )
    return Front(scenario, tuple(plans))


BENT = front_of((100, 1000, "AB"), (104, 370, "AC"), (150, 300, "AC"), (200, 200, "ABC"))


def test_the_knee_is_the_plan_furthest_below_the_line_between_the_ends():
    assert choose.landmarks(BENT) == {"cheapest": 1, "knee": 2, "safest": 4}


@pytest.mark.parametrize(
    "middle", [[], [(150, 600, "A")], [(150, 900, "A")]], ids=["two", "straight", "hollow"]
)
def test_a_front_that_does_not_bend_has_no_knee(middle):
    assert choose.knee(front_of((100, 1000, "A"), *middle, (200, 200, "A"))) is None


@pytest.mark.parametrize(("budget", "plan"), [(99.9, None), (100, 1), (149.99, 2), (150, 3), (1e9, 4)])
def test_the_safest_plan_within_a_budget(budget, plan):
    assert choose.safest_within(BENT, budget) == plan


@pytest.mark.parametrize(("cap", "plan"), [(199, None), (200, 4), (369, 3), (370, 2), (1e9, 1)])
def test_the_cheapest_plan_below_a_risk_cap(cap, plan):
    assert choose.cheapest_below(BENT, cap) == plan


def test_each_step_has_its_price_per_cycle_and_per_year():
    first, second, _ = choose.steps(BENT)
    assert first == (2, 4, pytest.approx(4 * 365 / 7), 630, 0.63, ("C",), ("B",))
    assert second.cost_per_point == pytest.approx(46 / 7)


@pytest.mark.parametrize(("days", "cycles"), [(1, 365), (5, 365 / 7), (7, 365 / 7), (14, 365 / 14)])
def test_a_five_day_cycle_is_a_working_week(days, cycles):
    assert choose.cycles_per_year(front_of(days=days).scenario) == cycles


def test_centers_open_in_every_plan_some_and_none():
    verdicts = choose.center_verdicts(BENT)
    assert verdicts[:3] == (("A",), ("B", "C"), ("D",))
    assert verdicts.plans["B"] == (1, 4)


def test_trucks_are_counted_on_each_rows_busiest_day():
    assert trucks_needed(BENT[0].plan) == {"van": 2, "truck": 1}


def test_a_plan_in_a_sentence():
    assert (
        describe_plan(BENT, 2)
        == "4% dearer than the cheapest plan, 63% less risk: opens 2 centers, needs 3 trucks."
    )
    assert describe_plan(BENT, 1).startswith("The cheapest plan, 50% cheaper than the safest:")
    assert describe_plan(front_of((0, 0, "A")), 1).startswith(
        "The cheapest plan found, and the safest: opens 1 center,"
    )
    assert describe_plan(front_of((0, 10, "A"), (5, 0, "A")), 2).startswith(
        "5 dearer than the cheapest plan, 100% less"
    )


def test_figures_read_as_spoken():
    assert [percent(share) for share in (0, 0.0001, 0.004, 0.04, 0.631, 0.997, 0.99999, 12.5)] == [
        "0%", "under 0.1%", "0.4%", "4%", "63%", "99.7%", "over 99.9%", "1,250%",
    ]  # fmt: skip
    assert [amount(value) for value in (0, 0.004, 12.5, 20, 99.99, 46629.4)] == [
        "0",
        "0.004",
        "12.5",
        "20",
        "100",
        "46,629",
    ]
