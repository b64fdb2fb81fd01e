"""Valid canonical tables as a `Scenario`, with every default filled in."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.reading.numbers import plain_numbers
from medwaste.scenario.model import (
    Center,
    Depot,
    Facility,
    GivenLegs,
    Population,
    Position,
    Scenario,
    Settings,
    Tables,
    Treatment,
    Vehicle,
    WasteType,
)
from medwaste.scenario.parsing.canonical import setting_cells
from medwaste.scenario.parsing.times import parse_time
from medwaste.scenario.places import UNKNOWN, place_indices, place_keys
from medwaste.scenario.schema import (
    PLANAR_DETOUR_FACTOR,
    RATE_SUFFIX,
    SETTINGS,
    STORAGE_DAYS_SUFFIX,
    STORAGE_SUFFIX,
    Column,
    columns_of,
    is_planar,
    table_or_default,
)

Row = dict[str, Any]


def scenario_of(tables: Tables) -> Scenario:
    """Build the records from tables that have passed validation."""
    settings = _settings(tables)
    waste_types = {row["id"]: WasteType(**row) for row in _rows("waste_types", tables)}
    return Scenario(
        settings=settings,
        planar=is_planar(tables),
        waste_types=waste_types,
        facilities=_facilities(tables, settings, list(waste_types)),
        centers=_centers(tables),
        vehicles={row["id"]: Vehicle(**row) for row in _rows("vehicles", tables)},
        depots={row["id"]: Depot(**row) for row in _places("depots", tables)},
        population=_population(tables),
        given_legs=_legs(tables),
        tables=tables,
    )


def _value(cell: str, column: Column) -> Any:
    if not cell:
        return float(column.default) if isinstance(column.default, int) else column.default
    if column.kind == "days":
        return frozenset(map(int, cell.split()))
    if column.kind == "time":
        return parse_time(cell)
    return float(cell) if column.is_numeric else cell


def _rows(name: str, tables: Tables) -> list[Row]:
    if not len(frame := table_or_default(name, tables)):
        return []
    values = {
        column.name: [
            _value(cell, column)
            for cell in (frame[column.name].tolist() if column.name in frame else [""] * len(frame))
        ]
        for column in columns_of(name, tables)
    }
    return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]


def _axes(tables: Tables) -> tuple[str, str]:
    return ("x", "y") if is_planar(tables) else ("lon", "lat")


def _places(name: str, tables: Tables) -> list[Row]:
    rows, (east, north) = _rows(name, tables), _axes(tables)
    for row in rows:
        row["position"] = Position(row.pop(east), row.pop(north))
        row["name"] = row["name"] or row["id"]
    _tell_namesakes_apart(rows)
    return rows


def _tell_namesakes_apart(rows: list[Row]) -> None:
    """Give places that share a name the most readable cell in which they all differ."""
    by_name = defaultdict(list)
    for row in rows:
        by_name[row["name"]].append(row)
    for namesakes in (group for group in by_name.values() if len(group) > 1):
        for column in ("technology", "address", "id"):
            if len({row.get(column, "") for row in namesakes} - {""}) == len(namesakes):
                for row in namesakes:
                    row["qualifier"] = row[column]
                break


def _settings(tables: Tables) -> Settings:
    given = setting_cells(tables)
    values = {key: _value(given.get(key, ""), setting) for key, setting in SETTINGS.items()}
    values["days"] = int(values["days"])
    values["pickup_days"] = values["pickup_days"] or frozenset(range(1, values["days"] + 1))
    if "detour_factor" not in given and is_planar(tables):
        values["detour_factor"] = PLANAR_DETOUR_FACTOR
    return Settings(**values)


def _facilities(tables: Tables, settings: Settings, waste_types: list[str]) -> Mapping[str, Facility]:
    daily = {
        (row["facility"], row["waste_type"], row["day"]): row["kg"] for row in _rows("daily_waste", tables)
    }
    facilities = {}
    for row in _places("facilities", tables):
        rates = {kind: row.pop(kind + RATE_SUFFIX) for kind in waste_types}
        row["waste"] = {
            kind: tuple(daily.get((row["id"], kind, day), rate) for day in range(1, settings.days + 1))
            for kind, rate in rates.items()
        }
        row["type_storage_kg"] = {kind: row.pop(kind + STORAGE_SUFFIX) for kind in waste_types}
        own_days = {kind: row.pop(kind + STORAGE_DAYS_SUFFIX) for kind in waste_types}
        row["type_storage_days"] = {kind: days for kind, days in own_days.items() if days} or None
        row["pickup_days"] = row["pickup_days"] or settings.pickup_days
        facilities[row["id"]] = Facility(**row)
    return facilities


def _centers(tables: Tables) -> Mapping[str, Center]:
    technologies = defaultdict(list)
    for row in _rows("technologies", tables):
        technologies[row["technology"]].append(row)
    centers = {}
    for row in _places("centers", tables):
        share = row.pop("residue_share")
        row["accepts"] = {
            usual["waste_type"]: Treatment(
                usual["residue_share"] if share is None else share, usual["site_risk"]
            )
            for usual in technologies[row["technology"]]
        }
        row["site"] = row["site"] or row["id"]
        centers[row["id"]] = Center(**row)
    return centers


def _numbers(frame: pd.DataFrame, column: str) -> NDArray[np.float64]:
    values = plain_numbers(frame[column]) if column in frame else None
    return np.full(len(frame), math.nan) if values is None else values


def _population(tables: Tables) -> Population:
    frame = table_or_default("population", tables)
    columns = (*_axes(tables), "people", "radius_km")
    return Population(*(np.nan_to_num(_numbers(frame, column)) for column in columns))


def _legs(tables: Tables) -> GivenLegs:
    frame, keys = table_or_default("legs", tables), place_keys(tables)
    start, end = place_indices(frame["from"], keys), place_indices(frame["to"], keys)
    gone = (start < 0) | (end < 0)
    start[gone] = end[gone] = UNKNOWN
    figures = (_numbers(frame, column) for column in ("km", "minutes", "people"))
    return GivenLegs(start, end, *figures)
