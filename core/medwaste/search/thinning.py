"""Choose the plans of a front that are worth showing."""

import numpy as np
from numpy.typing import NDArray

from medwaste.search.useful_range import Points, planners_scale

NEAR_DUPLICATE = 5e-4  # plans closer than this share in both cost and risk are the same to a planner
SAME_RISK = 4e-4  # the safest plan may have this share more than the least risk, if that is cheaper
EVENNESS = 0.1  # the weight of a plan's gaps to its neighbours, beside its hypervolume


def without_near_duplicates(points: Points) -> list[int]:
    """The indices that stay: both ends, and one of each group of plans that a planner cannot tell apart.

    The safe end is the cheapest plan whose risk is within `SAME_RISK` of the least.
    """
    kept, safest = [0], int(np.argmax(points[:, 1] <= (1 + SAME_RISK) * points[-1, 1]))
    for index in range(1, safest + 1):
        rivals = [kept[-1]] if index == safest else [kept[-1], safest]
        if not any(_are_near_duplicates(points[index], points[rival]) for rival in rivals):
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
    kept, unit = np.arange(len(points)), planners_scale(points)
    while len(kept) > most:
        cost_steps, risk_steps = np.abs(np.diff(unit[kept], axis=0)).T
        lengths = np.hypot(cost_steps, risk_steps)
        missed = cost_steps[1:] * risk_steps[:-1] + EVENNESS * lengths[1:] * lengths[:-1]
        kept = np.delete(kept, 1 + np.argmin(missed))
    return [int(index) for index in kept]
