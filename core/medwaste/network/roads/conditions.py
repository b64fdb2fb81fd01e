"""What legs were routed with on a map, and whether that still holds.

The column `routed_with` of `legs` has up to four words:

- the truck's gross weight in tonnes, after `t` if the user stated it and `f` if it follows from the fleet;
- for a leg that is driven loaded, a stamp of the areas to avoid, if there are any;
- for a leg that may have a safe road, a stamp of the population for which one was sought;
- `enters`, if the road could not keep out of the areas.
"""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.network.roads.avoided import areas_stamp, avoided_areas
from medwaste.network.roads.stored import cells, people_stamp, stored_roads
from medwaste.scenario.model import Scenario

ENTERS = " enters"
LIGHTEST_TRUCK_TONNES = 7.5

_HEAVIEST_TRUCK_TONNES = 40.0
_STAMP = re.compile(rf"([tf])(\d{{1,3}}(?:\.\d+)?)(?: (a\w+))?(?: (p\w+))?({ENTERS})?", re.ASCII)


class Truck(NamedTuple):
    """The gross weight for which roads are chosen, and whether the user stated it."""

    tonnes: float
    is_stated: bool


class Outdated(NamedTuple):
    """Which fresh rows of `legs` were routed under other conditions than today's; each array is (rows,).

    They were routed for another `truck`, not round today's `areas`, or with a safe road sought for another
    `population`. Rows that are `not_from_a_map` say nothing of a truck or a safe road. Those that `enter`
    an area could not avoid it.
    """

    truck: NDArray[np.bool_]
    areas: NDArray[np.bool_]
    population: NDArray[np.bool_]
    not_from_a_map: NDArray[np.bool_]
    enter: NDArray[np.bool_]


def truck_of(scenario: Scenario, tonnes: float | None = None) -> Truck:
    """The truck of `tonnes`, else that which was stated when legs were last routed, else the fleet's largest.

    A rigid truck weighs about twice its payload and 1.5 t.
    """
    if tonnes is not None:
        return Truck(max(round(tonnes, 2), 0.01), True)
    for stamp, _ in Counter(cells(scenario, "routed_with").tolist()).most_common():
        if (found := _STAMP.fullmatch(stamp)) and found[1] == "t":
            return Truck(float(found[2]), True)
    payload = max((vehicle.capacity_kg for vehicle in scenario.vehicles.values()), default=0) / 1000
    return Truck(round(min(max(2 * payload + 1.5, LIGHTEST_TRUCK_TONNES), _HEAVIEST_TRUCK_TONNES), 1), False)


def is_loaded(scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which legs can carry waste from a facility, or residue from a treatment center to disposal."""
    _, treatment, disposal = _kinds(scenario)
    return np.asarray(carries_waste(scenario, start, end) | (treatment[start] & disposal[end]))


def carries_waste(scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which legs can be driven with waste on board, and so bear risk."""
    facility, treatment, _ = _kinds(scenario)
    return np.asarray(facility[start] & (facility | treatment)[end])


def condition_stamps(
    scenario: Scenario, truck: Truck, start: NDArray[np.int64], end: NDArray[np.int64]
) -> NDArray[np.object_]:
    """The `routed_with` of legs that keep out of the areas."""
    words = [
        f"{'t' if truck.is_stated else 'f'}{truck.tonnes:g}",
        areas_stamp(avoided_areas(scenario)),
        people_stamp(scenario),
    ]
    stamps = np.array([" ".join(filter(None, words[:count])) for count in (1, 2, 3)], object)
    return np.asarray(
        stamps[is_loaded(scenario, start, end).astype(int) + carries_waste(scenario, start, end)]
    )


def outdated(scenario: Scenario, truck: Truck) -> Outdated:
    given, fresh = scenario.given_legs, stored_roads(scenario).fresh
    kind, stamps = pd.factorize(cells(scenario, "routed_with"))
    parsed = [found.groups("") if (found := _STAMP.fullmatch(stamp)) else ("",) * 5 for stamp in stamps]
    source, tonnes, areas, people, enters = np.array(parsed, object).reshape(-1, 5).T

    def where(of_stamps: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return np.asarray(fresh & of_stamps[kind])

    on_map, areas_now = source != "", areas_stamp(avoided_areas(scenario))
    other_truck = (tonnes != f"{truck.tonnes:g}") | ((source == "f") & truck.is_stated)
    other_people = on_map & (people != people_stamp(scenario)) & bool(len(scenario.population.people))
    return Outdated(
        truck=where(on_map & other_truck),
        areas=where(areas != areas_now) & is_loaded(scenario, given.start, given.end),
        population=where(other_people) & carries_waste(scenario, given.start, given.end),
        not_from_a_map=where(~on_map),
        enter=where((enters != "") & (areas == areas_now)),
    )


def _kinds(scenario: Scenario) -> NDArray[np.bool_]:
    """(3, places): which are facilities, which treatment centers, and which disposal centers."""
    kinds = [0] * len(scenario.facilities) + [1 + center.is_disposal for center in scenario.centers.values()]
    return np.asarray(np.array(kinds + [3] * len(scenario.depots)) == np.arange(3)[:, None])
