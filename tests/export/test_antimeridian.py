import json
from itertools import pairwise

import pytest
from tiny_plans import ROUTES, priced, tiny

from medwaste.export.antimeridian import cut_at_antimeridian
from medwaste.export.geojson import plan_geojson
from medwaste.plan.front import Front
from medwaste.plan.run import Run
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Position


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ([(-10, 0), (170, 1)], [[(-10, 0), (170, 1)]]),
        ([(179, 0), (-177, 4)], [[(179, 0), (180, 1)], [(-180, 1), (-177, 4)]]),
        (
            [(-179, 0), (179, 2), (-179, 4)],
            [[(-179, 0), (-180, 1)], [(180, 1), (179, 2), (180, 3)], [(-180, 3), (-179, 4)]],
        ),
        ([(180, 0), (-179, 1), (180, 0)], [[(-180, 0), (-179, 1), (-180, 0)]]),
        ([(179, 0), (-180, 1), (-179, 2)], [[(179, 0), (180, 1)], [(-180, 1), (-179, 2)]]),
        ([(180, 0), (-180, 1)], [[(180, 0), (180, 1)]]),
    ],
)
def test_a_line_is_cut_where_it_crosses(line, parts):
    assert cut_at_antimeridian([Position(*point) for point in line]) == parts


def lines_of(place):
    """The geometries of the tiny plan's routes and residue, once `place` has moved each table."""
    scenario = build_scenario({name: place(t) if "x" in t else t for name, t in tiny().tables.items()})
    front = Front(scenario, (priced(scenario, ROUTES, ["I", "X"]),), Run())
    features = json.loads(plan_geojson(front, 1))["features"]
    return [feature["geometry"] for feature in features if feature["geometry"]["type"] != "Point"]


def test_no_route_in_fiji_goes_round_the_world():
    def in_fiji(table):
        x, y = table["x"].astype(float), table["y"].astype(float)
        return table.drop(columns=["x", "y"]).assign(lon=(360.02 + x / 200) % 360 - 180, lat=y / 200 - 16.8)

    cut = [line["coordinates"] for line in lines_of(in_fiji) if line["type"] == "MultiLineString"]
    assert len(cut) >= 2
    for parts in cut:
        assert all(abs(start[0] - end[0]) < 1 for part in parts for start, end in pairwise(part))
        assert all([-first[-1][0], first[-1][1]] == second[0] for first, second in pairwise(parts))


def test_km_on_a_plane_are_not_cut():
    lines = lines_of(lambda table: table.assign(x=table["x"].astype(float) * 30))
    assert {line["type"] for line in lines} == {"LineString"}
