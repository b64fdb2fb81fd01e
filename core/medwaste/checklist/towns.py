"""Where a facility that lies far from the rest probably is: in the town that its address names."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from medwaste.checklist.positions import ITEM, DoubtfulPlace, odd_places, without_stranded_sites
from medwaste.importer.positions.surroundings import km_to_nearest
from medwaste.network.area import in_area
from medwaste.network.geonames import all_settlements
from medwaste.reading.names import fold
from medwaste.scenario.approximate import COLUMN, mark
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.ticks import with_tick

_AMONG_THE_REST_KM = 25.0


class Town(NamedTuple):
    """A settlement, and the position of its middle."""

    name: str
    lat: float
    lon: float


def towns_of_addresses(scenario: Scenario, places: Sequence[DoubtfulPlace]) -> dict[str, Town]:
    """By id, for the far facilities whose address names exactly one town among the other facilities."""
    addresses = {place.id: scenario.facilities[place.id].address for place in places if place.km_away}
    if not any(addresses.values()):
        return {}
    far = {place.id for place in odd_places(scenario) if place.km_away}
    rest = np.array([each.position for key, each in scenario.facilities.items() if key not in far])
    towns = all_settlements().only(in_area(all_settlements().position, rest, _AMONG_THE_REST_KM))
    by_name: dict[str, list[Town]] = {}
    if len(towns.name):
        towns = towns.only(km_to_nearest(towns.position, rest) <= _AMONG_THE_REST_KM)
    for name, (lon, lat) in zip(towns.name.tolist(), towns.position.round(5).tolist(), strict=True):
        by_name.setdefault(fold(name.decode()), []).append(Town(name.decode(), lat, lon))
    found = {key: _named_in(address, by_name) for key, address in addresses.items()}
    return {key: town for key, town in found.items() if town}


def _named_in(address: str, by_name: Mapping[str, list[Town]]) -> Town | None:
    """The first part is the street, which may be named after another town."""
    parts = address.split(",")
    for part in parts[1:] or parts:
        if towns := by_name.get(fold(re.sub(r"\S*\d\S*", "", part))):
            return towns[0] if len(towns) == 1 else None
    return None


def at_towns(tables: Tables, towns: Mapping[str, Town]) -> Tables:
    """The tables with these facilities at the middle of their towns: approximate, and accepted as that."""
    for key, (name, lat, lon) in towns.items():
        cells = {"lat": lat, "lon": lon, COLUMN: mark(f"the middle of {name}", lat, lon)}
        tables = with_tick(with_cells(tables, "facilities", key, **cells), ITEM, [key])
    return without_stranded_sites(tables)
