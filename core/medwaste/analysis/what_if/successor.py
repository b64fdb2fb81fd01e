"""Which plan to go on with after a new search: the same one, unless it is clearly beaten."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from medwaste.analysis.plan_changes import PickupDays, pickup_days, plan_changes
from medwaste.analysis.what_if.plan_transfer import feasible_transfers, with_plans
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.pareto import ties, weakly_dominates
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.plan.residue import complete_plan
from medwaste.scenario.model import Scenario

CLEARLY = 0.005
"""A smaller share of cost or risk is within the luck of a search, and not worth a new schedule."""


def clearly_beats(one: PricedPlan, other: PricedPlan) -> bool:
    """Whether `one` is worse in neither cost nor risk, and better by more than `CLEARLY` in one."""
    better = one.cost < (1 - CLEARLY) * other.cost or one.risk < (1 - CLEARLY) * other.risk
    return better and weakly_dominates(one, other)


def successor_of(front: Front, held: PricedPlan, risk_cap: float = math.inf) -> PricedPlan:
    """`held`, a plan of the front's scenario, unless the front clearly beats it.

    Then it is the most similar of the plans that do so and are about as cheap as the cheapest of them.
    Of those, only the ones within `risk_cap` count, or else the safest.
    """
    scenario, better = front.scenario, [priced for priced in front if clearly_beats(priced, held)]
    better = [priced for priced in better if priced.risk <= (1 + CLEARLY) * risk_cap] or better[-1:]
    as_good = [
        rotated(scenario, each, held.plan) for each in better if each.cost <= (1 + CLEARLY) * better[0].cost
    ]
    return min(as_good, key=lambda each: plan_changes(scenario, held, scenario, each).size, default=held)


def with_pick(front: Front, pick: PricedPlan, earlier: Iterable[Plan] = ()) -> tuple[Front, int]:
    """The front with `pick` in it, and its number there.

    A front has no beaten plan, so those that match or narrowly beat the pick make way. Any of the `earlier`
    plans that only they had beaten come back, so that the front is nowhere worse than before the search.
    """
    if pick not in front.plans:
        rivals = [priced for priced in front if weakly_dominates(priced, pick)]
        plans = [pick, *(priced for priced in front if priced not in rivals)]
        if not all(ties(rival, pick) for rival in rivals):
            spare = (
                each
                for each in feasible_transfers(front.scenario, earlier)
                if not weakly_dominates(each, pick)
            )
            plans += [each for each in spare if any(weakly_dominates(rival, each) for rival in rivals)]
        front = with_plans(front, plans)
    return front, nearest_in_risk(front, pick.risk)


def nearest_in_risk(front: Front, risk: float) -> int:
    """The number of the plan whose risk is nearest to `risk`."""
    return min(range(len(front)), key=lambda index: abs(front[index].risk - risk)) + 1


def rotated(scenario: Scenario, priced: PricedPlan, like: Plan) -> PricedPlan:
    """The plan shifted round a repeating cycle so that most pickup days match those of `like`.

    Waste types are shifted each on its own if possible, and else together. Cost and risk stay the same.
    """
    if scenario.settings.cycle != "repeat":
        return priced
    days, own, wanted = (
        scenario.settings.days,
        pickup_days(scenario, priced.plan),
        pickup_days(scenario, like),
    )
    differing = {
        waste_type: [_differing(own, wanted, waste_type, shift, days) for shift in range(days)]
        for waste_type in scenario.waste_types
    }

    def changed(shifts: Mapping[str, int]) -> int:
        return len(set().union(*(differing[waste_type][shift] for waste_type, shift in shifts.items())))

    options = [dict.fromkeys(differing, shift) for shift in range(days)]
    options.append({key: min(range(days), key=lambda at: len(each[at])) for key, each in differing.items()})
    for shifts in sorted(options, key=changed):
        if not any(shifts.values()):
            break
        routes = (
            replace(
                route, day=(route.day - 1 + shifts[scenario.vehicles[route.vehicle].waste_type]) % days + 1
            )
            for route in priced.plan.routes
        )
        shifted = evaluate(scenario, complete_plan(scenario, routes, priced.plan.open_centers))
        if shifted.feasible and ties(shifted, priced):
            return shifted
    return priced


def _differing(own: PickupDays, wanted: PickupDays, waste_type: str, shift: int, days: int) -> set[str]:
    return {
        key[0]
        for key, visits in own.items()
        if key[1] == waste_type
        and {(day - 1 + shift) % days + 1 for day in visits} != set(wanted.get(key, ()))
    }
