"""Move trips to quieter days where that is all but free, so that a plan needs fewer trucks.

Where trucks have no price, the archive cannot tell such plans apart, and keeps whichever came first.
"""

from collections.abc import Sequence
from itertools import islice

from medwaste.plan.run import Objective
from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.operator_table import GREEDY_INSERTION, SHIFT_TRIP
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Solution
from medwaste.search.thinning import NEAR_DUPLICATE
from medwaste.search.weight_selection import TIE_BREAK, tangent_at

TRUCK_WORTH = (0.1, 1.0)  # in two passes: what a truck may cost, as a share of `NEAR_DUPLICATE`
TRIES = 50  # at most, for each trip in each pass
SMOOTHING = 0.5
END_SHARE = 0.1  # of the budget, for each end of a front


def level_days(
    chain: AnnealingChain, budget: SearchBudget, plans: Sequence[Solution], objective: Objective
) -> list[Solution]:
    """For each plan of a front: itself, or one with level days that is at worst its near duplicate."""
    levelled, slack = list(plans), 1 + NEAR_DUPLICATE
    ends = list(dict.fromkeys((0, len(plans) - 1)))
    # The ends go first, with budgets and weights of their own, so that `max_plans` does not change them.
    for done, at in enumerate([*ends, *range(1, len(plans) - 1)]):
        plan, share = plans[at], budget.share_left / (len(plans) - done)
        own = budget.part(END_SHARE if at in ends and len(plans) > 1 else share)
        # These weights and the cap hold the plan to its place on the front.
        tangent = tangent_at([plans[0], plans[-1]], 0) if at in ends else tangent_at(plans, at)
        rate = tangent.risk_weight
        if at == 0 and objective != "risk":
            rate *= TIE_BREAK
        elif at == len(plans) - 1:
            rate /= TIE_BREAK
        scalarization = Scalarization(1.0, rate, 0.5, plan.risk)
        for worth in TRUCK_WORTH:
            if own.left:
                found = _shift_trips(
                    chain, own.part(1 / len(TRUCK_WORTH)), scalarization, levelled[at], worth
                )
                if found.cost <= slack * plan.cost and found.risk <= slack * plan.risk:
                    levelled[at] = found
    return levelled


def _shift_trips(
    chain: AnnealingChain, budget: SearchBudget, scalarization: Scalarization, plan: Solution, worth: float
) -> Solution:
    chain.start(scalarization, plan)
    chain.forbid_excess(scalarization)
    chain.smooth_fleet(SMOOTHING)
    chain.adjust(truck_weight=worth * NEAR_DUPLICATE * (plan.cost or 1), centers_locked=True)
    odds = chain.roulette.operators["odds"]
    odds[:] = 0
    odds[:, [SHIFT_TRIP, GREEDY_INSERTION]] = 1
    for iterations in islice(chain.calls(budget, longest=plan.trips, steps=1), TRIES):
        chain.anneal(iterations, 0.0)
    return chain.finish()
