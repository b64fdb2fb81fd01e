"""The km, minutes and people of legs that go round open water, or cross it to an island."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.exposure import people_along, population_stamp
from medwaste.network.roads.lines import decode
from medwaste.network.roads.stored import stored_roads
from medwaste.network.scenario_cache import ScenarioCache
from medwaste.network.water.crossings import Crossings, crossings_of
from medwaste.network.water.stored import goes_round_water, water_rows
from medwaste.scenario.model import Scenario

Matrix = NDArray[np.float64]

FERRY_KMH = 15  # with boarding and landing


class _Count(NamedTuple):
    crossings: Crossings
    stamp: str
    people: NDArray[np.float64]


water_counts = ScenarioCache[_Count]()


def wet_legs(scenario: Scenario) -> NDArray[np.bool_] | None:
    """(places, places): the legs with no road or given figure whose straight line crosses open water.

    None if there is none.
    """
    if scenario.planar:
        return None
    stored = water_rows(scenario)
    wet = np.zeros(stored.settled.shape, bool)
    is_all_settled = (stored.settled | np.eye(len(wet), dtype=bool)).all()
    if not (stored.is_complete or is_all_settled) and (crossings := crossings_of(scenario)):
        wet = crossings.wet & ~stored.settled
    wet[stored.start, stored.end] = wet[stored.end, stored.start] = True
    return wet if wet.any() else None


def go_round_water(
    scenario: Scenario, wet: NDArray[np.bool_], km: Matrix, minutes: Matrix, people: Matrix
) -> None:
    """Replace the straight estimates of the `wet` legs in these matrices. No figure falls by it."""
    stored, is_peopled = water_rows(scenario), bool(len(scenario.population.people))
    straight_km = km[wet]
    has_all = stored.is_complete and not (is_peopled and np.isnan(stored.people).any())
    if not has_all and (crossings := crossings_of(scenario)):
        (start, end, _), (way_km, water_km) = crossings.ways, crossings.km_and_water_km
        figures = [(km, way_km * scenario.settings.detour_factor, 3)]
        figures.append((minutes, way_minutes(scenario, way_km, water_km), 2))
        if is_peopled:
            dry = ~crossings.wet
            on_land = _people_on_ways(scenario, crossings)
            dry_km = km.sum(where=dry) / scenario.settings.detour_factor
            per_km = people.sum(where=dry) / dry_km if dry_km else on_land.sum() / way_km.sum()
            figures.append((people, on_land + per_km * water_km, 1))
        open_ = wet[start, end]
        start, end = start[open_], end[open_]
        for matrix, figure, decimals in figures:
            # To as many decimals as in `legs`, so that writing the rows changes no price.
            longer = np.ceil(np.maximum(figure[open_], matrix[start, end]) * 10**decimals) / 10**decimals
            matrix[start, end] = matrix[end, start] = longer
    _put(km, scenario, stored.km)
    _put(minutes, scenario, stored.minutes)
    if not is_peopled:  # then people are so many to the km
        people[wet] *= km[wet] / straight_km
    _put(people, scenario, stored.people)


def turns_round_water(scenario: Scenario, start: int, end: int) -> NDArray[np.float64]:
    """The positions (turns, 2) at which a leg turns to go round water; none if it is straight."""
    if goes_round_water(scenario) and not (stored := water_rows(scenario)).settled[start, end]:
        for ends, direction in (((start, end), 1), ((end, start), -1)):
            if (row := stored.row_of.get(ends)) is not None:
                return decode([stored_roads(scenario).shape(row)]).points[::direction]
        if not stored.is_complete and (crossings := crossings_of(scenario)) and crossings.wet[start, end]:
            return crossings.turns(start, end)
    return np.empty((0, 2))


def way_minutes(scenario: Scenario, km: Matrix, water_km: Matrix) -> Matrix:
    """The minutes of ways that are `km` long before the detour factor, `water_km` of them across water."""
    per_km = 60 * scenario.settings.detour_factor / scenario.settings.speed_kmh
    return (km - water_km) * per_km + water_km * max(60 / FERRY_KMH, per_km)


def _put(matrix: Matrix, scenario: Scenario, figure: NDArray[np.float64]) -> None:
    stored, known = water_rows(scenario), ~np.isnan(figure)
    start, end = stored.start[known], stored.end[known]
    matrix[end, start] = figure[known]
    matrix[start, end] = figure[known]


def _people_on_ways(scenario: Scenario, crossings: Crossings) -> NDArray[np.float64]:
    stamp = population_stamp(scenario)
    count = next((each for each in water_counts.values() if each[:2] == (crossings, stamp)), None)
    if count is None:
        people = crossings.finder.people(crossings.ways, partial(people_along, scenario))
        count = _Count(crossings, stamp, people)
    water_counts.keep(scenario, count)
    return count.people
