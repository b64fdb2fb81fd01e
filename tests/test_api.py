"""The public names, and the files of earlier releases."""

import ast
import inspect
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
from public_interface import READ_BY_USERS, interface
from tiny_plans import front_of, priced, tiny

import medwaste
from medwaste.cli import main

RELEASES = sorted((Path(__file__).parent / "released").iterdir())
DECIDING = ("choose", "compare", "compare_fronts", "detours", "repair", "stress", "truck_gpx", "what_if")


def test_the_released_names_are_all_there():
    released = """
        Front ImpossibleError InputError MedwasteError NoPlanFoundError Plan PricedPlan Route Scenario
        SearchParameters Shipment edit evaluate generate load_sample load_scenario make_scenario read_front
        result_tables save_scenario solve write_front
    """
    names = sorted([*released.split(), *DECIDING])
    assert [getattr(medwaste, name).__name__ for name in sorted(medwaste.__all__)] == names
    assert not hasattr(medwaste, "anything_else")


RELEASED_HOMES = {
    "errors": "ImpossibleError InputError MedwasteError NoPlanFoundError Problem",
    "export.result": "read_front result_tables write_front",
    "making": "edit make_scenario",
    "plan.evaluate": "evaluate",
    "plan.front": "Front",
    "plan.plan": "Plan Route Shipment",
    "plan.priced": "PricedPlan Violation",
    "plan.run": "Progress Run",
    "samples": "load_sample",
    "samples.generator": "generate",
    "scenario.files": "load_scenario save_scenario",
    "scenario.model": "Center Depot Facility Position Scenario Settings Treatment Vehicle WasteType",
    "search.parameters": "SearchParameters",
    "solving": "solve",
}


def test_each_public_name_and_record_has_a_docstring_and_is_still_in_its_released_module():
    """Pickles and editors' imports name the module."""
    released = [
        getattr(import_module(f"medwaste.{module}"), name)
        for module, names in RELEASED_HOMES.items()
        for name in names.split()
    ] + [getattr(medwaste, name) for name in DECIDING]
    assert {*(getattr(medwaste, name) for name in medwaste.__all__), *READ_BY_USERS} <= set(released)
    # From the source, because a dataclass without a docstring is given its signature as one.
    bare = [each for each in released if not ast.get_docstring(ast.parse(inspect.getsource(each)).body[0])]
    assert bare == []


def test_the_released_search_parameters_are_still_accepted():
    released = """
        lanes removals string_length blink_rate start_temperature end_temperature feasible_share
        dominates_score nondominated_score improves_score reaction segment debug
    """
    lines = {f"SearchParameters({name}), argument {at}" for at, name in enumerate(released.split(), 1)}
    assert lines - set(interface()) == set()


def test_the_command_line_starts_without_the_heavy_libraries():
    script = "import sys, medwaste.cli; print(*{'numba', 'numpy', 'pandas', 'pyomo'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_a_scenario_from_frames_of_numbers_is_the_one_in_the_files():
    frames = {
        path.stem: pd.read_csv(path) for path in Path(__file__).parents[1].glob("sample_instances/tiny/*")
    }
    assert priced(medwaste.make_scenario(**frames)) == priced(tiny())


def test_edit_changes_a_copy():
    changed = medwaste.edit(medwaste.edit(tiny(), "vehicles", count=None), "settings", days=3)
    assert [each.count for each in changed.vehicles.values()] == [float("inf")] * 2 and len(changed.days) == 3
    assert tiny().vehicles["van"].count == 2 and len(tiny().days) == 2


@pytest.mark.parametrize(("ids", "changed"), [("van", 1), (["van"], 1), (None, 2)])
def test_edit_takes_ids_by_keyword(ids, changed):
    vehicles = medwaste.edit(tiny(), "vehicles", ids=ids, count=7).vehicles
    assert vehicles["van"].count == 7 and [each.count for each in vehicles.values()].count(7) == changed


@pytest.mark.parametrize("column", ["scenario", "table", "ids"])
def test_edit_sets_a_column_that_is_named_like_one_of_its_parameters(column):
    vehicles = tiny().tables["vehicles"].assign(**{column: "old"})
    own = medwaste.make_scenario(**dict(tiny().tables, vehicles=vehicles))
    for rows, cells in ((["van"], ["new", "old"]), ([], ["new", "new"])):
        assert (
            medwaste.edit(own, "vehicles", *rows, **{column: "new"}).tables["vehicles"][column].tolist()
            == cells
        )


@pytest.mark.parametrize(
    ("arguments", "cells", "words"),
    [
        (["vehicle"], {"count": 1}, "There is no table vehicle; did you mean"),
        (["vehicles"], {"cuont": 1}, "vehicles has no column cuont; did you mean"),
        (["vehicles", "bus"], {"count": 1}, "no row has the id"),
        (["vehicles", "van"], {"count": -1}, "vehicles, row 2, column count"),
        (["vehicles", "van"], {"ids": "van"}, "ids is given twice"),
        (["settings"], {"ids": "days"}, "Settings have no ids"),
        (["settings"], {"dyas": 1}, "is no setting"),
        (["settings", "days"], {"cycle": "repeat"}, "Settings have no ids"),
        (["settings"], {"value": 3}, "is no setting"),
        (["population"], {"people": 1}, "has no population table"),
        (["legs", "H"], {"km": 1}, "Rows of legs have no id"),
    ],
)
def test_a_mistaken_edit_is_refused(arguments, cells, words):
    with pytest.raises(medwaste.InputError, match=words):
        medwaste.edit(tiny(), *arguments, **cells)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_released_result_opens_at_its_prices_with_each_form_of_its_scenario(release):
    stated = pd.read_csv(release / "result" / "front.csv")
    for form in ("scenario", "scenario.zip", "scenario.xlsx", None):
        front = medwaste.read_front(release / "result", form and medwaste.load_scenario(release / form))
        tables = medwaste.result_tables(front)
        pd.testing.assert_frame_equal(tables["front"][stated.columns], stated, rtol=1e-6)
    assert front.run.seed == 1 and front.run.pickup_schedule.source == "milp"
    for name, table in tables.items():
        assert set(pd.read_csv(release / "result" / f"{name}.csv").columns) <= set(table.columns)


def test_a_released_result_with_legs_round_water_keeps_its_prices():
    result = Path(__file__).parent / "released" / "0.2" / "coast-result"
    stated = pd.read_csv(result / "front.csv")
    front = medwaste.result_tables(medwaste.read_front(result))["front"]
    pd.testing.assert_frame_equal(front[stated.columns], stated, rtol=1e-6)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_released_result_is_known_as_its_scenarios_own(release, capsys):
    assert main(["check", str(release / "scenario.xlsx"), str(release / "result")]) == 0
    assert "another scenario" not in capsys.readouterr().err


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_released_option_keyword_and_field_is_still_there(release):
    released = (release / "interface.txt").read_text(encoding="utf-8").splitlines()
    assert released and sorted(set(released) - set(interface())) == []


def test_a_scenario_is_made_again_from_its_tables_with_a_row_more_and_its_own_tables_kept():
    tables = dict(tiny().tables, notes=pd.DataFrame({"note": ["007"]}))
    ward = pd.DataFrame([{"id": "W", "x": 1, "y": 2, "hazardous_kg_day": 3}])
    larger = medwaste.make_scenario(**tables | {"facilities": pd.concat([tables["facilities"], ward])})
    assert larger.facilities["W"].waste["hazardous"] == (3, 3) and len(larger.facilities) == 4
    assert larger.tables["notes"]["note"].tolist() == ["007"]


@pytest.mark.parametrize("ids", [7, [7], pd.Series([7.0]), "7"])
def test_an_id_that_was_given_as_a_number_is_edited_as_one(ids):
    rows = [{"id": key, "x": key, "y": 0, "hazardous_kg_day": 1} for key in (7, 8)]
    tables = {name: tiny().tables[name] for name in ("centers", "vehicles", "depots")}
    edited = medwaste.edit(
        medwaste.make_scenario(facilities=rows, **tables), "facilities", ids, service_min=9
    )
    assert {key: each.service_min for key, each in edited.facilities.items()} == {"7": 9, "8": 0}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"daily_wast": []}, "did you mean 'daily_waste'"),
        ({"facilities": "facilities.csv"}, "facilities must be a DataFrame"),
        ({"depots": None}, "depots must be a DataFrame"),
    ],
)
def test_what_is_no_table_is_refused(tables, words):
    with pytest.raises(medwaste.InputError, match=words):
        medwaste.make_scenario(**dict(tiny().tables) | tables)


@pytest.mark.parametrize(
    "error",
    [
        medwaste.InputError("Bad."),
        medwaste.ImpossibleError(["Too few trucks."]),
        medwaste.NoPlanFoundError(["A shift."], interrupted=True),
    ],
)
def test_an_error_crosses_to_another_process_whole(error):
    crossed = pickle.loads(pickle.dumps(error))
    assert (type(crossed), str(crossed), vars(crossed)) == (type(error), str(error), vars(error))


def test_a_day_that_is_no_whole_number_breaks_a_rule():
    plan = medwaste.Plan(("S",), (medwaste.Route(1.5, "van", ("C",), "S"),))
    assert "day 1.5 lies outside the cycle" in medwaste.evaluate(tiny(), plan).violations[0].message


def test_a_result_never_replaces_a_file_of_the_users_own(tmp_path):
    (tmp_path / "schedule.csv").write_text("today's")
    for _ in range(2):
        medwaste.write_front(front_of(tiny()), tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.glob("*.bak")} == {"schedule.csv.bak": "today's"}
    assert len(medwaste.read_front(tmp_path)) == 2
