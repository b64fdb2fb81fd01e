"""How near a plan comes to each of the scenario's limits."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from medwaste.plan.plan import Plan
from medwaste.plan.route_costs import EvaluatedRoute, evaluate_routes, shift_minutes
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.tolerance import allowed, differs
from medwaste.plan.truck_days import TruckDay, fleets, truck_days
from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import clock, time_text
from medwaste.scenario.wording import amount, counted, figure, named, spoken, weekdays_named

_LEAST_WAIT_SAID = 1.0  # minutes


class _Use(NamedTuple):
    """A limit with its use by day, and the words before the figures."""

    table: str
    id: str
    column: str
    limit: float
    daily: Sequence[float]
    lead: str
    unit: str


@dataclass(frozen=True)
class LimitUse:
    """How much of one limit a plan uses. The limit is the cell `column` of the row `id` in `table`.

    `used` is the plan's peak, which it reaches on `days`; in kg, it includes the safety margin. For a closing
    time, `used` and `limit` are minutes since opening. For an opening time, both are the longest wait.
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
    """Every finite limit of which the plan uses anything, and the lower limits that it rests on."""
    stocks, trucks = plan_stock(scenario, plan.routes), truck_days(scenario, plan.routes)
    driven = evaluate_routes(scenario, plan.routes, stocks, trucks)
    uses = [*_fleet(scenario, trucks, driven), *_centers(scenario, plan, stocks), *_stores(scenario, stocks)]
    for use in uses:
        if max(use.daily) and math.isfinite(use.limit):
            yield _limit_use(scenario, use)
    yield from _based_fleets(scenario, trucks)
    yield from _visits(scenario, stocks)
    yield from _hours(scenario, trucks, driven)


def _peak_days(scenario: Scenario, daily: Sequence[float]) -> tuple[tuple[int, ...], str]:
    days = tuple(day for day, use in enumerate(daily, 1) if not differs(use, max(daily)))
    return days, weekdays_named(days, scenario.settings.days)


def _limit_use(scenario: Scenario, use: _Use) -> LimitUse:
    margin = scenario.settings.margin_percent if use.unit == "kg" else 0.0
    used, (days, when) = max(use.daily) * (1 + margin / 100), _peak_days(scenario, use.daily)
    # Rounding must not make a limit that is kept look broken, or the reverse.
    shown = amount(used, use.limit) if differs(used, use.limit) else figure(use.limit)
    share = f"{shown} of {figure(use.limit)} {use.unit}"
    if margin:
        words = f"{amount(max(use.daily))} kg {when}: with the {figure(margin)}% margin, {share}"
    else:
        words = f"{share} {when}"
    return LimitUse(use.table, use.id, use.column, days, used, use.limit, f"{use.lead} {words}.")


def _fleet(
    scenario: Scenario, trucks: Sequence[TruckDay], driven: Sequence[EvaluatedRoute]
) -> Iterator[_Use]:
    based = _based_rows(scenario, trucks)
    for key, vehicle in scenario.vehicles.items():
        own = [
            [truck for truck in trucks if (truck.vehicle, truck.day) == (key, day)] for day in scenario.days
        ]
        kg = [max((driven[at].kg for truck in day for at in truck.routes), default=0.0) for day in own]
        minutes = [max((shift_minutes(truck, driven) for truck in day), default=0.0) for day in own]
        trips = [max((len(truck.routes) for truck in day), default=0) for day in own]
        name, row, has_trips = spoken(key), ("vehicles", key), max(vehicle.max_trips, *trips) > 1
        if key not in based:
            yield _Use(*row, "count", vehicle.count, [*map(len, own)], f"The {name} fleet uses", "trucks")
        yield _Use(*row, "capacity_kg", vehicle.capacity_kg, kg, f"The fullest {name} carries", "kg")
        lead = f"The longest {'day' if has_trips else 'route'} of {name} takes"
        yield _Use(*row, "max_shift_min", vehicle.max_shift_min, minutes, lead, "min")
        if has_trips:
            yield _Use(*row, "max_trips", vehicle.max_trips, trips, f"The busiest {name} drives", "trips")


def _based_rows(scenario: Scenario, trucks: Sequence[TruckDay]) -> dict[str, int]:
    """The fleets that fixed bases make larger than their busiest day."""
    working = Counter((truck.vehicle, truck.day) for truck in trucks)
    return {
        key: fleet
        for key, fleet in fleets(scenario, trucks).items()
        if fleet > max(working[key, day] for day in scenario.days)
    }


def _based_fleets(scenario: Scenario, trucks: Sequence[TruckDay]) -> Iterator[LimitUse]:
    for key, fleet in _based_rows(scenario, trucks).items():
        if math.isfinite(count := scenario.vehicles[key].count):
            words = f"The {spoken(key)} fleet uses {fleet} of {figure(count)} trucks, as each keeps its base."
            yield LimitUse("vehicles", key, "count", tuple(scenario.days), fleet, count, words)


def _centers(scenario: Scenario, plan: Plan, stocks: Stocks) -> Iterator[_Use]:
    for key, daily in center_intake(scenario, plan, stocks).items():
        center = scenario.centers[key]
        lead = f"{named(center)} takes in"
        yield _Use("centers", key, "capacity_kg_day", center.capacity_kg_day, daily, lead, "kg")


def _stores(scenario: Scenario, stocks: Stocks) -> Iterator[_Use]:
    for kind, waste_type in scenario.waste_types.items():
        ages = [
            stock.age
            for (key, own), stock in stocks.items()
            if own == kind and kind not in (scenario.facilities[key].type_storage_days or ())
        ]
        oldest = [max(day) for day in zip(*ages, strict=True)] or [0]
        lead = f"The oldest {spoken(kind)} waste has been in store for"
        yield _Use("waste_types", kind, "max_storage_days", waste_type.max_storage_days, oldest, lead, "days")
    for key, facility in scenario.facilities.items():
        row, place = ("facilities", key), named(facility)
        held = {kind: stocks[key, kind] for kind in scenario.waste_types if (key, kind) in stocks}
        together = [sum(day) for day in zip(*(stock.before for stock in held.values()), strict=True)] or [0.0]
        yield _Use(*row, "storage_kg", facility.storage_kg, together, f"The store at {place} holds", "kg")
        for kind, stock in held.items():
            lead = f"The store for {spoken(kind)} waste at {place} holds"
            yield _Use(*row, f"{kind}_storage_kg", facility.type_storage_kg[kind], stock.before, lead, "kg")
            if days := (facility.type_storage_days or {}).get(kind):
                lead = f"The oldest {spoken(kind)} waste at {place} has been in store for"
                yield _Use(*row, f"{kind}_storage_days", days, stock.age, lead, "days")


def _visits(scenario: Scenario, stocks: Stocks) -> Iterator[LimitUse]:
    for key, facility in scenario.facilities.items():
        visited = [(kind, stocks[key, kind].visit_days) for kind, kg in facility.waste.items() if any(kg)]
        visited.sort(key=lambda store: len(store[1]))
        bounds = []
        if visited and math.isfinite(facility.max_visits):
            bounds.append((*visited[-1], "max_visits", facility.max_visits, "may have at most"))
        if visited and max(len(visited[0][1]), 2) <= facility.min_visits:
            bounds.append((*visited[0], "min_visits", facility.min_visits, "must have at least"))
        for kind, days, column, limit, bound in bounds:
            gets = f"{named(facility)} gets {counted(len(days), 'visit')} for {spoken(kind)} waste"
            words = f"{gets}, and {bound} {figure(limit)}."
            yield LimitUse("facilities", key, column, days, len(days), limit, words)


def _hours(
    scenario: Scenario, trucks: Sequence[TruckDay], driven: Sequence[EvaluatedRoute]
) -> Iterator[LimitUse]:
    latest: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0] * scenario.settings.days)
    waits: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0] * scenario.settings.days)
    for truck in trucks:
        *calls, back = (stop for at in truck.routes for stop in driven[at].stops[1:])
        rows = [("facilities" if stop.kind == "facility" else "centers", stop.id) for stop in calls]
        for row, stop in zip([*rows, ("vehicles", truck.vehicle)], [*calls, back], strict=True):
            latest[row][truck.day - 1] = max(latest[row][truck.day - 1], stop.begins)
            waits[row][truck.day - 1] = max(waits[row][truck.day - 1], stop.wait_min)
    for (table, key), daily in latest.items():
        if table == "vehicles":
            opens, closes = scenario.vehicles[key].earliest_start or 0.0, scenario.vehicles[key].latest_end
            column, lead, bound = "latest_end", f"The last {spoken(key)} is back", "it must be back by"
        else:
            place = scenario.facilities[key] if table == "facilities" else scenario.centers[key]
            opens, closes, column, bound = place.opens, place.closes, "closes", "it closes at"
            lead = f"The last {'visit to' if table == 'facilities' else 'unloading at'} {named(place)} begins"
            if (wait := max(waits[table, key])) >= _LEAST_WAIT_SAID:
                days, when = _peak_days(scenario, waits[table, key])
                words = (
                    f"A truck waits {wait:.0f} min {when} for {named(place)} to open at {time_text(opens)}."
                )
                yield LimitUse(table, key, "opens", days, wait, wait, words)
        if math.isfinite(closes):
            days, when = _peak_days(scenario, daily)
            words = f"{lead} at {clock(max(daily))} {when}; {bound} {time_text(closes)}."
            yield LimitUse(table, key, column, days, max(daily) - opens, closes - opens, words)
