import pytest

from medwaste import load_scenario, save_scenario
from medwaste.samples.shipped import sample_path
from medwaste.scenario.approximate import approximate_places, mark, without_lapsed_marks
from medwaste.scenario.edit import with_cells


@pytest.fixture(scope="module")
def marked():
    tables = load_scenario(sample_path("city")).tables
    first, second = tables["facilities"]["id"].iloc[:2]
    cell = mark("the middle of Opera", 45.37368, 9.21084)
    tables = with_cells(tables, "facilities", first, lat=45.37368, lon=9.21084, approximate=cell)
    return with_cells(tables, "facilities", second, approximate="my own remark"), first


@pytest.mark.parametrize("form", ["folder", "book.xlsx"])
def test_the_mark_is_saved_with_the_scenario(marked, tmp_path, form):
    tables, key = marked
    save_scenario(tables, tmp_path / form)
    saved = load_scenario(tmp_path / form).tables
    assert approximate_places(saved) == {("facility", key): "the middle of Opera"}


@pytest.mark.parametrize(("lat", "stays"), [(45.3737, True), (45.3747, False), ("north", False)])
def test_the_mark_lapses_when_the_place_moves(marked, lat, stays):
    tables, key = marked
    moved = with_cells(tables, "facilities", key, lat=lat)
    assert bool(approximate_places(moved)) == stays
    cells = without_lapsed_marks(moved["facilities"])["approximate"].tolist()
    assert (bool(cells[0]), cells[1]) == (stays, "my own remark")
