"""Invented scenarios from a seed. Each has a feasible plan."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from medwaste.errors import InputError, Problem
from medwaste.network.settlements import CREDIT
from medwaste.network.water.rows import with_water_rows
from medwaste.samples.daily_round import daily_round
from medwaste.samples.draft import Row, Rows, SampleRequest
from medwaste.samples.fleet import fleet_rows
from medwaste.samples.geographic import city_rows, region_rows
from medwaste.samples.paper import paper_rows
from medwaste.samples.truck_days import add_hours, add_truck_days
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.model import Scenario

MAX_FACILITIES = 5000
MAX_SITES = 500


class Kind(NamedTuple):
    """How a kind is drawn, and its defaults. `spare_trucks` is the share added to a limited fleet."""

    rows: Callable[[SampleRequest], Rows]
    facilities: int
    sites: int
    real: bool
    spare_trucks: float


KINDS: Mapping[str, Kind] = {
    "paper": Kind(paper_rows, 30, 17, real=False, spare_trucks=0.05),
    "fleet": Kind(fleet_rows, 100, 58, real=False, spare_trucks=0.05),
    "city": Kind(city_rows, 60, 14, real=True, spare_trucks=0.5),
    "region": Kind(region_rows, 100, 26, real=True, spare_trucks=0.5),
}


def generate(
    kind: str,
    *,
    facilities: int | None = None,
    sites: int | None = None,
    seed: int = 0,
    days: int = 5,
    cycle: str | None = None,
    limited_fleet: bool | None = None,
    storage_limits: bool | None = None,
    around: tuple[float, float] | None = None,
    radius_km: float | None = None,
    name: str | None = None,
    truck_days: bool | None = None,
) -> Scenario:
    """Invent a scenario. The same arguments, with the same `seed`, give the same one.

    `kind` is `paper` or `fleet` on a plane, or `city` or `region` on real geography, within `radius_km` of
    the point `around` (lat, lon in degrees). `facilities` and `sites` are the numbers of facilities and of
    sites for centers; None takes the kind's default. `days` is the length of the cycle, `cycle` is `empty` or
    `repeat`, and `name` is the scenario's title.

    `limited_fleet` adds a smaller truck for each waste type and gives every row a count that is known to be
    enough. `storage_limits` lets hazardous waste wait three days and other waste four. `truck_days` prices
    trucks by the day and hour, and adds several trips, fixed bases, hours, unloading time, a margin and CO2.
    Those three, and `cycle="repeat"`, are the defaults on real geography.
    """
    if kind not in KINDS:
        raise InputError(f"There is no kind '{kind}'. The kinds are {', '.join(KINDS)}.")
    chosen = KINDS[kind]
    facilities = chosen.facilities if facilities is None else facilities
    sites = chosen.sites if sites is None else sites
    _check(chosen, facilities, sites, seed, around, radius_km)
    rows = chosen.rows(SampleRequest(facilities, sites, np.random.default_rng(seed), around, radius_km))
    settings = {
        "name": name or f"{kind.capitalize()} of {facilities} facilities, seed {seed} (invented)",
        "days": days,
        "cycle": cycle or ("repeat" if chosen.real else "empty"),
    }
    rows["settings"][:0] = [{"key": key, "value": value} for key, value in settings.items()]
    if chosen.real:
        rows["population"][0]["source"] = CREDIT
    if chosen.real if storage_limits is None else storage_limits:
        _limit_storage_time(rows)
    limited = chosen.real if limited_fleet is None else limited_fleet
    truck_days = chosen.real if truck_days is None else truck_days
    if limited:
        rows["vehicles"] = [row for truck in rows["vehicles"] for row in (truck, _van_beside(truck))]
    if truck_days:
        add_truck_days(rows)
    _fit_fleet(rows, chosen.spare_trucks if limited else None)
    if truck_days:
        add_hours(rows)
    return with_water_rows(build_scenario(tables_from(rows)))


def _check(
    kind: Kind,
    facilities: int,
    sites: int,
    seed: int,
    around: tuple[float, float] | None,
    radius: float | None,
) -> None:
    rules = {
        f"facilities must be from 1 to {MAX_FACILITIES:,}.": 1 <= facilities <= MAX_FACILITIES,
        f"sites must be from 3 (treatment, recycling, landfill) to {MAX_SITES}.": 3 <= sites <= MAX_SITES,
        "seed must not be negative.": seed >= 0,
        "The radius must be from 1 to 500 km.": radius is None or 1 <= radius <= 500,
        "Only a city or a region can be placed around a position.": around is None or kind.real,
        "The position must be a latitude and a longitude, in that order.": around is None
        or (abs(around[0]) <= 90 and abs(around[1]) <= 180),
    }
    if broken := [Problem(rule) for rule, holds in rules.items() if not holds]:
        raise InputError(broken)


def _limit_storage_time(rows: Rows) -> None:
    defaults: list[Row] = [{"id": "hazardous", "risk_weight": 1}, {"id": "non_hazardous", "risk_weight": 0.1}]
    for row, days in zip(rows.setdefault("waste_types", defaults), (3, 4), strict=True):
        row["max_storage_days"] = days


def _fit_fleet(rows: Rows, spare: float | None) -> None:
    """Make shifts long enough for a daily round and, given a `spare` share, count the trucks for it."""
    without_people = {table: rows[table] for table in rows if table != "population"}
    trucks, too_short = {truck["id"]: truck for truck in rows["vehicles"]}, True
    while too_short:  # a longer shift changes the round
        trips, too_short = list(daily_round(build_scenario(tables_from(without_people)))), False
        for trip in trips:
            if trip.minutes > trucks[trip.vehicle].get("max_shift_min", math.inf):
                trucks[trip.vehicle]["max_shift_min"], too_short = 30 * math.ceil(trip.minutes / 30), True
    if spare is not None:
        used = Counter(trip.vehicle for trip in trips)
        for key, truck in trucks.items():
            truck["count"] = max(round(used[key] * (1 + spare)), 1)


def _van_beside(truck: Row) -> Row:
    """A smaller truck, with half the load at well over half the cost."""
    cheaper = {
        cost: round(truck[cost] * 0.7, 2) for cost in ("cost_per_trip", "cost_per_km") if cost in truck
    }
    return truck | cheaper | {"id": f"{truck['waste_type']}_van", "capacity_kg": truck["capacity_kg"] // 2}
