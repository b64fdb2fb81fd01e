"""Seek a first feasible plan where limits leave next to no slack.

Annealing on cost freezes a few kg short of such a plan, since the way there is through costly ones. Here the
temperature follows the violation that is left, so that cost hardly counts.
"""

from functools import partial

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import PROHIBITIVE_PENALTY, AnnealingChain
from medwaste.search.scalarization import COST_ALONE
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution

ROUND_SHARE = 0.05
TASKS = 4
HOTTEST, COLDEST = 0.5, 0.01  # times the penalty of the least violation so far
REMOVALS = (5.0, 14.0)


def seek_feasible(scheduler: Scheduler) -> None:
    """Spend rounds of the budget until the archive has a plan."""
    until = scheduler.budget.done
    while (
        not scheduler.archive.plans
        and scheduler.archive.nearest is not None
        and until < 1
        and not scheduler.stopped
    ):
        until = min(until + ROUND_SHARE, 1.0)
        scheduler.run(
            [partial(_reduce_violation, origin=scheduler.archive.nearest)] * scheduler.round_size(TASKS),
            until,
        )


def _reduce_violation(chain: AnnealingChain, budget: SearchBudget, origin: Solution) -> None:
    chain.start(COST_ALONE, origin)
    chain.set_odds(locked=False)
    chain.adjust(removals=chain.rng.uniform(*REMOVALS))
    limits, best, temperature = chain.state.limits, chain.archive.best, 0.0
    for iterations in chain.calls(budget, longest=chain.setup.parameters.segment):
        limits["penalty"] = PROHIBITIVE_PENALTY * limits["base_penalty"]
        chain.anneal(iterations, temperature)
        if best["violation"] == 0:
            break
        temperature = PROHIBITIVE_PENALTY * best["violation"] * HOTTEST * (COLDEST / HOTTEST) ** budget.done
    chain.finish()
