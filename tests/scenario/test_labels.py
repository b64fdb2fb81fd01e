"""A table that is copied out of the editor, headings and all, is the same table."""

import pytest

from medwaste import load_sample, load_scenario, save_scenario
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import read_tables
from medwaste.scenario.schema import TABLES, columns_of


def saved_with_headings(scenario, folder, names):
    save_scenario(scenario, folder)
    for name in names:
        columns = columns_of(name, scenario.tables)
        headings = {c.name: f"{c.label} ({c.unit})" if c.unit else c.label for c in columns}
        scenario.tables[name].rename(columns=headings).to_csv(folder / f"{name}.csv", index=False)
    return folder


@pytest.mark.parametrize("sample", ["tiny", "city"])
def test_the_editors_headings_are_accepted(tmp_path, sample):
    scenario = load_sample(sample)
    folder = saved_with_headings(scenario, tmp_path / "copied", TABLES.keys() & scenario.tables.keys())
    assert load_scenario(folder).fingerprint == scenario.fingerprint


def test_a_stored_result_does_not_begin_to_use_a_column_that_it_was_solved_without(tmp_path):
    scenario = load_sample("tiny")
    folder = saved_with_headings(scenario, tmp_path / "copied", [])
    centers = scenario.tables["centers"].rename(columns={"cost_per_kg": "Processing cost (per kg)"})
    centers.to_csv(folder / "centers.csv", index=False)
    stored = build_scenario(read_tables(folder, verbatim=True))
    assert {center.cost_per_kg for center in stored.centers.values()} == {0}
    assert load_scenario(folder).centers == scenario.centers
