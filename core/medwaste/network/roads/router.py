"""The three questions put to OSRM, and what can go wrong in routing."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import MedwasteError
from medwaste.network.roads.lines import is_polyline

Point = tuple[float, float]
"""Longitude and latitude."""

Report = Callable[[float, str], None]
"""Is told the share done of the present stage, and the stage in words."""

_LARGEST = 1e12  # metres or seconds: no road is longer, and a table would refuse it


class RouterError(MedwasteError):
    """The router cannot be reached, or does not answer as OSRM does."""


class RefusalError(RouterError):
    """OSRM's own refusal, with its `code`, such as `TooBig` or `NoRoute`."""

    def __init__(self, code: str) -> None:
        self.code = code
        super().__init__(f"OSRM refused a request: {code}.")


class StoppedError(RouterError):
    """The user asked to stop."""


class RoadTable(NamedTuple):
    """The router's answer for a table of legs.

    `km` and `minutes` are (sources, targets), and NaN where there is no route.

    The snaps are the km from each source and target to the road on which its routes begin or end.
    """

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    source_snap: NDArray[np.float64]
    target_snap: NDArray[np.float64]


class Router(ABC):
    """Finds nearest roads, distances and shapes in the answers of OSRM, which a subclass fetches."""

    table_size: int
    """The most sources, and targets, to ask about at once."""

    threads: int

    @abstractmethod
    def ask(self, service: str, points: Sequence[Point], **options: Any) -> Any:
        """OSRM's answer. Options are named as in its HTTP API; lists are lists."""

    def snap_km(self, point: Point) -> float:
        """The km to the nearest road; infinite if the router finds none."""
        with _understanding("NoSegment"):
            return float(_figures(self.ask("nearest", [point])["waypoints"][0]["distance"])) / 1000
        return np.inf

    def table(self, sources: Sequence[Point], targets: Sequence[Point]) -> RoadTable:
        shape = len(sources), len(targets)
        with _understanding("NoTable"):
            answer = self.ask(
                "table",
                [*sources, *targets],
                sources=list(range(shape[0])),
                destinations=list(range(shape[0], sum(shape))),
                annotations=["distance", "duration"],
            )
            metres, seconds = (
                _figures([list(row) for row in answer[key]], gaps=True).reshape(shape)
                for key in ("distances", "durations")
            )
            source_snap, target_snap = (
                _figures([point["distance"] for point in answer[key]]).reshape(size) / 1000
                for key, size in zip(("sources", "destinations"), shape, strict=True)
            )
            return RoadTable(metres / 1000, seconds / 60, source_snap, target_snap)
        return RoadTable(
            np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape[0]), np.zeros(shape[1])
        )

    def shape(self, start: Point, end: Point) -> str:
        """The road as a polyline; empty if there is none."""
        with _understanding("NoRoute"):
            text: str = self.ask("route", [start, end], overview="full")["routes"][0]["geometry"]
            if not is_polyline(text):
                raise ValueError(text)
            return text
        return ""


def _figures(values: Any, *, gaps: bool = False) -> NDArray[np.float64]:
    """Metres or seconds. With `gaps`, null stands for no route and becomes NaN."""
    figures = np.array(values, float)
    if (np.abs(figures) > _LARGEST).any() or (not gaps and np.isnan(figures).any()):
        raise ValueError("no distance or duration")
    # Between places on one stretch of road, OSRM can give a slightly negative distance.
    return np.asarray(figures.clip(0))


@contextmanager
def _understanding(harmless: str) -> Iterator[None]:
    """Passes over the `harmless` refusal, and names an answer of the wrong form."""
    try:
        yield
    except RefusalError as refusal:
        if refusal.code != harmless:
            raise
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise RouterError("The router's answer is not in the form that OSRM 5.19 and later give.") from error
