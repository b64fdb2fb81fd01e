"""Pareto local search: try the neighbours of every plan of the front, and move to none of them.

A non-supported plan minimises no weighted sum, so annealing passes it by. Most are one move away from a known
plan.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.scalarization import Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import tangent_at

SLOPES = (0.03, 0.15, 0.6, 1.7, 7.0, 30.0)  # times the front's own rate of exchange at the plan
REMOVALS = 3.0
MOST_JOINING, JOINING_SHARE = 2, 0.3


def pareto_local_search(scheduler: Scheduler, until: float) -> None:
    plans = scheduler.archive.known
    if not scheduler.stopped:
        scheduler.run(
            [
                partial(_try_neighbours, scalarization=tangent_at(plans, at), origin=plan)
                for at, plan in enumerate(plans)
            ],
            until,
        )


def _try_neighbours(
    chain: AnnealingChain, budget: SearchBudget, scalarization: Scalarization, origin: Solution
) -> None:
    """Try them as the plan stands, and then with one more center open, which single trips may go to."""
    centers = chain.instance.centers
    closed = np.flatnonzero(~centers["disposal"] & ~np.isin(centers["site"], centers["site"][origin.is_open]))

    def try_from(plan: Solution, share: float) -> None:
        # Starting takes as long as the moves do. None is accepted, so one start serves all slopes.
        chain.start(scalarization, plan)
        chain.forbid_excess(scalarization)
        chain.set_odds(locked=False)
        for slope in SLOPES:
            risk_weight = scalarization.risk_weight * slope * chain.rng.uniform(0.6, 1.6)
            chain.adjust(removals=REMOVALS, risk_weight=risk_weight)
            for iterations in chain.calls(budget.part(share / len(SLOPES)), steps=1):
                chain.anneal(iterations, -math.inf)

    joining = chain.rng.permutation(closed)[:MOST_JOINING]
    try_from(origin, 1 - JOINING_SHARE * bool(len(joining)))
    for center in joining:
        is_open = origin.is_open | (np.arange(len(centers)) == center)
        try_from(replace(origin, is_open=is_open), JOINING_SHARE / len(joining))
