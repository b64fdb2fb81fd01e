"""Reading the roads around a scenario's places from an OpenStreetMap extract, with osmium."""

import os
import shutil
import zlib
from array import array
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.home import home
from medwaste.network.area import MARGIN_KM, Box, box_around
from medwaste.network.globe import distance_km
from medwaste.network.roads.map_file import MapFile
from medwaste.network.roads.router import Report, StoppedError
from medwaste.network.roads.truck_profile import (
    FERRY_ROUTES,
    ROAD_CLASSES,
    NodeRules,
    WayRules,
    node_rules,
    way_rules,
)
from medwaste.writing.folders import scratch_folder

INDEX_ON_DISK_FROM = 100 * 2**20
"""Bytes of a file. The positions of all its nodes, which osmium must index, take about twice its size."""

_MAIN_ROADS_KM = 50.0  # the way round a bay or a ridge may lie far outside the places' box
_UNITS_PER_DEGREE = 10_000_000
_WAY = np.dtype([(name, bool if kind is bool else float) for name, kind in WayRules.__annotations__.items()])


class Streets(NamedTuple):
    """Roads as straight segments between nodes. Those of one way follow each other, in its direction.

    `points` is (nodes, 2), lon and lat. `node_minutes` is the delay in passing a node, and a node that is
    `node_for_access` is a private gate. `tail`, `head` and `way` are (segments,). `ways` has a record with
    the fields of `WayRules` for each way.
    """

    points: NDArray[np.float64]
    node_minutes: NDArray[np.float64]
    node_for_access: NDArray[np.bool_]
    tail: NDArray[np.int64]
    head: NDArray[np.int64]
    way: NDArray[np.int64]
    ways: NDArray[np.void]

    def km(self) -> NDArray[np.float64]:
        """The length of each segment."""
        return distance_km(self.points[self.tail], self.points[self.head])


def read_streets(
    path: Path, places: NDArray[np.float64], tonnes: float, report: Report, should_stop: Callable[[], bool]
) -> Streets:
    """The roads that a truck of this weight may use: all near the box around `places`, and main ones beyond.

    There are none if the map is of another area. A file that holds no road at all is an `InputError`.
    """
    import osmium
    from osmium.osm import NODE, WAY

    file, collector = MapFile(path), _Collector(places, tonnes)
    roads = osmium.filter.TagFilter(
        *(("highway", kind) for kind in ROAD_CLASSES), *(("route", kind) for kind in FERRY_ROUTES)
    )
    obstacles = osmium.filter.KeyFilter("barrier", "highway")
    roads.enable_for(WAY)
    obstacles.enable_for(NODE)
    # In XML from the Overpass API, ways may come before their nodes.
    passes = [NODE | WAY] if file.format == "pbf" else [NODE, WAY]
    pool = osmium.io.ThreadPool()
    with _node_locations(file) as locations:
        try:
            for number, kinds in enumerate(passes):
                for piece, done in file.pieces():
                    report((number + done) / len(passes), "Reading the map")
                    if should_stop():
                        raise StoppedError("Stopped while the map was being read.")
                    with osmium.io.Reader(osmium.io.FileBuffer(piece, file.format), kinds, pool) as reader:
                        osmium.apply(reader, roads, *locations, obstacles, collector)
        except (
            RuntimeError,
            ValueError,
            OSError,
            EOFError,
            zlib.error,
            osmium.InvalidLocationError,
        ) as error:
            raise file.damaged(error) from error
    if not collector.located_roads:
        raise InputError(f"{path.name} seems to hold no roads: it has no highways, or lacks their nodes.")
    return collector.streets()


@contextmanager
def _node_locations(file: MapFile) -> Iterator[list[Any]]:
    """osmium's handler that gives ways the positions of their nodes.

    It comes in a list, which is emptied at the end: only then is the file of a large index unmapped.
    """
    from osmium import NodeLocationsForWays
    from osmium.index import create_map

    handlers: list[Any] = []
    with ExitStack() as stack:
        # On Windows, osmium cannot open a path that is not ASCII. It takes a comma for the path's end.
        if file.size >= INDEX_ON_DISK_FROM and "," not in str(home()):
            with suppress(OSError, RuntimeError, ValueError):
                home().mkdir(parents=True, exist_ok=True)
                if shutil.disk_usage(home()).free > 4 * file.size:
                    path = stack.enter_context(scratch_folder(home())) / "nodes"
                    stack.callback(_empty, path)
                    handlers.append(NodeLocationsForWays(create_map(f"sparse_file_array,{path}")))
        handlers = handlers or [NodeLocationsForWays(create_map("sparse_mem_array"))]
        stack.callback(handlers.clear)
        handlers[0].ignore_errors()  # an extract may cut ways at its edge
        yield handlers


def _empty(index: Path) -> None:
    """osmium never closes the file, so deleting it frees no space, and on Windows fails."""
    with suppress(OSError):
        os.truncate(index, 0)


class _Collector:
    """osmium's handler: it keeps the roads of the area, and the obstacles on them."""

    def __init__(self, places: NDArray[np.float64], tonnes: float) -> None:
        self._tonnes = tonnes
        self._near = box_around(places, MARGIN_KM)
        across_km = distance_km(np.array(self._near[:2]), np.array(self._near[2:])).item()
        self._far = box_around(places, max(_MAIN_ROADS_KM, across_km / 2))
        self._obstacles: dict[int, NodeRules] = {}
        self._rules: dict[tuple[Any, ...], WayRules | None] = {}
        self._ways: list[WayRules] = []
        self._sizes, self._nodes = array("q"), array("q")  # the latter holds id, x and y in turn
        self.located_roads = 0

    def node(self, node: Any) -> None:
        if _within(self._far, node.location) and any(rules := node_rules(dict(node.tags), self._tonnes)):
            self._obstacles[node.id] = rules

    def way(self, way: Any) -> None:
        nodes = way.nodes
        if len(nodes) < 2:
            return
        ends = [nodes[0].location, nodes[len(nodes) - 1].location]
        if not all(end.valid() for end in ends):
            ends = [node.location for node in nodes if node.location.valid()]
        self.located_roads += bool(ends)
        if not any(_within(self._far, end) for end in ends):
            return
        tags = tuple(tag for tag in way.tags if not tag[0].startswith(_DESCRIPTIONS))
        if tags not in self._rules:
            self._rules[tags] = way_rules(dict(tags), self._tonnes)
        rules = self._rules[tags]
        if rules and (rules.is_main or any(_within(self._near, end) for end in ends)):
            self._ways.append(rules)
            self._sizes.append(len(nodes))
            for node in nodes:
                location = node.location
                self._nodes.extend((node.ref, location.x, location.y))

    def streets(self) -> Streets:
        listed = np.frombuffer(self._nodes, np.int64).reshape(-1, 3)
        way = np.repeat(np.arange(len(self._sizes)), np.frombuffer(self._sizes, np.int64))
        ids, first, node = np.unique(listed[:, 0], return_index=True, return_inverse=True)
        points = listed[first, 1:] / _UNITS_PER_DEGREE
        located = (np.abs(points) <= (180, 90)).all(axis=1)[node]
        kept = np.flatnonzero((way[:-1] == way[1:]) & located[:-1] & located[1:] & (node[:-1] != node[1:]))
        ends = np.stack([node[kept], node[kept + 1]])

        obstacles = np.zeros((len(ids), len(NodeRules._fields)))
        for at in np.flatnonzero(np.isin(ids, list(self._obstacles))).tolist():
            obstacles[at] = self._obstacles[ids[at]]
        # Each segment that ends at a closed barrier gets a node of its own there, which joins it to nothing.
        barred = obstacles[:, 0].astype(bool)[ends]
        original = np.concatenate([np.arange(len(ids)), ends[barred]])
        ends[barred] = len(ids) + np.arange(barred.sum())
        _, for_access, minutes = obstacles[original].T
        ways = np.array(self._ways, _WAY)
        return Streets(points[original], minutes.copy(), for_access > 0, ends[0], ends[1], way[kept], ways)


# Tags that differ from way to way and bear on no rule. Without them, most ways share their rules.
_DESCRIPTIONS = ("name", "ref", "tiger", "source", "wiki", "old_", "alt_", "note", "addr", "destination")


def _within(box: Box, location: Any) -> bool:
    lon, lat = location.x / _UNITS_PER_DEGREE, location.y / _UNITS_PER_DEGREE
    return bool(box.south <= lat <= box.north and (lon - box.west) % 360 <= box.east - box.west)
