"""The part of a front among which planners choose, and a scale that gives it most room.

Past it lies a tail in which much money removes next to no risk.
"""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
"""(plans, 2): cost and risk, by rising cost, none dominating another."""

USEFUL_RISK = 1.15  # times the least risk: plans with at least this much are useful
TAIL_ROOM = 0.2  # beside the useful range's 1 on each axis
NEAR_ZERO = 1e-3  # of the largest value, so that a cost or risk of zero has a logarithm


def logarithms(points: Points) -> Points:
    """A scale on which equal steps are equal percentages."""
    floor = NEAR_ZERO * points.max(axis=0)
    logs: Points = np.log(np.maximum(points, np.where(floor > 0, floor, 1.0)))
    return logs


def last_useful(points: Points) -> int:
    """The index at which the tail begins. A front whose risk varies little has only its last half as tail."""
    risk = points[:, 1]
    limit = min(USEFUL_RISK * risk[-1], np.sqrt(risk[0] * risk[-1]))
    return min(int((risk > limit).sum()), len(points) - 1)


def planners_scale(points: Points) -> Points:
    """Logarithms, with the useful range on the unit square and the tail pressed into `TAIL_ROOM`."""
    steps, last = np.abs(np.diff(logarithms(points), axis=0)), last_useful(points)
    useful = steps[:last].sum(axis=0)
    steps /= np.where(useful > 0, useful, 1.0)
    steps[last:] *= TAIL_ROOM / np.maximum(steps[last:].sum(axis=0), TAIL_ROOM)
    positions: Points = np.vstack([np.zeros(2), steps.cumsum(axis=0)]) * (1, -1)
    return positions
