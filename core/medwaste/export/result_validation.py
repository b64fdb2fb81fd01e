"""The plans as a result's files state them, and where those statements are wrong."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.export.result_reading import ResultFiles, files_of, read_table
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import PricedPlan
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import is_known, plan_stock
from medwaste.plan.truck_days import Base, trips_by_truck, truck_days
from medwaste.reading.names import quoted
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import clock, shows_time
from medwaste.scenario.wording import figure, named, place_names

_PRICE_AGREES = 1e-6  # relative; front.csv keeps nine digits
_KG_AGREES = 1e-3  # another program's schedule.csv may keep only three decimals

_NO_ROUND_TRIP = "does not run from its base by facilities and a center to its base"
_SCHEDULE = {
    "plan": int,
    "day": int,
    "route": str,
    "stop": int,
    "vehicle": str,
    "kind": str,
    "id": str,
    "kg": float,
    "truck": str,
    "trip": int,
    "time": str,
    "road": str,
}
_FRONT = {"plan": int, "cost": float, "risk": float, "trucks": float, "co2_kg": float}
_OPTIONAL = ("truck", "trip", "time", "road", "trucks", "co2_kg")  # release 0.1 wrote none of them


class ReportedRoute(NamedTuple):
    """A route as a result's files give it.

    `start` and `end` are (kind, id), and `end` is None if no return is listed. `kg` is by facility visited,
    and `times` by stop.
    """

    label: str
    route: Route
    start: tuple[str, str]
    end: tuple[str, str] | None
    kg: tuple[float, ...]
    times: tuple[str, ...]


@dataclass(frozen=True)
class ReportedPlan:
    """A plan with the figures that a result's files give for it. `trucks` and `co2_kg` are NaN if not given.

    `malformed` describes routes that are not a start, facilities and a center, which `plan` leaves out, and
    trips that do not make up a truck's day.
    """

    number: int
    plan: Plan
    cost: float
    risk: float
    trucks: float
    co2_kg: float
    routes: tuple[ReportedRoute, ...]
    malformed: tuple[str, ...]


def read_plans(path: str | Path) -> tuple[Plan, ...]:
    """The plans of a result, unverified: a warm start, for the same scenario or a changed one."""
    return tuple(reported.plan for reported in reported_plans(files_of(path)))


def reported_plans(files: ResultFiles) -> list[ReportedPlan]:
    """Read the plans of a result's files, without evaluating them."""
    front = read_table(files, "front.csv", _FRONT, _OPTIONAL)
    tables = {
        "schedule.csv": _SCHEDULE,
        "open_centers.csv": {"plan": int, "id": str},
        "residue.csv": {"plan": int, "day": int, "from": str, "to": str, "kg": float},
    }
    read = {name: read_table(files, name, columns, _OPTIONAL) for name, columns in tables.items()}
    _check_numbering(front, read)
    routes, malformed = _routes(read["schedule.csv"])
    centers, shipments = defaultdict(list), defaultdict(list)
    for number, center in read["open_centers.csv"].itertuples(index=False, name=None):
        centers[number].append(center)
    for number, *shipment in read["residue.csv"].itertuples(index=False, name=None):
        shipments[number].append(Shipment(*shipment))
    plans = []
    for number, cost, risk, trucks, co2_kg in front.sort_values("plan").itertuples(index=False, name=None):
        own = _by_truck(routes[number], malformed[number])
        driven = tuple(reported.route for reported in own)
        plan = Plan(tuple(dict.fromkeys(centers[number])), driven, tuple(shipments[number]))
        plans.append(ReportedPlan(number, plan, cost, risk, trucks, co2_kg, own, tuple(malformed[number])))
    return plans


def _check_numbering(front: pd.DataFrame, tables: dict[str, pd.DataFrame]) -> None:
    problems = [Problem("it lists no plan", "front.csv")] if front.empty else []
    twice = front["plan"][front["plan"].duplicated()]
    problems += [
        Problem(f"plan {twice[row]} is listed twice", "front.csv", int(row)) for row in twice.index[:10]
    ]
    for name, table in tables.items():
        stray = table["plan"][~table["plan"].isin(front["plan"])].drop_duplicates()
        problems += [
            Problem(f"plan {stray[row]} is not in front.csv", name, int(row)) for row in stray.index[:10]
        ]
    if problems:
        raise InputError(problems)


def _routes(schedule: pd.DataFrame) -> tuple[dict[int, list[ReportedRoute]], dict[int, list[str]]]:
    routes: dict[int, list[ReportedRoute]] = defaultdict(list)
    malformed: dict[int, list[str]] = defaultdict(list)
    schedule = schedule.assign(**{column: schedule[column].str.lower() for column in ("kind", "road")})
    schedule["digits"] = schedule["route"].str.len()
    schedule = schedule.sort_values(["plan", "day", "digits", "route", "stop"], kind="stable")
    rows = zip(*(schedule[column].tolist() for column in _SCHEDULE), strict=True)
    for (number, day, name), stops in groupby(rows, key=lambda row: row[:3]):
        *_, order, vehicles, kinds, ids, kg, trucks, trips, times, roads = zip(*stops, strict=True)
        label = f"route {name} on day {day}"
        unloads = kinds.index("center", 1) if "center" in kinds[1:] else 0
        if len(set(order)) < len(order) or len(set(vehicles)) > 1:
            malformed[number].append(f"{label} repeats a stop number, or names more than one vehicle")
        elif len(set(trucks)) > 1 or len(set(trips)) > 1:
            malformed[number].append(f"{label} names more than one truck or trip")
        elif set(kinds[1:unloads]) != {"facility"} or len(kinds) > unloads + 2:
            malformed[number].append(f"{label} {_NO_ROUND_TRIP}")
        elif not set(roads) <= {"", "safe"}:
            malformed[number].append(f"{label} has a road that is neither safe nor left empty")
        else:
            if roads[0] or any(roads[unloads + 1 :]):
                malformed[number].append(f"{label} takes a safe road to its start or on its way home")
            safe = tuple(leg for leg in range(unloads) if roads[leg + 1])
            route = Route(day, vehicles[0], ids[1:unloads], ids[unloads], trucks[0], trips[0] or 1, safe)
            end = (kinds[-1], ids[-1]) if len(kinds) > unloads + 1 else None
            routes[number].append(ReportedRoute(label, route, (kinds[0], ids[0]), end, kg[1:unloads], times))
    return routes, malformed


def _by_truck(routes: list[ReportedRoute], malformed: list[str]) -> tuple[ReportedRoute, ...]:
    """The routes as plans keep them: a truck's trips in turn, and a lone trip under no truck's name.

    What is wrong with a truck's day is added to `malformed`.
    """
    ordered = []
    for indices in trips_by_truck([each.route for each in routes]):
        *earlier, last = trips = [routes[index] for index in indices]
        if (numbers := [each.route.trip for each in trips]) != list(range(1, len(trips) + 1)):
            whose = f"{last.route.truck} on day {last.route.day}" if last.route.truck else last.label
            malformed.append(
                f"the trips of {whose} are numbered {', '.join(map(str, numbers))}, not from 1 up"
            )
        malformed += [
            f"{each.label} returns to the base before the last trip" for each in earlier if each.end
        ]
        if not last.end:
            malformed.append(f"{last.label} {_NO_ROUND_TRIP}")
        ordered += trips if earlier else [last._replace(route=replace(last.route, truck="", trip=1))]
    return tuple(ordered)


def faults(scenario: Scenario, reported: ReportedPlan, priced: PricedPlan) -> Iterator[str]:
    """The rules that the plan breaks, then what the files say of it that the evaluator does not find."""
    yield from reported.malformed
    yield from map(str, priced.violations)
    known = [each for each in reported.routes if is_known(scenario, each.route)]
    routes = [each.route for each in known]
    for truck in truck_days(scenario, routes):
        yield from _wrong_ends(scenario, [known[index] for index in truck.routes], truck.base)
    stocks = plan_stock(scenario, routes)
    for each, route in zip(known, routes, strict=True):
        for stop, kg in zip(route.stops, each.kg, strict=True):
            found = stocks[stop, scenario.vehicles[route.vehicle].waste_type].collected[route.day - 1]
            if not math.isclose(kg, found, rel_tol=_PRICE_AGREES, abs_tol=_KG_AGREES):
                place = named(scenario.facilities[stop])
                yield f"{each.label} lists {figure(kg)} kg at {place}, where {figure(found)} kg are in store"
    yield from _wrong_figure("cost", reported.cost, priced.cost)
    yield from _wrong_figure("risk", reported.risk, priced.risk)


def wrong_details(scenario: Scenario, reported: ReportedPlan, priced: PricedPlan) -> Iterator[str]:
    """Where the files' trucks, CO2 and clock times are not those of a plan that has no `faults`."""
    yield from _wrong_figure("number of trucks", reported.trucks, priced.trucks)
    yield from _wrong_figure("co2_kg", reported.co2_kg, priced.co2_kg)
    routes = reported.plan.routes
    driven = evaluate_routes(scenario, routes, plan_stock(scenario, routes))
    for each, evaluated in zip(reported.routes, driven, strict=True):
        for said, stop in zip(each.times, evaluated.stops, strict=True):
            if said and not shows_time(said, stop.begins):
                place = place_names(scenario)[stop.place]
                yield f"{each.label} lists the time {quoted(said)} at {place}, not {clock(stop.begins)}"
                break


def _wrong_ends(scenario: Scenario, trips: list[ReportedRoute], base: Base) -> Iterator[str]:
    if trips[0].start != base or trips[-1].end not in (base, None):
        whose = trips[0].label if len(trips) == 1 else f"{trips[0].route.truck} on day {trips[0].route.day}"
        yield f"{whose} must start and end at its base, {place_names(scenario)[scenario.places[base]]}"
    for before, trip in pairwise(trips):
        if trip.start != ("center", before.route.center):
            center = named(scenario.centers[before.route.center])
            yield f"{trip.label} must start where the trip before ends, at {center}"


def _wrong_figure(name: str, said: float, found: float) -> Iterator[str]:
    if not math.isnan(said) and not math.isclose(said, found, rel_tol=_PRICE_AGREES, abs_tol=1e-9):
        yield f"its {name} is {figure(found, said)}, but front.csv gives {figure(said, found)}"
