"""Streets as a directed graph between junctions, and its shortest paths, by SciPy."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from medwaste.network.kernels.paths import count_steps, list_arcs
from medwaste.network.roads.lines import Lines
from medwaste.network.roads.streets import Streets

_LEAST_WEIGHT = 1e-9  # a sparse matrix may take 0 for no arc


class Paths(NamedTuple):
    """Paths from the node `source`: path k is `arcs[first[k]:first[k + 1]]`, and empty if not `found`."""

    source: int
    found: NDArray[np.bool_]
    arcs: NDArray[np.int64]
    first: NDArray[np.int64]

    def total(self, figure: NDArray[np.float64]) -> NDArray[np.float64]:
        """The sum along each path of a figure (arcs,)."""
        sums = np.add.reduceat(np.append(figure[self.arcs], 0.0), self.first[:-1])
        return np.where(np.diff(self.first) > 0, sums, 0.0)

    def only(self, chosen: NDArray[np.int64]) -> "Paths":
        steps, first = _ranges(self.first[chosen], np.diff(self.first)[chosen])
        return Paths(self.source, self.found[chosen], self.arcs[steps], first)


class RoadGraph:
    """An arc for each open direction of each stretch of a way between two junctions.

    The `stops`, nodes of the streets, count as junctions. Of each arc it has the `km` and the `minutes`, its
    `reluctance` as in `RoadClass`, its `ferry_km`, and its `entries` into roads that are for access only.
    """

    def __init__(self, streets: Streets, stops: NDArray[np.int64]) -> None:
        self._points = streets.points
        # Every segment forwards, and then every segment backwards, so that each arc is a run of them.
        tail = np.concatenate([streets.tail, streets.head[::-1]])
        self._head = head = np.concatenate([streets.head, streets.tail[::-1]])
        is_junction = np.bincount(tail, minlength=len(streets.points)) != 2
        is_junction[stops] = True
        breaks = np.flatnonzero(
            (streets.way[1:] != streets.way[:-1]) | (streets.tail[1:] != streets.head[:-1])
        )
        is_junction[streets.tail[np.append(0, breaks + 1)]] = is_junction[
            streets.head[np.append(breaks, -1)]
        ] = True
        self._runs = runs = np.flatnonzero(is_junction[tail])
        sizes = np.diff(runs, append=len(tail))
        self._junctions = np.flatnonzero(is_junction)
        start, end = (
            np.searchsorted(self._junctions, nodes) for nodes in (tail[runs], head[runs + sizes - 1])
        )

        way = np.concatenate([streets.way, streets.way[::-1]])[runs]
        rules = streets.ways[way]
        kmh = np.where(runs < len(streets.tail), rules["forward_kmh"], rules["backward_kmh"])
        usable = np.flatnonzero((kmh > 0) & (start != end))
        self._run_of, self._first_arc, self._heads = _sparse_rows(usable, start, end, len(self._junctions))
        self._first_segment, self._segments = self._of_arcs(runs), self._of_arcs(sizes)

        segment_km = streets.km()
        self.km = self.along_arcs(segment_km)
        way_km = np.bincount(streets.way, segment_km)[way].clip(_LEAST_WEIGHT)
        timed = rules["crossing_minutes"] > 0
        minutes_per_km = np.where(timed, rules["crossing_minutes"] / way_km, 60 / kmh.clip(_LEAST_WEIGHT))
        delays = (streets.node_minutes[streets.tail] + streets.node_minutes[streets.head]) / 2
        self.minutes = self.km * self._of_arcs(minutes_per_km) + self.along_arcs(delays)
        self.reluctance = self._of_arcs(rules["reluctance"])
        self.ferry_km = self.km * self._of_arcs(rules["is_ferry"])
        is_public = np.zeros(len(self._junctions), bool)
        is_public[start[~rules["for_access"]]] = True
        gates = np.add.reduceat(streets.node_for_access[head], runs, dtype=float)
        self.entries = self._of_arcs(np.where(rules["for_access"], is_public[start], gates))

    def along_arcs(self, figure: NDArray[np.float64]) -> NDArray[np.float64]:
        """The sum for each arc of a figure that each segment of the streets has."""
        return self._of_arcs(np.add.reduceat(np.concatenate([figure, figure[::-1]]), self._runs))

    def weighted(self, weights: NDArray[np.float64]) -> csr_array:
        """The graph with these weights (arcs,), for `shortest_paths`."""
        size = len(self._first_arc) - 1
        return csr_array((weights + _LEAST_WEIGHT, self._heads, self._first_arc), shape=(size, size))

    def shortest_paths(
        self, weighted: csr_array, source: int, targets: NDArray[np.int64], limit: float = np.inf
    ) -> Paths:
        """From one of the stops to others. No path is sought that weighs more than `limit`."""
        root, ends = np.searchsorted(self._junctions, source), np.searchsorted(self._junctions, targets)
        weight, before = dijkstra(weighted, indices=root, return_predecessors=True, limit=limit)
        first = np.zeros(len(ends) + 1, np.int64)
        count_steps(before, ends, first[1:])
        first = first.cumsum()
        arcs = np.empty(first[-1], np.int64)
        list_arcs(before, self._first_arc, self._heads, ends, first, arcs)
        return Paths(source, np.isfinite(weight[ends]), arcs, first)

    def lines(self, paths: Paths) -> Lines:
        segments, first = _ranges(self._first_segment[paths.arcs], self._segments[paths.arcs])
        first = first[paths.first]
        nodes = np.insert(self._head[segments], first[:-1], paths.source)
        return Lines(self._points[nodes], first + np.arange(len(first)))

    def _of_arcs(self, of_runs: NDArray[Any]) -> NDArray[Any]:
        return np.append(of_runs, np.zeros(1, of_runs.dtype))[self._run_of]


def _sparse_rows(
    runs: NDArray[np.int64], start: NDArray[np.int64], end: NDArray[np.int64], nodes: int
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int32]]:
    """Arcs in the order of a sparse matrix: the run of each, each node's first arc, and the head of each.

    A matrix holds one arc between two nodes. So a parallel one leads to a new node, and from there an empty
    arc, whose run is -1, leads on.
    """
    runs = runs[np.lexsort((end[runs], start[runs]))]
    tails, heads = start[runs], end[runs]
    parallel = np.flatnonzero((tails[1:] == tails[:-1]) & (heads[1:] == heads[:-1])) + 1
    new = nodes + np.arange(len(parallel))
    tails, heads = np.append(tails, new), np.append(heads, heads[parallel])
    heads[parallel] = new
    order = np.lexsort((heads, tails))
    first_arc = np.searchsorted(tails[order], np.arange(nodes + len(new) + 1))
    return (
        np.append(runs, np.full(len(new), -1))[order],
        first_arc.astype(np.int32),
        heads[order].astype(np.int32),
    )


def _ranges(
    starts: NDArray[np.int64], sizes: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Ranges one after another, and where each begins among them."""
    first = np.append(0, sizes.cumsum())
    return np.arange(first[-1]) + np.repeat(starts - first[:-1], sizes), first
