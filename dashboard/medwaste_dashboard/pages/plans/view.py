"""What the first screen shows: a plan, the part of it that the map is narrowed to, and what is selected."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from medwaste.plan.front import Front
from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import PricedPlan
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.truck_days import trips_by_truck
from medwaste.scenario.model import Scenario


class Selection(NamedTuple):
    """What the panel is about.

    A `facility`, `center` or `depot` has an id, and a `route` or `truck` the index of a route in the plan.
    The `fleet`, and any other `figure`, have neither.
    """

    kind: str
    id: str = ""


@dataclass(frozen=True)
class View:
    """The plan on show. While it is only `repaired`, the search goes on and `front` holds it alone."""

    scenario_id: str
    front: Front
    number: int
    repaired: bool = False
    selected: Selection | None = None
    day: int | None = None
    waste_type: str | None = None

    @property
    def scenario(self) -> Scenario:
        return self.front.scenario

    @property
    def priced(self) -> PricedPlan:
        return self.front[self.number - 1]

    @property
    def plan(self) -> Plan:
        return self.priced.plan

    @cached_property
    def stocks(self) -> Stocks:
        return plan_stock(self.scenario, self.plan.routes)

    def shows(self, route: Route) -> bool:
        """Whether the route is of the day and the waste type on the map."""
        kind = self.scenario.vehicles[route.vehicle].waste_type
        return self.day in (None, route.day) and self.waste_type in (None, kind)

    @cached_property
    def selected_routes(self) -> list[int]:
        """The indices of the routes that the selection stands for, or that call at the selected place."""
        kind, key = self.selected or ("", "")
        routes, vehicles = self.plan.routes, self.scenario.vehicles
        if kind == "route":
            return [int(key)]
        if kind == "truck":
            return next(trips for trips in trips_by_truck(routes) if int(key) in trips)
        return [
            index
            for index, route in enumerate(routes)
            if (kind == "facility" and key in route.stops)
            or (kind == "center" and key == route.center)
            or (kind == "depot" and key == vehicles[route.vehicle].depot)
        ]
