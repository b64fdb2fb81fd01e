"""What people must do differently if one plan replaces another, and what that costs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from medwaste.analysis.wording import cost_change, money, risk_change
from medwaste.plan.pareto import same
from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import PricedPlan
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed

PickupDays = dict[tuple[str, str], tuple[int, ...]]
"""By facility id and waste type."""


@dataclass(frozen=True)
class PlanChanges:
    """The changes from one plan to another.

    `opens` and `closes` give centers' names by id. `facilities` are the ids of those whose pickup days
    differ. `routes` counts the trips that are new or gone, whichever are more, and `trucks` is the growth of
    the fleet. `cost_per_year` and `risk_per_year` are each the figure before and after. `roads`
    counts the trips that stay, but take other roads.
    """

    opens: Mapping[str, str]
    closes: Mapping[str, str]
    facilities: tuple[str, ...]
    routes: int
    trucks: int
    cost_per_year: tuple[float, float]
    risk_per_year: tuple[float, float]
    currency: str
    roads: int = 0

    @property
    def size(self) -> tuple[int, int, int]:
        """For ordering: changes of centers count first, then of days, then of routes."""
        return len(self.opens) + len(self.closes), len(self.facilities), self.routes

    def decisions(self) -> str:
        """`opens North; changes the pickup days of 3 facilities; alters 5 routes`, or else empty."""
        told = changes_in_words(self.opens, self.closes, self.trucks, len(self.facilities))
        routes = f"alters {counted(self.routes, 'route')}" * bool(self.routes)
        roads = f"takes other roads on {counted(self.roads, 'route')}" * bool(self.roads)
        return "; ".join(filter(None, [told, routes, roads]))

    def figures(self) -> str:
        """`is 4% dearer (12,000 € a year), with 1% less risk`."""
        old, new = self.cost_per_year
        yearly = money(abs(new - old), self.currency)
        cost = "costs the same" if same(old, new) else f"is {cost_change(old, new)} ({yearly} a year)"
        return f"{cost}, with {risk_change(*self.risk_per_year)}"


def plan_changes(
    scenario: Scenario, first: PricedPlan, other: Scenario, second: PricedPlan, as_driven: Plan | None = None
) -> PlanChanges:
    """From `first` in `scenario` to `second` in `other`. `as_driven` is `first` over the other's cycle."""
    old, new = as_driven or first.plan, second.plan
    old_days, new_days = pickup_days(scenario, old), pickup_days(other, new)
    changed = (key for key in old_days | new_days if old_days.get(key) != new_days.get(key))
    old_trips, new_trips = ({trip_of(each): each.safe_legs for each in plan.routes} for plan in (old, new))
    return PlanChanges(
        only_in(other, new, old),
        only_in(scenario, old, new),
        tuple(sorted({facility for facility, _ in changed})),
        max(len(old_trips.keys() - new_trips), len(new_trips.keys() - old_trips)),
        second.trucks - first.trucks,
        (first.cost * cycles_per_year(scenario), second.cost * cycles_per_year(other)),
        (first.risk * cycles_per_year(scenario), second.risk * cycles_per_year(other)),
        other.settings.currency,
        sum(new_trips.get(trip, safe_legs) != safe_legs for trip, safe_legs in old_trips.items()),
    )


def trip_of(route: Route) -> tuple[int, str, tuple[str, ...], str]:
    """What makes two routes the same to those who drive them, whichever truck is given the trip."""
    return route.day, route.vehicle, route.stops, route.center


def pickup_days(scenario: Scenario, plan: Plan) -> PickupDays:
    days: dict[tuple[str, str], set[int]] = defaultdict(set)
    for route in plan.routes:
        if vehicle := scenario.vehicles.get(route.vehicle):
            for stop in filter(scenario.facilities.__contains__, route.stops):
                days[stop, vehicle.waste_type].add(route.day)
    return {key: tuple(sorted(own)) for key, own in days.items()}


def only_in(scenario: Scenario, one: Plan, other: Plan) -> dict[str, str]:
    """The names, by id, of the centers that only `one` opens."""
    return {
        key: center.name
        for key, center in scenario.centers.items()
        if key in one.open_centers and key not in other.open_centers
    }


def changes_in_words(
    opens: Mapping[str, str], closes: Mapping[str, str], trucks: int, facilities: int
) -> str:
    changes = [
        opens and f"opens {listed(list(opens.values()), most=3)}",
        closes and f"does without {listed(list(closes.values()), most=3)}",
        trucks and f"needs {counted(abs(trucks), 'truck')} {'more' if trucks > 0 else 'fewer'}",
        facilities and f"changes the pickup days of {counted(facilities, 'facility', 'facilities')}",
    ]
    return "; ".join(str(change) for change in changes if change)
