"""Outages, surges, margins and sweeps, with the real search. The arithmetic is in tiny_plans."""

from itertools import pairwise

import pandas as pd
import pytest
from tiny_plans import ROUTES, TOWN_ROUTES, edited, priced, tiny

from medwaste.analysis.replan import Effort, Watch
from medwaste.analysis.stress.margin import solve_with_margin
from medwaste.analysis.stress.outage import center_outage, outages, truck_outage
from medwaste.analysis.stress.surge import headroom, plan_for_surge
from medwaste.analysis.what_if.changes import scale_storage
from medwaste.analysis.what_if.effect import effect_of
from medwaste.analysis.what_if.parameters import Value, parameter_named, parameters_of
from medwaste.analysis.what_if.sweep import sweep
from medwaste.errors import InputError
from medwaste.plan.evaluate import evaluate
from medwaste.plan.plan import Route
from medwaste.samples.generator import generate
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste.solving import solve

EFFORT = Effort(iterations=3000, workers=1)


def values(*texts):
    return [Value.parse(text) for text in texts]


def test_each_outage_of_the_tiny_plan():
    incinerator, landfill, van, truck = outages(tiny(), priced(tiny()), EFFORT)
    assert incinerator.outcome.verdict == "impossible"
    assert list(incinerator.opens) == ["S", "R"]
    assert "cannot cope. Opening Town sterilizer and Recycling yard would do" in incinerator.sentence()
    assert landfill.answer() == "New routes alone cannot cope. Nor can further centers."
    assert landfill.reason().endswith("no disposal center can take any.")
    assert (landfill.enough, landfill.plan) == (False, None)  # all non-hazardous waste leaves residue
    assert van.holds and van.sentence().endswith("A spare truck steps in: no dearer, no riskier, 2 trucks.")
    assert truck.sentence() == "With one truck fewer. New routes alone cannot cope."
    assert truck.reason().startswith("200 kg of non-hazardous waste arise in a cycle, but no vehicle")


def daily(van_routes, centers, vans):
    """The tiny sample with stores of one day's waste, and a plan whose truck drives H to I each day.

    With one van a day that unloads at I, only the order of its stops is free. All else costs 722.04:
    fixed 220, treatment 304 + 7.6, residue 14.44 and trucks 176. The trucks' risk is 6,000.

        order  cost a day                            risk a day
        C H L  20 + 56 + 0.01 × 2,090 =  96.9        26,000 + 24,000 +  6,300 + 9,000 = 65,300  cheapest
        C L H  20 + 70 + 0.01 × 2,530 = 115.3        11,800 +  9,000 + 18,000 + 9,000 = 47,800  safest
    """
    scenario = edited("facilities", "C", edited("facilities", "H", storage_kg=160), storage_kg=20)
    scenario = edited("vehicles", "van", scenario, count=vans)
    routes = [
        Route(day, vehicle, tuple(stops), center)
        for day in (1, 2)
        for vehicle, stops, center in [*(("van", *route) for route in van_routes), ("truck", "H", "I")]
    ]
    return scenario, priced(scenario, routes, centers)


def test_the_cost_and_risk_of_losing_a_center():
    coping = center_outage(*daily([("LHC", "S")], "SIX", vans=1), "S", EFFORT)
    sunk = 2 * 50
    assert (coping.cost, coping.plan.risk) == pytest.approx((722.04 + 2 * 96.9 + sunk, 6000 + 2 * 65_300))


def test_the_cost_and_risk_of_losing_a_truck():
    coping = truck_outage(*daily([("C", "I"), ("HL", "I")], "IX", vans=2), "van", EFFORT)
    assert (coping.cost, coping.plan.risk) == pytest.approx((722.04 + 2 * 115.3, 6000 + 2 * 47_800))


def test_a_lost_centers_fixed_cost_is_still_paid():
    picked = priced(tiny(), ROUTES, "IXR")
    coping = center_outage(tiny(), picked, "R", EFFORT)
    assert coping.holds and coping.cost == pytest.approx(picked.cost)


def test_the_other_centers_take_over():
    routes = [
        Route(route.day, route.vehicle, route.stops, route.center.replace("R", "I")) for route in TOWN_ROUTES
    ]
    coping = center_outage(tiny(), priced(tiny(), routes, "SIX"), "S", EFFORT)
    assert coping.enough and not coping.holds
    assert coping.plan.feasible and coping.plan.plan.open_centers == ("I", "X")
    assert coping.cost == coping.plan.cost + 2 * 50


def test_an_uncounted_fleet_is_as_large_as_the_plan_needs():
    scenario = edited("vehicles", None, count=None)
    picked = priced(scenario, TOWN_ROUTES, "SRX")
    coping = truck_outage(scenario, picked, "van", EFFORT)
    assert coping.enough and not coping.holds
    assert sorted(route.day for route in coping.plan.plan.routes if route.vehicle == "van") == [1, 2]
    assert not truck_outage(scenario, picked, "truck", EFFORT).enough


def test_an_outage_leaves_the_routes_of_other_waste_alone():
    scenario = edited("vehicles", "van", count=None)
    picked = priced(scenario, TOWN_ROUTES, "SRX")
    coping = center_outage(scenario, picked, "R", EFFORT)
    before, after = (
        {route for route in each.plan.routes if route.vehicle == "van"} for each in (picked, coping.plan)
    )
    assert after == before and "van" not in coping.fleet_changes()


def test_spare_trucks_of_another_kind_drive_only_if_the_rest_cannot_cope():
    def with_spare_lorries(scenario):
        rows = scenario.tables["vehicles"]
        lorry = rows[rows["id"] == "van"].assign(id="lorry", count="3", cost_per_trip="1")
        return build_scenario(with_table(scenario.tables, "vehicles", pd.concat([rows, lorry])))

    scenario, picked = daily([("C", "I"), ("HL", "I")], "IX", vans=2)
    coping = truck_outage(with_spare_lorries(scenario), picked, "van", EFFORT)
    assert (coping.measure(), coping.figures()[2]) == ("New routes cope", "2 trucks (van: 1 fewer)")
    scenario, picked = daily([("LHC", "I")], "IX", vans=1)
    coping = truck_outage(with_spare_lorries(scenario), picked, "van", EFFORT)
    assert coping.measure() == "New routes cope, with spare trucks of another kind"
    assert "van: 1 fewer; lorry: " in coping.figures()[2]


def test_a_sweep_follows_the_picked_trade_off():
    front = solve(tiny(), iterations=3000, workers=1)
    figure, shares = parameter_named(tiny(), "waste"), values("80%", "100%")
    assert len(front) > 2
    for number in (1, 2, len(front)):
        done = sweep(tiny(), figure, shares, start=front, picked=number, effort=EFFORT)
        less, today = done.table().to_dict("records")
        assert (today["picked_cost"], today["picked_risk_percent"], today["picked_changes"]) == (
            pytest.approx(front[number - 1].cost),
            pytest.approx(100),
            "",
        )
        assert less["picked_cost"] < today["picked_cost"]
        assert done.sentence().startswith("From 80% to 100%, the picked trade-off is ")


def test_planning_for_a_surge_keeps_the_centers():
    picked = priced(tiny())
    within, beyond, too_much = (
        plan_for_surge(tiny(), picked, growth, EFFORT) for growth in (0.25, 0.3, 0.51)
    )
    # Of the plan's 911.84, centers take 220 and trips and km 282. The other 409.84 grow with the waste.
    assert within.cost == pytest.approx(220 + 282 + 1.25 * 409.84)
    assert within.holds and within.plan.risk == pytest.approx(1.25 * picked.risk)
    assert beyond.enough and not beyond.holds and beyond.plan.plan.open_centers == ("I", "X")
    assert [route.day for route in beyond.plan.plan.routes if "C" in route.stops] == [1, 2]
    assert too_much.outcome.verdict == "impossible" and "Laboratory" in too_much.reason()


def test_plans_with_a_margin_have_it_at_their_real_prices():
    front = solve(tiny(), iterations=3000, workers=1)
    margin = solve_with_margin(front, 0.3, EFFORT)
    guarded = margin.effect.after
    assert guarded.scenario.settings.margin_percent == 30 and margin.effect.before[0].cost < guarded[0].cost
    longer = solve(guarded.scenario, start=guarded, iterations=3000, seed=1, workers=1)
    for plan in (*guarded, *longer):
        real = evaluate(tiny(), plan.plan)
        assert real.feasible and (plan.cost, plan.risk) == (real.cost, real.risk)
        assert headroom(tiny(), plan.plan).growth >= 0.3 - 1e-9
    assert "out of reach" in solve_with_margin(front, 0.51, EFFORT).answer()


def test_a_sweep_tells_where_no_plan_exists():
    seen = []
    watch = Watch(lambda done, doing: seen.append(done))
    done = sweep(
        tiny(), parameter_named(tiny(), "storage"), values("200%", "50%", "70%"), effort=EFFORT, watch=watch
    )
    assert done.table()["verdict"].tolist() == ["impossible", "solved", "solved"]
    assert done.sentence().endswith("No plan exists at 50%.")
    assert seen == sorted(seen) and seen[-1] == 1


@pytest.fixture(scope="module")
def noisy():
    """Large enough that a short search ends somewhere else with each seed."""
    return generate("fleet", facilities=20, sites=4, seed=1, days=3)


def covers(loose, tight):
    return all(
        any(a.cost <= b.cost * (1 + 1e-7) and a.risk <= b.risk * (1 + 1e-7) for a in loose) for b in tight
    )


def test_two_searches_of_one_scenario_show_no_effect(noisy):
    short, long = (
        solve(noisy, iterations=budget, seed=budget, workers=1, max_plans=10) for budget in (200, 5000)
    )
    assert not covers(short, long)
    assert effect_of(short, long).changes_nothing


def test_more_storage_searched_less_never_looks_worse(noisy):
    tight = solve(noisy, iterations=5000, workers=1, max_plans=10)
    loose = solve(build_scenario(scale_storage(noisy, 1.01)), iterations=200, workers=1, max_plans=10)
    assert not covers(loose, tight)
    effect = effect_of(tight, loose)
    assert covers(effect.after, effect.before)


def test_a_sweep_of_a_limit_never_turns_back(noisy):
    done = sweep(
        noisy,
        parameter_named(noisy, "storage"),
        values("100%", "101%", "150%"),
        effort=Effort(None, 200, 0, 1),
    )
    assert all(covers(loose.outcome.front, tight.outcome.front) for tight, loose in pairwise(done.points))


def test_a_sweep_is_no_worse_than_the_front_it_started_from(noisy):
    start = solve(noisy, iterations=5000, workers=1, max_plans=60)
    figure, effort = parameter_named(noisy, "waste"), Effort(None, 200, 0, 1)
    done = sweep(noisy, figure, values("30%", "100%"), start=start, effort=effort)
    assert covers(done.points[-1].outcome.front, start)


def test_a_stopped_sweep_keeps_the_values_that_it_finished():
    seen = []
    watch = Watch(lambda done, doing: seen.append(doing), lambda: "at 3" in seen[-1])
    figure = parameter_named(tiny(), "vehicles.count")
    done = sweep(tiny(), figure, values("1", "2", "3"), rows=["van"], effort=EFFORT, watch=watch)
    assert done.interrupted and [point.value.number for point in done.points] == [1, 2]


@pytest.mark.long
def test_every_figure_on_offer_can_be_set():
    for figure in parameters_of(tiny()).values():
        texts = {
            "integer": "2" if "visits" in figure.name else "3",
            "time": "2pm",
            "days": "Tue",
            "choice": "fixed",
        }
        value = figure.read(texts.get(figure.kind, "0.25") if figure.column else "90%")
        assert build_scenario(figure.at(tiny(), value)).fingerprint != tiny().fingerprint, figure.name


def test_a_share_also_changes_the_figure_that_an_empty_cell_stands_for():
    def halved(scenario, name, rows=()):
        return build_scenario(parameter_named(scenario, name).at(scenario, Value(50, True), rows))

    weights = halved(edited("waste_types", "hazardous", risk_weight=None), "waste_types.risk_weight")
    assert [each.risk_weight for each in weights.waste_types.values()] == [0.5, 0.05]
    centers = halved(edited("centers", "R", residue_share=0.6), "centers.residue_share").centers
    assert [centers[key].accepts["non_hazardous"].residue_share for key in "IR"] == [0.1, 0.3]
    peopled = build_scenario(
        with_table(tiny().tables, "population", pd.DataFrame([{"x": 9, "y": 0, "people": 80}]))
    )
    estimated = edited("centers", ["S", "I"], peopled, people_exposed=None)
    centers = halved(estimated, "centers.people_exposed", ["S", "R"]).centers
    assert [centers[key].people_exposed for key in "SIR"] == [40, None, 250]


@pytest.mark.parametrize(
    ("name", "texts", "rows", "cause"),
    [
        ("vehicles.cont", ["1", "2"], [], "did you mean 'vehicles.count'"),
        ("vehicles.count", ["1", "2"], ["vann"], "did you mean 'van'"),
        ("vehicles.count", ["1", "2.5"], [], "column count"),
        ("vehicles.count", ["1", "50%"], [], "not both"),
        ("vehicles.count", ["1", "1"], [], "different values"),
        ("vehicles.count", ["1", "many"], [], "is no value"),
        ("waste", ["1", "2"], [], "give shares"),
        ("facilities.hazardous_storage_kg", ["50%", "150%"], [], "change nothing"),
    ],
)
def test_a_senseless_sweep_is_refused_before_any_solve(name, texts, rows, cause):
    with pytest.raises(InputError, match=cause):
        sweep(tiny(), parameter_named(tiny(), name), values(*texts), rows=rows, watch=Watch(pytest.fail))
