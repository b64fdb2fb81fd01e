"""Centers, placeholders, and that what is imported has a plan."""

import math
import random

import pytest
from damage import damaged
from lists import HOSPITALS, PLANTS, imported, listing, told

from medwaste.errors import InputError
from medwaste.importer.assembly import assemble
from medwaste.importer.tables.centers import import_centers
from medwaste.importer.tables.facilities import WasteRates
from medwaste.scenario.invented import invented_columns, proposed
from medwaste.solving import solve


def centers(content, name="plants.csv", **options):
    return import_centers(listing(content, name), imported(HOSPITALS).selection.positions, **options)


def test_a_list_of_centers():
    found = centers(PLANTS)
    assert found.table[["name", "technology", "capacity_kg_day", "status"]].fillna(
        math.inf
    ).values.tolist() == [
        ["Nord", "incineration", 12_500, "candidate"],
        ["Sud", "sterilization", math.inf, "candidate"],
        ["Cava", "disposal", 40_000, "closed"],
    ]
    assert "more than 200 km from every facility" in told(found.selection.notes)
    assert invented_columns(found.table) == [{"fixed_cost_day", "cost_per_kg"}] * 3


@pytest.mark.parametrize(
    ("content", "name", "chosen", "technology"),
    [
        ("Landfill name,lat,lon\nHill,45.3,9.4", "a.csv", None, "disposal"),
        ("name,lat,lon\nHill,45.3,9.4", "autoclave sites.csv", None, "sterilization"),
        ("name,lat,lon\nHill recycling,45.3,9.4", "a.csv", None, "recycling"),
        ("Landfill name,lat,lon\nHill,45.3,9.4", "a.csv", "incinerator", "incineration"),
    ],
)
def test_the_technology_of_a_list_that_has_no_column_for_it(content, name, chosen, technology):
    assert centers(content, name, technology=chosen).table["technology"].tolist() == [technology]


def test_an_unknown_technology_is_not_guessed():
    found = centers("name,technology,lat,lon\nA,plasma,45.3,9.4\nB,autoclave,45.4,9.4")
    assert "row 2: 'A': 'plasma' is not one of" in told(found.selection.faults)


def test_centers_of_another_land_are_refused():
    with pytest.raises(InputError, match="the nearest is 450 km away"):
        centers("name,lat,lon\nRoma,41.9,12.5")


def test_only_what_the_listed_centers_lack_is_proposed():
    table = assemble(imported(HOSPITALS), centers(PLANTS)).scenario.tables["centers"]
    assert set(table["technology"][proposed(table)]) == {"disposal"}


def test_all_that_is_invented_is_marked_and_the_people_are_credited():
    draft = assemble(imported(HOSPITALS))
    tables = draft.scenario.tables
    assert proposed(tables["centers"]).all()
    assert invented_columns(tables["vehicles"])[0] >= {"capacity_kg", "cost_per_km", "latest_end"}
    assert tuple(tables["assumptions"]["assumption"]) == draft.assumptions
    assert "GeoNames (geonames.org), CC BY 4.0" in told(draft.assumptions)
    assert draft.scenario.population.people.sum() > 2e6
    assert draft.summary.startswith("4 facilities with 300 kg of waste a day") and "Milan" in draft.summary


def test_the_fleet_has_a_price_and_working_days_and_its_sources_are_told():
    draft = assemble(imported(HOSPITALS), centers(PLANTS), population=False)
    (truck,), settings = draft.scenario.vehicles.values(), draft.scenario.settings
    assert (truck.fixed_cost_day, truck.cost_per_hour, truck.cost_per_trip) == (40, 30, 15)
    assert (truck.max_trips, truck.earliest_start, truck.latest_end) == (3, 360, 1080)
    assert (settings.truck_bases, settings.margin_percent) == ("fixed", 10)
    assert {(c.technology, c.unload_min, c.co2_kg_per_kg) for c in draft.scenario.centers.values()} == {
        ("incineration", 20, 1.074),
        ("sterilization", 20, 0.569),
        ("disposal", 0, 0),
    }
    for words in ("DESNZ", "second-hand", "Rizan et al. 2021", "may include transport", "10% more waste"):
        assert words in told(draft.assumptions)


@pytest.mark.parametrize(
    ("storage", "days", "visits", "margin"),
    [(56, "", "", 10), (54, "", "", 0), (221, "1 4", "", 10), (219, "1 4", "", 0), (219, "", 2, 0)],
)
def test_there_is_a_margin_only_if_every_store_has_room_for_it(storage, days, visits, margin):
    found = imported(
        f"lat,lon,beds,storage_kg,pickup_days,max_visits\n45.46,9.19,100,{storage},{days},{visits}"
    )
    draft = assemble(found, population=False)
    assert draft.scenario.settings.margin_percent == margin
    assert ("no safety margin" in told(draft.assumptions)) == (margin == 0)


def test_a_stray_facility_gets_a_center_of_its_own_and_does_not_size_the_fleet():
    draft = assemble(imported(f"{HOSPITALS}H5,Stray,MI,open,44.27,12.33,10\n"), population=False)
    assert [(truck.id, truck.max_shift_min) for truck in draft.scenario.vehicles.values()] == [
        ("hazardous_truck", 540)
    ]
    assert list(draft.scenario.centers.values())[-1].name == "Placeholder sterilization near Stray"
    assert "too far for one shift: Stray." in told(draft.assumptions)


def test_without_people_the_user_is_told_what_risk_means():
    assert "risk is only kg times km" in told(assemble(imported(HOSPITALS), population=False).assumptions)


def test_bad_rows_stop_the_import_or_travel_with_it():
    found = imported(f"{HOSPITALS}H5,Lost,MI,open,,,1\n")
    with pytest.raises(InputError, match="row 6: 'Lost': it has no position"):
        assemble(found)
    skipped = assemble(found, skip_bad_rows=True).scenario.tables["skipped_rows"]
    assert skipped.to_numpy().tolist() == [["list.csv", "6", "'Lost': it has no position"]]


SOLVABLE = {
    "one hospital": ("lat,lon\n45.46,9.19", None, None),
    "all in one place": ("lat,lon\n" + "45.46,9.19\n" * 5, None, None),
    "an outlier": (f"{HOSPITALS}H5,Stray,MI,open,38.1,13.3,10\n", None, None),
    "two outliers among many": (
        "lat,lon\n44.27,12.33\n45.8,13.5\n" + "".join(f"45.{4 + at % 5},9.{at // 5}\n" for at in range(40)),
        None,
        None,
    ),
    "both kinds of waste, and plants": (HOSPITALS, WasteRates(general_kg_per_bed_day=3), PLANTS),
    "plants that are too small": (
        HOSPITALS,
        None,
        "technology,lat,lon,capacity kg/day\nautoclave,45.3,9.4,9",
    ),
    "more than any truck takes": (HOSPITALS, WasteRates(kg_per_bed_day=40), None),
    "one pickup a week": ("lat,lon,beds,pickup_days\n45.46,9.19,900,Tue\n45.5,9.2,10,", None, None),
    "one visit a week": ("lat,lon,beds,max_visits\n45.46,9.19,900,1\n45.5,9.2,10,", None, None),
    "open only at night": ("lat,lon,hours\n45.46,9.19,22-24\n45.7,9.4,3-4", None, None),
    "a plant that opens on one evening": (
        HOSPITALS,
        None,
        "technology,lat,lon,hours,open_days\nautoclave,45.3,9.4,19-21,Tue",
    ),
    "a store with no room for a margin": ("lat,lon,beds,storage_kg\n45.46,9.19,100,50", None, None),
    "a continent away from the plants": (f"{HOSPITALS}H5,Stray,MI,open,60.2,24.9,10\n", None, PLANTS),
    "across the date line": ("lat,lon\n-16.43,179.36\n-16.78,-179.97\n-16.8,179.999", None, None),
}


@pytest.mark.parametrize("case", SOLVABLE)
def test_the_first_solve_succeeds(case):
    content, rates, plants = SOLVABLE[case]
    scenario = assemble(imported(content, rates), plants and centers(plants)).scenario
    plan = solve(scenario, iterations=2_000, workers=1)[0].plan
    assert {stop for route in plan.routes for stop in route.stops} == set(scenario.facilities)


def test_a_damaged_list_gives_a_scenario_or_a_message():
    rng, made = random.Random(0), 0
    for _ in range(25):
        try:
            found = imported(damaged(HOSPITALS.encode(), rng))
            made += bool(assemble(found, skip_bad_rows=True, population=False).scenario.facilities)
        except InputError as error:
            assert str(error)
    assert 10 < made < 25
