"""How places lie among each other and among the world's settlements. Positions are (places, 2) lon, lat."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.network.geonames import all_settlements
from medwaste.network.globe import distance_km, in_space
from medwaste.network.settlements import town_radius_km

_NEVER_FAR_KM = 25.0
_TIMES_THE_USUAL_GAP = 6.0
_TIMES_THE_REACH = 10.0
_MOST_STRAYS = 0.2  # of all places
_MOST_COMPANY = 20
_BESIDE_KM = 3.0


def km_to_nearest(points: NDArray[np.float64], others: NDArray[np.float64]) -> NDArray[np.float64]:
    """The km from each of `points` to the nearest of `others`."""
    return distance_km(points, others[KDTree(in_space(others)).query(in_space(points))[1]])


def far_from_others(positions: NDArray[np.float64], *, company: int = 1) -> NDArray[np.float64]:
    """The km from each place to the `company`-th nearest other position. Repeated positions count once."""
    distinct, where = np.unique(positions, axis=0, return_inverse=True)
    rank = min(company, _MOST_COMPANY, len(distinct) - 1)
    if rank < 1:
        return np.zeros(len(positions))
    nearest = KDTree(in_space(distinct)).query(in_space(distinct), [rank + 1])[1][:, 0]
    return distance_km(distinct, distinct[nearest])[where.ravel()]


def outliers(positions: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Places far from all the rest, by the measure of this list. In a long list, two may stray together."""
    if len(positions) < 3:
        return np.zeros(len(positions), bool)
    gaps = far_from_others(positions, company=2 if len(positions) >= 20 else 1)
    usual = np.quantile(gaps, 0.75 if len(positions) >= 8 else 0.5)
    return np.asarray(gaps > max(_NEVER_FAR_KM, _TIMES_THE_USUAL_GAP * usual)) | _far_group(positions)


def _far_group(positions: NDArray[np.float64]) -> NDArray[np.bool_]:
    """A few places many times farther out than all others. One slip in several rows puts them together."""
    points = in_space(positions)
    km = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    reach = np.sort(km).clip(_NEVER_FAR_KM)[-1 - int(_MOST_STRAYS * len(km)) :]
    last_near = reach[:-1][reach[1:] > _TIMES_THE_REACH * reach[:-1]]
    return np.asarray(km > last_near.min(initial=np.inf))


@cache
def _settlement_tree() -> KDTree:
    return KDTree(in_space(all_settlements().position), balanced_tree=False)


def km_to_settlements(positions: NDArray[np.float64]) -> NDArray[np.float64]:
    """The km from each place to the nearest settlement."""
    return np.asarray(_settlement_tree().query(in_space(positions))[0])


def town_sizes(positions: NDArray[np.float64]) -> NDArray[np.float64]:
    """The people of the largest settlement that each place is in or beside; 0 in open country."""
    km, near = _settlement_tree().query(in_space(positions), 30)
    people = all_settlements().people[near]
    return np.asarray(np.where(km < _BESIDE_KM + town_radius_km(people.clip(1)), people, 0).max(axis=1))


def main_town(positions: NDArray[np.float64]) -> str | None:
    """The largest settlement that any place is in or near, by which a user can tell that all is well."""
    world = all_settlements()
    km, near = _settlement_tree().query(in_space(positions), 8)
    near = near[km < _NEVER_FAR_KM]
    return str(world.name[near[world.people[near].argmax()]].decode()) if len(near) else None
