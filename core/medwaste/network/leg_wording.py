"""Naming many legs in a few words."""

import numpy as np
from numpy.typing import NDArray

from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed, place_names


def places_behind(scenario: Scenario, legs: NDArray[np.bool_]) -> str:
    """The few places that account for the `legs` (places, places), those with the most first."""
    names, left, found = place_names(scenario), legs | legs.T, []
    counts = left.sum(axis=1)
    while counts.any():
        place = int(counts.argmax())
        found.append(names[place])
        counts -= left[place]
        counts[place], left[place], left[:, place] = 0, False, False
    return listed(found)
