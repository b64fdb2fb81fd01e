"""Estimate sets of treating centers without routing: a capacitated facility location problem."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import entry_point
from medwaste.search.kernels.transport import Transport, ship


class AssignmentCosts(NamedTuple):
    """What it adds to a chain's objective, over the cycle, to send waste to a center and to open it."""

    objective: NDArray[np.float64]  # (streams, centers) per kg
    kg: NDArray[np.float64]  # (streams,)
    capacity: NDArray[np.float64]  # (centers,)
    fixed: NDArray[np.float64]  # (centers,)


@entry_point
def estimate(costs: AssignmentCosts, choices: NDArray[np.bool_], results: NDArray[np.float64]) -> None:
    """For each row of `choices` (sets, centers), write its objective and its kg left over to `results`."""
    streams, centers = costs.objective.shape
    sources, sinks = np.empty(streams, np.int32), np.empty(centers, np.int32)
    keys, room = np.empty(streams), np.empty(centers)
    for stream in range(streams):
        sources[stream] = stream
    for choice in range(len(choices)):
        count, fixed = 0, 0.0
        for center in range(centers):
            if choices[choice, center]:
                sinks[count], room[center] = center, costs.capacity[center]
                fixed += costs.fixed[center]
                count += 1
        assigned, left = ship(Transport(costs.objective, costs.kg, room, sources, sinks[:count], keys))
        results[choice, 0], results[choice, 1] = fixed + assigned, left


@entry_point
def uncapacitated(
    by_center: NDArray[np.float32], choices: NDArray[np.bool_], results: NDArray[np.float64]
) -> None:
    """For each row of `choices`, the objective if every stream went to its best center, however full.

    `by_center` is (centers, streams): the objective of sending all of a stream there.
    """
    centers, streams = by_center.shape
    least = np.empty(streams)
    for choice in range(len(choices)):
        for stream in range(streams):
            least[stream] = np.inf
        for center in range(centers):
            if choices[choice, center]:
                for stream in range(streams):
                    own = by_center[center, stream]
                    least[stream] = own if own < least[stream] else least[stream]
        results[choice] = 0.0
        for stream in range(streams):
            results[choice] += least[stream]
