"""Where a facility that lies far from the rest probably is: in the town that its address names."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from medwaste.checklist.positions import ITEM, DoubtfulPlace, odd_places, without_stranded_sites
from medwaste.importer.geocoding.gazetteer import Town, towns_named
from medwaste.importer.geocoding.locality import parse_locality
from medwaste.importer.positions.surroundings import km_to_nearest
from medwaste.scenario.approximate import COLUMN, mark
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.ticks import with_tick

_AMONG_THE_REST_KM = 25.0


def towns_of_addresses(scenario: Scenario, places: Sequence[DoubtfulPlace]) -> dict[str, Town]:
    """By id, for the far facilities whose address names exactly one town among the other facilities."""
    addresses = {place.id: scenario.facilities[place.id].address for place in places if place.km_away}
    if not any(addresses.values()):
        return {}
    far = {place.id for place in odd_places(scenario) if place.km_away}
    rest = np.array([each.position for key, each in scenario.facilities.items() if key not in far])
    found = {key: _named_in(address, rest) for key, address in addresses.items()}
    return {key: town for key, town in found.items() if town}


def _named_in(address: str, rest: NDArray[np.float64]) -> Town | None:
    for name in reversed(parse_locality(address, is_address=True).names):
        if towns := towns_named(name):
            km = km_to_nearest(np.array([(town.lon, town.lat) for town in towns]), rest)
            near = [town for town, away in zip(towns, km, strict=True) if away <= _AMONG_THE_REST_KM]
            near = [town for town in near if not town.is_alias] or near
            return near[0] if len(near) == 1 else None
    return None


def at_towns(tables: Tables, towns: Mapping[str, Town]) -> Tables:
    """The tables with these facilities at the middle of their towns: approximate, and accepted as that."""
    for key, town in towns.items():
        cells = {
            "lat": town.lat,
            "lon": town.lon,
            COLUMN: mark(f"the middle of {town.name}", town.lat, town.lon),
        }
        tables = with_tick(with_cells(tables, "facilities", key, **cells), ITEM, [key])
    return without_stranded_sites(tables)
