"""People who live within the exposure radius of straight legs and of single places."""

import hashlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import on_all_cores, row_blocks
from medwaste.network.scenario_cache import ScenarioCache
from medwaste.scenario.model import Scenario


class _Count(NamedTuple):
    """The people along the legs between places. `index_of` gives a row for each distinct position."""

    stamp: str
    index_of: dict[tuple[float, float], int]
    people: NDArray[np.float64]
    skipped: NDArray[np.bool_] | None


straight_counts = ScenarioCache[_Count]()


def population_stamp(scenario: Scenario) -> str:
    """A hash of all that a count of people depends on, apart from the leg itself."""
    discs = np.column_stack(scenario.population).round(6) + 0.0
    digest = hashlib.sha256(discs[np.lexsort(discs.T)].tobytes())
    digest.update(f"{scenario.settings.exposure_radius_km:.6f} {scenario.planar}".encode())
    return digest.hexdigest()


def straight_exposure(
    scenario: Scenario, out: NDArray[np.float64] | None = None, skipped: NDArray[np.bool_] | None = None
) -> NDArray[np.float64]:
    """The people along the straight leg between every two places, as a matrix (places, places).

    The diagonal is 0. The scenario must have a population. Legs that another scenario in memory has counted
    with the same population are not counted again. The matrix, which is `out` if that is given, is kept for
    the purpose. Only its `skipped` legs, which are not counted, may be changed.
    """
    positions, stamp = scenario.positions, population_stamp(scenario)
    index_of: dict[tuple[float, float], int] = {}
    first_here = np.array([index_of.setdefault((x, y), at) for at, (x, y) in enumerate(positions.tolist())])
    usable = [count for count in straight_counts.values() if count.stamp == stamp]
    count = max(usable, key=lambda other: len(index_of.keys() & other.index_of.keys()), default=None)
    earlier = np.array([count.index_of.get((x, y), -1) if count else -1 for x, y in positions.tolist()])
    people = np.empty((len(positions), len(positions))) if out is None else out
    distinct = np.array(list(index_of.values()))
    order = np.argsort(np.lexsort(positions.T[::-1]))
    for rows in row_blocks(len(distinct)):
        wanted = distinct[rows, None] < distinct
        starts, ends = np.nonzero(
            wanted if skipped is None else wanted & ~skipped[distinct[rows]][:, distinct]
        )
        starts, ends = distinct[rows][starts], distinct[ends]
        found, new = np.empty(len(starts)), (earlier[starts] < 0) | (earlier[ends] < 0)
        if count is not None:
            if count.skipped is not None:
                new |= count.skipped[earlier[starts], earlier[ends]]
            found[~new] = count.people[earlier[starts[~new]], earlier[ends[~new]]]
        if new.any():
            # From west to east, so that not even the rounding depends on the order of the places.
            legs = np.stack([starts[new], ends[new]])
            legs = np.where(order[legs[0]] < order[legs[1]], legs, legs[::-1])
            found[new] = people_along(scenario, *positions.take(legs, axis=0))
        people[starts, ends] = people[ends, starts] = found
    _fill_shared_positions(scenario, people, first_here)
    straight_counts.keep(scenario, _Count(stamp, index_of, people, skipped))
    return people


def _fill_shared_positions(
    scenario: Scenario, people: NDArray[np.float64], first_here: NDArray[np.int64]
) -> None:
    """A place has the legs of the first at its position. The leg between the two has the people around it."""
    later = np.flatnonzero(first_here != np.arange(len(first_here)))
    shared = np.unique(first_here[later])
    if len(shared):
        people[shared, shared] = people_along(
            scenario, scenario.positions[shared], scenario.positions[shared]
        )
    for place in later.tolist():
        people[place] = people[:, place] = people[first_here[place], first_here]
    np.fill_diagonal(people, 0.0)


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


def leg_counter(scenario: Scenario) -> Callable[[int, int], float]:
    """A function that counts the people along one leg between places, exactly as `straight_exposure` does."""
    from medwaste.network.kernels.straight import count_straight
    from medwaste.network.kernels.tree import build_tree

    tree = build_tree(scenario.population, scenario.settings.exposure_radius_km, scenario.planar)
    positions = scenario.positions.tolist()

    def count(start: int, end: int) -> float:
        (west, east), people = sorted([positions[start], positions[end]]), np.zeros(1)
        count_straight(tree, np.array([west]), np.array([east]), people)
        return people.item()

    return count
