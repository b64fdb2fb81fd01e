import pytest
from dashboard_driver import wait_for
from lists import HOSPITALS, PLANTS, imported
from playwright.sync_api import expect
from road_map import town
from spreadsheets import xlsx

from medwaste.importer.assembly import assemble
from medwaste.scenario.files import read_upload
from medwaste_dashboard.pages.data.page import IMPORT

pytestmark = pytest.mark.browser

HOSTILE = "<img src=x> {{7*7}} **b**"


def upload(app, kind, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    app.page.locator(f".st-key-{kind}-file input[type=file]").set_input_files(file)
    app.page.locator(f".st-key-{kind}-remove").wait_for()
    app.settle()


def step(app, number):
    app.expand(f"{number}. ")


def dots(app):
    return sorted(feature["tip"][0] for feature in app.drawn() if feature["shape"] == "dot")


def created(app, name):
    app.scenario_id = wait_for(lambda: [saved.id for saved in app.store.scenarios() if saved.name == name])[0]
    return app.store.tables(app.scenario_id)


@pytest.mark.long
def test_from_a_list_to_a_front(app):
    app.open(town(), page="data", part=IMPORT)
    app.set_effort("Glance")
    saved = len(app.store.scenarios())
    text = f"{HOSPITALS}H5,{HOSTILE},MI,open,,,1\n"
    upload(app, "facilities", "hospitals.csv", text.encode("cp1252"))
    app.see("4 facilities with 300 kg of waste a day")
    wait_for(lambda: dots(app) == ["Hôpital Éloi", "Klinik Müller", "Ospedale Niño", "San Carlo"])

    app.choose("Id", "province")
    step(app, 1)
    step(app, 2)
    app.choose("Keep the rows whose", "status")
    app.choose("Values", "open")
    step(app, 3)
    app.fill("Hazardous kg per bed and day", "0.2")
    app.see("3 facilities with 104 kg of waste a day")
    step(app, 4)
    upload(app, "centers", "plants.csv", PLANTS.encode())
    wait_for(lambda: [pin["tip"][0] for pin in app.drawn() if pin.get("letter")] == ["Nord", "Sud"])

    app.click("Tables")
    app.click(IMPORT)
    app.see("3 facilities with 104 kg of waste a day")
    expect(app.button("Create and solve")).to_be_disabled()
    assert len(app.store.scenarios()) == saved
    app.page.get_by_text("Go on without 1 row").click()
    app.fill("Name of the scenario", "Imported")
    app.button("Create and solve").click()

    tables = created(app, "Imported")
    rates = tables["facilities"].set_index("id")["hazardous_kg_day"]
    assert rates.to_dict() == {"MI": "80", "MB": "16", "PV": "8"}
    assert tables["skipped_rows"]["reason"].tolist() == [f"'{HOSTILE}': it has no position"]
    assert app.next_run().plans >= 1


@pytest.mark.long
def test_a_stray_position_is_pointed_out_until_an_area_leaves_it_out(app):
    app.open(town(), page="data", part=IMPORT)
    upload(app, "facilities", "stray.csv", f"{HOSPITALS}H5,Slip,MI,open,4.546,9.19,50\n".encode())
    app.see("1 facility lies far from the rest")
    step(app, 2)
    app.page.get_by_text("Keep only an area", exact=True).click()
    app.fill("radius in km", "45.46, 9.19, 60")
    app.see("4 facilities with")
    assert not app.page.get_by_text("far from the rest").count()


def test_centers_are_imported_into_a_scenario_and_undone(app):
    app.open(assemble(imported(HOSPITALS)).scenario, page="data", part="Import centers")
    before = app.store.tables(app.scenario_id)["centers"]
    upload(app, "more-centers", "plants.csv", PLANTS.encode())
    wait_for(lambda: [pin["tip"][0] for pin in app.drawn() if pin.get("letter")] == ["Nord", "Sud"])
    app.see("80% for sterilization")
    landfills = before["name"][before["technology"] == "disposal"].tolist()  # the listed one is closed
    app.click(f"Add 3 centers and remove {len(before) - len(landfills)}")
    after = app.store.tables(app.scenario_id)["centers"].set_index("name")
    assert landfills and after.index.tolist() == [*landfills, "Nord", "Sud", "Cava"]
    assert after["residue_share"]["Sud"] == "0.8"
    app.click("Undo")
    assert app.store.tables(app.scenario_id)["centers"].equals(before)


@pytest.mark.long
def test_doubts_are_shown_and_settled_on_the_page(app):
    app.open(town(), page="data", part=IMPORT)
    rows = [["name", "lat", "lon", "Waste (t)"], ["A", 45.46, 9.19, 3.65], ["B", 45.5, 9.2, 7.3]]
    book = xlsx({"S": rows}, lambda book: setattr(book["S"].row_dimensions[3], "hidden", True))
    upload(app, "facilities", "tonnes.xlsx", book)
    app.see("Give the unit in step 3")
    step(app, 1)
    step(app, 3)
    app.choose("The unit of the waste columns", "tonnes (1,000 kg) per year")
    app.see("1 row is hidden in the workbook")
    app.page.get_by_text("Leave out the 1 row hidden").click()
    app.see("1 facility with 10 kg")
    step(app, 4)
    upload(app, "centers", "plants.csv", b"name,lat,lon,Ask (per t)\nNord,45.6,9.3,450")
    app.see("there are numbers in 'Ask (per t)'")
    app.choose("Processing cost", "Ask (per t)")
    app.fill("Name of the scenario", "Settled")
    app.button("Create").click()
    assert created(app, "Settled")["centers"].set_index("name")["cost_per_kg"]["Nord"] == "0.45"


@pytest.mark.long
def test_a_list_that_needs_help_gets_it_on_the_page(app):
    app.open(town(), page="data", part=IMPORT)
    assert "facilities" in read_upload("template.xlsx", app.download("Workbook to fill in"))
    rows = [["name", "easting", "northing"], [HOSTILE, 514_850, 5_034_500], ["Far", 600_000, 5_034_500]]
    sheets = {"Degrees": [["lat", "lon"], *[[1.5, 2.5]] * 3], "Metres": rows}
    upload(app, "facilities", "two.xlsx", xlsx(sheets))
    app.choose("Sheet", "Metres")
    app.see("give the EPSG code of their system: 32632 would put them near Milan")
    app.fill("EPSG code", "32632")
    wait_for(lambda: dots(app) == [HOSTILE, "Far"])

    step(app, 1)
    step(app, 2)
    app.page.get_by_text("Keep only an area").click()
    app.settle()
    app.click_map(9.3, 45.5)
    app.see("1 facility with 20 kg")
    app.fill("Name of the scenario", "Near Milan")
    app.button("Create").click()
    assert created(app, "Near Milan")["facilities"]["name"].tolist() == [HOSTILE]

    app.see("1 facility ·")
    app.go("Your data")
    app.click(IMPORT)
    app.click("Remove")
    app.see("Hazardous waste is 20 kg a day (invented)")
