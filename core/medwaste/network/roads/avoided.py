"""Areas that loaded trucks must avoid, as the scenario's table `avoided_areas` holds them.

It has a row for each ring: the area's `name`, the ring's `outline` as a polyline, and `hole`, which is `yes`
if the ring is cut out of the area above it.
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.network.globe import wrapped
from medwaste.network.roads.lines import Lines, decode, is_polyline, thin_polylines
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.schema import AVOIDED_AREAS

_TOLERANCE_KM = 0.002
_POINT = np.array([1e-7, 1e-7])  # degrees: a step so short that it is inside or outside as a whole


class Area(NamedTuple):
    """A polygon. Its rings are closed lines (points, 2) of lon, lat: the outline, and then any holes."""

    name: str
    rings: list[NDArray[np.float64]]


def avoided_areas(scenario: Scenario) -> tuple[Area, ...]:
    """The scenario's areas. A row that cannot be read is left out; `check_areas` names it."""
    areas: list[Area] = []
    for _, name, is_hole, ring in _rows(scenario):
        if ring is not None and not is_hole:
            areas.append(Area(name or f"Area {len(areas) + 1}", [ring]))
        elif ring is not None and areas:
            areas[-1].rings.append(ring)
    return tuple(areas)


def check_areas(scenario: Scenario) -> None:
    cause = "this is no outline that medwaste wrote; give the areas again, as a GeoJSON file"
    if damaged := [row for row, _, _, ring in _rows(scenario) if ring is None]:
        raise InputError(Problem(cause, AVOIDED_AREAS, row, "outline") for row in damaged)


def with_areas(tables: Tables, areas: Sequence[Area]) -> Tables:
    """The tables with these areas in place of any others."""
    rows = [
        (name, "yes" if number else "", *thin_polylines(Lines(ring, np.array([0, len(ring)])), _TOLERANCE_KM))
        for name, rings in areas
        for number, ring in enumerate(rings)
    ]
    return with_table(
        tables, AVOIDED_AREAS, pd.DataFrame(rows, columns=["name", "hole", "outline"]) if rows else None
    )


def areas_stamp(areas: Sequence[Area]) -> str:
    """Empty without areas. Their names and their order do not count."""
    digests = sorted(zlib.crc32(np.vstack(area.rings).tobytes()) for area in areas)
    return f"a{zlib.crc32(repr(digests).encode()):08x}"[:7] if areas else ""


def share_in_areas(
    areas: Sequence[Area], starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The share of each straight segment that lies in the areas."""
    total = np.zeros(len(starts))
    low, high = np.minimum(starts[:, 1], ends[:, 1]), np.maximum(starts[:, 1], ends[:, 1])
    for _, (outline, *holes) in areas:
        near = np.flatnonzero((high >= outline[:, 1].min()) & (low <= outline[:, 1].max()))
        shares = [_share_in_ring(ring, starts[near], ends[near]) for ring in (outline, *holes)]
        total[near] += np.clip(shares[0] - sum(shares[1:]), 0, 1)
    return np.asarray(total.round(6).clip(0, 1))


def lies_in(area: Area, positions: NDArray[np.float64]) -> NDArray[np.bool_]:
    return share_in_areas([area], positions, positions + _POINT) > 0.5


def _share_in_ring(
    ring: NDArray[np.float64], starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> NDArray[np.float64]:
    from medwaste.network.kernels.rings import share_inside

    # From the ring's first point, so that the antimeridian does not matter.
    ring, ends, starts = wrapped(ring - ring[0]), wrapped(ends - starts), wrapped(starts - ring[0])
    ends += starts
    in_box = (np.maximum(starts, ends) >= ring.min(axis=0)) & (np.minimum(starts, ends) <= ring.max(axis=0))
    near = np.flatnonzero(in_box.all(axis=1))
    share, found = np.zeros(len(starts)), np.zeros(len(near))
    if len(near):
        ring, starts, ends = map(np.ascontiguousarray, (ring, starts[near], ends[near]))
        share_inside(ring, starts, ends, found)
    share[near] = found
    return share


def _rows(scenario: Scenario) -> list[tuple[int, str, bool, NDArray[np.float64] | None]]:
    table = scenario.tables.get(AVOIDED_AREAS)
    if table is None or scenario.planar:
        return []
    cells = table.reindex(columns=["name", "hole", "outline"], fill_value="")
    return [(row, name, bool(hole), _ring(outline)) for row, name, hole, outline in cells.itertuples()]


def _ring(outline: str) -> NDArray[np.float64] | None:
    ring = decode([outline]).points if is_polyline(outline) else None
    return ring if ring is not None and len(ring) > 1 and (ring[0] == ring[-1]).all() else None
