import pytest

from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.model import Position
from medwaste.scenario.schema import columns_of
from medwaste_dashboard.pages.data.editor import changes

TABLES = tables_from(
    {
        "facilities": [
            {"id": "007", "x": 0, "y": 0, "hazardous_kg_day": 10, "storage_kg": 110, "beds": "0012"},
            {"id": "F3", "x": 1, "y": 0, "hazardous_kg_day": 20, "beds": "7"},
        ],
        "centers": [
            {"id": "A", "site": "S", "x": 5, "y": 5, "technology": "sterilization"},
            {"id": "B", "site": "S", "x": 5, "y": 5, "technology": "sterilization"},
            {"id": "C", "x": 5, "y": 5, "technology": "sterilization", "status": "open", "people_exposed": 9},
        ],
        "vehicles": [{"id": "van", "waste_type": "hazardous", "capacity_kg": 100, "count": 3}],
    }
)


def bulk(table, name, operation, value, rows=None):
    column = next(column for column in columns_of(table, TABLES) if column.name == name)
    rows = TABLES[table].index if rows is None else rows
    tables, changed = changes.changed_in_bulk(TABLES, table, rows, column, operation, value)
    return changes.full_frame(tables, table)[name].tolist(), changed


@pytest.mark.parametrize("name", ["facilities", "centers", "vehicles", "depots"])
def test_showing_a_table_and_saving_it_changes_nothing(name):
    back = changes.with_frame(TABLES, name, changes.full_frame(TABLES, name))
    assert back.keys() == TABLES.keys()
    assert all(back[table].equals(TABLES[table]) for table in TABLES)


def test_grid_edits_touch_only_their_cells():
    edits = {
        "edited_rows": {0: {"storage_kg": None, "service_min": 2.5}},
        "added_rows": [{}, {"id": "N", "x": 3.0, "y": 4.0}],
        "deleted_rows": [1],
    }
    frame = changes.with_grid_edits(changes.full_frame(TABLES, "facilities"), edits)
    rows = changes.with_frame(TABLES, "facilities", frame)["facilities"]
    assert rows[["id", "x", "storage_kg", "service_min", "beds"]].to_numpy().tolist() == [
        ["007", "0", "", "2.5", "0012"],
        ["N", "3", "", "", ""],
    ]


def test_a_percentage_leaves_unlimited_alone_and_adds_no_noise():
    assert bulk("facilities", "storage_kg", "percent", 10) == (["121", ""], 1)


def test_adding_starts_from_the_default():
    assert bulk("facilities", "service_min", "add", 5, rows=[3]) == (["", "5"], 1)


def test_trucks_stay_whole():
    assert bulk("vehicles", "count", "percent", 20) == (["4"], 1)


def test_setting_nothing_empties():
    assert bulk("facilities", "storage_kg", "set", None) == (["", ""], 1)


def test_a_new_place_has_a_free_id_and_is_valid_at_once():
    tables, key = changes.with_place_added(TABLES, "facilities", Position(2.00049, -3))
    added = build_scenario(tables).facilities[key]
    assert (key, added.position, added.waste["hazardous"][0]) == ("F4", (2, -3), 20)

    tables, key = changes.with_place_added(TABLES, "centers", Position(1, 1))
    center = build_scenario(tables).centers[key]
    assert (center.site, center.status, center.people_exposed) == (key, "candidate", None)

    tables, key = changes.with_place_added(TABLES, "depots", Position(1, 1))
    assert list(build_scenario(tables).depots) == [key]


def test_the_alternatives_of_a_site_move_together():
    centers = build_scenario(changes.with_place_moved(TABLES, "centers", "A", Position(7, 8))).centers
    assert [center.position for center in centers.values()] == [(7, 8), (7, 8), (5, 5)]
