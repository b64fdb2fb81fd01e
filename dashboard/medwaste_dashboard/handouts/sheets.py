"""Route sheets for drivers, and pickup calendars for facilities."""

import math
from collections import defaultdict
from functools import partial

from medwaste.export.pickups import pickup_calendar
from medwaste.export.roads_taken import detours_among, via_point
from medwaste.export.trucks import ScheduledTrip, Step, addresses, numbered_steps, shifts_in_order
from medwaste.plan.front import Front
from medwaste.plan.itinerary import Stop
from medwaste.plan.yearly import period_days
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import MINUTES_A_DAY, clock
from medwaste.scenario.wording import weekdays_named
from medwaste_dashboard.handouts.rendering import render
from medwaste_dashboard.handouts.sketch import sketch

_PERIODS = {1: "every day", 7: "every week", 14: "every two weeks"}


def route_sheets_html(front: Front, number: int, title: str = "") -> str:
    """A page for each truck and day. A truck has the same name on every day."""
    scenario = front.scenario
    shifts = shifts_in_order(scenario, front[number - 1].plan.routes)
    weeks: dict[str, dict[int, list[ScheduledTrip]]] = defaultdict(dict)
    for trips in shifts:
        weeks[trips[0].truck][trips[0].route.day] = trips
    return render(
        "route_sheets.html",
        front,
        number,
        title,
        shifts=shifts,
        weeks=weeks,
        next_shift=_next_shift,
        steps=numbered_steps,
        detour=partial(_detour, scenario),
        sketch=partial(sketch, scenario),
        hours=partial(_hours, scenario),
        time=_time,
        weekdays=_weekdays(scenario),
        addresses=addresses(scenario),
        positions=scenario.positions.tolist(),
    )


def calendars_html(front: Front, number: int, title: str = "") -> str:
    """A card for each facility."""
    scenario, period = front.scenario, period_days(front.scenario)
    return render(
        "calendars.html",
        front,
        number,
        title,
        calendar=pickup_calendar(scenario, front[number - 1].plan),
        time=_time,
        weekdays=_weekdays(scenario),
        repeats=_PERIODS.get(period, f"every {period} days"),
    )


def _weekdays(scenario: Scenario) -> dict[int, str]:
    return {day: weekdays_named([day], len(scenario.days)).removeprefix("on ") for day in scenario.days}


def _next_shift(week: dict[int, list[ScheduledTrip]], day: int) -> list[ScheduledTrip]:
    """The truck's next working day, which after its last is the first of the next cycle."""
    return week[min((later for later in week if later > day), default=min(week))]


def _time(minutes: float) -> str:
    """As a watch shows it: `01:00 next day`, where files have 25:00."""
    days, within = divmod(int(minutes + 0.5), MINUTES_A_DAY)
    return clock(within) + ("" if not days else " next day" if days == 1 else f" after {days} days")


def _detour(scenario: Scenario, step: Step) -> str:
    """How the safe road to a stop differs from the fastest, and a point on it for a navigation device."""
    detour = detours_among(scenario, step.trip.driven.stops)[step.position]
    words = f"{detour.km:+.1f} km, {detour.minutes:+.0f} min"
    if not scenario.planar and (via := via_point(scenario, detour)):
        words += f", via {via.y:.5f}, {via.x:.5f}"
    return words


def _hours(scenario: Scenario, stop: Stop) -> str:
    """When a visit or an unloading may begin, so that a driver who is early or late knows what matters."""
    place = (scenario.facilities if stop.kind == "facility" else scenario.centers)[stop.id]
    if place.closes == math.inf:
        return f"opens at {clock(place.opens)}" if place.opens else ""
    closes = clock(place.closes)
    return f"open {clock(place.opens)}–{closes}" if place.opens else f"arrive by {closes}"
