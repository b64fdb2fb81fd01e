"""Changes to a scenario's limits: those that could be made, and those that a given plan needs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from medwaste.plan.binding import limits_used
from medwaste.plan.plan import Plan
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Scenario, Tables

Lever = Literal[
    "trucks",
    "truck size",
    "shift",
    "center capacity",
    "status",
    "storage",
    "storage time",
    "pickup days",
    "cycle",
]
"""A kind of change."""

Cell = tuple[str, str, str]
"""Table, id and column."""

Value = float | str | frozenset[int]

_LEVERS: dict[str, Lever] = {
    "count": "trucks",
    "capacity_kg": "truck size",
    "max_shift_min": "shift",
    "capacity_kg_day": "center capacity",
    "status": "status",
    "max_storage_days": "storage time",
    "pickup_days": "pickup days",
    "cycle": "cycle",
}
_WHOLE = ("count", "max_storage_days")


@dataclass(frozen=True)
class LimitChange:
    """A new value for one limit, and the `days` that need it.

    A setting has its key as `column`, and no `id`.
    """

    table: str
    id: str
    column: str
    before: Value
    after: Value
    days: tuple[int, ...] = ()

    @property
    def cell(self) -> Cell:
        return self.table, self.id, self.column

    @property
    def lever(self) -> Lever:
        return _LEVERS.get(self.column, "storage")


def round_up(column: str, value: float) -> float:
    """Round up to a number that a planner would type: whole from 10 up, two significant digits below."""
    digits = 0 if column in _WHOLE or not 0 < value < 10 else 1 - math.floor(math.log10(value))
    nearest = round(value, digits)
    return float(round(nearest + 10**-digits, digits) if exceeds(value, nearest) else nearest)


def with_changes(tables: Tables, changes: Iterable[LimitChange]) -> Tables:
    """A copy of the tables with the changes made."""
    alike: dict[tuple[str, str, Value], list[str]] = {}
    for change in changes:
        alike.setdefault((change.table, change.column, change.after), []).append(change.id)
    for (table, column, after), ids in alike.items():
        if table == "settings":
            tables = with_settings(tables, **{column: after})
        else:
            tables = with_cells(tables, table, ids, **{column: after})
    return tables


def utmost_changes(scenario: Scenario) -> list[LimitChange]:
    """For each limit of the scenario, the change that lifts it altogether."""
    lifted: list[tuple[str, str, str, Value, Value]] = []
    for key, vehicle in scenario.vehicles.items():
        everything = sum(sum(facility.waste[vehicle.waste_type]) for facility in scenario.facilities.values())
        lifted += [
            ("vehicles", key, "count", float(vehicle.count), math.inf),
            ("vehicles", key, "capacity_kg", vehicle.capacity_kg, max(vehicle.capacity_kg, everything + 1)),
            ("vehicles", key, "max_shift_min", vehicle.max_shift_min, math.inf),
        ]
    sites = [center.site for center in scenario.centers.values()]
    for key, center in scenario.centers.items():
        lifted.append(("centers", key, "capacity_kg_day", center.capacity_kg_day, math.inf))
        if center.status == "closed" or sites.count(center.site) > 1:
            lifted.append(("centers", key, "status", center.status, "candidate"))
    for key, waste_type in scenario.waste_types.items():
        lifted.append(("waste_types", key, "max_storage_days", float(waste_type.max_storage_days), math.inf))
    for key, facility in scenario.facilities.items():
        stores = {f"{kind}_storage_kg": kg for kind, kg in facility.type_storage_kg.items()}
        for column, kg in {"storage_kg": facility.storage_kg, **stores}.items():
            lifted.append(("facilities", key, column, kg, math.inf))
        lifted.append(("facilities", key, "pickup_days", facility.pickup_days, frozenset(scenario.days)))
    return [LimitChange(*cell) for cell in lifted if cell[-2] != cell[-1]]


def changes_needed(scenario: Scenario, plan: Plan) -> Iterator[LimitChange]:
    """The least that each limit must be raised for the plan to keep it."""
    for limit in limits_used(scenario, plan):
        if exceeds(limit.used, limit.limit):
            after = round_up(limit.column, limit.used)
            yield LimitChange(limit.table, limit.id, limit.column, float(limit.limit), after, limit.days)
    for key, center in scenario.centers.items():
        if center.status == ("closed" if key in plan.open_centers else "open"):
            yield LimitChange("centers", key, "status", center.status, "candidate")
    visited: dict[str, set[int]] = {}
    for route in plan.routes:
        for stop in route.stops:
            visited.setdefault(stop, set()).add(route.day)
    for key, facility in scenario.facilities.items():
        if added := visited.get(key, set()) - facility.pickup_days:
            days = facility.pickup_days
            yield LimitChange("facilities", key, "pickup_days", days, days | added, tuple(sorted(added)))
