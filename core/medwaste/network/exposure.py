"""People who live within the exposure radius of straight legs and of single places."""

import hashlib
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from numpy.typing import NDArray

from medwaste.scenario.model import Scenario
from medwaste.stopping import POLL_SECONDS, raise_if_stopped

_LEGS_PER_TASK = 2048
_REMEMBERED = 3

# By population stamp: the positions last counted and their matrix, so that only moved places cost anything.
_counted: dict[str, tuple[dict[tuple[float, float], int], NDArray[np.float64]]] = {}


def population_stamp(scenario: Scenario) -> str:
    """A hash of all that a count of people depends on, apart from the leg itself."""
    discs = np.column_stack(scenario.population).round(6) + 0.0
    digest = hashlib.sha256(discs[np.lexsort(discs.T)].tobytes())
    digest.update(f"{scenario.settings.exposure_radius_km:.6f} {scenario.planar}".encode())
    return digest.hexdigest()


def straight_exposure(scenario: Scenario) -> NDArray[np.float64]:
    """(places, places); the diagonal holds the people around each place. There must be a population."""
    spots, spot_of = np.unique(scenario.positions, axis=0, return_inverse=True)
    index = {(x, y): spot for spot, (x, y) in enumerate(spots.tolist())}
    stamp = population_stamp(scenario)
    people = np.full((len(spots), len(spots)), np.nan)
    if remembered := _counted.pop(stamp, None):
        old_index, old_people = remembered
        kept = [position for position in index if position in old_index]
        new, old = [index[key] for key in kept], [old_index[key] for key in kept]
        people[np.ix_(new, new)] = old_people[np.ix_(old, old)]
    starts, ends = np.nonzero(np.triu(np.isnan(people)))
    people[starts, ends] = people[ends, starts] = people_along(scenario, spots[starts], spots[ends])
    _counted[stamp] = index, people
    for oldest in list(_counted)[:-_REMEMBERED]:
        _counted.pop(oldest, None)
    return people[np.ix_(spot_of, spot_of)]


def people_along(
    scenario: Scenario, starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> NDArray[np.float64]:
    """For legs from `starts` to `ends` (legs, 2). On the globe a leg is straight in lon and lat, as drawn."""
    people = np.zeros(len(starts))
    if len(starts) and len(scenario.population.people):
        from medwaste.network.kernels.straight import count_straight
        from medwaste.network.kernels.tree import build_tree

        tree = build_tree(scenario.population, scenario.settings.exposure_radius_km, scenario.planar)
        starts, ends = np.array(starts, float, order="C"), np.array(ends, float, order="C")
        on_all_cores(lambda part: count_straight(tree, starts[part], ends[part], people[part]), len(people))
    return people


def on_all_cores(work: Callable[[slice], None], legs: int) -> None:
    """Share out the legs. Small tasks balance the load and let a stop through."""
    parts = [slice(start, start + _LEGS_PER_TASK) for start in range(0, legs, _LEGS_PER_TASK)]
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for task in [pool.submit(work, part) for part in parts]:
            raise_if_stopped()
            while wait([task], POLL_SECONDS).not_done:
                raise_if_stopped()
            task.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
