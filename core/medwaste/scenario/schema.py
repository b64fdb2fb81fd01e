"""Every table, column, default and bound. Validation, the editor, the template and the docs read this."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

import pandas as pd

from medwaste.reading.limits import MAX_DAYS
from medwaste.scenario.column import Column, Table
from medwaste.scenario.model import DISPOSAL, Tables

__all__ = ["SETTINGS", "TABLES", "Column", "Table", "columns_of", "declared", "is_planar", "table_or_default"]

RATE_SUFFIX = "_kg_day"
STORAGE_SUFFIX = "_storage_kg"
STORAGE_DAYS_SUFFIX = "_storage_days"
ROAD_COLUMNS = ("routed_for", "counted_for", "shape")
SAFE_FIGURES = ("safe_km", "safe_minutes", "safe_people")
WATER_STAMP = "w"
"""How `routed_for` begins in a row that is no road, but an estimate of the way round open water."""
ROUTER_COLUMNS = (*ROAD_COLUMNS, "safe_shape", "routed_with")
"""The columns of `legs` that only `medwaste roads` writes."""
AVOIDED_AREAS = "avoided_areas"
"""A table that only `medwaste roads` writes and reads."""

# fmt: off
GLOBE = (
    Column("lat", "number", "Latitude", "Degrees north (WGS84).", required=True, unit="°", bounds=(-90, 90)),
    Column("lon", "number", "Longitude", "Degrees east (WGS84).", required=True, unit="°",
           bounds=(-180, 180)),
)
PLANE = (
    Column("x", "number", "East", "Distance east.", required=True, unit="km", bounds=(-inf, inf)),
    Column("y", "number", "North", "Distance north.", required=True, unit="km", bounds=(-inf, inf)),
)
_ID = Column("id", "id", "Id", "Short text that no other row of this table has.", required=True)
_NAME = Column("name", "text", "Name", "Shown on maps and in schedules.", when_empty="the id")
_WASTE_TYPE = Column("waste_type", "reference", "Waste type", "One of the waste types.", required=True,
                     refers="waste_types")
_RATE = Column(RATE_SUFFIX, "number", "waste", "Waste of this type that arises each day.", default=0,
               unit="kg/day")
_TYPE_STORAGE = Column(STORAGE_SUFFIX, "number", "storage", "The most of this type that the store holds.",
                       default=inf, unit="kg")
_TYPE_STORAGE_DAYS = Column(STORAGE_DAYS_SUFFIX, "integer", "storage time", "How long this type may be kept "
                            "here, as in a cold room.", when_empty="the waste type's", unit="days",
                            bounds=(1, inf))

_FACILITIES = Table("facilities", "Facilities", "Hospitals and clinics: where waste arises.", (
    _ID, _NAME,
    Column("storage_kg", "number", "Storage", "The most that the store holds, all types together.",
           default=inf, unit="kg"),
    Column("holding_cost", "number", "Holding cost", "The cost of keeping waste in store overnight.",
           default=0, unit="per kg and night"),
    Column("service_min", "number", "Service time", "The time that a truck spends on a visit.", default=0,
           unit="min"),
    Column("pickup_days", "days", "Pickup days", "Days on which a truck may come, as 1 3 5 or Mon Wed Fri.",
           when_empty="the setting"),
    Column("opens", "time", "Opens", "A visit begins at or after this. A truck that is early waits.",
           default=0, when_empty="always open"),
    Column("closes", "time", "Closes", "A visit begins at or before this.", default=inf,
           when_empty="always open"),
    Column("min_visits", "integer", "Fewest visits", "In a cycle, for each waste type that it has.",
           default=0),
    Column("max_visits", "integer", "Most visits", "In a cycle, for each waste type that it has.",
           default=inf),
    Column("address", "text", "Address", "Printed on route sheets.", default=""),
), key=("id",), required=True, placed=True)

_CENTERS = Table("centers", "Centers", "Treatment and disposal centers, existing or possible.", (
    _ID, _NAME,
    Column("site", "id", "Site", "Rows that share a site are alternatives: at most one opens.",
           when_empty="its id"),
    Column("technology", "reference", "Technology", "One of the technologies, or disposal.", required=True,
           refers="technologies"),
    Column("capacity_kg_day", "number", "Capacity", "The most that it takes in on one day.", default=inf,
           unit="kg/day"),
    Column("fixed_cost_day", "number", "Fixed cost", "Paid for each day of the cycle if it is open.",
           default=0, unit="per day"),
    Column("cost_per_kg", "number", "Processing cost", "Paid for what it takes in.", default=0,
           unit="per kg"),
    Column("people_exposed", "number", "People exposed", "The people who live near it.", unit="people",
           when_empty="the population within the exposure radius"),
    Column("residue_share", "number", "Residue share", "The part of its intake that goes on to disposal.",
           when_empty="the technology's", bounds=(0, 1)),
    Column("status", "choice", "Status", "A candidate may open; open exists or must open; closed may not.",
           default="candidate", choices=("candidate", "open", "closed")),
    Column("opens", "time", "Opens", "Unloading begins at or after this.", default=0,
           when_empty="always open"),
    Column("closes", "time", "Closes", "Unloading begins at or before this.", default=inf,
           when_empty="always open"),
    Column("unload_min", "number", "Unloading time", "The time that a truck spends unloading.", default=0,
           unit="min"),
    Column("open_days", "days", "Open days", "Days on which trucks may unload. Residue moves on any day.",
           when_empty="all"),
    Column("co2_kg_per_kg", "number", "CO2", "Emitted for what it takes in.", default=0,
           unit="kg CO2e per kg"),
), key=("id",), required=True, placed=True)

_VEHICLES = Table("vehicles", "Vehicles", "One row for each kind of truck.", (
    _ID, replace(_WASTE_TYPE, help="The one waste type that it carries."),
    Column("capacity_kg", "number", "Capacity", "The most that it carries on one trip.", required=True,
           unit="kg", above_low=True),
    Column("depot", "reference", "Depot", "Where its day starts and ends.", refers="depots",
           when_empty="the center where it last unloads"),
    Column("count", "integer", "Trucks", "How many there are.", default=inf),
    Column("max_trips", "integer", "Trips a day", "The most routes that one truck drives in a day.",
           default=1, bounds=(1, inf)),
    Column("fixed_cost_day", "number", "Fixed cost", "Paid for each truck of the fleet on each day of the "
           "cycle, driven or not.", default=0, unit="per day"),
    Column("cost_per_trip", "number", "Cost per trip", "Paid for each route.", default=0, unit="per trip"),
    Column("cost_per_km", "number", "Cost per km", "Paid for each km, loaded or empty.", default=0,
           unit="per km"),
    Column("cost_per_kg_km", "number", "Cost per kg and km", "Paid for each kg on board, each km.", default=0,
           unit="per kg and km"),
    Column("cost_per_hour", "number", "Cost per hour", "Paid from leaving the base to coming back, waiting "
           "included.", default=0, unit="per hour"),
    Column("max_shift_min", "number", "Longest shift", "A truck's longest day: driving, service, unloading "
           "and waiting.", default=inf, unit="min"),
    Column("earliest_start", "time", "Earliest start", "When a truck may leave its base.", when_empty="0:00"),
    Column("latest_end", "time", "Latest end", "When it must be back.", default=inf, when_empty="none"),
    Column("co2_kg_per_km", "number", "CO2", "Emitted for each km, loaded or empty.", default=0,
           unit="kg CO2e per km"),
), key=("id",), required=True)

_DEPOTS = Table("depots", "Depots", "Where trucks are based. Needed only if a vehicle names one.",
                (_ID, _NAME), key=("id",), placed=True)

_SETTINGS = Table("settings", "Settings", "Figures that hold for the whole scenario.", (
    Column("key", "id", "Setting", "The name of the setting.", required=True),
    Column("value", "text", "Value", "Its value.", required=True),
), key=("key",))

_WASTE_TYPES = Table("waste_types", "Waste types", "Kinds of waste, which travel apart.", (
    _ID,
    Column("risk_weight", "number", "Risk weight", "How much a kg of it counts in the risk.", default=1),
    Column("max_storage_days", "integer", "Longest storage", "1 means collected on the day that it arises.",
           default=inf, unit="days", bounds=(1, inf)),
), key=("id",), default_rows=(("hazardous", "1", ""), ("non_hazardous", "0.1", "")))

_TECHNOLOGIES = Table("technologies", "Technologies", "A row for each waste type that a technology takes.", (
    Column("technology", "id", "Technology", "Its name. Disposal is always defined.", required=True),
    replace(_WASTE_TYPE, help="A waste type that it accepts."),
    Column("residue_share", "number", "Residue share", "The part of the intake that goes on to disposal.",
           default=0, bounds=(0, 1)),
    Column("site_risk", "number", "Site risk", "How much a kg unloaded there counts in the risk.", default=1),
), key=("technology", "waste_type"), default_rows=(
    ("sterilization", "hazardous", "0", "1"),
    ("incineration", "hazardous", "0.2", "1"),
    ("incineration", "non_hazardous", "0.2", "1"),
    ("recycling", "non_hazardous", "0.4", "0"),
))

_DAILY_WASTE = Table("daily_waste", "Daily waste", "Days on which a facility's waste is not its usual.", (
    Column("facility", "reference", "Facility", "A facility's id.", required=True, refers="facilities"),
    _WASTE_TYPE,
    Column("day", "integer", "Day", "A day of the cycle; 1 is Monday.", required=True, bounds=(1, MAX_DAYS)),
    Column("kg", "number", "Waste", "Replaces the daily rate on that day.", required=True, unit="kg"),
), key=("facility", "waste_type", "day"))

_POPULATION = Table("population", "Population", "Where people live, as points or discs.", (
    Column("people", "number", "People", "How many live there.", required=True, unit="people"),
    Column("radius_km", "number", "Radius", "They are spread evenly over a disc of this radius.", default=0,
           unit="km"),
), placed=True)

_ESTIMATED = "the reverse leg's, else an estimate"
_LEGS = Table("legs", "Legs", "Known figures for the way between two places.", (
    Column("from", "reference", "From", "A place's id. Write facility:1, center:1 or depot:1 for an id that "
           "two tables share.", required=True, refers="places"),
    Column("to", "reference", "To", "A place's id, written likewise.", required=True, refers="places"),
    Column("km", "number", "Distance", "The distance driven.", unit="km", when_empty=_ESTIMATED),
    Column("minutes", "number", "Time", "The time driven.", unit="min", when_empty=_ESTIMATED),
    Column("people", "number", "People", "The people who live along it.", unit="people",
           when_empty=_ESTIMATED),
    Column("safe_km", "number", "Safe road's distance", "The distance on a second road for this direction, "
           "which passes fewer people. Give all three of its figures, or none.", unit="km"),
    Column("safe_minutes", "number", "Safe road's time", "The time driven on the safe road.", unit="min"),
    Column("safe_people", "number", "Safe road's people", "The people who live along the safe road.",
           unit="people"),
    Column("routed_for", "text", "Routed for", "Written by medwaste roads: a stamp of the ends' positions."),
    Column("counted_for", "text", "Counted for", "Written by medwaste roads: a stamp of the population."),
    Column("shape", "text", "Road", "Written by medwaste roads: the road, as an encoded polyline."),
    Column("safe_shape", "text", "Safe road", "Written by medwaste roads: the safe road, likewise."),
    Column("routed_with", "text", "Routed with", "Written by medwaste roads: the truck's weight, and stamps "
           "of the areas to avoid and of the population."),
))

TABLES: Mapping[str, Table] = {table.name: table for table in (
    _FACILITIES, _CENTERS, _VEHICLES, _DEPOTS, _SETTINGS, _WASTE_TYPES, _TECHNOLOGIES, _DAILY_WASTE,
    _POPULATION, _LEGS,
)}

PLANAR_DETOUR_FACTOR = 1.0
SETTINGS: Mapping[str, Column] = {setting.name: setting for setting in (
    Column("name", "text", "Name", "What the scenario is called.", default=""),
    Column("days", "integer", "Days", "The length of the cycle. Day 1 is Monday.", default=5, unit="days",
           bounds=(1, MAX_DAYS)),
    Column("cycle", "choice", "Cycle", "With empty, stores start and end empty. With repeat, the last "
           "night's stock opens day 1.", default="empty", choices=("empty", "repeat")),
    Column("pickup_days", "days", "Pickup days", "Days on which trucks drive, as 1 3 5 or Mon Wed Fri.",
           when_empty="all"),
    Column("detour_factor", "number", "Detour factor", "Road km for each straight km, where legs gives none.",
           default=1.3, when_empty="1.3; planar 1", above_low=True),
    Column("speed_kmh", "number", "Speed", "The mean speed, where legs gives no minutes.", default=40,
           unit="km/h", above_low=True),
    Column("open_water", "choice", "Open water", "With around, a leg that has no road goes round the sea by "
           "land, or slowly across to an island. With straight, it crosses as if on a road.",
           default="straight", choices=("straight", "around")),
    Column("exposure_radius_km", "number", "Exposure radius", "People this near a leg or a center count as "
           "exposed.", default=0.8, unit="km"),
    Column("residue_cost_per_kg_km", "number", "Residue transport cost", "Paid for taking residue to "
           "disposal.", default=0, unit="per kg and km"),
    Column("truck_bases", "choice", "Truck bases", "With fixed, a truck with no depot keeps one center as "
           "its base all cycle. With daily, it may change overnight.", default="daily",
           choices=("daily", "fixed")),
    Column("margin_percent", "number", "Safety margin", "Plans must still fit stores, trucks and centers "
           "with this much more waste.", default=0, unit="%"),
    Column("carbon_price", "number", "Carbon price", "Paid for the CO2 of trucks and centers.", default=0,
           unit="per tonne CO2e"),
    Column("currency", "text", "Currency", "Shown beside costs.", default=""),
)}
# fmt: on


def columns_of(table_name: str, tables: Tables) -> tuple[Column, ...]:
    """A table's columns in this scenario: with its kind of position, and those of each waste type."""
    table = TABLES[table_name]
    lead = tuple(column for column in table.columns if column.name in ("id", "name", "site"))
    position = (PLANE if is_planar(tables) else GLOBE) if table.placed else ()
    by_type = waste_columns(declared("waste_types", tables)) if table is _FACILITIES else ()
    return lead + position + by_type + table.columns[len(lead) :]


def waste_columns(waste_types: tuple[str, ...]) -> tuple[Column, ...]:
    """The daily rate of each waste type, then the storage for each, then its storage time."""
    return tuple(
        replace(
            column, name=kind + column.name, label=f"{kind.replace('_', '-')} {column.label}".capitalize()
        )
        for column in (_RATE, _TYPE_STORAGE, _TYPE_STORAGE_DAYS)
        for kind in waste_types
    )


def is_planar(tables: Tables) -> bool:
    """Whether positions are `x`,`y`. The facilities decide; where they have both, `lat`,`lon` hold."""
    frame = tables.get("facilities")
    if frame is None or not any(column.name in frame for column in PLANE):
        return False
    globe = [column.name for column in GLOBE if column.name in frame]
    if not globe:
        return True
    plane = [column.name for column in PLANE if column.name in frame]
    return not frame[globe].ne("").any(axis=None) and bool(frame[plane].ne("").any(axis=None))


def table_or_default(name: str, tables: Tables) -> pd.DataFrame:
    """The table as given or, if it is absent or has no rows, as it is by default."""
    if name in tables and len(tables[name]):
        return tables[name]
    rows = TABLES[name].default_rows
    if name == "technologies":
        waste_types = declared("waste_types", tables)
        rows = tuple(row for row in rows if row[1] in waste_types)
    names = [column.name for column in columns_of(name, tables)]
    return pd.DataFrame(list(rows), index=range(2, len(rows) + 2), columns=names, dtype="str")


def declared(table_name: str, tables: Tables) -> tuple[str, ...]:
    """The names by which other tables may refer to the rows of this one."""
    table, frame = TABLES[table_name], tables.get(table_name)
    if frame is None or not len(frame):
        names = [row[0] for row in table.default_rows]
    else:
        names = frame[table.key[0]].tolist() if table.key[0] in frame else []
    if table is _TECHNOLOGIES:
        names.append(DISPOSAL)
    return tuple(name for name in dict.fromkeys(names) if name)
