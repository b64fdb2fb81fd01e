"""Build a first plan with each size of truck alone.

Stops are inserted one at a time, and the first pays for the whole trip. A search that is offered a van would
therefore seldom find that lorries are cheaper.
"""

from functools import partial

import numpy as np

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain, anneal_from
from medwaste.search.encoding.solutions import without_days
from medwaste.search.kernels.instance import Instance, Records
from medwaste.search.scalarization import COST_ALONE
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution

SIZES = (1.0, 0.5, 0.0)  # quantiles of the capacities for a waste type
START_LEVEL = 0.7
# A plan from nothing takes several times as long as the first plan did, and cannot be cut short.
SLOW_FIRST_PLAN_SECONDS, SLOW_FIRST_PLAN_SHARE = 0.3, 0.01


def fleets_of_one_size(instance: Instance) -> list[Records]:
    """The vehicle rows, with trucks of only the largest, a middle or the smallest size for each waste."""
    vehicles, fleets = instance.vehicles, {}
    for quantile in SIZES:
        fleet = vehicles.copy()
        for waste_type in range(instance.waste_types):
            own = vehicles["waste_type"] == waste_type
            size = np.quantile(np.unique(vehicles["capacity"][own]), quantile, method="higher")
            fleet["count"][own & (vehicles["capacity"] != size)] = 0
        fleets[fleet["count"].tobytes()] = fleet
    return list(fleets.values()) if len(fleets) > 1 else []


def try_vehicle_sizes(scheduler: Scheduler, origin: Solution, until: float) -> None:
    """Anneal each of `fleets_of_one_size` from nothing but the centers of `origin`."""
    budget = scheduler.budget
    if budget.timed and budget.spent > SLOW_FIRST_PLAN_SECONDS and budget.done > SLOW_FIRST_PLAN_SHARE:
        return
    if fleets := fleets_of_one_size(scheduler.setup.instance):
        bare = Solution(without_days(origin.links), origin.is_open)
        scheduler.run([partial(_anneal_with, fleet=fleet, origin=bare) for fleet in fleets], until)


def _anneal_with(chain: AnnealingChain, budget: SearchBudget, fleet: Records, origin: Solution) -> None:
    chain.instance = chain.instance._replace(vehicles=fleet)
    anneal_from(chain, budget, COST_ALONE, origin, START_LEVEL)
