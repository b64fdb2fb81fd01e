"""Changes to a scenario's limits: those that could be made, and those that a given plan needs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from medwaste.plan.binding import limits_used
from medwaste.plan.plan import Plan
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.times import MINUTES_A_DAY, time_text

Lever = Literal[
    "trucks",
    "truck size",
    "trips",
    "shift",
    "working hours",
    "opening hours",
    "gate hours",
    "gate days",
    "center capacity",
    "status",
    "storage",
    "storage time",
    "pickup days",
    "visit counts",
    "margin",
    "truck bases",
    "cycle",
]
"""A kind of change."""

Cell = tuple[str, str, str]
"""Table, id and column."""

Value = float | str | frozenset[int]

_LEVERS: dict[str, Lever] = {
    "count": "trucks",
    "capacity_kg": "truck size",
    "max_trips": "trips",
    "max_shift_min": "shift",
    "earliest_start": "working hours",
    "latest_end": "working hours",
    "open_days": "gate days",
    "capacity_kg_day": "center capacity",
    "status": "status",
    "pickup_days": "pickup days",
    "min_visits": "visit counts",
    "max_visits": "visit counts",
    "margin_percent": "margin",
    "truck_bases": "truck bases",
    "cycle": "cycle",
}
TIMES = ("opens", "closes", "earliest_start", "latest_end")
"""The columns that hold a time of day. Their changes are in minutes after midnight."""

_LOWERED = ("opens", "earliest_start", "min_visits", "margin_percent")
_WHOLE = ("trucks", "trips", "storage time", "visit counts")
_TIME_STEP = 5  # minutes
_ROUNDING = 1e-6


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
        if self.column in ("opens", "closes"):
            return "opening hours" if self.table == "facilities" else "gate hours"
        return _LEVERS.get(self.column, "storage time" if self.column.endswith("_days") else "storage")

    @property
    def sign(self) -> int:
        """1 if a larger figure is the looser limit, and -1 if a smaller one is."""
        return -1 if self.column in _LOWERED else 1

    @property
    def is_whole(self) -> bool:
        return self.lever in _WHOLE

    def to(self, value: float) -> "LimitChange":
        """The change to the nearest figure that a planner would type and that is as loose as `value`.

        Times go in steps of five minutes. Amounts are whole from 10 up, and have two digits below.
        """
        if self.column in TIMES:
            steps = self.sign * math.ceil(self.sign * value / _TIME_STEP - _ROUNDING)
            after = steps * _TIME_STEP if steps * _TIME_STEP <= MINUTES_A_DAY else math.inf
        else:
            digits = 0 if self.is_whole or not 0 < value < 10 else 1 - math.floor(math.log10(value))
            after = round(value, digits)
            if exceeds(value, after) if self.sign > 0 else exceeds(after, value):
                after = round(after + self.sign * 10**-digits, digits)
        return replace(self, after=float(after) if after > 0 else 0.0)


def with_changes(tables: Tables, changes: Iterable[LimitChange]) -> Tables:
    """A copy of the tables with the changes made."""
    alike: dict[tuple[str, str, Value], list[str]] = {}
    for change in changes:
        alike.setdefault((change.table, change.column, change.after), []).append(change.id)
    for (table, column, after), ids in alike.items():
        if column in TIMES and isinstance(after, float) and math.isfinite(after):
            after = time_text(after)
        if table == "settings":
            tables = with_settings(tables, **{column: after})
        else:
            tables = with_cells(tables, table, ids, **{column: after})
    return tables


def utmost_changes(scenario: Scenario) -> list[LimitChange]:
    """For each limit of the scenario, the change that lifts it altogether."""
    lifted: list[tuple[str, str, str, Value, Value]] = []
    every_day = frozenset(scenario.days)
    for key, vehicle in scenario.vehicles.items():
        everything = sum(sum(facility.waste[vehicle.waste_type]) for facility in scenario.facilities.values())
        everything /= scenario.settings.usable(1)
        lifted += [
            ("vehicles", key, "count", float(vehicle.count), math.inf),
            ("vehicles", key, "capacity_kg", vehicle.capacity_kg, max(vehicle.capacity_kg, everything + 1)),
            ("vehicles", key, "max_shift_min", vehicle.max_shift_min, math.inf),
            ("vehicles", key, "earliest_start", vehicle.earliest_start or 0.0, 0.0),
            ("vehicles", key, "latest_end", vehicle.latest_end, math.inf),
        ]
        if 0 < vehicle.count < math.inf:  # else another truck could drive any further trip
            stores = sum(any(each.waste[vehicle.waste_type]) for each in scenario.facilities.values())
            lifted.append(
                ("vehicles", key, "max_trips", vehicle.max_trips, max(vehicle.max_trips, 1.0 * stores))
            )
    sites = [center.site for center in scenario.centers.values()]
    for key, center in scenario.centers.items():
        lifted.append(("centers", key, "capacity_kg_day", center.capacity_kg_day, math.inf))
        if center.status == "closed" or sites.count(center.site) > 1:
            lifted.append(("centers", key, "status", center.status, "candidate"))
        if not center.is_disposal:
            lifted += [
                ("centers", key, "opens", center.opens, 0.0),
                ("centers", key, "closes", center.closes, math.inf),
                ("centers", key, "open_days", center.open_days or every_day, every_day),
            ]
    for key, waste_type in scenario.waste_types.items():
        lifted.append(("waste_types", key, "max_storage_days", float(waste_type.max_storage_days), math.inf))
    for key, facility in scenario.facilities.items():
        rooms = {f"{kind}_storage_kg": kg for kind, kg in facility.type_storage_kg.items()}
        for column, kg in {"storage_kg": facility.storage_kg, **rooms}.items():
            lifted.append(("facilities", key, column, kg, math.inf))
        for kind, days in (facility.type_storage_days or {}).items():
            # An empty cell would mean the waste type's storage time, and no waste outlasts a cycle.
            lifted.append(("facilities", key, f"{kind}_storage_days", days, max(days, 1.0 * len(every_day))))
        lifted += [
            ("facilities", key, "pickup_days", facility.pickup_days, every_day),
            ("facilities", key, "opens", facility.opens, 0.0),
            ("facilities", key, "closes", facility.closes, math.inf),
            ("facilities", key, "min_visits", facility.min_visits, min(facility.min_visits, 1.0)),
            ("facilities", key, "max_visits", facility.max_visits, math.inf),
        ]
    lifted.append(("settings", "", "margin_percent", scenario.settings.margin_percent, 0.0))
    return [LimitChange(*cell) for cell in lifted if cell[-2] != cell[-1]]


def changes_needed(scenario: Scenario, plan: Plan) -> Iterator[LimitChange]:
    """The least that each limit must give for the plan to keep it.

    Hours and the margin stay, since either could give in place of another limit.
    """
    for limit in limits_used(scenario, plan):
        change = LimitChange(limit.table, limit.id, limit.column, float(limit.limit), limit.used, limit.days)
        broken = exceeds(limit.used, limit.limit) if change.sign > 0 else limit.used < limit.limit
        if broken and limit.column not in TIMES:
            yield change.to(limit.used)
    for key, center in scenario.centers.items():
        if center.status == ("closed" if key in plan.open_centers else "open"):
            yield LimitChange("centers", key, "status", center.status, "candidate")
    added: dict[Cell, set[int]] = {}
    for route in plan.routes:
        for stop in route.stops:
            if route.day not in scenario.facilities[stop].pickup_days:
                added.setdefault(("facilities", stop, "pickup_days"), set()).add(route.day)
        if not scenario.centers[route.center].is_open_on(route.day):
            added.setdefault(("centers", route.center, "open_days"), set()).add(route.day)
    for change in utmost_changes(scenario) if added else ():
        if isinstance(change.before, frozenset) and (days := added.get(change.cell)):
            yield replace(change, after=change.before | days, days=tuple(sorted(days)))


def margin_needed(scenario: Scenario, plan: Plan) -> Iterator[LimitChange]:
    """The largest margin that the plan keeps, if that is below the scenario's."""
    margin = scenario.settings.margin_percent
    in_kg = (limit for limit in limits_used(scenario, plan) if limit.column.endswith(("_kg", "_kg_day")))
    if exceeds(fullest := max((limit.share for limit in in_kg), default=0.0), 1.0):
        yield LimitChange("settings", "", "margin_percent", margin, 0.0).to((100 + margin) / fullest - 100)
