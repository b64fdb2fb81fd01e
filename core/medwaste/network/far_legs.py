"""Legs between far facilities of a large scenario. They are most legs, and next to no plan drives one.

Their people are counted only when a plan does. The search works with an estimate.
"""

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import on_row_blocks
from medwaste.network.globe import distance_km
from medwaste.scenario.model import Scenario

NEAR_LEGS = 2_000_000  # all legs up to 1,400 facilities; at 5,000, those to each one's nearest 400


def far_legs(scenario: Scenario) -> NDArray[np.bool_] | None:
    """Which legs are far, as a symmetric matrix (places, places); None if the scenario is small."""
    positions, facilities = scenario.positions, len(scenario.facilities)
    if facilities**2 <= NEAR_LEGS or not scenario.centers:
        return None
    nearest, sites = NEAR_LEGS // facilities, positions[:facilities]
    far = np.zeros((len(positions), len(positions)), bool)

    def mark(rows: slice) -> None:
        km = distance_km(sites[rows, None], sites[None], scenario.planar)
        far[rows, :facilities] = km > np.partition(km, nearest, axis=1)[:, nearest, None]

    on_row_blocks(mark, facilities)
    # A facility at the position of a center or a depot shares its legs.
    others = set(map(tuple, positions[facilities:].tolist()))
    far[:facilities][[tuple(site) in others for site in sites.tolist()]] = False
    return far & far.T


def estimate_far_legs(scenario: Scenario, far: NDArray[np.bool_], people: NDArray[np.float64]) -> None:
    """Give each the mean of the people by way of the center nearest either end: as a rule, too many."""
    centers = np.array([scenario.places["center", key] for key in scenario.centers])
    positions = scenario.positions
    hubs = centers[distance_km(positions[:, None], positions[None, centers], scenario.planar).argmin(axis=1)]
    onward = people[hubs, np.arange(len(hubs))]

    def estimate(rows: slice) -> None:
        by_end, by_start = people[rows][:, hubs] + onward, people[hubs[rows]] + onward[rows, None]
        np.copyto(people[rows], (by_end + by_start) / 2, where=far[rows])

    on_row_blocks(estimate, len(hubs))
