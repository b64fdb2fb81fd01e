import pandas as pd
import pytest
from lists import HOSPITALS, imported, listing

from medwaste.errors import InputError
from medwaste.importer.assembly import assemble
from medwaste.importer.tables.centers import import_centers
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste_dashboard.pages.data.importing.merge_centers import with_centers

NORD = "A,Nord,S,incineration,45.6,9.3"
SUD = "A,Sud,S,incineration,45.2,9.1"


def added(scenario, *rows, replacing="nothing"):
    plants = listing("\n".join(["id,name,site,technology,lat,lon", *rows]))
    return with_centers(scenario, import_centers(plants, scenario.positions), replacing)


@pytest.fixture(scope="module")
def county():
    """With proposed sites, and the real center A, to which a leg is given."""
    tables = added(assemble(imported(HOSPITALS), population=False).scenario, NORD).scenario.tables
    return build_scenario(with_table(tables, "legs", pd.DataFrame([{"from": "H2", "to": "A", "km": 9}])))


def names(scenario):
    return [center.name for center in scenario.centers.values()]


def test_what_is_replaced(county):
    assert names(added(county, SUD).scenario) == [*names(county), "Sud"]
    landfills = [center.name for center in county.centers.values() if center.technology == "disposal"]
    assert len(landfills) == 2
    assert names(added(county, SUD, replacing="placeholders").scenario) == [*landfills, "Nord", "Sud"]
    tip = "B,Tip,,disposal,45.3,9.2"
    assert names(added(county, SUD, tip, replacing="placeholders").scenario) == ["Nord", "Sud", "Tip"]
    assert names(added(county, SUD, replacing="all").scenario) == ["Sud"]


def test_ids_and_sites_that_are_taken_get_a_number(county):
    addition = added(county, SUD, "A-2,Ost,,incineration,45.3,9.4", "H2,West,,incineration,45.3,9.0")
    assert addition.added == ("A-3", "A-2", "H2-2")
    assert [addition.scenario.centers[key].site for key in ("A", "A-3")] == ["S", "S-2"]
    assert len(addition.scenario.given_legs.start) == 1


def test_a_new_center_does_not_inherit_the_legs_of_the_one_whose_id_it_takes(county):
    addition = added(county, SUD, replacing="all")
    assert (addition.added, len(addition.scenario.given_legs.start)) == (("A",), 0)


def test_a_center_is_not_added_twice(county):
    assert names(added(county, NORD, SUD).scenario) == [*names(county), "Sud"]
    with pytest.raises(InputError, match="that the scenario lacks"):
        added(county, NORD)


def test_waste_that_no_center_would_take_is_named(county):
    landfill = "L,Cava,,disposal,45.3,9.4"
    assert added(county, landfill, replacing="all").unserved == ("hazardous",)
    assert added(county, landfill, replacing="placeholders").unserved == ()


def test_the_same_list_again_still_replaces_the_proposed_sites(county):
    again = added(county, NORD, replacing="placeholders")
    treating = [center.name for center in again.scenario.centers.values() if center.technology != "disposal"]
    assert (treating, again.added) == (["Nord"], ())
    assert again.removed == len(county.centers) - len(again.scenario.centers) > 0
    with pytest.raises(InputError, match="that the scenario lacks"):
        added(again.scenario, NORD, replacing="placeholders")


def test_an_existing_plant_is_a_candidate_with_a_short_price_that_adds_up_to_the_year(county):
    plants = listing("name,status,lat,lon,Fixed cost per year\nOst,existing,45.3,9.4,900000")
    found = import_centers(plants, county.positions)
    (price,), (status,) = found.table["fixed_cost_day"], found.table["status"]
    assert (price, round(365 * price), status) == (2465.753, 900_000, "candidate")
    assert any("Must open" in line for line in found.assumptions)
