import math
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

from medwaste.network import exposure
from medwaste.network.globe import KM_PER_DEGREE
from medwaste.network.legs import legs_of
from medwaste.network.roads.lines import Lines, encode
from medwaste.network.roads.people import people_on_roads
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_cells


def scenario(points, discs=(), legs=(), axes=("x", "y"), **settings):
    """Facilities F0, F1, ... and, at the last point, the center C. Discs are x, y, people, radius."""
    *stores, center = (dict(zip(axes, point, strict=True)) for point in points)
    rows = {
        "facilities": [{"id": f"F{k}", **store, "hazardous_kg_day": 1} for k, store in enumerate(stores)],
        "centers": [{"id": "C", **center, "technology": "sterilization"}],
        "vehicles": [{"id": "van", "waste_type": "hazardous", "capacity_kg": 9}],
        "settings": [{"key": key, "value": value} for key, value in settings.items()],
        "population": [dict(zip((*axes, "people", "radius_km"), disc, strict=True)) for disc in discs],
        "legs": legs,
    }
    return build_scenario(tables_from({name: table for name, table in rows.items() if table}))


def on_globe(points, discs=(), **settings):
    return scenario(points, discs, axes=("lon", "lat"), **settings)


def test_each_figure_comes_from_its_row_then_the_reverse_then_an_estimate():
    given = [
        {"from": "F0", "to": "F1", "km": 10, "people": 100},
        {"from": "F1", "to": "F0", "km": 20, "minutes": 7},
        {"from": "F1", "to": "C", "people": 40},
        {"from": "C", "to": "C", "km": 5, "people": 999},
    ]
    legs = legs_of(scenario([(0, 0), (3, 0), (3, 4)], legs=given, speed_kmh=30))
    assert legs.km.tolist() == [[0, 10, 5], [20, 0, 4], [5, 4, 0]]
    assert legs.minutes.tolist() == [[0, 7, 10], [7, 0, 8], [10, 8, 0]]
    assert legs.people.tolist() == [[0, 100, 50], [100, 0, 40], [50, 40, 0]]  # 140 people on 14 km
    assert "10.0 people per km" in legs.notes[0]
    assert not legs.km.flags.writeable


def test_without_any_people_the_user_is_told():
    legs = legs_of(on_globe([(179.5, 0), (-179.5, 0)]))
    assert legs.km[0, 1] == legs.people[0, 1] == pytest.approx(111.195 * 1.3, rel=1e-5)
    assert "only kg × km" in legs.notes[0]
    assert "no site risk: C." in legs.notes[1]


@pytest.mark.parametrize(
    ("disc", "share"),
    [
        ((5, 1, 0), 1),  # a point on the corridor's edge
        ((5, 1.001, 0), 0),
        ((10.8, 0.8, 0), 0),  # the ends are round
        ((5, 1, 0.5), 1 / 2),
        ((5, 0, 2), 1 / 3 + math.sqrt(3) / (2 * math.pi)),  # a strip through the middle
        ((11, 0, 1), 2 / 3 - math.sqrt(3) / (2 * math.pi)),  # the lens of two unit circles
        ((10, 0, 2), (1 / 3 + math.sqrt(3) / (2 * math.pi)) / 2 + 1 / 8),  # half a strip and half a circle
        ((5, 3, 20), (20 + math.pi) / (400 * math.pi)),  # the whole corridor
    ],
)
def test_the_share_of_a_disc_in_a_corridor(disc, share):
    x, y, radius = disc
    legs = legs_of(scenario([(0, 0), (10, 0)], [(x, y, 1, radius)], exposure_radius_km=1))
    assert legs.people[0, 1] == pytest.approx(share, rel=1e-3)


def test_people_around_a_center_and_between_places_at_one_spot():
    built = scenario([(0, 0), (0, 0)], [(0.1, 0, 900, 3), (9, 9, 50, 0)], exposure_radius_km=1)
    assert legs_of(built).people_exposed["C"] == pytest.approx(100)
    assert legs_of(built).people == pytest.approx(np.array([[0, 100], [100, 0]]))
    given = build_scenario(with_cells(built.tables, "centers", "C", people_exposed=0))
    assert legs_of(given).people_exposed["C"] == 0


def by_brute_force(path, discs, width):
    grid = np.linspace(-1, 1, 61) + 1j * np.linspace(-1, 1, 61)[:, None]
    homes = (discs[:, 0] + 1j * discs[:, 1])[:, None] + discs[:, 3:] * grid[abs(grid) <= 1]
    near = np.zeros(homes.shape, bool)
    for start, end in pairwise(path @ [1, 1j]):
        near |= (
            abs(homes - start - ((homes - start) / (end - start)).real.clip(0, 1) * (end - start)) <= width
        )
    return near.mean(axis=1) @ discs[:, 2]


@pytest.fixture
def random_land():
    rng = np.random.default_rng(0)
    discs = np.column_stack(
        [rng.uniform(0, 12, (200, 2)), rng.uniform(0, 99, 200), rng.choice([0, 0.2, 1, 3], 200)]
    )
    return rng.uniform(0, 12, (6, 2)), discs


def to_globe(rows, lon, lat):
    """The same km, on either side of `lon`."""
    moved = rows.copy()
    moved[:, 0] = (lon + (rows[:, 0] - 6) / KM_PER_DEGREE / math.cos(math.radians(lat)) + 180) % 360 - 180
    moved[:, 1] = lat + (rows[:, 1] - 6) / KM_PER_DEGREE
    return moved


@pytest.mark.parametrize("middle", [None, (10, 0), (180, 60)])
def test_straight_legs_against_brute_force(random_land, middle):
    points, discs = random_land
    built = (
        on_globe(to_globe(points, *middle), to_globe(discs, *middle)) if middle else scenario(points, discs)
    )
    for start, end in zip(*np.triu_indices(len(points), 1), strict=True):
        expected = by_brute_force(points[[start, end]], discs, 0.8)
        assert legs_of(built).people[end, start] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("middle", [(10, 0), (180, 60)])
def test_a_winding_road_against_brute_force(random_land, middle):
    points, discs = random_land
    path = to_globe(points, *middle)
    built = on_globe(path[[0, -1]], to_globe(discs, *middle))
    shapes = encode(Lines(path[1:-1], np.array([0, len(path) - 2])))
    [people] = people_on_roads(built, np.array([0]), np.array([1]), shapes)
    assert people == pytest.approx(by_brute_force(points, discs, 0.8), rel=0.005)


def test_an_edit_counts_only_the_legs_of_moved_places(random_land, monkeypatch):
    points, discs = random_land
    first, counted, count = scenario(points, discs), [], exposure.people_along
    legs_of(first)
    monkeypatch.setattr(exposure, "people_along", lambda s, a, b: counted.append(len(a)) or count(s, a, b))
    legs_of(build_scenario(with_cells(first.tables, "facilities", "F1", storage_kg=5)))
    moved = build_scenario(with_cells(first.tables, "facilities", "F1", x=0))
    people = legs_of(moved).people
    assert counted == [5]  # the copy in which nothing moved counts nothing
    assert people[1, 2:] == pytest.approx(count(moved, moved.positions[[1] * 4], moved.positions[2:]))


def test_numba_is_not_imported_without_a_population():
    program = (
        "import sys; from medwaste.samples import load_sample; from medwaste.network.legs import legs_of;"
        "legs_of(load_sample('tiny')); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
