"""The checklist in the browser."""

import pytest
from dashboard_driver import SOLVE_PATIENCE_S
from lists import HOSPITALS, imported

from medwaste.importer.assembly import assemble
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste.solving import solve

pytestmark = [pytest.mark.browser, pytest.mark.long]


@pytest.fixture(scope="module")
def draft():
    return assemble(imported(f"{HOSPITALS}H5,Stray,MI,open,44.27,12.33,10\n"), population=False).scenario


def test_ticks_and_a_currency_leave_the_plans_up_to_date_and_reach_the_report(app, draft):
    app.open(solve(draft, iterations=500, workers=1), page="data", part="Checklist")
    app.fill("Currency", "EUR")
    for item in ("plants", "fleet"):
        app.page.locator(f".st-key-item-{item}").get_by_text("Accept as it is").click()
        app.settle()
    app.see("3 of 8 settled")
    assert not app.page.get_by_text("out of date").count()
    app.go("Hand it on")
    report = app.download("Report").decode()
    assert "Costs rest on invented" not in report and "invented but accepted" in report
    assert "1 position is doubtful: Stray." in report and "Costs are in EUR." in report
    assert report.index("Legs are straight lines") < report.index("The decision")

    app.open(page="data", part="Checklist").click("Edit the trucks")
    app.see("One row for each kind of truck")


def test_a_misplaced_hospital_is_blamed_first_and_moved_on_the_map(app, draft):
    centers = draft.tables["centers"]
    tables = with_table(draft.tables, "centers", centers[~centers["name"].str.endswith("Stray")])
    app.open(build_scenario(tables)).button("Solve").click()
    app.see("No truck can serve this facility, whose position may be wrong", SOLVE_PATIENCE_S)
    app.see("Leave out Stray.", SOLVE_PATIENCE_S)
    app.click("Move")
    app.click("Point on the map")
    app.see("Now click where Stray should be")
    app.click_map(9.6, 45.5)
    app.see("Moved Stray.")
    assert float(app.cell("facilities", "H5", "lon")) == pytest.approx(9.6, abs=0.1)
