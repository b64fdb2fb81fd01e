"""A greedy solution of a transportation problem."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import sort_by
from medwaste.search.kernels.instance import NONE


class Transport(NamedTuple):
    """A transportation problem, with its scratch space."""

    unit_cost: NDArray[np.float64]  # (sources, sinks) per kg; infinite where a sink refuses a source
    supply: NDArray[np.float64]  # by source
    room: NDArray[np.float64]  # by sink; used up
    sources: NDArray[np.int32]  # reordered
    sinks: NDArray[np.int32]
    keys: NDArray[np.float64]  # scratch, as long as `sources`


@kernel
def ship(task: Transport) -> tuple[float, float]:
    """Ship the supply, and return the cost and the kg that find no room.

    Sources choose in order of what their second choice would lose them (Vogel's rule), which is exact for two
    sinks and an upper bound for more.
    """
    for index, source in enumerate(task.sources):
        best = second = math.inf
        for sink in task.sinks:
            unit_cost = task.unit_cost[source, sink]
            best, second = min(best, unit_cost), min(second, max(best, unit_cost))
        task.keys[index] = best - second if best < math.inf else 0.0
    sort_by(task.sources, task.keys, len(task.sources))

    cost = unshipped = 0.0
    for source in task.sources:
        left = task.supply[source]
        while left > 0:
            chosen, best = NONE, math.inf
            for sink in task.sinks:
                if task.room[sink] > 0 and task.unit_cost[source, sink] < best:
                    chosen, best = sink, task.unit_cost[source, sink]
            if chosen == NONE:
                unshipped += left
                break
            kg = min(left, task.room[chosen])
            task.room[chosen] -= kg
            left -= kg
            cost += kg * best
    return cost, unshipped
