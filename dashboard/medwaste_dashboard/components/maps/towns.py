"""The named settlements of a population table, by which a map with no street tiles is read."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from medwaste.scenario.model import Scenario, Tables

_MOST = 400
_FIGURES = ["lat", "lon", "people", "radius_km"]


class Town(NamedTuple):
    """A settlement whose name is written on the map."""

    name: str
    lat: float
    lon: float
    radius_km: float
    from_geonames: bool  # the map then credits it


_towns: WeakKeyDictionary[Scenario, list[Town]] = WeakKeyDictionary()


def towns_in(scenario: Scenario) -> list[Town]:
    """The scenario's towns, which are kept as long as it is."""
    if scenario not in _towns:
        _towns[scenario] = towns_of(scenario.tables)
    return _towns[scenario]


def towns_of(tables: Tables) -> list[Town]:
    """The towns of a population table.

    The largest first. A name with a digit is the code of a grid's cell. Faulty rows are left out.
    """
    table = tables.get("population")
    if table is None or not {"name", "lat", "lon", "people"} <= set(table):
        return []
    named = table[table["name"].str.fullmatch(r"\D+")]
    figures = named.reindex(columns=_FIGURES).apply(pd.to_numeric, errors="coerce").astype(float)
    figures = figures.fillna({"radius_km": 0})
    largest = figures[np.isfinite(figures).all(axis=1)].nlargest(_MOST, "people")
    credited = uses_geonames(tables)
    rows = largest[["lat", "lon", "radius_km"]].round(3).to_numpy().tolist()
    return [
        Town(name, lat, lon, km, credited)
        for name, (lat, lon, km) in zip(named.loc[largest.index, "name"], rows, strict=True)
    ]


def uses_geonames(tables: Tables) -> bool:
    """Whether the population's `source`, or an assumption of its import, credits GeoNames."""
    columns = [cells for _, cells in tables.get("assumptions", pd.DataFrame()).items()]
    if "source" in tables.get("population", ()):
        columns.append(tables["population"]["source"])
    return any(cells.str.contains("geonames.org", regex=False).any() for cells in columns)
