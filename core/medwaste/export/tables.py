"""The result tables, in long form. `plan_numbers` picks plans; they keep their numbers in the front."""

import csv
import io
from collections.abc import Iterable
from operator import attrgetter
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from medwaste.errors import InputError
from medwaste.export.trucks import trips_of
from medwaste.plan.front import Front
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines
from medwaste.plan.route_costs import EvaluatedRoute
from medwaste.plan.stock import Stock, plan_stock
from medwaste.plan.usage import center_intake
from medwaste.scenario.parsing.times import clock

Item = TypeVar("Item")
PlanNumbers = Iterable[int] | None

_STOP_TEXTS, _STOP_FIGURES = ("kind", "id", "name"), ("kg", "load_kg", "leg_km", "arrival_min")
_DECIMALS = 6
_PRICE_DIGITS = 9
_RESIDUE_DIGITS = 12  # more than the prices have, so that a plan read back prices the same


def front_table(front: Front, plan_numbers: PlanNumbers = None) -> pd.DataFrame:
    """Each plan's cost and risk, line by line, its trucks and CO2, and what the exact method proved."""
    prices = ["cost", "risk", *(f"cost_{line}" for line in CostLines._fields)]
    prices += [f"risk_{line}" for line in RiskLines._fields]
    picked = _picked(front, plan_numbers)
    rows = []
    for number, priced in picked:
        figures = (priced.cost, priced.risk, *priced.cost_lines, *priced.risk_lines)
        rows.append((number, *(_significant(figure, _PRICE_DIGITS) for figure in figures)))
    table = pd.DataFrame(rows, columns=["plan", *prices])
    table["trucks"] = np.array([priced.trucks for _, priced in picked], int)
    table["co2_kg"] = np.array([_significant(priced.co2_kg, _PRICE_DIGITS) for _, priced in picked], float)
    if front.run.proofs:
        proofs = [front.run.proofs[number - 1] for number, _ in picked]
        table["proven"] = ["yes" if proof.proven else "no" for proof in proofs]
        table["gap"] = np.array([proof.gap for proof in proofs], float).round(_DECIMALS)
    return table


def schedule_table(front: Front, plan_numbers: PlanNumbers = None) -> pd.DataFrame:
    """A row for each stop, starts and the day's return included. Routes are numbered through the cycle.

    A plan's first row lists its `open_centers`, so that the table alone is enough to price the plan again.
    """
    scenario = front.scenario
    picked = _picked(front, plan_numbers)
    routes = [route for _, priced in picked for route in priced.plan.routes]
    trips = [trip for _, priced in picked for trip in trips_of(scenario, priced.plan.routes)]
    driven = [trip.driven for trip in trips]
    counts, lengths = [len(priced.plan.routes) for _, priced in picked], [len(each.stops) for each in driven]
    by_route = {
        "plan": np.repeat(np.array([number for number, _ in picked], int), counts),
        "day": np.array([route.day for route in routes], int),
        "route": _counting(counts) + 1,
        "vehicle": [route.vehicle for route in routes],
        "waste_type": [scenario.vehicles[route.vehicle].waste_type for route in routes],
    }
    table = _repeated(pd.DataFrame(by_route), lengths)
    table["stop"] = _counting(lengths)
    stops = _stops(driven)
    for column in (*_STOP_TEXTS, *_STOP_FIGURES):
        table[column] = stops[column]
    opened = {number: _joined(priced.plan.open_centers) for number, priced in picked}
    numbers, firsts = np.unique(table["plan"], return_index=True)
    listing = np.zeros(len(table), int)
    listing[firsts] = np.arange(len(firsts)) + 1
    table["open_centers"] = pd.array(["", *map(opened.get, numbers.tolist())], dtype="str").take(listing)
    table["truck"] = pd.array([trip.truck for trip in trips], dtype="str").repeat(lengths)
    table["trip"] = np.repeat(np.array([trip.turn for trip in trips], int), lengths)
    table["time"], table["road"] = stops["time"], stops["road"]
    return table


def _stops(driven: list[EvaluatedRoute]) -> pd.DataFrame:
    """The stops of each drive in turn."""
    distinct, which = _distinct(driven)
    each = [stop for drive in distinct for stop in drive.stops]
    stops = pd.DataFrame(
        {name: pd.array(list(map(attrgetter(name), each)), dtype="str") for name in _STOP_TEXTS}
        | {name: np.fromiter(map(attrgetter(name), each), float).round(_DECIMALS) for name in _STOP_FIGURES}
    )
    minutes, at = np.unique(np.floor(np.array([stop.begins for stop in each]) + 0.5), return_inverse=True)
    stops["time"] = pd.array([clock(minute) for minute in minutes], dtype="str").take(at)
    stops["road"] = pd.array(["", "safe"], dtype="str").take(np.fromiter(map(attrgetter("safe"), each), int))
    lengths = np.array([len(drive.stops) for drive in distinct], int)
    rows = np.repeat((lengths.cumsum() - lengths)[which], lengths[which]) + _counting(lengths[which])
    return stops.take(rows).reset_index(drop=True)


def open_centers_table(front: Front, plan_numbers: PlanNumbers = None) -> pd.DataFrame:
    """What each open center takes in over the cycle, and on its fullest day."""
    rows = []
    for number, priced in _picked(front, plan_numbers):
        for key, daily in center_intake(front.scenario, priced.plan).items():
            center = front.scenario.centers[key]
            kg, peak = round(sum(daily), _DECIMALS), round(max(daily), _DECIMALS)
            rows.append((number, key, center.name, center.technology, kg, peak))
    return pd.DataFrame(rows, columns=["plan", "id", "name", "technology", "kg", "peak_kg_day"])


def residue_table(front: Front, plan_numbers: PlanNumbers = None) -> pd.DataFrame:
    """The shipments to disposal."""
    rows = [
        (number, shipment.day, shipment.source, shipment.target, _significant(shipment.kg, _RESIDUE_DIGITS))
        for number, priced in _picked(front, plan_numbers)
        for shipment in priced.plan.shipments
    ]
    return pd.DataFrame(rows, columns=["plan", "day", "from", "to", "kg"])


def inventory_table(front: Front, plan_numbers: PlanNumbers = None) -> pd.DataFrame:
    """A row for each day and each waste type that a facility generates."""
    days = front.scenario.settings.days
    numbers, stores, stocks = list[int](), list[tuple[str, str]](), list[Stock]()
    for number, priced in _picked(front, plan_numbers):
        own = plan_stock(front.scenario, priced.plan.routes)
        numbers += [number] * len(own)
        stores += own
        stocks += own.values()
    by_store = pd.DataFrame(stores, columns=["facility", "waste_type"])
    by_store.insert(0, "plan", np.array(numbers, int))
    table = _repeated(by_store, days)
    table.insert(1, "day", np.tile(np.arange(1, days + 1), len(stores)))
    distinct, which = _distinct(stocks)
    figures = [(stock.before, stock.collected, stock.overnight) for stock in distinct]
    kg = np.array(figures, float).reshape(-1, 3, days).round(_DECIMALS)[which]
    for index, column in enumerate(("stock_kg", "collected_kg", "overnight_kg")):
        table[column] = kg[:, index].ravel()
    return table


def _picked(front: Front, plan_numbers: PlanNumbers) -> list[tuple[int, PricedPlan]]:
    numbers = range(1, len(front) + 1)
    picked = list(numbers if plan_numbers is None else plan_numbers)
    for number in picked:
        if number not in numbers:
            raise InputError(f"There is no plan {number}: the plans are numbered from 1 to {len(front)}.")
    return [(number, front[number - 1]) for number in picked]


def _joined(ids: Iterable[str]) -> str:
    out = io.StringIO()
    csv.writer(out, delimiter="|").writerow(ids)
    return out.getvalue().removesuffix("\r\n")


def _repeated(table: pd.DataFrame, times: int | list[int]) -> pd.DataFrame:
    return table.take(np.repeat(np.arange(len(table)), times)).reset_index(drop=True)


def _distinct(items: list[Item]) -> tuple[list[Item], NDArray[np.intp]]:
    """Each object once, and which of those each item is. Plans share most of their drives and stocks."""
    _, first, which = np.unique([id(item) for item in items], return_index=True, return_inverse=True)
    return [items[index] for index in first.tolist()], which


def _counting(sizes: ArrayLike) -> NDArray[np.int64]:
    """0, 1, 2 and so on, anew for each of these sizes."""
    repeats = np.array(sizes, int)
    return np.asarray(np.arange(repeats.sum()) - np.repeat(repeats.cumsum() - repeats, repeats))


def _significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
