"""Choose the scalarizations that chains minimise."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, islice, pairwise

import numpy as np

from medwaste.search.archive import ParetoArchive
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.solution import Solution
from medwaste.search.thinning import Points, scaled

TIE_BREAK = 1e-4  # the weight of cost beside risk at the safe end, so that no money is wasted there
STEEPEST = 40.0  # the inner chains trade risk for cost at rates from 1 / STEEPEST to STEEPEST
CAPPED_SHARE = 0.5
LENGTH_WEIGHT, RELATIVE_WEIGHT = 0.1, 0.03  # in the width of a gap, beside the root of its area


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
    """Both ends, and between them rates of exchange even on a log scale. `shift`, 0 to 1, offsets those."""
    inner = chains - 2
    slopes = STEEPEST ** (2 * (np.arange(inner) + shift) / max(inner, 1) - 1)
    rate = _exchange_rate(plans)
    return [
        COST_ALONE,
        *(Scalarization(1.0, float(slope * rate), float(1 / (1 + slope))) for slope in slopes),
        safest_scalarization(plans),
    ]


def tangent_at(plans: Sequence[Solution], index: int) -> Scalarization:
    """The weighted sum that is tangent to the front at one of its plans."""
    return Scalarization(1.0, _exchange_rate(plans[max(index - 3, 0) : index + 4]), 0.5)


def along_hull_edges(archive: ParetoArchive, count: int) -> list[tuple[Scalarization, Solution]]:
    """The weighted sums parallel to the edges of the front's convex hull, each with its cheaper plan.

    First come the edges where plans on the straight line would add most hypervolume.
    """
    points = archive.points

    def missing_area(edge: tuple[int, int]) -> float:
        cost, risk = points[edge[0] : edge[1] + 1].T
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
    steps = np.abs(np.diff(scaled(points), axis=0))
    # Width on the front's scale, and relative width, which matters where risk is low.
    relative = np.abs(np.diff(np.log(points + 1e-3 * points.max(axis=0)), axis=0)).sum(axis=1)
    widths = (
        np.sqrt(steps.prod(axis=1))
        + LENGTH_WEIGHT * np.hypot(*steps.T)
        + RELATIVE_WEIGHT * relative / relative.sum()
    )
    gap = int(rng.choice(len(widths), p=widths / widths.sum()))
    reach = int(rng.integers(1, 2 + len(points) // 10))
    scalarization = _between(archive, max(gap + 1 - reach, 0), min(gap + reach, len(points) - 1))
    if rng.random() < CAPPED_SHARE:
        scalarization = replace(
            scalarization, risk_cap=float(rng.uniform(archive.plans[gap + 1].risk, archive.plans[gap].risk))
        )
    return scalarization, archive.plans[gap + int(rng.integers(2))]
