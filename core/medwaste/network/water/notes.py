"""What the planner is told of legs over water and of places on islands."""

import numpy as np
from numpy.typing import NDArray

from medwaste.network.leg_wording import places_behind
from medwaste.network.roads.coverage import own_distances
from medwaste.network.water.crossings import crossings_of, landmasses
from medwaste.network.water.estimates import FERRY_KMH, wet_legs
from medwaste.network.water.stored import goes_round_water, water_rows, written_round_water
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed, place_names

TURN_ON = "Set open_water to around in the settings, or add real roads."

_ROUNDING_MIN = 0.05


def water_notes(scenario: Scenario) -> list[str]:
    """A sentence or two on each of: legs over water, islands, and given legs whose people are too few."""
    notes = []
    if (wet := wet_legs(scenario)) is not None:
        legs, behind = counted(int(wet.sum()), "straight leg"), places_behind(scenario, wet)
        if goes_round_water(scenario):
            notes.append(
                f"{legs} would cross open water, so they go round by land where they can, along the coarse "
                f"coastline. They begin or end at {behind}."
            )
        else:
            notes.append(
                f"{legs} cross open water, where they are too short and pass nobody, so plans may favour "
                f"them. They begin or end at {behind}. {TURN_ON}"
            )
        if cut_off := islands(scenario, wet):
            notes.append(_island_note(scenario, cut_off))
    if (blind := _given_without_people(scenario)) is not None:
        notes.append(
            f"For {counted(int(blind.sum()), 'leg')} with your own distances, people are counted along a "
            "straight line that crosses open water, so their risk is too low. They begin or end at "
            f"{places_behind(scenario, blind)}. Give their people too."
        )
    return notes


def islands(scenario: Scenario, wet: NDArray[np.bool_]) -> tuple[int, ...]:
    """The places that no land joins to most facilities, and that a `wet` leg leads to from there."""
    if _rows_stay_on_land(scenario):
        return ()
    landmass = landmasses(scenario)
    on_mainland = landmass == np.bincount(landmass[: len(scenario.facilities)]).argmax()
    return tuple(np.flatnonzero(~on_mainland & wet[:, on_mainland].any(axis=1)).tolist())


def _rows_stay_on_land(scenario: Scenario) -> bool:
    """Whether the stored rows show that no way crosses water, which spares a launch the coastlines."""
    stored, settings = water_rows(scenario), scenario.settings
    is_ferry_slower = settings.speed_kmh / settings.detour_factor > FERRY_KMH + 1
    slower_min = stored.minutes - stored.km / settings.speed_kmh * 60
    return stored.is_complete and is_ferry_slower and bool((abs(slower_min) < _ROUNDING_MIN).all())


def _island_note(scenario: Scenario, places: tuple[int, ...]) -> str:
    names = place_names(scenario)
    outcome = (
        f"The crossing counts as a ferry at {FERRY_KMH} km/h, with no fare or timetable, and as risky as a "
        "mean road. Give such legs your own figures, or plan these places apart."
        if goes_round_water(scenario)
        else "Trucks drive there as if over land."
    )
    cut_off = listed([names[place] for place in places], most=8)
    return f"On an island, or across the sea from most facilities: {cut_off}. {outcome}"


def _given_without_people(scenario: Scenario) -> NDArray[np.bool_] | None:
    given = scenario.given_legs
    if scenario.planar or not len(scenario.population.people) or not np.isnan(given.people).any():
        return None
    blind, peopled = own_distances(scenario), (given.start >= 0) & ~np.isnan(given.people)
    peopled &= ~written_round_water(scenario)
    blind[given.start[peopled], given.end[peopled]] = blind[given.end[peopled], given.start[peopled]] = False
    if not blind.any() or not (crossings := crossings_of(scenario)):
        return None
    blind &= crossings.wet
    return blind if blind.any() else None
