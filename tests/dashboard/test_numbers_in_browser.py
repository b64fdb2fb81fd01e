"""Typing and pasting numbers with the real keyboard and clipboard, in an English and a German browser."""

import pytest
from dashboard_driver import App, case_front, wait_for
from playwright.sync_api import expect

from medwaste.scenario.parsing.canonical import setting_cells

pytestmark = pytest.mark.browser

STORAGE, HOLDING = 3, 4  # as the facilities' columns are shown


@pytest.fixture(params=["en-US", "de-DE"])
def app(request, browser, server):
    app = App(browser, server, locale=request.param)
    app.context.grant_permissions(["clipboard-read", "clipboard-write"], origin=server.url)
    assert app.page.evaluate("navigator.language") == request.param
    yield app
    app.close()


def select(app, row, column):
    grid = app.page.get_by_test_id("stDataFrame").first
    grid.click(position={"x": 55, "y": 50 + 33 * row})
    for _ in range(column):
        app.page.wait_for_timeout(60)  # the grid moves its focus a frame after each key
        app.page.keyboard.press("ArrowRight")
    expect(grid.locator(f"#glide-cell-{column + 1}-{row}")).to_be_focused()


def type_in(app, text):
    app.page.keyboard.press(text[0])
    expect(app.page.locator("#portal textarea, #portal input")).to_be_focused()
    app.page.keyboard.type(text[1:])
    app.page.wait_for_timeout(100)
    app.page.keyboard.press("Enter")


def paste(app, text):
    app.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    app.page.keyboard.press("ControlOrMeta+V")


def enter(app, label, how, text):
    field = app.page.get_by_role("textbox", name=label).locator("visible=true")
    field.select_text()
    paste(app, text) if how == "paste" else app.page.keyboard.type(text)
    expect(field).to_have_value(text)
    field.press("Enter")
    app.settle()
    return field


def saved(app, key, column, wanted):
    wait_for(lambda: app.cell("facilities", key, column) == wanted)
    app.settle()


@pytest.mark.long
def test_numbers_are_read_alike_whatever_the_browsers_language(app):
    app.open(case_front("fleet").scenario, page="data")
    select(app, 0, HOLDING)
    paste(app, "0,45")
    saved(app, "F1", "holding_cost", "0.45")
    select(app, 1, HOLDING)
    type_in(app, "0,7")
    saved(app, "F2", "holding_cost", "0.7")
    app.see("No errors")

    select(app, 2, STORAGE)
    paste(app, "1.250\t0,5\r\n1.234,5\tabout 3\r\n")
    app.see("F3, Storage: '1.250' was read as 1250, not as 1.25.")
    app.see("'about 3' is not a number")
    rows = app.store.tables(app.scenario_id)["facilities"][["storage_kg", "holding_cost"]]
    assert rows.to_numpy()[2:4].tolist() == [["1250", "0.5"], ["1234.5", "about 3"]]

    select(app, 0, STORAGE)
    type_in(app, "2,500")
    app.see("F1, Storage: '2,500' may be 2500 or 2.5.")
    select(app, 1, STORAGE)
    type_in(app, "3.500")
    app.see("F2, Storage: '3.500' was read as 3.5, not as 3500.")
    app.click("Thousands: 1250")
    saved(app, "F1", "storage_kg", "2500")
    assert [app.cell("facilities", key, "storage_kg") for key in ("F2", "F3")] == ["3500", "1250"]
    expect(app.page.get_by_text("Which is meant")).to_have_count(0)

    app.click("Change many")
    app.page.get_by_text("Set to").click()
    app.settle()
    field = enter(app, "Amount", "type", "1,250")
    app.see("Amount: '1,250' is ambiguous")
    expect(field).to_have_value("1,250")
    expect(app.button("Change 5 rows")).to_be_disabled()
    enter(app, "Amount", "paste", "12,5")
    app.click("Change 5 rows")
    saved(app, "F5", "hazardous_kg_day", "12.5")
    app.page.keyboard.press("Escape")

    app.click("Settings")
    enter(app, "Detour factor", "type", "1.250")
    app.see("Detour factor: '1.250' was read as 1.25, not as 1250.")
    assert setting_cells(app.store.tables(app.scenario_id))["detour_factor"] == "1.25"
