import io
import zipfile

import pytest
from dashboard_driver import case_front, wait_for

from medwaste.export.result import front_zip
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import read_upload

pytestmark = pytest.mark.browser

STORAGE = 3  # after the id and the two kinds of waste


def storage(app, key, wanted):
    wait_for(lambda: app.cell("facilities", key, "storage_kg") == wanted)


@pytest.mark.long
def test_no_edit_is_lost_and_each_can_be_undone(app):
    app.open(case_front("fleet"), page="data")
    app.edit_cell(0, STORAGE, "222.5")
    app.edit_cell(1, STORAGE, "333")
    app.edit_cell(2, STORAGE, "-4")
    app.see("F3, Storage:")
    assert app.button("Solve").is_disabled()

    app.click("Undo")
    app.see("No errors")
    app.go("Which plan?")
    app.see("out of date")
    app.go("Your data")
    app.page.reload()
    app.see("No errors")
    app.edit_cell(3, STORAGE, "444")
    storage(app, "F4", "444")
    original = case_front("fleet").scenario.tables["facilities"]["storage_kg"].tolist()
    saved = app.store.tables(app.scenario_id)["facilities"]["storage_kg"].tolist()
    assert saved == ["222.5", "333", original[2], "444", original[4]]

    for _ in range(3):
        app.click("Undo")
    app.go("Which plan?")
    app.see("Cost a year")
    assert not app.page.get_by_text("out of date").count()


@pytest.mark.long
def test_two_tabs_never_overwrite_each_other(app):
    app.open(case_front("fleet").scenario, page="data")
    other = app.another_tab().open(page="data")
    other.edit_cell(0, STORAGE, "111")
    storage(app, "F1", "111")
    other.close()

    app.edit_cell(0, STORAGE, "999")
    app.see("Both versions are kept")
    storage(app, "F1", "111")
    (app.scenario_id,) = [saved.id for saved in app.store.scenarios() if saved.parent_id == app.scenario_id]
    storage(app, "F1", "999")


@pytest.mark.long
def test_places_rows_and_settings(app):
    app.open(case_front("fleet").scenario, page="data")

    def scenario():
        return build_scenario(app.store.tables(app.scenario_id))

    app.click("Add")
    app.click_map(12, 25)
    app.see("Added “New facility F6”")
    assert scenario().facilities["F6"].position == pytest.approx((12, 25), abs=0.3)

    app.click("Move")
    app.click_map(*scenario().facilities["F1"].position)
    app.see("Now click where F1")
    app.click_map(25, 15)
    app.see("figures for its old position")
    app.settle()
    assert scenario().facilities["F1"].position == pytest.approx((25, 15), abs=0.3)

    app.page.get_by_test_id("stDataFrame").first.click(position={"x": 15, "y": 50})
    app.page.get_by_role("button", name="Delete row").click()
    app.see("5 facilities")
    assert "F1" not in scenario().facilities

    app.click("Change many")
    app.fill("Amount", "50")
    app.click("Change 5 rows")
    wait_for(lambda: app.cell("facilities", "F2", "hazardous_kg_day") == "18")
    app.choose("In rows whose", "Hazardous waste (kg/day)")
    app.fill("is at least", "18")
    app.fill("and at most", "18")
    others = app.cell("facilities", "F3", "hazardous_kg_day")
    app.click("Change 1 row")
    wait_for(lambda: app.cell("facilities", "F2", "hazardous_kg_day") == "27")
    assert app.cell("facilities", "F3", "hazardous_kg_day") == others
    app.page.keyboard.press("Escape")

    app.click("Settings")
    app.fill("Pickup days", "Mon Wed")
    wait_for(lambda: scenario().settings.pickup_days == {1, 3})
    app.fill("Name", "Spring")
    wait_for(lambda: app.store.scenario(app.scenario_id).name == "Spring")

    app.click("Download")
    assert (
        build_scenario(read_upload("a.xlsx", app.download("Workbook"))).fingerprint == scenario().fingerprint
    )
    assert (
        "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(app.download("Empty workbook to fill in"))).namelist()
    )


@pytest.mark.long
def test_uploads(app):
    app.open(case_front("fleet").scenario)
    app.see("No plans yet")

    def upload(name, content):
        file = {"name": name, "mimeType": "application/zip", "buffer": content}
        app.page.locator("input[type=file]").set_input_files(file)

    app.click("Open")
    upload("broken.zip", b"PK\x03\x04 and then nothing")
    app.page.get_by_test_id("stAlertContentError").wait_for()
    upload("board meeting.zip", front_zip(case_front("rules")))
    app.see(f"of {len(case_front('rules'))}")
    assert [run.name for run in app.store.runs(app.store.scenarios()[0].id)] == ["From board meeting.zip"]
