"""A plan in one plain sentence."""

from collections import Counter

from medwaste.analysis.wording import capitalised, cost_change, percent, risk_change
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.scenario.wording import counted


def trucks_needed(plan: Plan) -> dict[str, int]:
    """By row of `vehicles`, the trucks on the road on that row's busiest day."""
    needed: dict[str, int] = {}
    for (vehicle, _), routes in Counter((route.vehicle, route.day) for route in plan.routes).items():
        needed[vehicle] = max(needed.get(vehicle, 0), routes)
    return needed


def describe_plan(front: Front, number: int) -> str:
    """Sum up a plan: `4% dearer than the cheapest plan, 63% less risk: opens 3 centers, needs 7 trucks.`

    The sentence holds none of the user's own text, so it is safe in Markdown.
    """
    picked, first, last = front[number - 1], front[0], front[-1]
    if len(front) == 1:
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
    trucks = counted(sum(trucks_needed(picked.plan).values()), "truck")
    return f"{capitalised(position)}: opens {centers}, needs {trucks}."
