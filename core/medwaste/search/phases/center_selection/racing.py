"""Choose a chain's centers by successive halving: race the best-ranked sets, with real routes.

A change of centers nearly always looks worse until routes adapt, and a short annealing is a noisy judge. So
all sets start from the same routes, and each round gives the better third of them three times as long.
"""

import math

import numpy as np

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.phases.center_selection.ranking import rank_center_sets
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Centers, Solution

WARM_UP = 0.05
TRIAL_ITERATIONS = 4  # for each stream, in the first round
FIRST_ROUND = 0.3  # its share of the budget
MOST_SETS = 200
THINNING = 3
VIOLATION = 2.0  # in base penalties
START_LEVEL, START_LEVEL_GROWTH = 0.3, 0.13


def race_center_sets(
    chain: AnnealingChain, budget: SearchBudget, scalarization: Scalarization, origin: Solution
) -> Solution:
    """Return the best plan that any set of centers reached."""
    iterations, streams = budget.iterations_in(budget.size, chain.per_second), len(chain.instance.streams)

    def trial(plan: Solution, centers: Centers | None, share: float) -> Solution:
        chain.start(scalarization, plan, centers)
        start_level = START_LEVEL + START_LEVEL_GROWTH * math.log(max(share * iterations / streams, 1))
        return chain.run(budget.part(share), min(start_level, 1.0), locked=True)

    unmoved = trial(origin, None, WARM_UP)
    if budget.timed and not budget.left:
        return unmoved
    count = int(np.clip(FIRST_ROUND * iterations / (TRIAL_ITERATIONS * streams + 30), 3, MOST_SETS))
    sets = [ranked.is_open for ranked in rank_center_sets(chain, budget, origin.is_open)[:count]]
    base = min([unmoved, *(trial(origin, centers, WARM_UP) for centers in sets[:1])], key=scalarization.rank)

    rounds = max(round(math.log(len(sets) + 1, THINNING)), 1)
    share = budget.share_left / rounds / (len(sets) + 1)
    entrants = [trial(base, centers, share) for centers in [unmoved.is_open, *sets] if budget.left] or [base]
    for rounds_left in range(rounds - 1, 0, -1):
        entrants = _leaders(scalarization, entrants, math.ceil(len(entrants) / THINNING))
        share = budget.share_left / rounds_left / len(entrants)
        entrants = [trial(plan, None, share) for plan in entrants]
    return min([base, *entrants], key=scalarization.rank)


def _leaders(scalarization: Scalarization, entrants: list[Solution], count: int) -> list[Solution]:
    best: dict[bytes, Solution] = {}
    # A short trial seldom fits tight centers, so its violation counts only as a penalty.
    for plan in sorted(entrants, key=lambda plan: scalarization.objective(plan) + VIOLATION * plan.violation):
        best.setdefault(plan.is_open.tobytes(), plan)
    return list(best.values())[:count]
