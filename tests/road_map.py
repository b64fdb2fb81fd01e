"""A small road map, in km east and north of `ORIGIN`.

(0,3) ───────── (4,3) ──→ (7,3)   a one-way dead end
  │               │
(0,0) ←──────── (4,0)             one way: 4 km westwards, 10 km eastwards

(0,-6) ── (2,-6)                  an island
"""

import math
import os
import sys
from xml.sax.saxutils import quoteattr

import numpy as np
import pytest
from osrm_server import OSRM

from medwaste.scenario.build import build_scenario, tables_from

ORIGIN = (10.0, 45.0)
ROADS = [
    ([(0, 0), (0, 3), (4, 3), (4, 0)], {}),
    ([(4, 0), (0, 0)], {"oneway": "yes"}),
    ([(4, 3), (7, 3)], {"oneway": "yes"}),
    ([(0, -6), (2, -6)], {}),
]


OSRM_MARKS = [
    pytest.mark.osrm,
    pytest.mark.skipif(
        not OSRM and (not os.environ.get("CI") or sys.version_info < (3, 12)), reason="needs the extra osrm"
    ),
]


def needs_osrm(test):
    for mark in OSRM_MARKS:
        test = mark(test)
    return test


def at(east, north):
    km_per_degree = 111.195
    lon = ORIGIN[0] + east / km_per_degree / math.cos(math.radians(ORIGIN[1]))
    return {"lon": round(lon, 6), "lat": round(ORIGIN[1] + north / km_per_degree, 6)}


def write_map(path, roads=ROADS, marks=None):
    """Each road is its corners and the tags in which it differs from a primary road; None takes one away.

    It has a node each 100 m, as real ones have many. `marks` gives the tags of nodes, by position.
    """
    nodes, ways = {}, []
    for number, (corners, tags) in enumerate(roads, 1):
        points = [corners[0]]
        for corner in corners[1:]:
            steps = round(10 * math.dist(points[-1], corner))
            points += map(tuple, np.linspace(points[-1], corner, steps + 1)[1:].round(3).tolist())
        refs = "".join(f'<nd ref="{nodes.setdefault(point, len(nodes) + 1)}"/>' for point in points)
        tag_list = _tag_list({"highway": "primary", "maxspeed": "75"} | tags)
        ways.append(f'<way id="{number}" version="1">{refs}{tag_list}</way>')
    node_list = [
        '<node id="{}" version="1" lon="{lon}" lat="{lat}">{}</node>'.format(
            key, _tag_list((marks or {}).get(point, {})), **at(*point)
        )
        for point, key in nodes.items()
    ]
    path.write_text("\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *node_list, *ways, "</osm>"]))
    return path


def _tag_list(tags):
    return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items() if value)


def town(more=None, **tables):
    """Facility A at (0, 0.5), center C at (4, 0.5), and `more` facilities by id.

    1,000 people live on the northern road, 70 on the southern one, and 5 at its bend in the north-west.
    """
    spots = {"A": (0, 0.5), **(more or {})}
    rows = {
        "facilities": [{"id": key, **at(*spot), "hazardous_kg_day": 10} for key, spot in spots.items()],
        "centers": [{"id": "C", **at(4, 0.5), "technology": "sterilization"}],
        "vehicles": [{"id": "van", "waste_type": "hazardous", "capacity_kg": 500, "cost_per_km": 1}],
        "population": [
            {**at(2, 3), "people": 1000, "radius_km": 0.3},
            {**at(2, 0), "people": 70, "radius_km": 0.2},
            {**at(0, 3), "people": 5, "radius_km": 0},
        ],
    }
    return build_scenario(tables_from({name: table for name, table in (rows | tables).items() if table}))
