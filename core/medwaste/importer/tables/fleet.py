"""The placeholder fleet, sized so that every listed facility can be served."""

import math

import numpy as np
from numpy.typing import NDArray

from medwaste.importer.tables.placeholders import HEADROOM, Row
from medwaste.network.globe import distance_km
from medwaste.scenario import usual_figures as usual
from medwaste.scenario.model import Center, Facility, Scenario
from medwaste.scenario.parsing.times import MINUTES_A_DAY, clock

_SHIFT_MIN = 540
_LONG_HAUL_DRIVERS = 2


def starter_fleet(scenario: Scenario, days_of_waste: float) -> list[Row]:
    """A truck for each waste type that takes its largest pickup; a long-haul one if a shift is too short."""
    rows = []
    for kind in scenario.waste_types:
        served = [facility for facility in scenario.facilities.values() if facility.waste[kind][0] > 0]
        if not served:
            continue
        pickup_kg = days_of_waste * max(facility.waste[kind][0] for facility in served)
        capacity = max(usual.truck_size(pickup_kg).capacity_kg, math.ceil(pickup_kg / 500) * 500)
        centers = [c for c in scenario.centers.values() if kind in c.accepts and c.status != "closed"]
        km = _km_to_sure_room(np.array([facility.position for facility in served]), centers)
        # With headroom, since real roads may be slower than the estimate.
        one_way = HEADROOM * km * scenario.settings.detour_factor / scenario.settings.speed_kmh * 60
        stopped = [facility.service_min for facility in served]
        alone = 2 * one_way + stopped + max(center.unload_min for center in centers)

        truck: Row = {"id": f"{kind}_truck", "waste_type": kind, "capacity_kg": capacity}
        truck |= {**usual.truck_cells(capacity), "max_shift_min": _SHIFT_MIN}
        near = [trip for trip in zip(served, one_way, alone, strict=True) if trip[2] <= _SHIFT_MIN]
        rows.append(truck | _working_hours(near, centers) | {"placeholder": "all"})
        if alone.max() > _SHIFT_MIN:
            rows.append(truck | _long_haul(truck, math.ceil(alone.max() / 60) * 60))
    return rows


def fleet_assumptions(fleet: list[Row]) -> list[str]:
    """What `starter_fleet` invented, in sentences."""
    trucks = ", ".join(
        f"{row['id']} ({row['capacity_kg']:,} kg, {row['max_shift_min'] // 60} h)" for row in fleet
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
            "drivers and no rests. If the far places are not mistakes, give them a center of their own."
        )
    return told


def _working_hours(trips: list[tuple[Facility, float, float]], centers: list[Center]) -> Row:
    """The usual hours, widened so that each facility's own trip (minutes there, minutes in all) fits."""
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
        "cost_per_hour": truck["cost_per_hour"] * _LONG_HAUL_DRIVERS,
        "max_shift_min": shift_min,
        "placeholder": "all",
    }


def _km_to_sure_room(positions: NDArray[np.float64], centers: list[Center]) -> NDArray[np.float64]:
    """To the nearest center that cannot fill up or, if all can, to the farthest."""
    unlimited = [center for center in centers if center.capacity_kg_day == math.inf]
    nearest, farthest = np.full(len(positions), math.inf), np.zeros(len(positions))
    for center in unlimited or centers:
        km = distance_km(positions, np.array(center.position))
        nearest, farthest = np.minimum(nearest, km), np.maximum(farthest, km)
    return nearest if unlimited else farthest
