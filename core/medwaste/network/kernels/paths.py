"""Reading paths off a tree of shortest paths."""

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import entry_point


@entry_point
def count_steps(before: NDArray[np.int32], targets: NDArray[np.int64], steps: NDArray[np.int64]) -> None:
    """Fill `steps` with the arcs on the path to each target. `before` is negative at the tree's root."""
    for path in range(len(targets)):
        node, steps[path] = targets[path], 0
        while before[node] >= 0:
            node = before[node]
            steps[path] += 1


@entry_point
def list_arcs(
    before: NDArray[np.int32],
    first_arc: NDArray[np.int32],
    heads: NDArray[np.int32],
    targets: NDArray[np.int64],
    first: NDArray[np.int64],
    arcs: NDArray[np.int64],
) -> None:
    """Fill `arcs[first[k]:first[k + 1]]` with the path to target k, in a graph of compressed sparse rows."""
    for path in range(len(targets)):
        node = targets[path]
        for step in range(first[path + 1] - 1, first[path] - 1, -1):
            arc = first_arc[before[node]]
            while heads[arc] != node:
                arc += 1
            arcs[step], node = arc, before[node]
