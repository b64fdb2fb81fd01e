import pytest
from random_scenarios import random_scenario, witness_plan
from tiny_plans import ROUTES, awkward, edited, front_of, priced, tiny

from medwaste.analysis.own_schedule.baseline_comparison import describe_baseline, plans_that_beat
from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.errors import InputError
from medwaste.export.result import front_zip
from medwaste.export.tables import schedule_table
from medwaste.export.workbook import plan_workbook
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.residue import complete_plan
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.formats.csv_text import csv_bytes

FORMS = {
    "comma": lambda front: csv_bytes(schedule_table(front, [1])),
    "semicolon": lambda front: csv_bytes(schedule_table(front, [1]), dialect="semicolon"),
    "workbook": lambda front: plan_workbook(front, 1),
    "zip": front_zip,
}
TYPED = {
    "lists": (
        'day,route,vehicle,stops\n1,a,van,"H, L, I"\n1,b,truck,H I\n2,c,van,D > C > H > L > I > D\n'
        "2,d,truck,H-I"
    ),
    "names and a center column": (
        "Weekday;Truck;Stops;Center\nMon;Van;hospital, Laboratory;Moor incinerator\nMonday;truck;H;I\n"
        "Tue;van;Clinic - Hospital - Laboratory;I\nTue;truck;H;I"
    ),
    "a row a stop, cells merged": (
        "Our week\n\nday,route,vehicle,stop\n1,1,van,H\n,,,L\n,,,I\n,2,truck,H\n,,,I\n"
        "2,1,van,C\n,,,H\n,,,L\n,,,I\n,2,truck,H\n,,,I"
    ),
    "numbered trucks, wide digits and a total": (
        "day,vehicle,stops,km\n１,Van 1,H L I,50\n1,Truck #1,H I,48\n"
        "2,Van 2,C H L I,56\n2,truck,H I,48\nTotal,,,202"
    ),
    "shuffled, and one row for two days": (
        "day,vehicle,order,facility,center\n1,van,2,L,I\n1,van,1,H,I\n"
        "2,van,3,L,I\n2,van,1,C,I\n2,van,2,H,I\nMon-Tue,truck,1,H,I"
    ),
}


def read(text, scenario=None):
    (schedule,) = read_schedules(scenario or tiny(), "today.csv", text.encode())
    return schedule


def two_landfills():
    centers = awkward().tables["centers"]
    tables = with_table(
        awkward().tables, "centers", centers.iloc[[0, 1, 2, 3, 3]].assign(id=[*"SIRX", "=Y|2"])
    )
    return build_scenario(with_cells(tables, "centers", "X", capacity_kg_day=25, cost_per_kg=0))


@pytest.mark.parametrize("form", FORMS)
def test_an_export_with_an_idle_center_and_split_residue_reads_back(form):
    scenario = two_landfills()
    plan = priced(scenario, ROUTES, ["I", "R", "X", "=Y|2"])
    assert plan.feasible and len(plan.plan.shipments) == 4
    (schedule,) = read_schedules(scenario, "plan", FORMS[form](Front(scenario, (plan,))))
    assert schedule == ("1", plan, ())


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("extended", [False, True])
def test_random_plans_read_back_at_the_same_price(seed, extended):
    scenario = random_scenario(seed, extended=extended)
    witness = witness_plan(scenario, seed, extended=extended)
    plan = evaluate(scenario, complete_plan(scenario, witness.routes, witness.open_centers))
    (schedule,) = read_schedules(scenario, "plan.csv", FORMS["semicolon"](Front(scenario, (plan,))))
    assert schedule.priced == plan


def test_a_whole_front_reads_back_plan_by_plan():
    front = front_of(tiny())
    assert (
        tuple(s.priced for s in read_schedules(tiny(), "all.csv", csv_bytes(schedule_table(front))))
        == front.plans
    )


@pytest.mark.parametrize("form", TYPED)
def test_a_typed_schedule(form):
    schedule = read(TYPED[form])
    assert schedule.priced == priced(tiny())
    assert (
        schedule.notes[-1] == "No disposal center is given. Residue is taken to go to Landfill, the cheapest."
    )


def test_a_route_with_no_center_unloads_at_one_that_exists_and_says_so():
    text = "day,route,vehicle,stops\n1,1,van,H L\n1,2,truck,H\n2,1,van,C H L\n2,2,truck,H"
    schedule = read(text, edited("centers", "I", status="open"))
    assert schedule.priced.plan.routes == ROUTES
    assert schedule.notes[0].startswith("No center is given for 4 of 4 routes")


def test_the_hand_outs_names_for_the_days_of_a_second_week():
    fortnight = build_scenario(with_settings(tiny().tables, days=14))
    routes = read("day,vehicle,stops\nTue 2,van,H I\nWed,van,L I", fortnight).priced.plan.routes
    assert [(route.day, *route.stops) for route in routes] == [(3, "L"), (9, "H"), (10, "L")]


def test_broken_rules_are_named_and_the_schedule_is_still_priced():
    schedule = read("day,vehicle,stops\n2,van,C H L I\n2,truck,H I")
    assert [violation.rule for violation in schedule.priced.violations] == [3, 5]
    assert schedule.priced.cost > 0


def test_every_unreadable_cell_is_named_at_once():
    with pytest.raises(InputError) as error:
        read("day,vehicle,stops\n3,van,H I\n1,vann,H I\n1,van,Hospitl > I\n2,van,I\n2,truck,")
    assert [(problem.row, problem.column) for problem in error.value.problems] == [
        (2, "day"), (3, "vehicle"), (4, "stops"), (5, None), (6, "stops"),
    ]  # fmt: skip
    assert "did you mean 'Hospital'?" in str(error.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("day,vehcle,stops\n1,van,H", "the column vehicle is missing; is it 'vehcle'"),
        ("day,vehicle,stops\n1,van,H,L,I", "put a list of stops in quotes"),
        ("day,vehicle,stops", "no rows"),
        ("", "today.csv: it holds no table"),
        ("day,vehicle,stops\n1,,H I", "row 2, column vehicle: it is empty"),
    ],
)
def test_a_file_that_is_no_schedule_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_id_that_two_tables_share_must_be_told_apart():
    scenario = build_scenario(with_cells(with_table(tiny().tables, "legs", None), "centers", "I", id="H"))
    with pytest.raises(InputError, match="write facility:H or center:H"):
        read("day,vehicle,stops\n1,van,H", scenario)
    assert read("day,vehicle,stops\n1,van,facility:H center:H", scenario).priced.plan.routes[0].center == "H"
    assert read("day,vehicle,stops,center\n1,van,H,H", scenario).priced.plan.routes[0].stops == ("H",)


def test_the_plans_that_beat_a_schedule_on_both_counts():
    front, wasteful = front_of(tiny()), priced(tiny(), ROUTES, "IXR")
    assert plans_that_beat(front, wasteful) == (2,)
    assert describe_baseline(front, wasteful).endswith("cheaper (7,300 a year) with the same risk.")
    assert describe_baseline(front, priced(tiny())) == "It has the cost and risk of plan 2."


def test_open_centers_may_stand_on_several_lines_of_their_cell():
    schedule = read('day,vehicle,stops,open_centers\n1,van,H I,"I|\nR|X"')
    assert schedule.priced.plan.open_centers == ("I", "R", "X")
