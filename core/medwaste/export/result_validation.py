"""The plans as a result's files state them, and where those statements are wrong."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.export.result_reading import ResultFiles, files_of, read_table
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import PricedPlan
from medwaste.plan.stock import is_known, plan_stock
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import figure

_PRICE_AGREES = 1e-6  # relative; front.csv keeps nine digits
_KG_AGREES = 1e-3  # another program's schedule.csv may keep only three decimals

_SCHEDULE = {
    "plan": int,
    "day": int,
    "route": str,
    "stop": int,
    "vehicle": str,
    "kind": str,
    "id": str,
    "kg": float,
}


class ReportedRoute(NamedTuple):
    """A route as a result's files give it.

    `start` and `end` are (kind, id); `kg` is by facility visited.
    """

    label: str
    route: Route
    start: tuple[str, str]
    end: tuple[str, str]
    kg: tuple[float, ...]


@dataclass(frozen=True)
class ReportedPlan:
    """A plan with the cost and risk that a result's files give for it.

    `malformed` describes routes that are not base, facilities, center, base; `plan` leaves them out.
    """

    number: int
    plan: Plan
    cost: float
    risk: float
    routes: tuple[ReportedRoute, ...]
    malformed: tuple[str, ...]


def read_plans(path: str | Path) -> tuple[Plan, ...]:
    """The plans of a result, unverified: a warm start, for the same scenario or a changed one."""
    return tuple(reported.plan for reported in reported_plans(files_of(path)))


def reported_plans(files: ResultFiles) -> list[ReportedPlan]:
    """Read the plans of a result's files, without evaluating them."""
    front = read_table(files, "front.csv", {"plan": int, "cost": float, "risk": float})
    tables = {
        "schedule.csv": _SCHEDULE,
        "open_centers.csv": {"plan": int, "id": str},
        "residue.csv": {"plan": int, "day": int, "from": str, "to": str, "kg": float},
    }
    read = {name: read_table(files, name, columns) for name, columns in tables.items()}
    _check_numbering(front, read)
    routes, malformed = _routes(read["schedule.csv"])
    centers, shipments = defaultdict(list), defaultdict(list)
    for number, center in read["open_centers.csv"].itertuples(index=False, name=None):
        centers[number].append(center)
    for number, *shipment in read["residue.csv"].itertuples(index=False, name=None):
        shipments[number].append(Shipment(*shipment))
    plans = []
    for number, cost, risk in front.sort_values("plan").itertuples(index=False, name=None):
        driven = tuple(reported.route for reported in routes[number])
        plan = Plan(tuple(dict.fromkeys(centers[number])), driven, tuple(shipments[number]))
        plans.append(ReportedPlan(number, plan, cost, risk, tuple(routes[number]), tuple(malformed[number])))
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
    schedule = schedule.assign(kind=schedule["kind"].str.lower(), digits=schedule["route"].str.len())
    schedule = schedule.sort_values(["plan", "day", "digits", "route", "stop"], kind="stable")
    rows = zip(*(schedule[column].tolist() for column in _SCHEDULE), strict=True)
    for (number, day, name), stops in groupby(rows, key=lambda row: row[:3]):
        *_, order, vehicles, kinds, ids, kg = zip(*stops, strict=True)
        label = f"route {name} on day {day}"
        if len(set(order)) < len(order) or len(set(vehicles)) > 1:
            malformed[number].append(f"{label} repeats a stop number, or names more than one vehicle")
        elif len(kinds) < 4 or set(kinds[1:-2]) != {"facility"} or kinds[-2] != "center":
            malformed[number].append(
                f"{label} does not run from its base by facilities and a center to its base"
            )
        else:
            route = Route(day, vehicles[0], ids[1:-2], ids[-2])
            routes[number].append(
                ReportedRoute(label, route, (kinds[0], ids[0]), (kinds[-1], ids[-1]), kg[1:-2])
            )
    return routes, malformed


def faults(scenario: Scenario, reported: ReportedPlan, priced: PricedPlan) -> Iterator[str]:
    """The rules that the plan breaks, then what the files say of it that the evaluator does not find."""
    yield from reported.malformed
    yield from map(str, priced.violations)
    known = [each for each in reported.routes if is_known(scenario, each.route)]
    stocks = plan_stock(scenario, [each.route for each in known])
    for label, route, start, end, reported_kg in known:
        vehicle = scenario.vehicles[route.vehicle]
        base = ("center", route.center) if vehicle.depot is None else ("depot", vehicle.depot)
        if start != base or end != base:
            yield f"{label} must start and end at its base, the {base[0]} {base[1]}"
        for stop, kg in zip(route.stops, reported_kg, strict=True):
            found = stocks[stop, vehicle.waste_type].collected[route.day - 1]
            if not math.isclose(kg, found, rel_tol=_PRICE_AGREES, abs_tol=_KG_AGREES):
                yield f"{label} lists {figure(kg)} kg at {stop}, where {figure(found)} kg are in store"
    for name, said, found in (("cost", reported.cost, priced.cost), ("risk", reported.risk, priced.risk)):
        if not math.isclose(said, found, rel_tol=_PRICE_AGREES, abs_tol=1e-9):
            yield f"its {name} is {figure(found, said)}, but front.csv gives {figure(said, found)}"
