"""Turns a drawn scenario into one with a priced fleet, several trips a day, hours, a margin and CO2."""

from medwaste.samples.draft import Row, Rows
from medwaste.scenario import usual_figures as usual
from medwaste.scenario.model import DISPOSAL
from medwaste.scenario.parsing.times import clock

SHIFT_MIN = 480

# All hours include 8:00 to 16:00, so a daily round that fits a shift and starts at 8:00 keeps them.
_GATE_HOURS = ("07:00", "17:00")
_SMALL_FACILITY_HOURS = (("08:00", "16:00"), ("07:00", "16:00"), ("08:00", "17:00"))
_SMALL_KG_DAY = 60


def add_truck_days(rows: Rows) -> None:
    """Add all but the hours. The trucks' earlier prices go, since they included the truck and its driver."""
    for truck in rows["vehicles"]:
        truck.pop("cost_per_kg_km", None)
        truck.update(usual.truck_cells(truck["capacity_kg"]), max_shift_min=SHIFT_MIN)
    for center in _unloading(rows):
        center["unload_min"] = usual.UNLOAD_MIN
        if factor := usual.CO2_KG_PER_KG.get(center["technology"]):
            center["co2_kg_per_kg"] = factor
    settings = {"truck_bases": "fixed", "margin_percent": usual.MARGIN_PERCENT}
    rows["settings"] += [{"key": key, "value": value} for key, value in settings.items()]


def add_hours(rows: Rows) -> None:
    """Give hours to trucks, gates and small facilities, unless the area is too wide for a usual shift."""
    if any(truck["max_shift_min"] > SHIFT_MIN for truck in rows["vehicles"]):
        return
    for truck in rows["vehicles"]:
        truck.update(earliest_start=clock(usual.EARLIEST_START), latest_end=clock(usual.LATEST_END))
    for center in _unloading(rows):
        center["opens"], center["closes"] = _GATE_HOURS
    for number, facility in enumerate(rows["facilities"]):
        if facility["hazardous_kg_day"] < _SMALL_KG_DAY:
            facility["opens"], facility["closes"] = _SMALL_FACILITY_HOURS[number % len(_SMALL_FACILITY_HOURS)]


def _unloading(rows: Rows) -> list[Row]:
    return [center for center in rows["centers"] if center["technology"] != DISPOSAL]
