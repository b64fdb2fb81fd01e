"""Where a plan's risk arises."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.itinerary import Stop
from medwaste.plan.plan import Plan
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.scenario.model import Scenario


class Hotspot(NamedTuple):
    """A leg, or a center if there is no `start`. Over the cycle, `kg` pass its `people` in `trips` loads.

    A leg's safe road, where `end.safe`, is a hotspot apart from its fastest.
    """

    start: Stop | None
    end: Stop
    people: float
    trips: int
    kg: float
    risk: float


def hotspots(
    scenario: Scenario, plan: Plan, day: int | None = None, waste_type: str | None = None
) -> list[Hotspot]:
    """Every leg and center that carries risk, the most first. Unless narrowed, they add up to the plan's."""
    stocks = plan_stock(scenario, plan.routes)
    passages: dict[tuple[int | None, int, bool], list[Hotspot]] = defaultdict(list)
    for route, evaluated in zip(plan.routes, evaluate_routes(scenario, plan.routes, stocks), strict=True):
        waste = scenario.waste_types[scenario.vehicles[route.vehicle].waste_type]
        if day not in (None, route.day) or waste_type not in (None, waste.id):
            continue
        stops, weight = evaluated.stops, waste.risk_weight
        for start, end in pairwise(stops):
            leg = Hotspot(
                start, end, end.leg_people, 1, start.load_kg, weight * end.leg_people * start.load_kg
            )
            passages[start.place, end.place, end.safe].append(leg)
        last, center = stops[len(route.stops)], stops[len(route.stops) + 1]
        around = legs_of(scenario).people_exposed[route.center]
        passages[None, center.place, False].append(
            Hotspot(None, center, around, 1, last.load_kg, evaluated.risk.site)
        )
    risky = ([spot for spot in same if spot.risk > 0] for same in passages.values())
    totals = [
        same[0]._replace(trips=len(same), kg=sum(s.kg for s in same), risk=sum(s.risk for s in same))
        for same in risky
        if same
    ]
    return sorted(totals, key=lambda spot: -spot.risk)
