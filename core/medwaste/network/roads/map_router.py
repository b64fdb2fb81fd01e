"""A truck's roads between a scenario's places on a map: the fastest, and one that passes fewer people."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from medwaste.network.exposure import people_along
from medwaste.network.roads.avoided import avoided_areas, share_in_areas
from medwaste.network.roads.graph import Paths, RoadGraph
from medwaste.network.roads.lines import thin_polylines
from medwaste.network.roads.people import road_counter
from medwaste.network.roads.snapping import Snapped
from medwaste.network.roads.truck_profile import ROAD_CLASSES
from medwaste.scenario.model import Scenario

# In minutes. A truck drives any way round to keep out of an area, but not through a private yard.
_AREA_PENALTY = 1e3  # for each stretch of road in one, and again for each km
_ENTRY_PENALTY = 1e6

_PROPER_STREET = ROAD_CLASSES["residential"].reluctance  # a safe road should not be a back alley

# Candidates for the safe road: how many times its time an average street's people weigh, and the most minutes
# of a leg for which that is tried. On a long leg, a strong aversion leads too far round.
_AVERSIONS = ((1.0, np.inf), (8.0, 20.0))

# A safe road is worth having if it passes this share fewer people, and more for each share of time that it
# adds. It may add half of the time, or a few minutes.
LEAST_SAVING = 0.01
SAVING_PER_DELAY = 0.1
MOST_DELAY = 0.5
ALLOWED_MINUTES = 3.0


class Found(NamedTuple):
    """Roads from one spot to others, without the way from each to the road; each array is (targets,).

    `km` is NaN where there is none. `shapes` is empty, and `people` NaN, unless the road has been drawn.
    """

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]
    shapes: NDArray[np.object_]
    ferry_km: NDArray[np.float64]
    area_km: NDArray[np.float64]

    @classmethod
    def none(cls, targets: int) -> "Found":
        km, minutes, people = np.full((3, targets), np.nan)
        return cls(km, minutes, people, np.full(targets, "", object), np.zeros(targets), np.zeros(targets))

    def of(self, targets: NDArray[np.int64], drawn: NDArray[np.bool_]) -> "Found":
        """The roads to these targets, with shape and people only where `drawn`."""
        found = Found._make(figure[targets] for figure in self)
        found.people[~drawn], found.shapes[~drawn] = np.nan, ""
        return found


class MapRouter:
    """Finds roads between `spots`, the distinct positions of the places. Threads may share it."""

    def __init__(self, scenario: Scenario, spots: NDArray[np.float64], snapped: Snapped) -> None:
        streets, radius = snapped.streets, scenario.settings.exposure_radius_km
        self._spots, self._node = spots, snapped.node
        self._graph = graph = RoadGraph(streets, snapped.node)
        starts, ends, km = streets.points[streets.tail], streets.points[streets.head], streets.km()
        self._area_km = graph.along_arcs(km * share_in_areas(avoided_areas(scenario), starts, ends))
        time, entries = graph.reluctance * graph.minutes, _ENTRY_PENALTY * graph.entries
        penalties = entries + _AREA_PENALTY * (self._area_km + (self._area_km > 0))
        self.avoids_areas, self._has_ferries = bool(self._area_km.any()), bool(graph.ferry_km.any())
        self._empty = graph.weighted(time + entries)
        self._loaded = graph.weighted(time + penalties) if self.avoids_areas else self._empty

        self._count = road_counter(scenario) if len(scenario.population.people) else None
        # The people that a segment adds to a longer road: its own, less those at its round ends. This only
        # steers the path, whose people are counted afterwards.
        added = people_along(scenario, starts, ends) * km / np.maximum(km + np.pi / 2 * radius, 1e-9)
        self._exposure = graph.along_arcs(added)
        self._averse: list[tuple[csr_array, float]] = []
        if self._exposure.any():
            as_minutes = self._exposure * graph.minutes.sum() / self._exposure.sum()
            as_minutes *= np.where(graph.reluctance > _PROPER_STREET, graph.reluctance, 1)
            for aversion, most_minutes in _AVERSIONS:
                weights = (time + aversion * as_minutes) / (1 + aversion) + penalties
                self._averse.append((graph.weighted(weights), most_minutes))

    def roads(
        self,
        source: int,
        targets: NDArray[np.int64],
        drawn: NDArray[np.bool_],
        with_waste: NDArray[np.bool_],
        is_loaded: bool,
    ) -> tuple[Found, Found]:
        """The fastest and the safe roads from a spot. Only targets `drawn` and `with_waste` get both."""
        weighted = self._loaded if is_loaded else self._empty
        paths = self._graph.shortest_paths(weighted, self._node[source], self._node[targets])
        fastest = self._measured(paths)
        self._draw(fastest, paths, np.flatnonzero(drawn & paths.found), source, targets)
        safe = Found.none(len(targets))
        wanted = np.flatnonzero(with_waste & (fastest.people > 0))
        if len(wanted):
            usual = Found._make(figure[wanted] for figure in fastest)
            for chosen, found in self._safer(paths.only(wanted), usual, source, targets[wanted]):
                for figure, values in zip(safe, found, strict=True):
                    figure[wanted[chosen]] = values[chosen]
        return fastest, safe

    def _safer(
        self, fastest_paths: Paths, fastest: Found, source: int, targets: NDArray[np.int64]
    ) -> Iterator[tuple[NDArray[np.bool_], Found]]:
        """Each aversion's roads, with those that are worth having and better than the ones before."""
        graph, best = self._graph, np.full(len(targets), LEAST_SAVING)
        tried = [fastest_paths.total(self._exposure)]
        for weighted, most_minutes in self._averse:
            is_tried = fastest.minutes <= most_minutes
            limit = fastest_paths.total(weighted.data)[is_tried].max(initial=0) * (1 + 1e-9)
            paths = graph.shortest_paths(weighted, self._node[source], self._node[targets], limit)
            found, exposure = self._measured(paths), paths.total(self._exposure)
            extra = found.minutes - fastest.minutes
            handicap = SAVING_PER_DELAY * extra / np.maximum(fastest.minutes, ALLOWED_MINUTES)
            # Counting takes most of the time, so a road is counted only if its estimate promises something.
            promising = is_tried & (exposure < np.minimum.reduce(tried) * (1 - LEAST_SAVING / 2))
            promising &= paths.found & (extra <= np.maximum(MOST_DELAY * fastest.minutes, ALLOWED_MINUTES))
            promising &= (found.ferry_km <= fastest.ferry_km + 1e-9) & (
                found.area_km <= fastest.area_km + 1e-9
            )
            tried.append(np.where(promising, exposure, np.inf))
            self._draw(found, paths, np.flatnonzero(promising), source, targets)
            worth = 1 - found.people / fastest.people - handicap.clip(0)
            chosen = worth > best
            best[chosen] = worth[chosen]
            yield chosen, found

    def _measured(self, paths: Paths) -> Found:
        graph, found = self._graph, Found.none(len(paths.found))
        found.km[paths.found] = paths.total(graph.km)[paths.found]
        found.minutes[:] = paths.total(graph.minutes)
        if self._has_ferries:
            found.ferry_km[:] = paths.total(graph.ferry_km)
        if self.avoids_areas:
            found.area_km[:] = paths.total(self._area_km)
        return found

    def _draw(
        self, found: Found, paths: Paths, chosen: NDArray[np.int64], source: int, targets: NDArray[np.int64]
    ) -> None:
        """Fill in the shapes and the people of the `chosen` roads."""
        if len(chosen):
            shapes = thin_polylines(self._graph.lines(paths.only(chosen)))
            found.shapes[chosen] = shapes
            if self._count:
                starts = np.tile(self._spots[source], (len(chosen), 1))
                found.people[chosen] = self._count(starts, self._spots[targets[chosen]], shapes)
