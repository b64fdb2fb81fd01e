import numpy as np
import pytest

from medwaste import Plan, Route, SearchParameters, make_scenario
from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.encoding.instance import instance_ids, instance_of
from medwaste.search.encoding.solutions import solution_of
from medwaste.search.kernels.center_estimates import AssignmentCosts, estimate, uncapacitated
from medwaste.search.phases.center_selection import choice
from medwaste.search.phases.center_selection.early_pickups import COST_GROWTH, USUAL_STOCK, EarlyPickups
from medwaste.search.phases.center_selection.ranking import rank_center_sets, set_key
from medwaste.search.scalarization import COST_ALONE, Scalarization

PLANT = {"technology": "sterilization", "people_exposed": 0}
VAN = {"id": "van", "waste_type": "hazardous", "capacity_kg": 100, "cost_per_km": 1}
PER_KG = np.array([[1.0, 4.0, np.inf], [2.0, 3.0, 1.0]])
KG = np.array([10.0, 5.0])
CHOICES = np.array([[True, False, False], [True, True, False], [False, True, True]])


def test_the_bound_sends_each_stream_to_its_best_open_center():
    bounds = np.empty(3)
    uncapacitated(np.ascontiguousarray((PER_KG * KG[:, None]).T, np.float32), CHOICES, bounds)
    assert bounds.tolist() == [20, 20, 45]


def test_the_estimate_adds_fixed_costs_and_keeps_capacities():
    results = np.empty((3, 2))
    estimate(
        AssignmentCosts(PER_KG, KG, np.array([10.0, 99, 99]), np.array([100.0, 200, 0])), CHOICES, results
    )
    assert results[:, 1].tolist() == [5, 0, 0]
    assert results[1:, 0] == pytest.approx([300 + 10 + 15, 200 + 45])


def chain_with(scenario, routes, scalarization):
    ids = instance_ids(scenario)
    instance = instance_of(scenario, ids)
    chain = AnnealingChain(SearchSetup(instance, SearchParameters(), 0), np.random.default_rng(0))
    chain.start(scalarization, solution_of(instance, ids, Plan((routes[0].center,), tuple(routes))))
    chain.set_odds(locked=True)
    chain.anneal(0, 0.0)
    return chain, chain.finish()


def iterations(count):
    return SearchBudget(count, timed=False, should_stop=lambda: False)


def test_a_center_behind_a_town_ranks_first_if_routes_can_go_round_the_town():
    people = {
        ("A", "B"): 1,
        ("B", "behind"): 1,
        ("A", "behind"): 10_000,
        ("A", "open"): 50,
        ("B", "open"): 50,
    }
    scenario = make_scenario(
        facilities=[{"id": key, "x": 0, "y": y, "hazardous_kg_day": 10} for y, key in enumerate("AB")],
        centers=[PLANT | {"id": key, "x": 9, "y": 0, "site": "one"} for key in ("open", "behind")],
        vehicles=[VAN],
        legs=[{"from": start, "to": end, "people": count} for (start, end), count in people.items()],
        settings={"days": 1},
    )
    chain, plan = chain_with(scenario, [Route(1, "van", ("A", "B"), "open")], Scalarization(1.0, 1.0, 0.5))
    ranking = rank_center_sets(chain, iterations(1000), plan.is_open)
    assert [each.is_open.tolist() for each in ranking] == [[False, True], [True, False]]


def test_three_small_centers_rank_first_although_one_or_two_of_them_are_too_few():
    large = [{"id": f"large {n}", "capacity_kg_day": 99, "fixed_cost_day": 1000 + n} for n in range(40)]
    small = [{"id": f"small {n}", "capacity_kg_day": 11, "fixed_cost_day": 300} for n in range(3)]
    scenario = make_scenario(
        facilities=[{"id": key, "x": 0, "y": 0, "hazardous_kg_day": 10} for key in "ABC"],
        centers=[PLANT | {"x": 9, "y": 0} | center for center in large + small],
        vehicles=[VAN],
        settings={"days": 1},
    )
    chain, plan = chain_with(scenario, [Route(1, "van", ("A", "B", "C"), "large 0")], COST_ALONE)
    best, *_ = rank_center_sets(chain, iterations(1000), plan.is_open)
    assert np.flatnonzero(best.is_open).tolist() == [40, 41, 42]


def tight_and_ample(cycle):
    """A plan of daily visits, which cost 18 each, to the first of three plants."""
    capacities = {"full": 10, "tight": 10 * (1 + 0.4 * USUAL_STOCK), "ample": None}
    scenario = make_scenario(
        facilities=[{"id": "A", "x": 0, "y": 0, "hazardous_kg_day": 10}],
        centers=[
            PLANT | {"id": key, "x": 9, "y": 0, "capacity_kg_day": kg, "fixed_cost_day": 100 + dearer / 10}
            for dearer, (key, kg) in enumerate(capacities.items())
        ],
        vehicles=[VAN],
        settings={"days": 5, "cycle": cycle, "detour_factor": 1},
    )
    return chain_with(scenario, [Route(day, "van", ("A",), "full") for day in range(1, 6)], COST_ALONE)


def test_tight_centers_leave_less_stock_the_nearer_the_last_day_is():
    chain, _ = tight_and_ample("empty")
    nights = EarlyPickups(chain).objective(np.eye(3, dtype=bool)) / (COST_GROWTH * 18)
    assert nights == pytest.approx([4, 0.6**2 + 0.2**2, 0])


@pytest.mark.parametrize(("cycle", "first"), [("empty", 2), ("repeat", 0)])
def test_a_little_more_rent_for_ample_room_pays_only_if_stores_must_end_empty(cycle, first):
    chain, plan = tight_and_ample(cycle)
    best, *_ = rank_center_sets(chain, iterations(1000), plan.is_open)
    assert np.flatnonzero(best.is_open).tolist() == [first]


@pytest.mark.parametrize(
    ("rent", "tried", "is_taken"),
    [(900, None, True), (1002, None, False), (1002, [], True), (1002, ["rival"], False), (1100, [], False)],
)
def test_a_rival_gets_a_chain_if_it_is_clearly_better_or_close_and_untried(
    rent, tried, is_taken, monkeypatch
):
    scenario = make_scenario(
        facilities=[{"id": "A", "x": 0, "y": 0, "hazardous_kg_day": 10}],
        centers=[
            PLANT | {"id": key, "x": 9, "y": 0, "fixed_cost_day": cost}
            for key, cost in [("own", 1000), ("rival", rent)]
        ],
        vehicles=[VAN],
        settings={"days": 1},
    )
    chain, plan = chain_with(scenario, [Route(1, "van", ("A",), "own")], COST_ALONE)
    keys = None if tried is None else {set_key(chain.instance, ~plan.is_open) for _ in tried}
    monkeypatch.setattr(choice, "RIVAL_SHARE", 1.0)
    monkeypatch.setattr(AnnealingChain, "anneal", without_center_moves(AnnealingChain.anneal))
    choice.anneal_choosing_centers(chain, iterations(100), COST_ALONE, plan, keys)
    assert chain.results[-1].is_open.tolist() == [not is_taken, is_taken]


def without_center_moves(anneal):
    def locked(chain, *arguments):
        chain.set_odds(locked=True)
        anneal(chain, *arguments)

    return locked
