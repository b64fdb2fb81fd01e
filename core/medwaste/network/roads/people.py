"""People within the exposure radius of the roads that are driven."""

import hashlib
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import on_all_cores
from medwaste.network.discs import sunflower
from medwaste.network.exposure import population_stamp, straight_exposure
from medwaste.network.roads.lines import decode
from medwaste.network.scenario_cache import ScenarioCache
from medwaste.scenario.model import Scenario

RoadCounter = Callable[[NDArray[np.float64], NDArray[np.float64], Sequence[str]], NDArray[np.float64]]

_SAMPLES = (128, 512, 2048)  # for discs that are small, middling and large beside the exposure radius

# Each scenario's last count, with a hash of its input. An edit then does not repeat a recount.
road_counts = ScenarioCache[tuple[str, NDArray[np.float64]]]()


def people_on_roads(
    scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64], shapes: Sequence[str]
) -> NDArray[np.float64]:
    """Count the people along roads.

    For legs between places, each with its polyline. NaN without a population or without a polyline.
    """
    if not len(scenario.population.people) or not len(start):
        return np.full(len(start), np.nan)
    starts, ends = scenario.positions[start], scenario.positions[end]
    digest = hashlib.sha256(" ".join([population_stamp(scenario), *shapes]).encode())
    digest.update(starts.tobytes() + ends.tobytes())
    people = dict(road_counts.values()).get(digest.hexdigest())
    if people is None:
        drawn = np.flatnonzero([bool(shape) for shape in shapes])
        people = np.full(len(start), np.nan)
        people[drawn] = _count(scenario, starts[drawn], ends[drawn], list(filter(None, shapes)))
    road_counts.keep(scenario, (digest.hexdigest(), people))
    return people.copy()


def people_off_record(
    scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64], people: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Fill the NaNs of `people`, the legs whose road is not stored.

    They get their straight leg's people, scaled as the others' roads compare with their straight legs.
    Unscaled, they would look safer than any real road, and the search would prefer them.
    """
    known = ~np.isnan(people)
    if known.all() or not len(scenario.population.people):
        return people
    straight = straight_exposure(scenario)[start, end]
    scale = people[known].sum() / straight[known].sum() if straight[known].any() else 1.0
    return np.where(known, people, straight * scale)


def road_counter(scenario: Scenario) -> RoadCounter:
    """A function that counts the people along polylines, each led from its start and on to its end."""
    from medwaste.network.kernels.tree import build_tree
    from medwaste.network.kernels.winding import count_winding, tiled_samples

    tree = build_tree(scenario.population, scenario.settings.exposure_radius_km, planar=False)
    samples = tiled_samples([sunflower(points) for points in _SAMPLES])

    def count(
        starts: NDArray[np.float64], ends: NDArray[np.float64], shapes: Sequence[str]
    ) -> NDArray[np.float64]:
        (points, first), people = decode(shapes).between(starts, ends), np.zeros(len(shapes))
        count_winding(tree, samples, np.ascontiguousarray(points), first, people)
        return people

    return count


def _count(
    scenario: Scenario, starts: NDArray[np.float64], ends: NDArray[np.float64], shapes: Sequence[str]
) -> NDArray[np.float64]:
    counter, people = road_counter(scenario), np.zeros(len(shapes))

    def count(part: slice) -> None:
        people[part] = counter(starts[part], ends[part], shapes[part])

    on_all_cores(count, len(shapes))
    return people
