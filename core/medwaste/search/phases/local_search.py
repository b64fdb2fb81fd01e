"""Pareto local search: try the neighbours of every plan of the front, and move to none of them.

A non-supported plan minimises no weighted sum, so annealing passes it by. Most are one move away from a known
plan.
"""

import math
from functools import partial

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.scalarization import Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import tangent_at

SLOPES = (0.15, 0.6, 1.7, 7.0)  # times the front's own rate of exchange at the plan
REMOVALS = 3.0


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
    chain.start(scalarization, origin)
    chain.forbid_excess(scalarization)
    chain.set_odds(locked=False)
    chain.adjust(removals=REMOVALS)
    for slope in SLOPES:
        chain.adjust(risk_weight=scalarization.risk_weight * slope * chain.rng.uniform(0.6, 1.6))
        for iterations in chain.calls(budget.part(1 / len(SLOPES)), steps=1):
            chain.anneal(iterations, -math.inf)
