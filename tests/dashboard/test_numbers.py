"""How typed and pasted numbers are read, without a browser."""

import ast
from pathlib import Path

import pytest

import medwaste_dashboard
from medwaste.errors import InputError
from medwaste.importer.rows.filters import BoxFilter, Circle
from medwaste.scenario.build import tables_from
from medwaste.scenario.column import Column
from medwaste.scenario.schema import TABLES, columns_of
from medwaste_dashboard.components.controls.number_field import clear_text, read
from medwaste_dashboard.pages.data.editor import changes, grid
from medwaste_dashboard.pages.data.editor.entries import Entries
from medwaste_dashboard.pages.data.importing.area_text import read_area

TABLES_ON_GLOBE = tables_from({"facilities": [{"id": key, "lat": 45, "lon": 9} for key in "ABC"]})
ANY = Column("", "number", "Amount", "")
PERCENT = Column("", "number", "More waste (%)", "", bounds=(1, 1000))
COUNT = Column("", "integer", "Iterations", "")


def test_no_page_leaves_the_reading_of_a_number_to_the_browser():
    root, found = Path(medwaste_dashboard.__file__).parent, set()
    for path in root.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = getattr(node, "attr", None) or getattr(node, "name", None)
            if name in ("number_input", "data_editor"):
                found.add((path.relative_to(root).as_posix(), name))
    assert found == {("pages/data/editor/grid.py", "data_editor")}, "use number_field.py or grid.py"


@pytest.mark.parametrize("name", sorted(TABLES.keys() - {"settings"}))
def test_the_grid_has_no_number_column(name):
    frame = changes.full_frame(TABLES_ON_GLOBE, name)
    config = grid._config(TABLES_ON_GLOBE, name, frame)
    assert {each["type_config"]["type"] for each in config.values()} <= {"text", "selectbox"}
    assert set(frame.dtypes.map(str)) == {"str"}


@pytest.mark.parametrize(
    ("text", "column", "value"),
    [
        ("0,45", ANY, 0.45),
        ("0.450", ANY, 0.45),
        (" 1.234,5 ", ANY, 1234.5),
        ("1,234.5", ANY, 1234.5),
        ("1\u202f250", ANY, 1250),
        ("0,45 €", ANY, 0.45),
        ("", ANY, None),
        ("12,5 %", PERCENT, 12.5),
        ("1,250", PERCENT, 1.25),
        ("1.250", COUNT, 1250),
        (clear_text(1.125), ANY, 1.125),
    ],
)
def test_a_field_reads_every_usual_spelling(text, column, value):
    assert read(text, column) == value


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("1,250", ANY, "write 1250 or 1.25,"),
        ("1.250", ANY, "write 1250 or 1.25,"),
        ("100.000", COUNT, "write 100000 or 100,"),
        ("1,2,3", ANY, "'1,2,3' is not a number"),
        ("nan", ANY, "'nan' is not a number"),
        ("20%", ANY, "'20%' is not a number"),
        ("%", PERCENT, "'%' is not a number"),
        ("2,5", COUNT, "a whole number"),
        ("0,5", PERCENT, "from 1 to 1000, not 0,5"),
    ],
)
def test_a_field_names_what_it_cannot_read(text, column, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, column)


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("45.461, 9.19, 50", Circle(45.461, 9.19, 50)),
        ("45.46,9.19, 50", Circle(45.46, 9.19, 50)),
        ("45,46; 9,19; 2,5", Circle(45.46, 9.19, 2.5)),
        ("45, 9, 50,5", Circle(45, 9, 50.5)),
        ("45,9,46,10", BoxFilter(45, 9, 46, 10)),
        ("45,5 , 9 , 46,5 , 10", BoxFilter(45.5, 9, 46.5, 10)),
    ],
)
def test_an_area_may_have_decimal_commas(text, area):
    assert read_area(text) == area


def test_an_ambiguous_radius_is_asked_about():
    with pytest.raises(InputError, match="write 1250 or"):
        read_area("45, 9, 1.250")


class Typing:
    """A grid of three facilities, and the edits that Streamlit reports for it."""

    def __init__(self):
        self.base = changes.full_frame(TABLES_ON_GLOBE, "facilities")
        self.entries = Entries({each.name: each for each in columns_of("facilities", TABLES_ON_GLOBE)})
        self.edits = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

    def enter(self, rows):
        for row, cells in rows.items():
            self.edits["edited_rows"].setdefault(row, {}).update(cells)
        return self.storage()

    def storage(self):
        return self.entries.apply(self.base, self.edits)["storage_kg"].tolist()

    def asked(self):
        return {row: ambiguity.typed for (row, _), ambiguity in self.entries.in_saved_table().items()}


@pytest.mark.parametrize(
    ("typed", "beside", "saved"),
    [
        ("1.250", {"holding_cost": "0,45"}, "1250"),
        ("1,250", {"holding_cost": "0,45"}, "1.25"),
        ("1,250", {"holding_cost": "0.45"}, "1250"),
        ("1.250", {"lat": "45,46"}, "1250"),
        ("1,250", {"lat": "45.46"}, "1,250"),
        ("1,250", {"name": "0,45"}, "1,250"),
        ("1,250", {"holding_cost": "0,45", "service_min": "2.5"}, "1,250"),
        ("1.250", {"lat": "45.461"}, "1.25"),
    ],
)
def test_the_cells_of_a_paste_settle_each_other_and_the_reading_is_shown(typed, beside, saved):
    typing = Typing()
    assert typing.enter({0: {"storage_kg": typed}, 1: beside})[0] == saved
    assert typing.asked() == {0: typed}


def test_a_later_edit_never_changes_an_earlier_reading():
    typing = Typing()
    typing.enter({0: {"storage_kg": "1.250", "holding_cost": "0,45"}})
    assert typing.enter({1: {"storage_kg": "1.250", "holding_cost": "0.45"}}) == ["1250", "1.25", ""]
    assert typing.enter({0: {"storage_kg": "7"}}) == ["7", "1.25", ""]
    assert typing.asked() == {1: "1.250"}


def test_readings_stay_with_their_rows_when_others_are_deleted():
    typing = Typing()
    added = typing.edits["added_rows"]
    added += [{}, {"storage_kg": "2.500"}]
    typing.storage()
    added.append({"storage_kg": "2.500", "holding_cost": "0,45"})
    assert typing.storage()[3:] == ["", "2.5", "2500"]
    del added[1]
    typing.edits["deleted_rows"].append(0)
    assert typing.storage() == ["", "", "", "2500"]
    assert typing.asked() == {2: "2.500"}
