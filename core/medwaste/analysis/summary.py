"""A plan in one plain sentence, and the trucks that it needs."""

from collections import Counter

from medwaste.analysis.wording import capitalised, cost_change, percent, risk_change
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Budget
from medwaste.plan.stock import known_routes
from medwaste.plan.truck_days import fleets, trips_by_truck, truck_days
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted


def trucks_needed(plan: Plan) -> dict[str, int]:
    """By row of `vehicles`, the trucks on the road on its busiest day. `fleet_of` minds bases too."""
    needed: dict[str, int] = {}
    firsts = (plan.routes[trips[0]] for trips in trips_by_truck(plan.routes))
    for (vehicle, _), trucks in Counter((route.vehicle, route.day) for route in firsts).items():
        needed[vehicle] = max(needed.get(vehicle, 0), trucks)
    return needed


def fleet_of(scenario: Scenario, plan: Plan, *, fixed_bases: bool = False) -> dict[str, int]:
    """`PricedPlan.trucks` by row of `vehicles`. `fixed_bases` counts as if each truck kept its base."""
    days = truck_days(scenario, known_routes(scenario, plan.routes))
    return fleets(scenario, days, fixed_bases=fixed_bases)


def trucks_with_fixed_bases(scenario: Scenario, priced: PricedPlan) -> int:
    """The trucks that the same routes would take if none changed its base overnight."""
    return sum(fleet_of(scenario, priced.plan, fixed_bases=True).values())


def describe_fleet(scenario: Scenario, priced: PricedPlan) -> str:
    """`7 trucks` or, where they change bases overnight to be so few, `7 trucks (9 with fixed bases)`."""
    based = trucks_with_fixed_bases(scenario, priced)
    return counted(priced.trucks, "truck") + f" ({based:,} with fixed bases)" * (based > priced.trucks)


def describe_plan(front: Front, number: int) -> str:
    """Sum up a plan: `4% dearer than the cheapest plan, 63% less risk: opens 3 centers, needs 7 trucks.`

    The sentence holds none of the user's own text, so it is safe in Markdown.
    """
    picked, first, last = front[number - 1], front[0], front[-1]
    if len(front) == 1 and front.run.warm_started and front.run.budget == Budget():
        position = "The repaired plan"
    elif len(front) == 1:
        position = {"cost": "The cheapest plan found", "risk": "The safest plan found"}.get(
            front.run.objective, "The cheapest plan found, and the safest"
        )
    elif number == 1:
        position = f"The cheapest plan, {percent(1 - first.cost / last.cost)} cheaper than the safest"
    else:
        dearer = cost_change(first.cost, picked.cost)
        dearer += " than" if dearer.endswith("dearer") else " as"
        position = f"{dearer} the cheapest plan, {risk_change(first.risk, picked.risk)}"
    centers = counted(len(picked.plan.open_centers), "center")
    return f"{capitalised(position)}: opens {centers}, needs {describe_fleet(front.scenario, picked)}."
