"""Start from an earlier front."""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from medwaste.plan.run import Objective
from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import safest_scalarization, spread_weights

SCALARIZATIONS = 24
REPAIR_START_LEVEL = 0.1
REPAIR_SHARE = 0.06  # of the budget
BATCHES = 4


def load_earlier_plans(
    scheduler: Scheduler, objective: Objective, earlier: Sequence[Solution]
) -> list[Solution]:
    """Archive the plans. Returns them all evaluated, also those that still exceed a limit.

    A plan that the edit has broken is repaired under the scalarization for which it is most nearly the best.
    """

    def in_batches(jobs: list[tuple[Scalarization, Solution]], until: float) -> list[Solution]:
        batches = [list(range(first, len(jobs), BATCHES)) for first in range(min(BATCHES, len(jobs)))]
        results = scheduler.run(
            [partial(_repair, jobs=[jobs[index] for index in batch]) for batch in batches], until
        )
        by_index = dict(zip(itertools.chain(*batches), itertools.chain(*results), strict=True))
        return [by_index[index] for index in range(len(jobs))]

    evaluated = in_batches([(COST_ALONE, plan) for plan in earlier], 0.0)
    scalarizations = {
        "both": spread_weights(evaluated, SCALARIZATIONS, 0.5),
        "cost": [COST_ALONE],
        "risk": [safest_scalarization(evaluated)],
    }[objective]
    objectives = np.array(
        [[scalarization.objective(plan) for scalarization in scalarizations] for plan in evaluated]
    )
    regret = (objectives - objectives.min(axis=0)) / (np.ptp(objectives, axis=0) + 1e-300)
    broken = {
        index: (scalarizations[regret[index].argmin()], plan)
        for index, plan in enumerate(earlier)
        if plan.has_unrouted_visits or evaluated[index].violation
    }
    until = scheduler.budget.done + REPAIR_SHARE
    repaired = dict(zip(broken, in_batches(list(broken.values()), until), strict=True)) if broken else {}
    return [repaired.get(index, plan) for index, plan in enumerate(evaluated)]


def _repair(chain: AnnealingChain, budget: SearchBudget, jobs: list[tuple[Scalarization, Solution]]) -> None:
    for done, (scalarization, plan) in enumerate(jobs):
        chain.start(scalarization, plan)
        chain.run(budget.part(budget.share_left / (len(jobs) - done)), REPAIR_START_LEVEL)
