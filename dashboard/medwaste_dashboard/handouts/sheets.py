"""Route sheets for drivers, and pickup calendars for facilities."""

from collections import Counter

from medwaste.export.pickups import pickup_calendar
from medwaste.plan.front import Front
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.scenario.wording import weekdays_named
from medwaste_dashboard import labels
from medwaste_dashboard.handouts.rendering import render


def route_sheets_html(front: Front, number: int, title: str = "") -> str:
    """A page for each truck and day. The trucks of one row of `vehicles` are numbered afresh each day."""
    scenario, plan = front.scenario, front[number - 1].plan
    stocks = plan_stock(scenario, plan.routes)
    out: Counter[tuple[int, str]] = Counter()
    sheets = []
    for route, evaluated in zip(plan.routes, evaluate_routes(scenario, plan.routes, stocks), strict=True):
        out[route.day, route.vehicle] += 1
        stops = list(evaluated.stops)
        sheets.append((route, scenario.vehicles[route.vehicle], out[route.day, route.vehicle], stops))
    weekdays = {day: weekdays_named([day], len(scenario.days)).removeprefix("on ") for day in scenario.days}
    positions = scenario.positions.tolist()
    return render(
        "route_sheets.html",
        front,
        number,
        title,
        steps=labels.steps,
        sheets=sheets,
        weekdays=weekdays,
        positions=positions,
    )


def calendars_html(front: Front, number: int, title: str = "") -> str:
    """A card for each facility."""
    calendar = pickup_calendar(front.scenario, front[number - 1].plan)
    return render("calendars.html", front, number, title, calendar=calendar)
