"""Rank sets of centers by an estimate without routes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.center_estimates import AssignmentCosts, estimate, uncapacitated
from medwaste.search.kernels.instance import Instance
from medwaste.search.phases.center_selection.assignment_costs import assignment_costs
from medwaste.search.phases.center_selection.center_sets import Choices, neighbours
from medwaste.search.phases.center_selection.early_pickups import EarlyPickups
from medwaste.search.solution import Centers

SCREENED = 80_000  # streams times sets, in one expansion
SHORTLIST = (12, 36, 16)  # of one expansion's sets with a center fewer, as many, and one more
ITERATIONS_PER_EXPANSION = 2000
FEWEST_EXPANSIONS, MOST_EXPANSIONS = 16, 120
RANKING_SHARE = 0.5  # of a timed budget, at most

_Sizes = set[tuple[int, int]]  # each waste type, with its number of centers


class RankedSet(NamedTuple):
    """Open centers, and an estimate of the objective that a plan with them would have."""

    estimate: float
    is_open: Centers


def set_key(instance: Instance, is_open: Centers) -> bytes:
    """A key for a set of centers. Disposal centers follow from the others, and are left out."""
    return bytes((is_open & ~instance.centers["disposal"]).tobytes())


def rank_center_sets(chain: AnnealingChain, budget: SearchBudget, origin: Centers) -> list[RankedSet]:
    """Sets of centers for the chain's scalarization, the best first. `origin` is among them.

    A best-first search: each expansion estimates the neighbours of the best set not yet expanded. While that
    finds no better set, every other one prefers a new number of centers for some waste type. The way from one
    large center to three small ones leads through sets that are far worse than either.
    """
    iterations, budget = budget.iterations_in(budget.size, chain.per_second), budget.part(RANKING_SHARE)
    expansions = int(np.clip(iterations / ITERATIONS_PER_EXPANSION, FEWEST_EXPANSIONS, MOST_EXPANSIONS))
    instance, estimator = chain.instance, _Estimator(chain)
    accepted = instance.treatments["accepted"].astype(int)
    seen: dict[bytes, RankedSet] = {}
    waiting: dict[bytes, _Sizes] = {}
    centers, expanded_sizes, lowest = origin, _Sizes(), math.inf
    for expansion in range(expansions):
        choices = neighbours(instance, chain.rng, centers, SCREENED // len(instance.streams) + 20)
        shortlist = [centers, *estimator.shortlist(choices, centers)]
        new = {key: each for each in shortlist if (key := set_key(instance, each)) not in seen}
        choices = np.array(list(new.values()), bool).reshape(-1, len(origin))
        estimates, sizes = estimator.estimates(choices), (choices @ accepted).tolist()
        for key, value, counts in zip(new, estimates.tolist(), sizes, strict=True):
            seen[key], waiting[key] = RankedSet(value, new[key]), set(enumerate(counts))
        expanded_sizes |= waiting.pop(set_key(instance, centers))
        if not waiting or not budget.left:
            break
        before, lowest = lowest, estimates.min(initial=lowest)
        explores = lowest == before and expansion % 2
        novel = [key for key in waiting if waiting[key] - expanded_sizes] if explores else []
        centers = seen[min(novel or waiting, key=lambda key: seen[key].estimate)].is_open
    return sorted(seen.values(), key=lambda ranked: ranked.estimate)


class _Estimator:
    """Estimates the objective that sets of centers would give a chain."""

    def __init__(self, chain: AnnealingChain) -> None:
        instance, costs = chain.instance, assignment_costs(chain)
        self._costs, self._early_pickups = costs, EarlyPickups(chain)
        self._treats, self._overflow_penalty = ~instance.centers["disposal"], _overflow_penalty(costs)
        self._by_center = np.multiply(costs.objective.T, costs.kg, dtype=np.float32, order="C")
        self._kg = np.bincount(instance.streams["waste_type"], costs.kg)
        self._room = instance.treatments["accepted"] * np.minimum(costs.capacity[:, None], self._kg)

    def estimates(self, choices: Choices) -> NDArray[np.float64]:
        results = np.empty((len(choices), 2))
        estimate(self._costs, choices & self._treats, results)
        assigned, left_over = results.T
        return np.asarray(
            assigned + self._overflow_penalty * left_over + self._early_pickups.objective(choices)
        )

    def shortlist(self, choices: Choices, origin: Centers) -> Choices:
        """Screen sets by a lower bound, which is many times quicker than their estimate.

        The bound overrates sets that are tight, so each kind of change has places of its own.
        """
        bounds, treating = np.empty(len(choices)), choices & self._treats
        uncapacitated(self._by_center, treating, bounds)
        lacking = np.maximum(self._kg - treating @ self._room, 0).sum(axis=1)
        bounds += treating @ self._costs.fixed + self._early_pickups.objective(treating)
        order = np.lexsort((bounds, lacking))
        growth = np.sign(choices.sum(axis=1) - origin.sum())[order]
        best = [order[growth == kind][:most] for kind, most in enumerate(SHORTLIST, -1)]
        shortlist: Choices = choices[np.concatenate(best)]
        return shortlist


def _overflow_penalty(costs: AssignmentCosts) -> float:
    """So high that any set with room beats one without."""
    highest = (
        costs.objective.max(where=np.isfinite(costs.objective), initial=-np.inf)
        + costs.fixed.max() / costs.kg.min()
    )
    return float(2 * highest) or 1.0
