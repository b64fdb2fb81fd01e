"""Surge and variation of a fixed plan. The arithmetic is in tiny_plans."""

import pytest
from random_scenarios import random_scenario, witness_plan
from scipy import stats
from tiny_plans import TOWN_ROUTES, edited, priced, tiny

from medwaste.analysis.stress.surge import headroom
from medwaste.analysis.stress.variation import simulate_variation
from medwaste.analysis.what_if.changes import scale_waste
from medwaste.errors import InputError
from medwaste.plan.plan import Route
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_settings


def test_limits_break_in_the_order_worked_out_by_hand():
    room = headroom(tiny(), priced(tiny()).plan)
    assert [(b.limit.name, b.day, b.load_kg, b.growth) for b in room.breaks] == [
        ("the store of Clinic", 2, 40, 0.25),
        ("the van on route 3", 2, 110, pytest.approx(40 / 110)),
        ("the store of Laboratory", 1, 10, 0.5),
        ("Moor incinerator", 2, 210, pytest.approx(190 / 210)),
        ("the truck on route 2", 1, 100, 1),
        ("the truck on route 4", 2, 100, 1),
        ("the van on route 1", 1, 70, pytest.approx(80 / 70)),
        ("disposal at Landfill", 2, 42, pytest.approx(58 / 42)),
        ("the store of Hospital", 1, 160, 1.5),
    ]
    assert room.sentence() == (
        "Waste can grow by 25% before the plan breaks. The first to overflow is the store of Clinic "
        "on Tuesday, now at 40 of 50 kg."
    )


def test_a_full_truck_leaves_no_room():
    room = headroom(tiny(), priced(tiny(), TOWN_ROUTES, "SRX").plan)
    assert room.growth == 0
    assert "no room for more waste" in room.sentence() and "together with 1 other limit" in room.sentence()


def test_in_a_repeating_cycle_last_nights_stock_counts():
    scenario = build_scenario(with_settings(tiny().tables, cycle="repeat"))
    routes = [
        Route(1, "van", ("C", "H", "L"), "I"),
        Route(2, "van", ("H", "L"), "I"),
        Route(1, "truck", ("H",), "I"),
    ]
    loads = {
        b.limit.name: (b.day, b.load_kg) for b in headroom(scenario, priced(scenario, routes).plan).breaks
    }
    assert loads["the store of Clinic"] == (1, 40)
    assert loads["the store of Hospital"] == (1, 260)


@pytest.mark.parametrize("seed", range(12))
def test_the_evaluator_agrees_on_where_a_random_plan_breaks(seed):
    scenario = random_scenario(seed)
    plan = witness_plan(scenario, seed)
    growth = min(headroom(scenario, plan).growth, 1e6)

    def holds(factor):
        return priced(build_scenario(scale_waste(scenario, factor)), plan.routes, plan.open_centers).feasible

    assert holds(1 + growth)
    assert holds((1 + growth) * 1.001) == (growth == 1e6)


def test_chances_of_overflow_match_the_gamma_distribution():
    variation = simulate_variation(tiny(), priced(tiny()).plan, spread=0.3, shared_spread=0, cycles=40_000)
    chance = {overflow.limit.name: overflow.chance for overflow in variation.overflows}
    shape = 1 / 0.3**2
    two_days_at_clinic = stats.gamma.sf(50, 2 * shape, scale=20 / shape)
    either_day_at_laboratory = 1 - stats.gamma.cdf(15, shape, scale=10 / shape) ** 2
    assert chance["the store of Clinic"] == pytest.approx(two_days_at_clinic, abs=0.005)
    assert chance["the store of Laboratory"] == pytest.approx(either_day_at_laboratory, abs=0.005)
    assert chance["the truck on route 2"] == pytest.approx(
        stats.gamma.sf(200, shape, scale=100 / shape), abs=0.001
    )
    assert max(chance.values()) < variation.chance < sum(chance.values())


def test_a_shared_factor_moves_all_facilities_together():
    scenario = edited("centers", "I", capacity_kg_day=210)
    routes = [
        Route(day, *rest)
        for day in (1, 2)
        for rest in [("van", ("C", "H", "L"), "I"), ("truck", ("H",), "I")]
    ]
    variation = simulate_variation(
        scenario, priced(scenario, routes).plan, spread=0, shared_spread=0.1, cycles=40_000
    )
    either_day = 1 - stats.gamma.cdf(210, 100, scale=190 / 100) ** 2
    assert variation.overflows[0][:2] == (
        ("center", "I", "Moor incinerator", 210),
        pytest.approx(either_day, abs=0.007),
    )


def test_without_variation_an_exactly_full_plan_never_overflows():
    variation = simulate_variation(tiny(), priced(tiny(), TOWN_ROUTES, "SRX").plan, spread=0, shared_spread=0)
    assert variation.chance == 0
    assert "nothing overflows" in variation.sentence()


def test_the_seed_fixes_the_simulation():
    one, again, other = (simulate_variation(tiny(), priced(tiny()).plan, seed=seed) for seed in (1, 1, 2))
    assert one == again
    assert one.overflows != other.overflows


@pytest.mark.parametrize(
    "bad", [{"spread": -1}, {"spread": 1e7}, {"shared_spread": float("nan")}, {"cycles": 0}]
)
def test_senseless_settings_are_refused(bad):
    with pytest.raises(InputError):
        simulate_variation(tiny(), priced(tiny()).plan, **bad)
