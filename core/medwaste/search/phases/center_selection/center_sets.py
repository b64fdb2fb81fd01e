"""Sets of open centers: a first one, and the sets one change away from another."""

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import Instance
from medwaste.search.solution import Centers

Choices = NDArray[np.bool_]
"""(sets, centers)."""

ATTEMPTS = 200
MANY_STREAMS, SPARE_SHARE = 1000, 0.3


def serves_all(instance: Instance, choices: Choices) -> NDArray[np.bool_]:
    served: NDArray[np.bool_] = (choices @ instance.treatments["accepted"]).all(axis=-1)
    return served


def completed(instance: Instance, rng: np.random.Generator, is_open: Centers) -> Centers | None:
    """Open random centers, each only when the others are full, until there is room for all waste.

    This is the paper's initial choice (section 4.2.1), with its preference for recycling. Returns None if no
    choice was found that takes every waste type.
    """
    centers, accepted = instance.centers, instance.treatments["accepted"]
    daily = np.bincount(instance.streams["waste_type"], instance.streams["kg"]) / instance.days
    for attempt in range(ATTEMPTS):
        # Centers that were handed in may stand on the only site for another waste type.
        chosen: Centers = (is_open if attempt < ATTEMPTS // 2 else centers["must_open"]).copy()
        order = np.argsort(rng.random(len(centers)) - centers["recycling"] * (attempt == 0))
        for wanted_share in (0.0, 1.0):
            for waste_type in rng.permutation(instance.waste_types):
                for center in order[accepted[order, waste_type]]:
                    room = centers["capacity"][chosen & accepted[:, waste_type]]
                    if len(room) and room.sum() >= wanted_share * daily[waste_type]:
                        break
                    chosen[center] |= centers["site"][center] not in centers["site"][chosen]
        if serves_all(instance, chosen):
            return chosen
    return None


def with_spare_centers(instance: Instance, rng: np.random.Generator, is_open: Centers) -> Centers:
    """Open a share of the other centers too, if the scenario is large.

    Those of `completed` have room for a mean day only, and a large search has no time to open more singly.
    """
    chosen, sites = is_open.copy(), instance.centers["site"]
    if len(instance.streams) > MANY_STREAMS:
        for center in rng.permutation(len(sites))[: round(SPARE_SHARE * len(sites))]:
            chosen[center] |= sites[center] not in sites[chosen]
    return chosen


def neighbours(instance: Instance, rng: np.random.Generator, is_open: Centers, most: int) -> Choices:
    """Close, open or swap one treating center. Past `most` sets, swaps between near centers are preferred."""
    centers = instance.centers
    optional = ~centers["disposal"] & ~centers["must_open"]
    leaving = [-1, *np.flatnonzero(optional & is_open)]
    joining = [-1, *np.flatnonzero(optional & ~is_open)]
    left, joined = (grid.ravel()[1:] for grid in np.meshgrid(leaving, joining, indexing="ij"))
    if len(left) > most:
        km = instance.legs["km"][centers["place"][left], centers["place"][joined]]
        km = np.where((left < 0) | (joined < 0), np.quantile(km, most / len(left) / 2), km)
        nearest = np.argsort(km * rng.uniform(0.3, 1, len(km)))[:most]
        left, joined = left[nearest], joined[nearest]
    indices = np.arange(len(centers))
    displaced = (joined[:, None] >= 0) & (centers["site"] == centers["site"][joined, None])
    choices: Choices = is_open & (indices != left[:, None]) & ~displaced | (indices == joined[:, None])
    return choices[serves_all(instance, choices)]
