"""Joining places to the nearest point of the connected road network."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from medwaste.network.defaults import BESIDE_A_ROAD_KM
from medwaste.network.globe import distance_km, in_space, km_per_unit, wrapped
from medwaste.network.roads.streets import Streets

_NETWORK_KM = 50.0  # so much connected road is a network of its own, as on an island, and no mapping error
_SAMPLE_KM = 0.2
_AT_A_NODE_KM = 0.001


class Snapped(NamedTuple):
    """Streets with a `node` for each spot, which lies `km` from it. Both are (spots,)."""

    streets: Streets
    node: NDArray[np.int64]
    km: NDArray[np.float64]


def snap(streets: Streets, spots: NDArray[np.float64], max_snap_km: float) -> Snapped:
    """Join each of the positions `spots` to the streets, of which there must be some.

    It goes to a road that trucks can both reach and leave, and to a motorway, tunnel or ferry only if no
    other is beside it. With no such road within `max_snap_km`, it goes to the nearest of any kind.
    """
    lengths = streets.km()
    connected = _connected(streets, lengths)
    choices = (
        (connected & ~streets.ways["sealed"][streets.way], min(BESIDE_A_ROAD_KM, max_snap_km)),
        (connected & ~streets.ways["is_ferry"][streets.way], max_snap_km),
        (np.ones_like(connected), np.inf),
    )
    segment, share, km = np.full(len(spots), -1), np.zeros(len(spots)), np.zeros(len(spots))
    for usable, within_km in choices:
        left = np.flatnonzero(segment < 0)
        if len(left) and usable.any():
            found, share[left] = _nearest(streets, lengths, np.flatnonzero(usable), spots[left])
            km[left] = distance_km(spots[left], _along(streets, found, share[left]))
            segment[left] = np.where(km[left] <= within_km, found, -1)
    return Snapped(*_split(streets, lengths, segment, share), km)


def _connected(streets: Streets, lengths: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The segments of the largest strongly connected component, and of other large ones."""
    forward, backward = (streets.ways[speed][streets.way] > 0 for speed in ("forward_kmh", "backward_kmh"))
    tails = np.concatenate([streets.tail[forward], streets.head[backward]])
    heads = np.concatenate([streets.head[forward], streets.tail[backward]])
    arcs = coo_array((np.ones(len(tails), bool), (tails, heads)), shape=(len(streets.points),) * 2)
    count, component = connected_components(arcs, connection="strong")
    within = component[streets.tail] == component[streets.head]
    km = np.bincount(component[streets.tail], lengths * within, count)
    return np.asarray(within & (km >= min(km.max(), _NETWORK_KM))[component[streets.tail]])


def _along(streets: Streets, segment: NDArray[np.int64], share: NDArray[np.float64]) -> NDArray[np.float64]:
    start = streets.points[streets.tail[segment]]
    return wrapped(start + share[:, None] * wrapped(streets.points[streets.head[segment]] - start))


def _nearest(
    streets: Streets, lengths: NDArray[np.float64], segments: NDArray[np.int64], spots: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """For each spot, the nearest of these segments, and the share of it that precedes its nearest point."""
    counts = (lengths[segments] // _SAMPLE_KM).astype(np.int64) + 1
    sampled = np.repeat(segments, counts)
    step = np.arange(len(sampled)) - np.repeat(counts.cumsum() - counts, counts)
    samples = in_space(_along(streets, sampled, (step + 0.5) / np.repeat(counts, counts)))
    tree = KDTree(samples, balanced_tree=False, compact_nodes=False)
    nearest_km, _ = tree.query(in_space(spots))
    found, shares = np.zeros(len(spots), np.int64), np.zeros(len(spots))
    for at, spot in enumerate(spots):
        near = np.unique(sampled[tree.query_ball_point(in_space(spot), nearest_km[at] + _SAMPLE_KM)])
        km_per_x, km_per_y = km_per_unit(spot[1:])
        scale, start = (km_per_x[0], km_per_y), streets.points[streets.tail[near]]
        to_spot, to_end = (
            wrapped(spot - start) * scale,
            wrapped(streets.points[streets.head[near]] - start) * scale,
        )
        share = ((to_spot * to_end).sum(axis=1) / np.maximum((to_end**2).sum(axis=1), 1e-30)).clip(0, 1)
        best = ((to_spot - share[:, None] * to_end) ** 2).sum(axis=1).argmin()
        found[at], shares[at] = near[best], share[best]
    return found, shares


def _split(
    streets: Streets, lengths: NDArray[np.float64], segment: NDArray[np.int64], share: NDArray[np.float64]
) -> tuple[Streets, NDArray[np.int64]]:
    """Make a node at a `share` of each `segment`, unless one is there."""
    node = np.where(share < 0.5, streets.tail[segment], streets.head[segment])
    inside = np.minimum(share, 1 - share) * lengths[segment] > _AT_A_NODE_KM
    cuts, cut_of = np.unique(np.column_stack([segment, share])[inside], axis=0, return_inverse=True)
    cut, new = cuts[:, 0].astype(np.int64), len(streets.points) + np.arange(len(cuts))
    node[inside] = new[cut_of]
    divided = Streets(
        np.vstack([streets.points, _along(streets, cut, cuts[:, 1])]),
        np.pad(streets.node_minutes, (0, len(new))),
        np.pad(streets.node_for_access, (0, len(new))),
        np.insert(streets.tail, cut + 1, new),
        np.insert(streets.head, cut, new),
        np.insert(streets.way, cut, streets.way[cut]),
        streets.ways,
    )
    return divided, node
