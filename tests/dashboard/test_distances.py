import pytest
from road_map import town

from medwaste.scenario.files import scenario_files, zip_bytes

pytestmark = pytest.mark.browser


def test_a_square_table_is_uploaded_and_its_metres_are_noticed(app, tmp_path):
    app.open(town(), page="data", part="Roads and population")
    (tmp_path / "matrix.csv").write_text(";A;C\nA;0;5200\nC;5300;0\n")
    app.page.locator(".st-key-distances-file input[type=file]").set_input_files(tmp_path / "matrix.csv")
    app.see("matrix.csv")
    app.settle()
    app.click("Use these distances")
    app.see("it gives the km of 2 legs")
    app.see("probably in metres")
    app.choose("Its figures are in", "metres")
    app.click("Use these distances")
    assert app.store.tables(app.scenario_id)["legs"]["km"].tolist() == ["5.2", "5.3"]
    assert not app.page.get_by_text("probably in metres").count()


def test_an_opened_file_tells_what_is_unused_and_which_legs_are_wrong(app, tmp_path):
    files = scenario_files(town().tables) | {"km.csv": b",A\nC,0", "prices.ods": b"?"}
    (tmp_path / "town.zip").write_bytes(zip_bytes(files.items()))
    app.open(town(), page="plans")
    app.click("Open")
    app.page.locator("input[type=file]").set_input_files(tmp_path / "town.zip")
    app.see("prices.ods: this file is not used")
    app.see("0 km, shorter than the straight line")
