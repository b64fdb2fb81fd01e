"""The second road that a leg may have, which passes fewer people."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from medwaste.network.roads.lines import is_polyline
from medwaste.network.roads.people import people_on_roads
from medwaste.network.roads.stored import stored_roads
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import SAFE_FIGURES


class SafeRoad(NamedTuple):
    """The figures of a leg's safe road, and its polyline if one is stored."""

    km: float
    minutes: float
    people: float
    shape: str = ""


def safe_roads(scenario: Scenario) -> Mapping[tuple[int, int], SafeRoad]:
    """The safe roads that a trip can take, by the indices of their ends in `Scenario.places`.

    Each holds for its own direction only. A routed one lapses once an end has moved, and its people are
    counted again when the population has changed.
    """
    table, given = scenario.tables.get("legs"), scenario.given_legs
    if table is None or not set(SAFE_FIGURES) <= set(table):
        return MappingProxyType({})
    stored = stored_roads(scenario)
    # Every leg of a trip has a facility at one end. The others are ways home, or carry residue.
    on_trips = (given.start != given.end) & (np.minimum(given.start, given.end) < len(scenario.facilities))
    rows = np.flatnonzero(table["safe_km"].ne("").to_numpy() & on_trips & (stored.fresh | ~stored.routed))
    start, end = given.start[rows], given.end[rows]
    km, minutes, people = (table[column].to_numpy(object)[rows].astype(float) for column in SAFE_FIGURES)
    shapes = (
        table["safe_shape"].to_numpy(object)[rows].tolist() if "safe_shape" in table else [""] * len(rows)
    )
    if len(outdated := np.flatnonzero(stored.outdated[rows])):
        lines = [shapes[at] if is_polyline(shapes[at]) else "" for at in outdated.tolist()]
        people[outdated] = people_on_roads(scenario, start[outdated], end[outdated], lines)
    ends = zip(start.tolist(), end.tolist(), strict=True)
    roads = map(SafeRoad, km.tolist(), minutes.tolist(), people.tolist(), shapes)
    counted = (~np.isnan(people)).tolist()
    return MappingProxyType(
        {leg: road for leg, road, is_counted in zip(ends, roads, counted, strict=True) if is_counted}
    )
