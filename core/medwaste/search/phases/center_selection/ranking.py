"""Rank sets of centers by an estimate without routes."""

import heapq
from typing import NamedTuple

import numpy as np

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.center_estimates import AssignmentCosts, estimate, uncapacitated
from medwaste.search.kernels.instance import Instance
from medwaste.search.phases.center_selection.assignment_costs import assignment_costs
from medwaste.search.phases.center_selection.center_sets import Choices, neighbours
from medwaste.search.solution import Centers

SCREENED = 80_000  # streams times sets, in one expansion
SHORTLIST = (12, 36, 16)  # of one expansion's sets with a center fewer, as many, and one more
ITERATIONS_PER_EXPANSION = 2000
FEWEST_EXPANSIONS, MOST_EXPANSIONS = 12, 120
RANKING_SHARE = 0.5  # of a timed budget, at most


class RankedSet(NamedTuple):
    """Open centers, and an estimate of the objective that a plan with them would have."""

    estimate: float
    is_open: Centers


def set_key(instance: Instance, is_open: Centers) -> bytes:
    """A key for a set of centers. Disposal centers follow from the others, and are left out."""
    return bytes((is_open & ~instance.centers["disposal"]).tobytes())


def rank_center_sets(chain: AnnealingChain, budget: SearchBudget, origin: Centers) -> list[RankedSet]:
    """Sets of centers for the chain's scalarization, the best first. `origin` is among them.

    A best-first search: each expansion estimates the neighbours of the best set not yet expanded.
    """
    iterations, budget = budget.iterations_in(budget.size, chain.per_second), budget.part(RANKING_SHARE)
    expansions = int(np.clip(iterations / ITERATIONS_PER_EXPANSION, FEWEST_EXPANSIONS, MOST_EXPANSIONS))
    instance, costs = chain.instance, assignment_costs(chain)
    overflow_penalty = _overflow_penalty(costs)
    shortlist = _Shortlist(instance, costs)
    seen: dict[bytes, RankedSet] = {}
    waiting, centers = list[tuple[float, bytes]](), origin
    for _ in range(expansions):
        choices = neighbours(instance, chain.rng, centers, SCREENED // len(instance.streams) + 20)
        choices = np.vstack([centers, shortlist.among(choices, centers)])
        results = np.empty((len(choices), 2))
        estimate(costs, np.ascontiguousarray(choices & ~instance.centers["disposal"]), results)
        objectives = results[:, 0] + overflow_penalty * results[:, 1]
        for index in np.argsort(objectives, kind="stable"):
            if (key := set_key(instance, choices[index])) not in seen:
                seen[key] = RankedSet(float(objectives[index]), choices[index])
                if index:
                    heapq.heappush(waiting, (seen[key].estimate, key))
        if not waiting or not budget.left:
            break
        centers = seen[heapq.heappop(waiting)[1]].is_open
    return sorted(seen.values(), key=lambda ranked: ranked.estimate)


class _Shortlist:
    """Screens sets by a lower bound, which is many times quicker than their estimate."""

    def __init__(self, instance: Instance, costs: AssignmentCosts) -> None:
        self._costs, self._treats = costs, ~instance.centers["disposal"]
        self._by_center = np.multiply(costs.objective.T, costs.kg, dtype=np.float32, order="C")
        self._kg = np.bincount(instance.streams["waste_type"], costs.kg)
        self._room = instance.treatments["accepted"] * np.minimum(costs.capacity[:, None], self._kg)

    def among(self, choices: Choices, origin: Centers) -> Choices:
        """The bound overrates sets that are tight, so each kind of change has places of its own."""
        bounds, treating = np.empty(len(choices)), choices & self._treats
        uncapacitated(self._by_center, treating, bounds)
        lacking = np.maximum(self._kg - treating @ self._room, 0).sum(axis=1)
        order = np.lexsort((bounds + treating @ self._costs.fixed, lacking))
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
