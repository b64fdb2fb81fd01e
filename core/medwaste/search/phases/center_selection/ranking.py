"""Rank sets of centers by an estimate without routes."""

import heapq
import itertools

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
ASSUMPTIONS = ((0.95, 0.5), (0.7, 1.0), (0.8, 0.0))  # of detours' savings, and of the plan's uneven days
LEAST_UTILISATION = 0.72
LONGEST_LIST = 0.1  # of a timed budget, so that most of it is left for the race


def _set_key(chain: AnnealingChain, is_open: Centers) -> bytes:
    """A key for a set of centers. Disposal centers follow from the others, and are left out."""
    return bytes((is_open & ~chain.instance.centers["disposal"]).tobytes())


def rank_center_sets(
    chain: AnnealingChain, budget: SearchBudget, origin: Centers, expansions: int
) -> list[Centers]:
    """Sets of centers, the best first.

    It is not known how far routes can avoid the towns, or the week's intake be levelled. So estimates that
    assume more and less of each take turns.
    """
    daily = chain.state.intake.sum(axis=1)
    as_planned = min(daily.sum() / daily.max() / chain.setup.working_days, 1.0)
    uneven = 1 - max(as_planned, LEAST_UTILISATION)
    estimates = assignment_costs(chain, [(detours, 1 - share * uneven) for detours, share in ASSUMPTIONS])
    lists = [_ranked(chain, budget.part(LONGEST_LIST), costs, origin, expansions) for costs in estimates]
    in_turns = (centers for centers in itertools.chain(*itertools.zip_longest(*lists)) if centers is not None)
    return list({_set_key(chain, centers): centers for centers in in_turns}.values())


def _ranked(
    chain: AnnealingChain, budget: SearchBudget, costs: AssignmentCosts, origin: Centers, expansions: int
) -> list[Centers]:
    """A best-first search: each expansion estimates the neighbours of the best set not yet expanded."""
    instance, overflow_penalty = chain.instance, _overflow_penalty(costs)
    shortlist = _Shortlist(instance, costs)
    seen: dict[bytes, tuple[float, Centers]] = {}
    waiting, centers = list[tuple[float, bytes]](), origin
    for _ in range(expansions):
        choices = neighbours(instance, chain.rng, centers, SCREENED // len(instance.streams) + 20)
        choices = shortlist.among(choices, centers)
        results = np.empty((len(choices), 2))
        estimate(costs, np.ascontiguousarray(choices & ~instance.centers["disposal"]), results)
        objectives = results[:, 0] + overflow_penalty * results[:, 1]
        for index in np.argsort(objectives, kind="stable"):
            if (key := _set_key(chain, choices[index])) not in seen:
                seen[key] = (float(objectives[index]), choices[index])
                heapq.heappush(waiting, (seen[key][0], key))
        if not waiting or not budget.left:
            break
        centers = seen[heapq.heappop(waiting)[1]][1]
    return [centers for _, centers in sorted(seen.values(), key=lambda entry: entry[0])]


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
