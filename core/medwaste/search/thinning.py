"""Choose the plans of a front that are worth showing."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
"""(plans, 2): cost and risk, by rising cost, none dominating another."""

NEAR_DUPLICATE = 5e-4  # plans closer than this share in both cost and risk are the same to a planner
EVENNESS = 0.1


def scaled(points: Points) -> Points:
    """Onto the unit square, by the points' own range."""
    span = np.ptp(points, axis=0)
    unit: Points = (points - points.min(axis=0)) / np.where(span > 0, span, 1.0)
    return unit


def without_near_duplicates(points: Points) -> list[int]:
    """The indices that stay: both ends, and one of each group of plans that a planner cannot tell apart."""
    kept = [0]
    for index in range(1, len(points)):
        if not _are_near_duplicates(points[index], points[kept[-1]]):
            last = index == len(points) - 1
            if last or not _are_near_duplicates(points[index], points[-1]):
                kept.append(index)
    return kept


def _are_near_duplicates(one: NDArray[np.float64], other: NDArray[np.float64]) -> bool:
    return bool((np.abs(one - other) <= NEAR_DUPLICATE * np.maximum(one, other)).all())


def spread(points: Points, most: int) -> list[int]:
    """Choose at most `most` indices, both ends among them.

    The plan that goes first is the one with the least hypervolume contribution and the smallest gap to its
    neighbours. Hypervolume alone would crowd the knee; gaps alone would drop it.
    """
    if most == 1:
        return [0]
    kept, unit = np.arange(len(points)), scaled(points)
    while len(kept) > most:
        cost_steps, risk_steps = np.abs(np.diff(unit[kept], axis=0)).T
        lengths = np.hypot(cost_steps, risk_steps)
        missed = cost_steps[1:] * risk_steps[:-1] + EVENNESS * lengths[1:] * lengths[:-1]
        kept = np.delete(kept, 1 + np.argmin(missed))
    return [int(index) for index in kept]
