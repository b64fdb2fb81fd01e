"""Pareto dominance between evaluated plans, and the one tolerance for comparing costs and risks."""

from collections.abc import Iterable

from medwaste.plan.priced import PricedPlan

SAME = 1e-8
"""Costs or risks closer than this share count as equal: they may read the same in front.csv's nine digits."""


def _clearly_below(one: float, other: float) -> bool:
    return one < other - SAME * abs(other)


def at_most(value: float, limit: float) -> bool:
    """Whether a cost or risk is below `limit`, or equal to it within `SAME`."""
    return not _clearly_below(limit, value)


def same(first: float, second: float) -> bool:
    """Whether two costs, or two risks, are equal within `SAME`."""
    return at_most(first, second) and at_most(second, first)


def weakly_dominates(one: PricedPlan, other: PricedPlan) -> bool:
    """Whether `one` is no dearer and no riskier than `other`."""
    return at_most(one.cost, other.cost) and at_most(one.risk, other.risk)


def ties(one: PricedPlan, other: PricedPlan) -> bool:
    """Whether the plans have the same cost and the same risk."""
    return weakly_dominates(one, other) and weakly_dominates(other, one)


def dominates(one: PricedPlan, other: PricedPlan) -> bool:
    """Whether `one` is better than `other` in cost or risk, and worse in neither."""
    return weakly_dominates(one, other) and not weakly_dominates(other, one)


def nondominated(priced_plans: Iterable[PricedPlan]) -> tuple[PricedPlan, ...]:
    """The feasible plans that no other dominates, by rising cost. Of plans that tie, one stays."""
    kept: list[PricedPlan] = []
    feasible = (priced for priced in priced_plans if priced.feasible)
    for priced in sorted(feasible, key=lambda priced: (priced.cost, priced.risk)):
        if kept and not _clearly_below(priced.risk, kept[-1].risk):
            continue
        while kept and not _clearly_below(kept[-1].cost, priced.cost):
            kept.pop()
        kept.append(priced)
    return tuple(kept)
