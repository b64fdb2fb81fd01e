"""Asking a router about the legs between distinct positions, here called spots."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from medwaste.network.roads.lines import thinned
from medwaste.network.roads.router import Point, RefusalError, Report, Router, StoppedError

Item = TypeVar("Item")

_BATCH = 200


class RoadMeasurements:
    """The router's answers so far, kept so that a stop or a failure loses nothing finished.

    Matrices are (spots, spots). `km` and `minutes` are NaN without a route, and leave out the `access_km`
    between the two spots and the road.
    """

    def __init__(
        self, router: Router, spots: NDArray[np.float64], report: Report, should_stop: Callable[[], bool]
    ) -> None:
        self._router, self._report, self._should_stop = router, report, should_stop
        self._points: list[Point] = [(lon, lat) for lon, lat in spots.tolist()]
        self._table_size = router.table_size
        self.snap_km = np.zeros(len(spots))
        self.km, self.minutes, self.access_km = np.full((3, len(spots), len(spots)), np.nan)
        self.measured = np.zeros((len(spots), len(spots)), bool)
        self.shapes: dict[tuple[int, int], str] = {}

    def snap(self, spots: NDArray[np.int64]) -> None:
        with ThreadPoolExecutor(self._router.threads) as pool:
            for batch in self._batches(spots.tolist(), self._router.threads, "Finding the nearest roads"):
                self.snap_km[batch] = list(pool.map(lambda s: self._router.snap_km(self._points[s]), batch))

    def measure(self, wanted: NDArray[np.bool_]) -> None:
        for [(sources, targets)] in self._batches(list(self._tiles(wanted)), 1, "Measuring km and minutes"):
            self._measure(sources, targets)

    def trace(self, wanted: NDArray[np.bool_]) -> None:
        legs = [(start, end) for start, end in np.argwhere(wanted).tolist()]
        for batch in self._batches(legs, _BATCH, "Following the roads"):
            pool = ThreadPoolExecutor(self._router.threads)
            try:
                shapes = list(
                    pool.map(lambda leg: self._router.shape(*(self._points[s] for s in leg)), batch)
                )
            finally:
                pool.shutdown(cancel_futures=True)
            self.shapes.update(zip(batch, thinned(shapes), strict=True))

    def _tiles(self, wanted: NDArray[np.bool_]) -> Iterator[tuple[list[int], list[int]]]:
        """Split the legs into tables to ask for.

        Spots that lack most of their legs go apart from the rest, which then ask about few targets.
        """
        lacking = wanted.sum(axis=1)
        many = lacking > lacking.max() / 2
        for group in (np.flatnonzero(many), np.flatnonzero(~many & (lacking > 0))):
            for sources in _chunks(group.tolist(), self._table_size):
                for targets in _chunks(
                    np.flatnonzero(wanted[sources].any(axis=0)).tolist(), self._table_size
                ):
                    yield sources, targets

    def _measure(self, sources: list[int], targets: list[int]) -> None:
        """Ask for one table of legs.

        A server's limit on tables cannot be asked for, so tiles shrink until it takes them.
        """
        size = max(len(sources), len(targets))
        if size > self._table_size:
            for some_sources in _chunks(sources, self._table_size):
                for some_targets in _chunks(targets, self._table_size):
                    self._measure(some_sources, some_targets)
            return
        try:
            table = self._router.table([self._points[s] for s in sources], [self._points[t] for t in targets])
        except RefusalError as refusal:
            if refusal.code != "TooBig" or size == 1:
                raise
            self._table_size = size // 2
            self._measure(sources, targets)
            return
        tile = np.ix_(sources, targets)
        self.km[tile], self.minutes[tile], self.measured[tile] = table.km, table.minutes, True
        self.access_km[tile] = table.source_snap[:, None] + table.target_snap
        # OSRM passes over a nearer road that is cut off from the others.
        self.snap_km[sources] = np.maximum(self.snap_km[sources], table.source_snap)
        self.snap_km[targets] = np.maximum(self.snap_km[targets], table.target_snap)

    def _batches(self, items: Sequence[Item], size: int, stage: str) -> Iterator[list[Item]]:
        for done, batch in enumerate(_chunks(items, size)):
            self._report(done * size / len(items), stage)
            if self._should_stop():
                raise StoppedError("Routing was stopped.")
            yield batch


def _chunks(items: Sequence[Item], size: int) -> list[list[Item]]:
    return [list(items[start : start + size]) for start in range(0, len(items), size)]
