"""A planner's own schedule with several trips a day."""

import pytest
from tiny_plans import edited
from truck_plans import trips_front, two_days

from medwaste import save_scenario
from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.cli import main
from medwaste.export.result import front_zip
from medwaste.export.workbook import plan_workbook
from medwaste_dashboard.state.studies import save_today, today
from medwaste_dashboard.store import Store

HEADER = "day,vehicle,truck,trip,stops\n"
TYPED = {
    "trucks and trips, shuffled": HEADER
    + "1,van,7,2,B E\n1,van,,,C E\n1,van,7,1,A W\n2,van,7,1,A W\n2,lorry,AB-1,1,B W\n2,lorry,ab 1,2,C E",
    "numbered vehicles": "day,truck,stops\n1,Van 1,A W\n1,Van 2,C E\n1,van 1,B E\n2,Van 1,A W\n"
    "2,Lorry 1,B W\n2,Lorry 1,C E",
    "a whole day in a cell": "day,vehicle,stops\n1,van,A W B E\n1,van,C E\n2,van,A W\n2,lorry,Y B W C E Y",
    "trips within a route": "day,route,vehicle,trip,stops\n1,a,van,1,A W\n,,,2,B E\n,b,,1,C E\n2,a,,1,A W\n"
    ",b,lorry,1,B W\n,,,2,C E",
    "numbers in words and other spellings": "Day,Vehicle type,Truck no.,Trip no.,Stops\n1,van,01,Trip 2,B E\n"
    "1,van,2,1,C E\n1,van,1.0,Trip 1,A W\n2,van,1,1,A W\n2,lorry,AB 12,2nd,C E\n2,lorry,AB12,1st,B W",
    "times for trips": "day,vehicle,licence plate,time,stops\n1,van,X,9.35,B E\n1,van,Z,,C E\n"
    "1,van,X,8am,A W\n2,van,X,,A W\n2,lorry,Q,10:25,B W\n2,lorry,Q,when back,C E",
    "a row a stop, cells merged": "day,vehicle,truck,trip,stop\n1,van,1,1,A\n,,,,W\n,,,2,B\n,,,,E\n,,2,1,C\n"
    ",,,,E\n2,van,1,1,A\n,,,,W\n,lorry,1,1,B\n,,,,W\n,,,2,C\n,,,,E",
}


def read(text, scenario=None):
    (schedule,) = read_schedules(scenario or two_days(), "today.csv", text.encode())
    return schedule


@pytest.mark.parametrize("form", TYPED)
def test_typed_trips_make_up_trucks_days(form):
    (_, own, notes), plan = read(TYPED[form]), trips_front()[0]
    assert (own.cost, own.trucks, own.co2_kg, own.violations, notes) == (plan.cost, 3, 475, (), ())


@pytest.mark.parametrize("export", [front_zip, lambda front: plan_workbook(front, 1)])
def test_an_export_reads_back_equal(export):
    front = trips_front(truck_bases="fixed")
    assert read_schedules(front.scenario, "plan", export(front)) == (("1", front[0], ()),)


def test_the_only_truck_of_a_row_drives_all_its_trips():
    own = read("day,vehicle,stops\n1,van,A W\n1,van,B E", edited("vehicles", "van", two_days(), count=1))
    assert [route.trip for route in own.priced.plan.routes] == [1, 2]


def test_numbered_trips_of_no_truck_are_apart_and_a_note_says_how_to_join_them():
    own = read("day,vehicle,trip,stops\n1,van,1,A W\n1,van,2,B E\n1,van,1,C E")
    assert own.priced.trucks == 3
    assert "write 'van 1' as their vehicle" in own.notes[0]


def test_trips_whose_truck_is_unknown_are_not_joined():
    assert read("day,vehicle,truck,stops\n1,van,n/a,A W\n1,van,n/a,B E").priced.trucks == 2


def test_a_slip_in_a_trucks_name_is_noted():
    own = read(HEADER + "1,van,AB 123,1,A W\n1,van,AB 132,2,B E")
    assert own.priced.trucks == 2
    assert own.notes[0].startswith("On day 1, the trips of van AB 132 (row 3) are numbered 2.")


def test_where_a_truck_has_one_trip_only_numbered_trips_are_joined():
    scenario = edited("vehicles", None, two_days(), max_trips=None)
    apart = read("day,vehicle,stops\n1,Van 1,A W\n1,Van 1,B E", scenario)
    assert apart.priced == read("day,vehicle,stops\n1,van,A W\n1,van,B E", scenario).priced
    assert "unloads 2 times, but max_trips of van is 1" in apart.notes[0]
    stated = read(HEADER + "1,van,1,1,A W\n1,van,1,2,B E", scenario)
    assert "rule 5: on day 1, van 1 drives 2 trips; its max_trips is 1" in map(str, stated.priced.violations)


def test_a_route_with_no_center_unloads_at_one_whose_gate_is_open():
    scenario = edited("centers", "W", two_days(), open_days="Tue")
    assert read("day,vehicle,stops\n1,van,A", scenario).priced.plan.routes[0].center == "E"


def test_broken_hours_gate_days_and_fleets_are_named_by_the_planners_own_trucks(tmp_path, capsys):
    scenario = edited("centers", "W", two_days(truck_bases="fixed"), open_days="Mon")
    scenario = edited("vehicles", "van", scenario, count=1)
    text = HEADER + "1,van,AB-12,1,B W\n1,van,AB-12,2,A E\n2,van,AB-12,1,A W"
    save_scenario(scenario, tmp_path / "scenario")
    (tmp_path / "today.csv").write_text(text)
    assert main(["price", str(tmp_path / "scenario"), str(tmp_path / "today.csv")]) == 1
    said = " ".join(capsys.readouterr().out.split())
    for words in (
        "It needs 2 trucks and emits 40.1 t of CO2 a year.",  # (140 km + 300 kg) / 2 every two days
        "van takes 2 trucks, since each keeps its base; its count is 1",
        "on day 2, the route of van to Ash unloads at West plant, where that is not one of",
        "on day 1, van AB-12 reaches Ash at 12:05 at the earliest, 185 min after closing at 09:00",
    ):
        assert words in said

    key = Store().add_scenario("Line", scenario.tables)
    save_today(key, "today.csv", own := read(text, scenario))
    assert today(Store().scenario(key), scenario).priced == own.priced
