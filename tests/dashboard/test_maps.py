from dataclasses import replace
from itertools import cycle, islice

import numpy as np
import pandas as pd
import pytest
from dashboard_driver import case_front
from tiny_plans import tiny

from medwaste import Plan, Route, load_sample
from medwaste.analysis.choose import knee
from medwaste.network.settlements import CREDIT
from medwaste.scenario.approximate import mark
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste_dashboard import opening
from medwaste_dashboard.components.charts.front import front_figure
from medwaste_dashboard.components.maps.frame import Frame, focus_of
from medwaste_dashboard.components.maps.land import land_around
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.components.maps.towns import towns_of, uses_geonames


def on_land(frame, lon, lat):
    """By the even-odd rule, as the browser fills them."""
    crossings = 0
    for ring in (np.array(ring) for rings in land_around(frame) for ring in rings):
        for (y1, x1), (y2, x2) in zip(ring, np.roll(ring, 1, axis=0), strict=True):
            crossings += (y1 > lat) != (y2 > lat) and lon < x1 + (lat - y1) * (x2 - x1) / (y2 - y1)
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ((11.34, 44.49), (13.0, 44.5)),  # Bologna and the Adriatic
        ((178.0, -17.8), (181.5, -20.5)),  # Fiji, across the date line
        ((-100.0, 40.0), (-30.0, 30.0)),  # so wide that the coasts are thinned
    ],
)
def test_land_is_where_it_should_be(land, sea):
    frame = Frame.around([land, sea], planar=False)
    assert on_land(frame, *land)
    assert not on_land(frame, *sea)
    assert sum(len(ring) for rings in land_around(frame) for ring in rings) <= 5000


def test_a_frame_takes_the_short_way_across_the_date_line():
    frame = Frame.around([(179, 0), (-179, 1)], planar=False)
    assert (frame.west, frame.east) == (179, 181)


@pytest.mark.parametrize("stray_first", [False, True])
def test_a_stray_place_does_not_shrink_the_rest_to_a_dot(stray_first):
    city = [(-58.5 + 0.02 * step, -34.6) for step in range(9)]
    points = [(-58.4, 0.0), *city] if stray_first else [*city, (-58.4, 0.0)]
    assert focus_of(points, planar=False) == (Frame.around(city, planar=False), 1)


@pytest.mark.parametrize(
    "points",
    [[(0, 0)], [(0, 0)] * 5 + [(3, 3)], [(0, 0), (1, 1), (900, 0), (901, 1)], [(x, 0) for x in range(99)]],
)
def test_places_that_belong_together_are_all_in_view(points):
    assert focus_of(points, planar=True) is None


def test_a_single_place_has_a_frame():
    assert Frame.around([(3, 4)], planar=True) == (2, 3, 4, 5, True)


@pytest.mark.parametrize("day", [None, 1, 2, 3])
@pytest.mark.parametrize("waste_type", [None, "hazardous"])
def test_each_chosen_route_is_drawn_through_its_stops_in_order(day, waste_type):
    front = case_front("fleet")
    scenario, plan = front.scenario, front[-1].plan
    wanted = [
        [*(scenario.facilities[key].position for key in route.stops), scenario.centers[route.center].position]
        for route in plan.routes
        if day in (None, route.day) and waste_type in (None, scenario.vehicles[route.vehicle].waste_type)
    ]
    features = [each for layer in scenario_layers(scenario, plan, day, waste_type) for each in layer.features]
    assert [each["points"] for each in features if "route" in each and each["arrows"]] == wanted
    bold = {each["id"] for each in features if each.get("kind") == "center" and each["style"] != "faint"}
    assert bold == set(plan.open_centers)


@pytest.mark.parametrize(("routes", "pale"), [(150, False), (151, True)])
def test_too_many_routes_to_follow_are_pale_and_the_legend_says_what_to_do(routes, pale):
    front = case_front("fleet")
    plan = replace(front[0].plan, routes=tuple(islice(cycle(front[0].plan.routes), routes)))
    drawn = scenario_layers(front.scenario, plan)[0]
    assert {each["opacity"] < 0.3 for each in drawn.features} == {pale}
    assert any("151 routes: point at" in key.label for key in drawn.legend) == pale


def test_a_detour_is_drawn_along_its_own_road_and_marked():
    legs = tiny().tables["legs"].assign(safe_km="", safe_minutes="", safe_people="", safe_shape="")
    bend = "_ibE_seK"  # the one point 1° north, 2° east
    legs.loc[(legs["from"] == "H") & (legs["to"] == "L"), "safe_km":] = ["18", "20", "100", bend]
    scenario = build_scenario({**tiny().tables, "legs": legs})
    start, end = (scenario.facilities[key].position for key in "HL")
    for safe_legs, road in (((1,), [start, (2, 1), end]), ((), [start, end])):
        plan = Plan(("I",), (Route(1, "van", ("H", "L"), "I", safe_legs=safe_legs),))
        routes = scenario_layers(scenario, plan)[0]
        assert routes.features[-1]["points"][:-1] == road
        assert [each["points"] for each in routes.features if "detour" in each] == [road] * len(safe_legs)
        assert any("Detour" in key.label for key in routes.legend) == bool(safe_legs)


def test_an_approximate_position_is_hollow_and_says_where_it_stands():
    city = load_sample("city")
    key, (lon, lat) = next((key, each.position) for key, each in city.facilities.items())
    rough = with_cells(city.tables, "facilities", key, approximate=mark("the middle of Opera", lat, lon))
    features = [each for layer in scenario_layers(build_scenario(rough), None) for each in layer.features]
    (hollow,) = [each for each in features if each.get("hollow")]
    assert (hollow["id"], hollow["tip"][1]) == (key, "Approximate: at the middle of Opera")


def test_a_label_on_a_still_chart_never_points_into_the_ring_of_another_plan():
    front = opening.stored_front()
    marks = {"Cheapest": 1, "Best trade-off": knee(front)}

    def labelled(picked):
        return {note.text for note in front_figure(front, picked, marks=marks).layout.annotations}

    assert labelled(knee(front)) == {"Cheapest", f"Plan {knee(front)}: best trade-off"}
    assert labelled(knee(front) + 1) == {"Cheapest", f"Plan {knee(front) + 1}"}
    assert labelled(len(front)) == {*marks, f"Plan {len(front)}"}


def test_towns_are_the_named_and_sound_rows_of_the_population_largest_first():
    rows = [
        ("Forlì", "44", "9"),
        ("cell 7", "45", "99"),
        ("", "45", "99"),
        ("Lost", "x", "99"),
        ("Imola", "43", "10"),
    ]
    table = pd.DataFrame(rows, columns=["name", "lat", "people"], dtype=str).assign(lon="11")
    assert towns_of({"population": table}) == [("Imola", 43, 11, 0, False), ("Forlì", 44, 11, 0, False)]
    assert towns_of({"population": table[1:3]}) == towns_of({"population": table.drop(columns="name")}) == []


def test_geonames_is_credited_wherever_the_tables_name_it():
    assert uses_geonames({"population": pd.DataFrame({"source": [CREDIT, ""]})})
    assert uses_geonames({"assumptions": pd.DataFrame({"assumption": ["Beds.", f"Coarse. {CREDIT}"]})})
    assert not uses_geonames({"population": pd.DataFrame({"source": ["cells.csv"]})})
