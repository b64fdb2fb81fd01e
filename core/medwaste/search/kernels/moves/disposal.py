"""Choose the disposal centers for the residue as it stands."""

import math

from medwaste.compiling import kernel
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.objective import finish_totals, list_centers, plan_cost
from medwaste.search.kernels.state import State
from medwaste.search.kernels.undo_log import set_open

GAIN = 1e-9  # relative; anything less is rounding


@kernel
def site_is_free(instance: Instance, state: State, center: int, leaving: int) -> bool:
    site = instance.centers[center].site
    for other in range(len(instance.centers)):
        if state.centers[other].open and other != leaving and instance.centers[other].site == site:
            return False
    return True


@kernel
def _exchange(instance: Instance, state: State, leaving: int, joining: int) -> tuple[float, float]:
    """Make the change, and return the kg of residue without room and the cost."""
    if leaving != NONE:
        set_open(state, leaving, False)
    if joining != NONE:
        set_open(state, joining, True)
    list_centers(instance, state)
    finish_totals(instance, state)
    unshipped = 0.0
    for day in state.days:
        unshipped += day.unshipped
    return unshipped, plan_cost(state)


@kernel
def fit_disposal(instance: Instance, state: State, swaps: bool) -> None:
    """Open, close and, if asked, swap disposal centers while that helps: room first, then cost."""
    centers = instance.centers
    unshipped, cost = _exchange(instance, state, NONE, NONE)
    while swaps or unshipped > 0:
        best_leaving = best_joining = NONE
        least_unshipped, lowest = unshipped, cost * (1 - GAIN)
        for leaving in range(NONE, len(centers) if swaps else 0):
            if leaving != NONE and not (state.centers[leaving].open and _may_change(instance, leaving)):
                continue
            for joining in range(NONE, len(centers)):
                if joining != NONE and not (
                    joining != leaving
                    and _may_change(instance, joining)
                    and site_is_free(instance, state, joining, leaving)
                ):
                    continue
                left, new_cost = _exchange(instance, state, leaving, joining)
                if left < least_unshipped * (1 - GAIN) or (left <= least_unshipped and new_cost < lowest):
                    best_leaving, best_joining, least_unshipped, lowest = leaving, joining, left, new_cost
                if joining != NONE:
                    set_open(state, joining, False)
            if leaving != NONE:
                set_open(state, leaving, True)
        unshipped, cost = _exchange(instance, state, best_leaving, best_joining)
        if best_leaving == best_joining or not math.isfinite(cost):
            return


@kernel
def _may_change(instance: Instance, center: int) -> bool:
    return instance.centers[center].disposal and not instance.centers[center].must_open
