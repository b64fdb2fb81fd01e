"""The checklist follows the tables, and so do the assumptions."""

import pandas as pd
import pytest
from lists import HOSPITALS, imported, told

from medwaste.analysis.assumptions import assumptions_of
from medwaste.analysis.what_if.edits import edits_between
from medwaste.checklist.items import checklist, item_of, ticked
from medwaste.checklist.positions import doubtful_places, without_facilities
from medwaste.checklist.proposed_sites import replaceable_sites, without_centers
from medwaste.cli import main
from medwaste.importer.assembly import assemble
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.scenario.approximate import mark
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.files import load_scenario, save_scenario
from medwaste.scenario.invented import invented_figures
from medwaste.scenario.ticks import without_tick
from medwaste.scenario.validation.warnings import placeholder_warning
from medwaste.scenario.wording import named

OWN_TRUCK = {
    "capacity_kg": 900,
    "fixed_cost_day": 61,
    "cost_per_hour": 27,
    "cost_per_km": 0.5,
    "cost_per_trip": 5,
}
PLANTS = pd.DataFrame(
    [("N", "Nord", 45.5, 9.2, "incineration"), ("T", "Tip", 45.4, 9.3, "disposal")],
    columns=["id", "name", "lat", "lon", "technology"],
)


@pytest.fixture(scope="module")
def draft():
    return assemble(imported(f"{HOSPITALS}H5,Stray,MI,open,44.27,12.33,10\n")).scenario


def states(tables):
    return {item.key: item.state for item in checklist(build_scenario(tables))}


def test_each_edit_settles_its_own_item_and_no_other(draft):
    edits = {
        "currency": lambda tables: with_settings(tables, currency="EUR"),
        "working-days": lambda tables: with_settings(tables, pickup_days="1 2 3 4 5"),
        "plants": lambda tables: with_table(tables, "centers", PLANTS),
        "fleet": lambda tables: with_cells(tables, "vehicles", None, **OWN_TRUCK),
        "storage": lambda tables: with_cells(tables, "waste_types", "hazardous", max_storage_days=5),
        "positions": lambda tables: with_cells(tables, "facilities", "H5", lat=45.5, lon=9.1),
        "population": lambda tables: with_table(
            tables, "population", pd.DataFrame([{"lat": 45.5, "lon": 9.2, "people": 9, "source": "grid"}])
        ),
    }
    tables, expected = draft.tables, dict.fromkeys([*edits, "roads"], "open")
    assert states(tables) == expected
    for key, edit in edits.items():
        tables, expected[key] = edit(tables), "done"
        assert states(tables) == expected
    assert placeholder_warning(build_scenario(tables)) is None


def test_a_typed_figure_is_no_longer_invented_and_a_renamed_row_still_is(draft):
    tables = with_cells(draft.tables, "vehicles", None, id="lorry", cost_per_km=0.5, latest_end="17")
    columns = invented_figures(build_scenario(tables).tables, "vehicles")["lorry"]
    assert {"capacity_kg", "earliest_start"} <= columns and not {"cost_per_km", "latest_end"} & columns


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_ticks_and_records_travel_with_the_scenario_and_change_no_plan(draft, tmp_path, name):
    tables = draft.tables
    for item in checklist(draft):
        tables = ticked(tables, item)
    save_scenario(tables, tmp_path / name)
    again = load_scenario(tmp_path / name)
    assert set(states(again.tables).values()) == {"ticked"} and again.warnings == ()
    assert again.fingerprint == draft.fingerprint and edits_between(draft.tables, again.tables) == ()
    assert states(without_tick(again.tables, "fleet"))["fleet"] == "open"
    assert "Invented but accepted: the capacity, prices" in told(assumptions_of(again))


def test_a_tick_does_not_cover_a_place_that_strays_later(draft):
    tables = ticked(draft.tables, item_of(draft, "positions"))
    lat, lon = draft.facilities["007"].position[::-1]
    later = build_scenario(with_cells(tables, "facilities", "007", approximate=mark("the town", lat, lon)))
    assert [(place.id, place.reason) for place in doubtful_places(later)] == [("007", "stands at the town")]


def test_a_table_of_the_users_that_is_called_checklist_is_hashed_and_outlasts_a_tick(draft):
    own = build_scenario(with_table(draft.tables, "checklist", pd.DataFrame({"task": ["Ring Ann"]})))
    assert own.fingerprint != draft.fingerprint
    assert ticked(own.tables, item_of(own, "fleet"))["own_checklist"]["task"].tolist() == ["Ring Ann"]


def test_the_assumptions_are_those_of_the_scenario_as_it_is(draft):
    before = told(assumptions_of(draft))
    for words in ("proposed sites", "hazardous truck", "weekends included", "At 4 of them", "Stray lies"):
        assert words in before
    tables = with_settings(with_table(draft.tables, "centers", PLANTS), pickup_days="Mon-Fri")
    van = pd.DataFrame([{"id": "van", "waste_type": "hazardous", "capacity_kg": 900, "count": 2}])
    tables = with_cells(with_table(tables, "vehicles", van), "facilities", "007", hazardous_kg_day=77)
    after = told(assumptions_of(build_scenario(without_facilities(tables, ["H5"]))))
    for words in ("from 2 centers", "van (up to 2, 900 kg)", "Monday to Friday", "At 2 of them", "'Stray'"):
        assert words in after
    for words in ("proposed", "hazardous truck", "any day", "every day", "DESNZ", "Rizan"):
        assert words not in after


def test_an_earlier_import_is_tracked_too_and_only_the_planners_own_notes_are_kept(draft):
    tables = {
        name: table.drop(columns="placeholder", errors="ignore") for name, table in draft.tables.items()
    }
    lines = [*draft.tables["assumptions"]["assumption"][:-1], "Prices are those of 2024."]
    tables = with_table(tables, "assumptions", pd.DataFrame({"assumption": lines}))
    for name in ("centers", "vehicles"):
        tables = with_cells(tables, name, None, placeholder="all")
    assert set(states(tables).values()) == {"open"}
    assert states(with_cells(tables, "vehicles", None, **OWN_TRUCK | {"cost_per_km": 2}))["fleet"] == "done"
    now = assumptions_of(build_scenario(tables))
    assert now[-1] == "Prices are those of 2024." and len(now) == len(assumptions_of(draft)) + 1


def test_a_doubtful_position_is_named_first_until_it_is_accepted(draft):
    scenario = build_scenario(with_table(draft.tables, "centers", PLANTS))
    first, proof = plain_causes(scenario)
    assert first.startswith("Stray lies") and first.endswith("Its position may be wrong.")
    assert plain_causes(build_scenario(ticked(scenario.tables, item_of(scenario, "positions")))) == [proof]


def test_leaving_a_stray_out_takes_its_proposed_center_along(draft):
    after = build_scenario(without_facilities(draft.tables, ["H5"]))
    gone = draft.centers.keys() - after.centers.keys()
    assert [draft.centers[key].name for key in gone] == ["Placeholder sterilization near Stray"]
    assert {edit.table for edit in edits_between(draft.tables, after.tables)} <= {
        "facilities",
        "centers",
        "legs",
    }


def test_only_namesakes_are_told_apart(draft):
    tables = with_cells(draft.tables, "facilities", ["007", "H2"], name="Civic")
    scenario = build_scenario(with_cells(with_table(tables, "centers", PLANTS), "centers", None, name="Eco"))
    assert [named(scenario.facilities[key]) for key in ("007", "H5")] == ["Civic (007)", "Stray"]
    assert named(scenario.centers["N"]) == "Eco (incineration)"


def test_the_command_shows_and_ticks_the_list(draft, tmp_path, capsys):
    save_scenario(draft, tmp_path / "draft")
    assert main(["check", str(tmp_path / "draft"), "--tick", "fleet", "--tick", "roads"]) == 0
    said = capsys.readouterr().out
    assert "2 of 8 settled" in said and "[x] fleet:" in said and "[ ] positions: Stray lies" in said
    assert load_scenario(tmp_path / "draft").fingerprint == draft.fingerprint
    assert main(["check", str(tmp_path / "draft"), "--tick", "flet"]) == 2
    assert "did you mean 'fleet'" in capsys.readouterr().err


def test_proposed_sites_can_go_once_own_centers_do_their_work(draft):
    def left_beside(own):
        both = pd.concat([draft.tables["centers"], own])
        scenario = build_scenario(with_table(draft.tables, "centers", both))
        after = build_scenario(without_centers(scenario.tables, replaceable_sites(scenario)))
        return {(each.technology, each.status) for key, each in after.centers.items() if key in draft.centers}

    beside_the_stray = ("sterilization", "open")
    assert replaceable_sites(draft) == []
    assert left_beside(PLANTS) == {beside_the_stray}
    assert left_beside(PLANTS[:1]) == {beside_the_stray, ("disposal", "candidate")}
    assert ("incineration", "candidate") in left_beside(PLANTS.assign(status="closed"))


def test_a_truck_added_with_blank_cells_is_pointed_out(draft):
    van = {"id": "van", "waste_type": "hazardous", "capacity_kg": 900, "fixed_cost_day": 50, "cost_per_km": 1}
    fleet = pd.concat([draft.tables["vehicles"], pd.DataFrame([van])])
    finding = item_of(build_scenario(with_table(draft.tables, "vehicles", fleet)), "fleet").finding
    assert "van has no limit to its working day, cost per hour or CO2 per km" in finding
    assert "Unlike" not in item_of(draft, "fleet").finding


def test_the_assumptions_give_the_prices_that_were_entered(draft):
    plants = PLANTS.assign(fixed_cost_day=[900_000 / 365, 0], cost_per_kg=[0.45, 0])
    tables = with_cells(with_table(draft.tables, "centers", plants), "vehicles", None, **OWN_TRUCK)
    lines = told(assumptions_of(build_scenario(with_settings(tables, currency="EUR"))))
    assert "in EUR: Nord, 900,000 a year and 450 a tonne; Tip, nothing." in lines
    assert "hazardous truck, 61 a day, 27 an hour, 5 a trip and 0.5 a km." in lines
