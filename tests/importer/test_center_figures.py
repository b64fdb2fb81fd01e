"""Prices and residue of listed centers, and the dashboard's labels as headers."""

import pytest
from lists import HOSPITALS, imported, listing, told
from spreadsheets import csv_text

from medwaste.importer.assembly import assemble
from medwaste.importer.columns.roles import ROLES, detect
from medwaste.importer.rows.selection import Choices
from medwaste.importer.tables.centers import import_centers
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste.scenario.schema import columns_of
from medwaste_dashboard.pages.data.editor.grid import heading
from medwaste_dashboard.pages.data.importing.merge_centers import with_centers


@pytest.fixture(scope="module")
def hospitals():
    return imported(HOSPITALS)


def plant(hospitals, header="note", cell="", **columns):
    content = f"name\ttechnology\tlat\tlon\t{header}\nNord\tautoclave\t45.6\t9.3\t{cell}"
    return import_centers(listing(content), hospitals.selection.positions, Choices(columns))


def example(column):
    """A value for the column that no default and no other column has."""
    own = {"lat": 45.46, "lon": 9.19, "technology": "recycling", "residue_share": 0.3, "pickup_days": "1 4"}
    own |= {"opens": "07:00", "closes": "15:30", "open_days": "2 5", "min_visits": 2, "max_visits": 3}
    if column.name in own or column.choices:
        return own.get(column.name) or column.choices[1]
    return min(sum(map(ord, column.name)) % 97 + 1, column.bounds[1]) if column.is_numeric else column.name


@pytest.mark.parametrize("table", ["facilities", "centers"])
@pytest.mark.parametrize("header_of", [heading, lambda c: c.label, lambda c: c.name])
def test_every_label_of_the_editor_is_a_header(hospitals, table, header_of):
    columns = columns_of(table, {})
    content = csv_text([list(map(header_of, columns)), list(map(example, columns))])
    positions = hospitals.selection.positions
    found = imported(content) if table == "facilities" else import_centers(listing(content), positions)
    row = found.table.iloc[0]
    read = {column.name: (float if column.is_numeric else str)(row[column.name]) for column in columns}
    assert read == {column.name: example(column) for column in columns}


@pytest.mark.parametrize("kind", ROLES)
@pytest.mark.parametrize("left_out", [("point",), ("lat", "lon")])
def test_every_label_of_the_import_form_is_a_header(kind, left_out):
    labels = {role: label for role, label in ROLES[kind].items() if role not in left_out}
    cells = {"name": "Nord", "lat": 45.46, "lon": 9.19, "point": "45.46, 9.19", "technology": "autoclave"}
    cells |= {"address": "Via Roma 3", "hours": "8-16"}
    content = csv_text([list(labels.values()), [cells.get(role, 1) for role in labels]])
    assert detect(listing(content), kind) == labels


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("Gate fee (EUR/t)", "450", "cost_per_kg", 0.45),
        ("Preis je Tonne", "450 €", "cost_per_kg", 0.45),
        ("Price per 100 kg", "EUR 45", "cost_per_kg", 0.45),
        ("Treatment price", "450 €/t", "cost_per_kg", 0.45),
        ("Fixed cost per year", "511000", "fixed_cost_day", 1400),
        ("Fixkosten (T€/Jahr)", "511", "fixed_cost_day", 1400),
        ("Annual cost, millions", "0.73", "fixed_cost_day", 2000),
        ("fixed_cost_day", "9999", "fixed_cost_day", 9999),
        ("Residue (%)", "30", "residue_share", 0.3),
        ("Residue share", "30%", "residue_share", 0.3),
        ("Capacity", "36.5 t/year", "capacity_kg_day", 100),
    ],
)
def test_figures_in_the_lists_own_units(hospitals, header, cell, column, value):
    found = plant(hospitals, header, cell)
    assert found.table[column].tolist() == [value]
    assert "whole unit" not in told(found.selection.notes)


@pytest.mark.parametrize("role", ["fixed_cost_day", "cost_per_kg", "Processing cost"])
def test_any_column_can_be_chosen_for_a_price(hospitals, role):
    assert "there are numbers in 'Ask'" in told(plant(hospitals, "Ask", "7").selection.notes)
    found = plant(hospitals, "Ask", "7", **{role: "Ask"})
    assert found.table["fixed_cost_day" if role == "fixed_cost_day" else "cost_per_kg"].tolist() == [7]
    assert "'Ask' does not give the whole unit" in told(found.selection.notes)


@pytest.mark.parametrize("cell", ["-3", "3 per bin", "5k", "on request"])
def test_what_is_no_price_refuses_its_row(hospitals, cell):
    found = plant(hospitals, "Fee (per kg)", cell, cost_per_kg="Fee (per kg)")
    assert f"'{cell}' is not a price" in told(found.selection.faults)


def autoclave_shares(scenario):
    autoclaves = [center for center in scenario.centers.values() if center.technology == "sterilization"]
    return {center.accepts["hazardous"].residue_share for center in autoclaves}


def test_proposed_and_listed_autoclaves_leave_the_same_residue_and_it_is_told(hospitals):
    for centers in (None, plant(hospitals)):
        draft = assemble(hospitals, centers, population=False)
        assert autoclave_shares(draft.scenario) == {0.8}
        assert "80% for sterilization" in told(draft.assumptions)
    own = assemble(hospitals, plant(hospitals, "residue_share", "0"), population=False)
    assert autoclave_shares(own.scenario) == {0} and " 0% for sterilization" in told(own.assumptions)


def test_added_autoclaves_follow_the_scenarios_rule_and_keep_a_landfill(hospitals):
    scenario = assemble(hospitals, population=False).scenario
    added = with_centers(scenario, plant(hospitals), "placeholders")
    assert autoclave_shares(added.scenario) == {0.8} and not added.lacks_landfill
    assert with_centers(scenario, plant(hospitals), "all").lacks_landfill
    by_technology = build_scenario(with_cells(scenario.tables, "centers", None, residue_share=""))
    assert autoclave_shares(with_centers(by_technology, plant(hospitals), "nothing").scenario) == {0}


def test_added_centers_get_an_unloading_time_and_co2_only_where_the_others_have_them(hospitals):
    def figures(scenario, listed):
        addition = with_centers(scenario, listed, "nothing")
        center = addition.scenario.centers[addition.added[0]]
        return center.unload_min, center.co2_kg_per_kg

    scenario = assemble(hospitals, population=False).scenario
    assert figures(scenario, plant(hospitals)) == (20, 0.569)
    assert figures(scenario, plant(hospitals, "unload_min", "0")) == (0, 0.569)
    without = build_scenario(with_cells(scenario.tables, "centers", None, unload_min="", co2_kg_per_kg=""))
    assert figures(without, plant(hospitals)) == (0, 0)
