"""What routing gives, on a map or by a server."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.roads.router import RouterError


class SafeRoads(NamedTuple):
    """The safe road of each of some legs; each array is (legs,), and NaN or empty where a leg has none."""

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]
    shapes: NDArray[np.object_]


class Roads(NamedTuple):
    """Routed legs between places; each array is (legs,). A shape is empty where the road is not kept.

    The last three come only from a map. `people` is NaN where they have not been counted.
    """

    start: NDArray[np.int64]
    end: NDArray[np.int64]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    shapes: NDArray[np.object_]
    people: NDArray[np.float64] | None = None
    safe: SafeRoads | None = None
    routed_with: NDArray[np.object_] | None = None


NO_ROADS = Roads(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0, object))


class Outcome(NamedTuple):
    """The finished `roads`, each place's km from a road, and the `failure` that left the rest undone.

    `no_route` and `by_ferry` are (places, places).
    """

    roads: Roads
    snap_km: NDArray[np.float64]
    no_route: NDArray[np.bool_]
    failure: RouterError | None
    by_ferry: NDArray[np.bool_] | None = None


def check_on_the_map(snap_km: NDArray[np.float64], max_snap_km: float) -> None:
    """Refuse a map on which none of the places that were asked about lies."""
    if len(snap_km) and (snap_km > max_snap_km).all():
        nearest = f" (the nearest is {snap_km.min():,.1f} km from one)" if np.isfinite(snap_km.min()) else ""
        raise InputError(
            f"No place is within {max_snap_km:g} km of a road{nearest}. "
            "Either the map is of another area, or lat and lon are swapped."
        )
