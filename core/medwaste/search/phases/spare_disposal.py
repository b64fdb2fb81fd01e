"""Close the disposal centers that the safest plans do not need.

They add no risk, and their cost is lost in the temperature of a chain that all but ignores cost.
"""

from collections.abc import Sequence
from functools import partial

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.scalarization import COST_ALONE
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.useful_range import last_useful

MOST_PLANS = 30


def close_spare_disposal(scheduler: Scheduler, until: float) -> None:
    """Go through the plans past the useful range, the safest first. That one is done whatever the budget."""
    archive, centers = scheduler.archive, scheduler.setup.instance.centers
    if archive.plans and (centers["disposal"] & ~centers["must_open"]).any() and not scheduler.stopped:
        tail = archive.plans[last_useful(archive.points) :][::-1]
        scheduler.run([partial(_choose_disposal, plans=tail[:MOST_PLANS])], until)


def _choose_disposal(chain: AnnealingChain, budget: SearchBudget, plans: Sequence[Solution]) -> None:
    for plan in plans:
        chain.start(COST_ALONE, plan)
        chain.choose_disposal()
        chain.anneal(0, 0.0)
        chain.finish()
        if not budget.left:
            return
