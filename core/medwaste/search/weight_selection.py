"""Choose the scalarizations that chains minimise."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, islice, pairwise

import numpy as np

from medwaste.search.archive import ParetoArchive
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.solution import Solution
from medwaste.search.useful_range import Points, last_useful, logarithms, planners_scale

TIE_BREAK = 1e-4  # the weight of cost beside risk at the safe end, so that no money is wasted there
# An elasticity is the percent of cost that one percent less risk is worth. These bound the useful range's,
# as multiples of that between the front's ends.
LEAST_ELASTICITY, MOST_ELASTICITY = 0.1, 3.5
CAPPED_SHARE = 0.45
TAIL_WEIGHT = 0.1  # of a gap past the useful range
OVERSHOOT = 4.0  # the most by which a gap's weight for risk is multiplied or divided


def safest_scalarization(plans: Sequence[Solution]) -> Scalarization:
    """Risk, with cost only as a tie-break."""
    plan = min(plans, key=lambda plan: plan.risk)
    return Scalarization(TIE_BREAK, (plan.cost or 1.0) / (plan.risk or 1.0), 0.0)


def ends(plans: Sequence[Solution]) -> list[Scalarization]:
    """The scalarizations of the two ends of the front."""
    return [COST_ALONE, safest_scalarization(plans)]


def _exchange_rate(plans: Sequence[Solution]) -> float:
    """The cost of a unit of risk over the whole front, or where it is one point, of that plan."""
    cost_range, risk_range = np.ptp([(plan.cost, plan.risk) for plan in plans], axis=0)
    return (
        float(cost_range / risk_range)
        if cost_range and risk_range
        else safest_scalarization(plans).risk_weight
    )


def spread_weights(plans: Sequence[Solution], chains: int, shift: float) -> list[Scalarization]:
    """Both ends, and between them weights across the useful range. `shift`, 0 to 1, offsets those."""
    points = np.array([(plan.cost, plan.risk) for plan in plans])
    logs, inner = logarithms(points), chains - 2
    cost_range, risk_range = np.ptp(logs, axis=0)
    overall = cost_range / risk_range if cost_range and risk_range else 1.0
    scalarizations = []
    for position in (np.arange(inner) + shift) / max(inner, 1):
        relative = LEAST_ELASTICITY * (MOST_ELASTICITY / LEAST_ELASTICITY) ** position
        cost, risk = np.exp(logs[np.argmin(logs @ (1, relative * overall))])
        scalarizations.append(Scalarization(1.0, float(relative * overall * cost / risk), 1 / (1 + relative)))
    return [COST_ALONE, *scalarizations, safest_scalarization(plans)]


def tangent_at(plans: Sequence[Solution], index: int) -> Scalarization:
    """The weighted sum that is tangent to the front at one of its plans."""
    return Scalarization(1.0, _exchange_rate(plans[max(index - 3, 0) : index + 4]), 0.5)


def along_hull_edges(archive: ParetoArchive, count: int) -> list[tuple[Scalarization, Solution]]:
    """The weighted sums parallel to the edges of the front's convex hull, each with its cheaper plan.

    First come the edges below which the front lacks most area, on the planner's scale.
    """
    if len(archive.plans) < 2:
        return []
    points, unit = archive.points, planners_scale(archive.points)

    def missing_area(edge: tuple[int, int]) -> float:
        cost, risk = unit[edge[0] : edge[1] + 1].T
        return float(np.diff(cost) @ risk[:-1] - (cost[-1] - cost[0]) * (risk[0] + risk[-1]) / 2)

    edges = sorted(pairwise(_hull(points)), key=missing_area, reverse=True)
    return [
        (_between(archive, first, last), archive.plans[first]) for first, last in islice(cycle(edges), count)
    ]


def _hull(points: Points) -> list[int]:
    """The supported plans: those that minimise some weighted sum."""
    corners: list[int] = []
    for index, point in enumerate(points):
        while len(corners) > 1:
            before, after = points[corners[-1]] - points[corners[-2]], point - points[corners[-1]]
            if before[0] * after[1] > before[1] * after[0]:
                break
            corners.pop()
        corners.append(index)
    return corners


def _between(archive: ParetoArchive, first: int, last: int) -> Scalarization:
    """The weighted sum that is equal for two plans of the front."""
    cheaper, safer = archive.plans[first], archive.plans[last]
    rate = (safer.cost - cheaper.cost) / (cheaper.risk - safer.risk)
    return Scalarization(1.0, rate, 1 / (1 + rate / _exchange_rate(archive.plans)))


def into_gap(archive: ParetoArchive, rng: np.random.Generator) -> tuple[Scalarization, Solution]:
    """A scalarization for a gap in the front, most often a wide one, and a plan beside it to start from.

    No weighted sum has its minimum in a non-supported region, so some put a cap on risk within the gap.
    """
    if len(archive.plans) < 2:
        scalarizations = spread_weights(archive.known, 3, rng.random())
        scalarization = scalarizations[rng.integers(len(scalarizations))]
        return scalarization, archive.best(scalarization)
    points = archive.points
    lengths = np.hypot(*np.diff(planners_scale(points), axis=0).T)
    # By how many percent, on both objectives, a plan in the gap could beat both of its neighbours.
    depths = np.abs(np.diff(logarithms(points), axis=0)).min(axis=1)
    depths[last_useful(points) :] *= TAIL_WEIGHT
    widths = lengths / (lengths.sum() or 1.0) + depths / (depths.sum() or 1.0) + 1e-9
    gap = int(rng.choice(len(widths), p=widths / widths.sum()))
    reach = int(rng.integers(1, 2 + len(points) // 10))
    scalarization = _between(archive, max(gap + 1 - reach, 0), min(gap + reach, len(points) - 1))
    is_cheaper = rng.random() < 0.5
    if rng.random() < CAPPED_SHARE:
        cap = rng.uniform(archive.plans[gap + 1].risk, archive.plans[gap].risk)
        scalarization = replace(scalarization, risk_cap=float(cap))
    else:
        # Each set of centers has its own front, which enters the gap at steeper or flatter weights.
        overshoot = OVERSHOOT ** (rng.random() ** 2 * (1 if is_cheaper else -1))
        scalarization = replace(scalarization, risk_weight=scalarization.risk_weight * overshoot)
    return scalarization, archive.plans[gap if is_cheaper else gap + 1]
