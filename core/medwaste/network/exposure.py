"""People who live within the exposure radius of straight legs and of single places."""

import hashlib
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.scenario_cache import ScenarioCache
from medwaste.scenario.model import Scenario
from medwaste.stopping import POLL_SECONDS, raise_if_stopped

_LEGS_PER_TASK = 2048


class _Count(NamedTuple):
    """The people along the legs between distinct positions. `index_of` gives each position's row."""

    stamp: str
    index_of: dict[tuple[float, float], int]
    people: NDArray[np.float64]


straight_counts = ScenarioCache[_Count]()


def population_stamp(scenario: Scenario) -> str:
    """A hash of all that a count of people depends on, apart from the leg itself."""
    discs = np.column_stack(scenario.population).round(6) + 0.0
    digest = hashlib.sha256(discs[np.lexsort(discs.T)].tobytes())
    digest.update(f"{scenario.settings.exposure_radius_km:.6f} {scenario.planar}".encode())
    return digest.hexdigest()


def straight_exposure(scenario: Scenario) -> NDArray[np.float64]:
    """The people along the straight leg between every two places, as a matrix (places, places).

    The diagonal holds the people around each place. The scenario must have a population. Legs that another
    scenario in memory has counted with the same population are not counted again.
    """
    spots, spot_of = np.unique(scenario.positions, axis=0, return_inverse=True)
    index_of = {(x, y): spot for spot, (x, y) in enumerate(spots.tolist())}
    stamp = population_stamp(scenario)
    usable = [count for count in straight_counts.values() if count.stamp == stamp]
    count = max(usable, key=lambda other: len(index_of.keys() & other.index_of.keys()), default=None)
    if count is None or count.index_of != index_of:
        people = np.full((len(spots), len(spots)), np.nan)
        if count is not None:
            kept = [position for position in index_of if position in count.index_of]
            new, old = [index_of[key] for key in kept], [count.index_of[key] for key in kept]
            people[np.ix_(new, new)] = count.people[np.ix_(old, old)]
        starts, ends = np.nonzero(np.triu(np.isnan(people)))
        people[starts, ends] = people[ends, starts] = people_along(scenario, spots[starts], spots[ends])
        count = _Count(stamp, index_of, people)
    straight_counts.keep(scenario, count)
    return count.people[np.ix_(spot_of, spot_of)]


def people_along(
    scenario: Scenario, starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The people along each leg from `starts` to `ends`, which are (legs, 2).

    On the globe a leg is straight in lon and lat, as it is drawn.
    """
    people = np.zeros(len(starts))
    if len(starts) and len(scenario.population.people):
        from medwaste.network.kernels.straight import count_straight
        from medwaste.network.kernels.tree import build_tree

        tree = build_tree(scenario.population, scenario.settings.exposure_radius_km, scenario.planar)
        starts, ends = np.array(starts, float, order="C"), np.array(ends, float, order="C")
        on_all_cores(lambda part: count_straight(tree, starts[part], ends[part], people[part]), len(people))
    return people


def on_all_cores(work: Callable[[slice], None], legs: int) -> None:
    """Run `work` on slices of the legs, in threads. Small slices balance the load and allow a quick stop."""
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
