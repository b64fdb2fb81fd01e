"""The tables of a plan's workbook: those of the result, laid out for people to read."""

import math

import pandas as pd

from medwaste.export import tables
from medwaste.export.labels import day_name
from medwaste.export.pickups import pickup_calendar
from medwaste.export.roads_taken import detours_among
from medwaste.export.trucks import addresses, fleet_rows, steps, trips_of
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.yearly import co2_tonnes_per_year
from medwaste.scenario.model import Scenario

_SCHEDULE_ORDER = """plan day weekday route vehicle truck trip waste_type stop time step kind id name address
    kg unloaded_kg load_kg leg_km road detour_km detour_min wait_min arrival_min open_centers"""
_OF_DETOURS = ("road", "detour_km", "detour_min")  # only a plan that takes a safe road has them


def workbook_tables(front: Front, number: int) -> dict[str, pd.DataFrame]:
    """The tables by the names of their sheets."""
    schedule = _schedule(front, number)  # first, since it refuses a number that is no plan's
    scenario, plan = front.scenario, front[number - 1].plan
    return {
        "schedule": schedule,
        "trucks": _trucks(scenario, plan),
        "pickup_calendar": _calendar(scenario, plan),
        "open_centers": tables.open_centers_table(front, [number]),
        "residue": _with_weekday(tables.residue_table(front, [number]), scenario),
        "inventory": _with_weekday(tables.inventory_table(front, [number]), scenario),
        "front": _front(front),
    }


def _schedule(front: Front, number: int) -> pd.DataFrame:
    """Without the return of a truck that is based where it unloads, which would only repeat that center."""
    scenario = front.scenario
    table, address = _with_weekday(tables.schedule_table(front, [number]), scenario), addresses(scenario)
    trips = trips_of(scenario, front[number - 1].plan.routes)
    rows = [
        (
            trip.number,
            index,
            doing,
            address[stop.place],
            trip.driven.kg if doing == "Unload" else math.nan,
            round(stop.wait_min, 1) or math.nan,
        )
        for trip in trips
        for index, (doing, stop) in enumerate(steps(trip.driven.stops))
    ]
    shown = pd.DataFrame(rows, columns=["route", "stop", "step", "address", "unloaded_kg", "wait_min"])
    table = table.merge(shown.astype({"route": int, "stop": int}))
    detours = [
        (trip.number, index, detour.km, detour.minutes)
        for trip in trips
        for index, detour in detours_among(scenario, trip.driven.stops).items()
    ]
    if detours:
        table = table.merge(pd.DataFrame(detours, columns=["route", "stop", *_OF_DETOURS[1:]]), how="left")
    return table[[column for column in _SCHEDULE_ORDER.split() if detours or column not in _OF_DETOURS]]


def _trucks(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    rows = [
        (
            row.vehicle,
            "all bases" if row.base is None else row.base,
            *row.daily,
            row.needed,
            count if row.is_total and (count := scenario.vehicles[row.vehicle].count) < math.inf else None,
        )
        for row in fleet_rows(scenario, plan)
    ]
    days = [day_name(day, len(scenario.days)) for day in scenario.days]
    table = pd.DataFrame(rows, columns=["vehicle", "base", *days, "needed", "available"])
    return table.astype({"needed": "Int64", "available": "Int64"})


def _calendar(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    days = [f"{day_name(day, len(scenario.days))} kg" for day in scenario.days]
    rows = [
        (
            key,
            scenario.facilities[key].name,
            waste_type,
            *(own[day].kg if day in own else None for day in scenario.days),
        )
        for key, waste_types in pickup_calendar(scenario, plan).items()
        for waste_type, own in waste_types.items()
    ]
    table = pd.DataFrame(rows, columns=["facility", "name", "waste_type", *days])
    return table.astype(dict.fromkeys(days, float))


def _front(front: Front) -> pd.DataFrame:
    table, tonnes = tables.front_table(front), [co2_tonnes_per_year(front.scenario, each) for each in front]
    if None not in tonnes:
        table.insert(list(table).index("risk") + 1, "co2_t_year", pd.Series(tonnes, dtype=float))
    return table


def _with_weekday(table: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    names = {day: day_name(day, len(scenario.days)) for day in scenario.days}
    table.insert(list(table).index("day") + 1, "weekday", table["day"].map(names).astype("str"))
    return table
