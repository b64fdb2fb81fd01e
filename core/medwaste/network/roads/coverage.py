"""Which legs are on roads, in words."""

import numpy as np
from numpy.typing import NDArray

from medwaste.network.leg_wording import places_behind
from medwaste.network.roads.condition_notes import condition_notes
from medwaste.network.roads.stored import stored_roads
from medwaste.network.water.stored import written_round_water
from medwaste.scenario.model import Scenario

_ESTIMATE = "straight distance × detour_factor"


def own_distances(scenario: Scenario) -> NDArray[np.bool_]:
    """(places, places): the pairs for which the user gave km or minutes, in either direction."""
    given = scenario.given_legs
    typed = ~stored_roads(scenario).routed & ~(np.isnan(given.km) & np.isnan(given.minutes))
    own = np.zeros((len(scenario.places),) * 2, bool)
    own[given.start[typed], given.end[typed]] = True
    return own | own.T


def unrouted(scenario: Scenario) -> NDArray[np.bool_]:
    """(places, places): the legs between different positions with neither a road nor the user's figures."""
    apart = (scenario.positions[:, None] != scenario.positions[None]).any(axis=2)
    return np.asarray(apart & (stored_roads(scenario).row_of < 0) & ~own_distances(scenario))


def road_notes(scenario: Scenario) -> list[str]:
    """Where the stored roads fall short."""
    return [*_estimate_notes(scenario), *condition_notes(scenario)]


def _estimate_notes(scenario: Scenario) -> list[str]:
    """Where an estimate stands in, in a scenario that has been routed."""
    roads = stored_roads(scenario)
    if not (roads.routed & ~written_round_water(scenario)).any():
        return []
    missing, notes = unrouted(scenario), []
    if (neither := missing & missing.T).any():
        notes.append(
            f"{neither.sum():,} legs have no current road and are estimated ({_ESTIMATE}). They begin or "
            f"end at {places_behind(scenario, neither)}. Route the scenario again if places moved or are new."
        )
    if (one_way := missing & ~missing.T).any():
        notes.append(
            f"{one_way.sum():,} legs have a road in the opposite direction only, which stands in. They begin "
            f"or end at {places_behind(scenario, one_way)}."
        )
    if undrawn := int((roads.fresh & (roads.shapes == "")).sum()):
        notes.append(
            f"{undrawn:,} legs between distant places have road km and minutes but no stored road: they are "
            "drawn straight, and their people are estimated from the straight leg."
        )
    return notes
