"""The report, route sheets and calendars, opened from a file in a browser that can reach nothing."""

import re

import pytest
from tiny_plans import ACCENTED, FORMULA, MARKUP, ROUTES, awkward, edited, front_of, priced

from medwaste.analysis.own_schedule.reading import Schedule
from medwaste_dashboard.handouts.report import Extras, report_html
from medwaste_dashboard.handouts.sheets import calendars_html, route_sheets_html
from medwaste_dashboard.state.studies import Trial

pytestmark = pytest.mark.browser

PAINTED = """() => {
    const canvas = document.querySelector("canvas");
    return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
}"""


@pytest.fixture
def opened(browser, tmp_path):
    context, asked, errors = browser.new_context(), [], []
    context.route(re.compile("^(?!file:)"), lambda route: (asked.append(route.request.url), route.abort()))
    page = context.new_page()
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))

    def open_page(html):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    ran = [frame.evaluate("window.ran") for frame in page.frames]
    context.close()
    assert (asked, errors, any(ran)) == ([], [], False)


def printed_pages(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))


def test_the_report_draws_offline_and_users_text_is_inert(opened):
    front = front_of(awkward())
    today = Schedule("today.csv", priced(awkward(), ROUTES, "IXR"), ())
    page = opened(
        report_html(
            front,
            2,
            Extras(
                MARKUP, [MARKUP, ACCENTED], {"outages": [Trial(MARKUP, True, FORMULA, MARKUP)]}, today=today
            ),
        )
    )
    page.locator(".scatterlayer .point").first.wait_for()
    drawn = page.frames[1].wait_for_function(
        "window[Object.keys(window).find((name) => /^map_/.test(name))]?.medwaste?.drawn"
    )
    assert len({feature["route"] for feature in drawn.json_value() if "route" in feature}) == 4
    assert page.frames[1].evaluate(PAINTED), "routes must be printed though the map was never scrolled to"
    page.frames[1].locator(".pin", has_text="I").first.hover()
    assert MARKUP in page.frames[1].locator(".leaflet-tooltip").inner_text()
    assert page.locator("h1").inner_text() == MARKUP
    assert page.locator("img").count() == 0
    text = page.locator("body").inner_text()
    for part in (
        f"The plan uses {MARKUP} and <r>x</r>.",
        f"{front[1].cost:,.0f} <b>€",
        "It is beaten on both cost and risk by 1 plan",
        f"The first to overflow is the store of {FORMULA} (C)",
        ACCENTED,
        "Waste per cycle, from 3 facilities: 180 kg of hazardous waste",
        awkward().fingerprint[:12],
    ):
        assert part in text


def test_the_report_says_when_costs_rest_on_an_imports_invented_figures():
    invented = edited("vehicles", "van", placeholder="yes")
    warning = "Costs rest on invented figures for 1 of the vehicles."
    assert warning in report_html(front_of(invented), 1, Extras())


def test_a_route_sheet_is_one_printed_page_for_each_truck_and_day(opened):
    page = opened(route_sheets_html(front_of(awkward()), 2))
    assert page.locator("h1").all_inner_texts() == [
        "Monday: Van 1",
        "Monday: Truck 1",
        "Tuesday: Van 1",
        "Tuesday: Truck 1",
    ]
    second_stop = page.locator(".sheet").nth(2).locator("tr").nth(3).locator("td").all_inner_texts()
    assert second_stop[:6] == ["2", f"{ACCENTED}\nH · 0, 12 km", "13.0", "0:23", "60", "100"]
    assert printed_pages(page) == 4


def test_each_facility_has_a_pickup_calendar(opened):
    page = opened(calendars_html(front_of(awkward()), 2))
    assert page.locator("h2").all_inner_texts() == [ACCENTED, FORMULA, MARKUP]
    assert page.locator(".card").nth(1).locator("td").all_inner_texts() == [
        "Hazardous",
        "–",
        "40 kg\nroute 3",
    ]
