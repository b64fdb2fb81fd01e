"""How near a plan comes to each of the scenario's limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from medwaste.plan.plan import Plan
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.tolerance import allowed, differs
from medwaste.plan.usage import center_intake, trucks_by_day
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, figure, named, spoken, weekdays_named

_Use = tuple[str, str, str, float, Sequence[float], str, str]
"""Table, id, column, limit, the use by day, and the words before the figures and after them."""


@dataclass(frozen=True)
class LimitUse:
    """How much of one limit a plan uses. The limit is the cell `column` of the row `id` in `table`.

    `used` is the plan's peak, which it reaches on `days`.
    """

    table: str
    id: str
    column: str
    days: tuple[int, ...]
    used: float
    limit: float
    sentence: str

    @property
    def share(self) -> float:
        return self.used / self.limit if self.limit else math.inf


def binding_limits(scenario: Scenario, plan: Plan, *, share: float = 0.95) -> list[LimitUse]:
    """The limits of which the plan uses at least `share`, fullest first."""
    near = [limit for limit in limits_used(scenario, plan) if allowed(limit.share) >= share]
    return sorted(near, key=lambda limit: -round(limit.share, 6))


def limits_used(scenario: Scenario, plan: Plan) -> Iterator[LimitUse]:
    """Every finite limit of which the plan uses anything."""
    stocks = plan_stock(scenario, plan.routes)
    uses = [*_fleet(scenario, plan, stocks), *_centers(scenario, plan, stocks), *_stores(scenario, stocks)]
    for table, key, column, limit, daily, lead, unit in uses:
        used = max(daily)
        if used and math.isfinite(limit):
            days = tuple(day for day, use in enumerate(daily, 1) if not differs(use, used))
            when = weekdays_named(days, scenario.settings.days)
            # Rounding must not make a limit that is kept look broken, or the reverse.
            shown = amount(used, limit) if differs(used, limit) else figure(limit)
            sentence = f"{lead} {shown} of {figure(limit)} {unit} {when}."
            yield LimitUse(table, key, column, days, used, limit, sentence)


def _fleet(scenario: Scenario, plan: Plan, stocks: Stocks) -> Iterator[_Use]:
    driven = list(zip(plan.routes, evaluate_routes(scenario, plan.routes, stocks), strict=True))
    for key, trucks in trucks_by_day(scenario, plan).items():
        vehicle, kg, minutes = scenario.vehicles[key], [0.0] * len(trucks), [0.0] * len(trucks)
        for route, evaluated in driven:
            if route.vehicle == key:
                kg[route.day - 1] = max(kg[route.day - 1], evaluated.kg)
                minutes[route.day - 1] = max(minutes[route.day - 1], evaluated.minutes)
        yield "vehicles", key, "count", vehicle.count, trucks, f"The fleet of {spoken(key)} uses", "trucks"
        yield (
            "vehicles",
            key,
            "capacity_kg",
            vehicle.capacity_kg,
            kg,
            f"The fullest {spoken(key)} carries",
            "kg",
        )
        lead = f"The longest route of {spoken(key)} takes"
        yield "vehicles", key, "max_shift_min", vehicle.max_shift_min, minutes, lead, "min"


def _centers(scenario: Scenario, plan: Plan, stocks: Stocks) -> Iterator[_Use]:
    for key, daily in center_intake(scenario, plan, stocks).items():
        center = scenario.centers[key]
        yield (
            "centers",
            key,
            "capacity_kg_day",
            center.capacity_kg_day,
            daily,
            f"{named(center)} takes in",
            "kg",
        )


def _stores(scenario: Scenario, stocks: Stocks) -> Iterator[_Use]:
    for kind, waste_type in scenario.waste_types.items():
        ages = [stock.age for (_, own), stock in stocks.items() if own == kind]
        oldest = [max(day) for day in zip(*ages, strict=True)] or [0]
        lead = f"The oldest {spoken(kind)} waste has been in store for"
        yield "waste_types", kind, "max_storage_days", waste_type.max_storage_days, oldest, lead, "days"
    for key, facility in scenario.facilities.items():
        held = {kind: stocks[key, kind].before for kind in scenario.waste_types if (key, kind) in stocks}
        together = [sum(day) for day in zip(*held.values(), strict=True)] or [0.0]
        lead = f"The store at {named(facility)} holds"
        yield "facilities", key, "storage_kg", facility.storage_kg, together, lead, "kg"
        for kind, daily in held.items():
            lead = f"The store for {spoken(kind)} waste at {named(facility)} holds"
            yield "facilities", key, f"{kind}_storage_kg", facility.type_storage_kg[kind], daily, lead, "kg"
