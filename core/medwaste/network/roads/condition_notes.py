"""Where stored roads fall short of the truck, the areas to avoid or the population, in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from medwaste.network.leg_wording import places_behind
from medwaste.network.roads.avoided import avoided_areas, lies_in
from medwaste.network.roads.conditions import outdated, truck_of
from medwaste.network.roads.stored import stored_roads
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed, place_names

_MOST_NAMED = 6
_ROUTE_AGAIN = "Route the scenario on a map file"


def condition_notes(scenario: Scenario) -> Iterator[str]:
    areas, is_routed = avoided_areas(scenario), stored_roads(scenario).fresh.any()
    if not is_routed:
        if areas:
            yield f"The areas to avoid count for nothing yet, since no leg is on roads. {_ROUTE_AGAIN}."
        return
    truck = truck_of(scenario)
    rows = outdated(scenario, truck)
    if rows.truck.any():
        yield (
            f"The roads of {_legs(rows.truck)} were chosen for another truck than one of {truck.tonnes:g} t. "
            f"{_ROUTE_AGAIN} again."
        )
    yield from _unsought(rows.population)
    if rows.areas.any() and areas:
        yield f"The areas to avoid are not yet heeded on {_legs(rows.areas)} with a load. {_ROUTE_AGAIN}."
    elif rows.areas.any():
        yield f"The roads of {_legs(rows.areas)} still keep out of areas that are gone. {_ROUTE_AGAIN} again."
    yield from _unavoidable(scenario, rows.enter)


def population_notes(scenario: Scenario) -> Iterator[str]:
    """Those of the notes that a new population can cause."""
    return _unsought(outdated(scenario, truck_of(scenario)).population)


def _unsought(rows: NDArray[np.bool_]) -> Iterator[str]:
    if rows.any():
        yield (
            f"No safe road has been sought for {_legs(rows)} since the population or the exposure radius "
            f"changed. {_ROUTE_AGAIN} again to find them."
        )


def _unavoidable(scenario: Scenario, entering: NDArray[np.bool_]) -> Iterator[str]:
    """The places inside the areas, and then the other legs that enter one."""
    names, inside = place_names(scenario), np.zeros(len(scenario.places), bool)
    within: dict[str, list[str]] = {}
    for area in avoided_areas(scenario):
        for place in np.flatnonzero(lies_in(area, scenario.positions)[: len(names) - len(scenario.depots)]):
            within.setdefault(area.name, []).append(names[place])
            inside[place] = True
    for name, places in list(within.items())[:_MOST_NAMED]:
        yield f"Inside {name}, which loaded trucks enter and leave by the shortest way: {listed(places)}."
    if rest := [place for places in list(within.values())[_MOST_NAMED:] for place in places]:
        yield f"Inside other areas to avoid: {listed(rest)}."
    start, end = scenario.given_legs.start[entering], scenario.given_legs.end[entering]
    if (through := ~inside[start] & ~inside[end]).any():
        if through.sum() > _MOST_NAMED:
            legs = np.zeros((len(names),) * 2, bool)
            legs[start[through], end[through]] = True
            which = f"they begin or end at {places_behind(scenario, legs)}"
        else:
            which = listed(
                [f"{names[a]} → {names[b]}" for a, b in zip(start[through], end[through], strict=True)]
            )
        yield f"No road keeps out of the areas to avoid on {_legs(through)} with a load: {which}."


def _legs(rows: NDArray[np.bool_]) -> str:
    return counted(int(rows.sum()), "leg")
