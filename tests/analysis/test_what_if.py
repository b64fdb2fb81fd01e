"""The three parts of a what-if's answer, the plan that stays picked, and the functions of the public API."""

from dataclasses import replace

import pytest
from tiny_plans import ROUTES, TOWN_ROUTES, edited, front_of, priced, tiny

import medwaste
from medwaste.analysis.what_if.answer import share_gains
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.analysis.what_if.successor import rotated, successor_of, with_pick
from medwaste.plan.pareto import ties, weakly_dominates
from medwaste.plan.plan import Route
from medwaste.plan.priced import CostLines, RiskLines

QUICK = {"iterations": 2000, "workers": 1}


def at(cost, risk, routes=ROUTES, centers="IX"):
    """A plan of the tiny sample with these figures."""
    lines = {"cost_lines": CostLines(cost, 0, 0, 0, 0), "risk_lines": RiskLines(risk, 0)}
    return replace(priced(tiny(), routes, centers), **lines)


def test_a_pick_that_is_narrowly_beaten_stays_and_its_rival_makes_way():
    pick, rival, safer = at(1000, 100), at(997, 99.9, TOWN_ROUTES, "SRX"), at(2000, 50)
    front = front_of(tiny(), rival, safer)
    assert successor_of(front, pick) is pick
    kept, number = with_pick(front, pick)
    assert (kept.plans, number) == ((pick, safer), 1)


def test_an_earlier_plan_that_only_the_rival_had_beaten_comes_back():
    earlier = priced(tiny())
    pick = at(0.999 * earlier.cost, 1.001 * earlier.risk, TOWN_ROUTES, "SRX")
    kept, number = with_pick(front_of(tiny(), at(0.998 * earlier.cost, earlier.risk)), pick, [earlier.plan])
    assert (kept.plans, number) == ((pick, earlier), 1)


def test_the_successor_is_the_most_similar_of_the_equally_good_plans():
    cheapest, similar, dearer = at(900, 100, TOWN_ROUTES, "SRX"), at(903, 99, centers="IRX"), at(950, 90)
    assert successor_of(front_of(tiny(), cheapest, similar, dearer), at(1000, 100)) == similar


def test_the_successor_of_a_riskier_repair_goes_back_to_the_chosen_risk_if_it_can():
    front, repaired = front_of(tiny(), at(900, 140), at(950, 100), at(990, 80), at(1200, 50)), at(1000, 150)
    assert [successor_of(front, repaired, cap).cost for cap in (150, 100, 60)] == [900, 950, 990]


def test_days_are_rotated_to_match_only_where_the_cycle_allows():
    roomy = edited("facilities", None, medwaste.edit(tiny(), "settings", cycle="repeat"), storage_kg=None)

    def plan(scenario, van_day, truck_day):
        routes = [Route(van_day, "van", stops, "I") for stops in (("H",), ("C", "L"))]
        return priced(scenario, [*routes, Route(truck_day, "truck", ("H",), "I")])

    wanted = plan(roomy, 1, 2)
    assert wanted.feasible
    for days in (2, 1), (2, 2):
        assert set(rotated(roomy, plan(roomy, *days), wanted.plan).plan.routes) == set(wanted.plan.routes)
    shut = edited("facilities", "C", roomy, pickup_days=2)
    assert rotated(shut, plan(shut, 2, 2), wanted.plan) == plan(shut, 2, 2)
    assert rotated(tiny(), priced(tiny()), wanted.plan) == priced(tiny())


def test_a_better_plan_that_uses_a_loosened_limit_is_no_gain_of_the_edit():
    loose = edited("facilities", "L", storage_kg=20)
    lucky = priced(loose, TOWN_ROUTES[1:], "SRX")
    assert lucky.feasible and not carry_over(tiny(), lucky.plan).feasible
    original, _ = share_gains(front_of(tiny(), priced(tiny())), front_of(loose, lucky))
    assert weakly_dominates(original[0], priced(tiny(), TOWN_ROUTES, "SRX"))
    _, tightened = share_gains(front_of(loose, lucky), front_of(tiny(), priced(tiny())))
    assert ties(tightened[0], original[0])


def test_quick_repairs_are_limited_and_spread_along_the_front(monkeypatch):
    loose = edited("facilities", "L", storage_kg=20)
    lucky, offered = priced(loose, TOWN_ROUTES[1:], "SRX"), []
    plans = [replace(lucky, risk_lines=lucky.risk_lines._replace(site=9 - step)) for step in range(9)]
    monkeypatch.setattr("medwaste.analysis.what_if.answer._REPAIRS_TIMES_FACILITIES", 1)
    monkeypatch.setattr(
        "medwaste.search.least_change.engine.quickly_repaired",
        lambda scenario, unfit, original: offered.extend(unfit) or (),
    )
    share_gains(front_of(tiny(), priced(tiny())), replace(front_of(loose, lucky), plans=tuple(plans)))
    assert [each.priced for each in offered] == plans[::2]


def test_the_edit_and_replanning_are_told_apart():
    wasteful = front_of(tiny(), priced(tiny(), ROUTES, "SIRX"))
    answer = medwaste.what_if(wasteful, edited("facilities", "H", storage_kg=401), **QUICK)
    assert (
        answer.repair.holds and "It costs the same, with the same risk. Replanning gives" in answer.sentence()
    )
    assert answer.plan.cost < wasteful[0].cost and answer.front[answer.number - 1] == answer.plan
    assert "S" in answer.replanning.closes
    assert "the risk of plan 1 can be had for" in answer.gain and answer.effect.changes_nothing
    assert any(ties(priced, answer.plan) for priced in answer.original)
    again = medwaste.compare_fronts(answer.original, answer.front)
    assert again.before is answer.original and again.after is answer.front


def test_choosing_comparing_and_stressing_from_python():
    front = front_of(tiny())
    assert medwaste.choose(front) == 1 and medwaste.choose(front, budget=front[1].cost) == 2
    assert medwaste.choose(front, budget=front[0].cost, risk_cap=front[1].risk) is None
    assert list(medwaste.compare(front).opens) == ["I"]
    assert list(medwaste.compare(front, 2, 1, other=front).closes) == ["I"]
    tests = medwaste.stress(
        front, "safest", surge_percent=30, spread_percent=0, shared_spread_percent=0, **QUICK
    )
    assert (tests.headroom.growth, tests.variation.chance, tests.outages) == (0.25, 0, ())
    assert "30% more waste. New routes cope" in tests.sentence()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda front: medwaste.repair(front, tiny(), 0), "There is no plan 0"),
        (lambda front: medwaste.repair(tiny(), front), "Give a Front"),
        (lambda front: medwaste.repair(front, tiny(), seed=-1), "seed"),
        (lambda front: medwaste.what_if(front, "tiny"), "changed Scenario"),
        (lambda front: medwaste.what_if(front, tiny(), seconds=1, iterations=1), "not both"),
        (lambda front: medwaste.choose(front, budget=float("nan")), "budget"),
        (lambda front: medwaste.stress(front, surge_percent=-5), "surge"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(medwaste.InputError, match=cause):
        call(front_of(tiny()))
