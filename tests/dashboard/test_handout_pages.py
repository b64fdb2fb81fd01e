"""The report, route sheets and calendars, opened from a file in a browser that can reach nothing."""

import re

import pytest
from tiny_plans import ACCENTED, FORMULA, MARKUP, ROUTES, awkward, edited, front_of, priced
from truck_plans import TRIPS, one_clinic, trips_front, two_days

from medwaste import Route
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


def words(part):
    return " ".join(part.inner_text().split())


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
        f"The first to overflow is the store of {FORMULA}",
        ACCENTED,
        "Waste per cycle, from 3 facilities: 180 kg of hazardous waste",
        awkward().fingerprint[:12],
    ):
        assert part in text


def test_the_report_says_when_costs_rest_on_an_imports_invented_figures():
    invented = edited("vehicles", "van", placeholder="yes")
    warning = "Costs rest on invented figures for 1 kind of truck."
    assert warning in report_html(front_of(invented), 1, Extras())


def test_a_route_sheet_is_one_printed_page_for_each_truck_and_day(opened):
    page = opened(route_sheets_html(front_of(awkward()), 2))
    assert page.locator("h1").all_inner_texts() == [
        "Monday: Van 1",
        "Monday: Truck 1",
        "Tuesday: Van 1",
        "Tuesday: Truck 1",
    ]
    second_stop = page.locator(".sheet").nth(2).locator("tr").nth(4)
    assert second_stop.inner_text().split()[:1] == ["08:23"]
    assert f"{ACCENTED} (H) 0, 12 km 13.0 Collect 60 kg 100" in words(second_stop)
    assert printed_pages(page) == 4


def test_each_facility_has_a_pickup_calendar(opened):
    page = opened(calendars_html(front_of(awkward()), 2))
    assert page.locator("h2").all_inner_texts() == [ACCENTED, FORMULA, MARKUP]
    assert page.locator(".card").nth(1).locator("td").all_inner_texts() == [
        "Hazardous",
        "–",
        "08:05\nabout 40 kg\nVan 1",
    ]


def test_seven_weekdays_fit_across_a_card(opened):
    scenario = one_clinic(settings={"days": 7})
    front = front_of(scenario, priced(scenario, [Route(7, "van", ("A",), "P")], "P"))
    card = opened(calendars_html(front, 1)).locator(".card")
    overflows = card.locator("th").evaluate_all("(all) => all.map((th) => th.scrollWidth > th.clientWidth)")
    assert overflows == [False] * 8


def test_a_sheet_gives_a_trucks_whole_day_by_the_clock(opened):
    sheets = opened(route_sheets_html(trips_front(), 1)).locator(".sheet")
    assert sheets.locator("h1").all_inner_texts() == [
        "Monday: Van 1",
        "Monday: Van 2",
        "Tuesday: Van 1",
        "Tuesday: Lorry 1",
    ]
    assert [words(row) for row in sheets.first.locator("tbody tr").all()] == [
        "Trip 1 of 2, to West plant (route 1)",
        "08:10 East plant (E) 60, 0 km Start",
        "09:00 to 09:05 Ash (A) arrive by 09:00 1 Ash Lane 10, 0 km 50.0 Collect 100 kg 100",
        "09:15 to 09:35 West plant (W) open 06:00–18:00 0, 0 km 10.0 Unload 100 kg 0",
        "Trip 2 of 2, to East plant (route 2)",
        "10:05 Wait until Birch opens at 11:00",
        "11:00 to 11:05 Birch (B) open 11:00–16:00 30, 0 km 30.0 Collect 100 kg 100",
        "11:35 to 11:55 East plant (E) 60, 0 km 30.0 Unload 100 kg 0",
    ]
    assert "Start 08:10 Finish 11:55" in words(sheets.first)
    assert "On Tuesday this truck starts from West plant" in words(sheets.first)
    assert "This truck: Mon off · Tue 10:25–14:25" in words(sheets.last)
    assert words(sheets.last.locator("tr").last) == "14:25 Yard (Y) -5, 0 km 65.0 Return"


def test_with_fixed_bases_no_truck_is_moved_overnight():
    assert "must be taken there" not in route_sheets_html(trips_front(truck_bases="fixed"), 1)


def test_addresses_are_text_and_a_night_goes_by_the_watch(opened):
    scenario = edited("facilities", "C", two_days(), address=MARKUP, opens="23:50")
    scenario = edited("centers", "E", scenario, address="2 Kiln Road")
    front = front_of(scenario, priced(scenario, TRIPS, "WE"))
    sheet = words(opened(route_sheets_html(front, 1)).locator(".sheet").nth(1))
    assert MARKUP in sheet
    assert "00:05 next day to 00:25 next day East plant (E) 2 Kiln Road" in sheet
    card = words(opened(calendars_html(front, 1)).locator(".card").last)
    assert card.startswith(f"Cedar {MARKUP} Waste Monday Tuesday Hazardous 23:50 about 100 kg Van 2 23:50")
    assert "This repeats every 2 days." in card


def test_the_report_gives_co2_and_trucks_by_day_and_base(opened):
    page = opened(report_html(trips_front(), 1, Extras()))
    assert "CO2 per year 86.7 t Trucks 3" in words(page.locator(".figures"))  # 475 kg every two days
    assert [words(row) for row in page.locator(".fleet tbody tr").all()] == [
        "Van All bases 2 1 2 unlimited",
        "West plant 0 1",
        "East plant 2 0",
        "Lorry Yard 0 1 1 unlimited",
    ]
    assert "these routes would take 4 trucks" in words(page.locator("body"))
