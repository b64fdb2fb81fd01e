"""The placeholder fleet, sized so that every listed facility can be served."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.importer.tables.placeholders import HEADROOM, Row
from medwaste.network.globe import distance_km
from medwaste.network.water.crossings import lengths_round_water
from medwaste.network.water.estimates import way_minutes
from medwaste.network.water.stored import goes_round_water
from medwaste.reading.limits import MAX_PLANNED_PLACES
from medwaste.scenario import usual_figures as usual
from medwaste.scenario.invented import marked
from medwaste.scenario.model import Center, Facility, Scenario
from medwaste.scenario.parsing.times import MINUTES_A_DAY, clock
from medwaste.scenario.wording import spoken

_SHIFT_MIN = 540
LONG_HAUL_DRIVERS = 2
_NEXT_DOOR_MIN = 2.0


class _LoneTrip(NamedTuple):
    """A trip to one facility alone: the minutes to get `there`, and those in all."""

    facility: Facility
    there: float
    minutes: float


def starter_fleet(
    scenario: Scenario, days_of_waste: float, served_locally: Collection[str] = ()
) -> list[Row]:
    """A truck for each waste type that takes its largest pickup; a long-haul one if a shift is too short.

    The facilities `served_locally` are to get a center of their own, so their distance counts for nothing.
    """
    rows = []
    for kind in scenario.waste_types:
        if not (trips := _lone_trips(scenario, kind, served_locally)):
            continue
        pickup_kg = days_of_waste * max(trip.facility.waste[kind][0] for trip in trips)
        capacity = max(usual.truck_size(pickup_kg).capacity_kg, math.ceil(pickup_kg / 500) * 500)
        truck: Row = {"id": f"{kind}_truck", "waste_type": kind, "capacity_kg": capacity}
        truck |= {**usual.truck_cells(capacity), "max_shift_min": _SHIFT_MIN}
        near = [trip for trip in trips if trip.minutes <= _SHIFT_MIN]
        rows.append(truck | _working_hours(near, _centers(scenario, kind)))
        if len(near) < len(trips):
            rows.append(truck | _long_haul(truck, math.ceil(max(trip.minutes for trip in trips) / 60) * 60))
    return rows


def fleet_table(fleet: list[Row]) -> pd.DataFrame:
    """The table `vehicles`, with its invented figures recorded. The factor of CO2 has a source."""
    table = pd.DataFrame(fleet)
    return marked(table, table.columns.drop(["id", "waste_type", "co2_kg_per_km"]))


def beyond_a_shift(scenario: Scenario) -> set[str]:
    """The ids of the facilities that the usual truck cannot be sure to serve in a day."""
    trips = (trip for kind in scenario.waste_types for trip in _lone_trips(scenario, kind, ()))
    return {trip.facility.id for trip in trips if trip.minutes > _SHIFT_MIN}


def _centers(scenario: Scenario, kind: str) -> list[Center]:
    return [each for each in scenario.centers.values() if kind in each.accepts and each.status != "closed"]


def _lone_trips(scenario: Scenario, kind: str, served_locally: Collection[str]) -> list[_LoneTrip]:
    served = [facility for facility in scenario.facilities.values() if facility.waste[kind][0] > 0]
    if not served:
        return []
    centers = _centers(scenario, kind)
    minutes = _minutes_to_sure_room(scenario, served, centers)
    minutes[[facility.id in served_locally for facility in served]] = _NEXT_DOOR_MIN
    # With headroom, since real roads may be slower than the estimate.
    one_way = HEADROOM * minutes
    unloading = max(usual.UNLOAD_MIN * bool(served_locally), *(center.unload_min for center in centers))
    return [
        _LoneTrip(facility, there, 2 * there + facility.service_min + unloading)
        for facility, there in zip(served, one_way.tolist(), strict=True)
    ]


def fleet_assumptions(fleet: list[Row]) -> list[str]:
    """What `starter_fleet` invented, in sentences."""
    trucks = ", ".join(
        f"{spoken(row['id'])} ({row['capacity_kg']:,} kg, {row['max_shift_min'] // 60} h)" for row in fleet
    )
    told = [
        f"The fleet is a placeholder with invented prices: {trucks}. A plan uses as many as it needs, and "
        "pays for each on every day of the week, for its driver by the hour, and for its km and trips.",
        f"A truck is based at one center all week, and drives up to {usual.MAX_TRIPS} trips a day between "
        f"{clock(usual.EARLIEST_START)} and {clock(usual.LATEST_END)}, or beyond that where the lists' "
        "hours need it (invented).",
        usual.TRUCK_CO2_SOURCE,
    ]
    if any(row["id"].endswith("_long_haul") for row in fleet):
        told.append(
            "A long-haul truck serves what is too far for one shift: one trip, at any hour, with two "
            "drivers and no rests. A center nearer to the far places would make it needless."
        )
    return told


def _working_hours(trips: list[_LoneTrip], centers: list[Center]) -> Row:
    """The usual hours, widened so that each facility's own trip fits."""
    first_closing, last_opening = min(c.closes for c in centers), max(c.opens + c.unload_min for c in centers)
    start, end = float(usual.EARLIEST_START), max(float(usual.LATEST_END), last_opening)
    for facility, there, whole in trips:
        start = min(start, facility.closes - there, first_closing - whole)
        end = max(end, facility.opens + whole - there)
    return {
        "earliest_start": clock(max(start // 60 * 60, 0)),
        "latest_end": clock(math.ceil(end / 60) * 60) if end <= MINUTES_A_DAY else None,
    }


def _long_haul(truck: Row, shift_min: int) -> Row:
    """Dearer than the usual truck, so that it drives only where that cannot."""
    return {
        "id": f"{truck['waste_type']}_long_haul",
        "max_trips": 1,
        # The model counts it as back by the next morning, so it pays here for the days that it is away.
        "fixed_cost_day": truck["fixed_cost_day"] * math.ceil(shift_min / MINUTES_A_DAY),
        "cost_per_hour": truck["cost_per_hour"] * LONG_HAUL_DRIVERS,
        "max_shift_min": shift_min,
    }


def _minutes_to_sure_room(
    scenario: Scenario, served: list[Facility], centers: list[Center]
) -> NDArray[np.float64]:
    """To the nearest center that cannot fill up or, if all can, to the farthest."""
    unlimited = [center for center in centers if center.capacity_kg_day == math.inf]
    starts = [scenario.places["facility", facility.id] for facility in served]
    ends = list({each.position: scenario.places["center", each.id] for each in unlimited or centers}.values())
    start, end = np.repeat(starts, len(ends)), np.tile(ends, len(starts))
    if goes_round_water(scenario) and len(scenario.places) <= MAX_PLANNED_PLACES:
        km, water_km = lengths_round_water(scenario, start, end)
    else:
        km, water_km = distance_km(scenario.positions[start], scenario.positions[end]), np.zeros(len(start))
    minutes = way_minutes(scenario, km, water_km).reshape(len(starts), len(ends))
    return np.asarray(minutes.min(axis=1) if unlimited else minutes.max(axis=1))
