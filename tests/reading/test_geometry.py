"""Where a polygon stands, and how large it is."""

import json
import math
import random

import pytest

from medwaste.importer.positions.coordinates import parse_point
from medwaste.reading.geometry import Geometry

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
HOLE = [(1, 1), (3.5, 1), (3.5, 3), (1, 3)]
HORSESHOE = [(0, 0), (5, 0), (5, 4), (4, 4), (4, 1), (2, 1), (2, 4), (0, 4)]


@pytest.mark.parametrize(
    ("polygons", "expected"),
    [
        ([[SQUARE]], (2, 2, 16)),
        ([[[(0, 0), (0.1, 0), (0.2, 0), *SQUARE[1:]][::-1]]], (2, 2, 16)),
        ([[SQUARE, HOLE]], (0.5, 2, 11)),
        ([[HORSESHOE]], (1, 2.5, 14)),
        ([[[(9, 9), (10, 9), (10, 10), (9, 10)]], [SQUARE]], (2, 2, 17)),
        ([[[(179, 0), (-177, 0), (-177, 2), (179, 2)]]], (-179, 1, 8)),
        ([[[(1, 1), (3, 3), (1, 1)]]], (2, 2, 0)),
    ],
    ids=["square", "uneven corners", "holed", "concave", "two parts", "antimeridian", "no area"],
)
def test_a_polygon_stands_inside_itself_in_every_notation(polygons, expected):
    assert Geometry(polygons=polygons).spot() == pytest.approx(expected)
    rings = [[", ".join(f"{x} {y}" for x, y in ring) for ring in polygon] for polygon in polygons]
    wkt = "MULTIPOLYGON ((({})))".format(")), ((".join("), (".join(polygon) for polygon in rings))
    for text in (wkt, json.dumps({"type": "MultiPolygon", "coordinates": polygons})):
        found = parse_point(text)
        assert (found.east, found.north, found.area) == pytest.approx(expected)


def test_any_crescent_stands_between_its_arcs():
    rng = random.Random(1)
    for _ in range(200):
        start, sweep, inner = rng.uniform(0, 7), rng.uniform(1, 6), rng.uniform(0.2, 0.9)
        angles = [start + sweep * step / 60 for step in range(61)]
        arcs = [(1, angle) for angle in angles] + [(inner, angle) for angle in angles[::-1]]
        x, y, _ = Geometry(polygons=[[[(r * math.cos(a), r * math.sin(a)) for r, a in arcs]]]).spot()
        assert inner < math.hypot(x, y) < 1
        assert (math.atan2(y, x) - start) % math.tau < sweep
