"""Trucks' days along a clock, as plain HTML that `assets/dashboard.css` styles.

Unlike a chart, it keeps its clock in view while many trucks scroll under it.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from medwaste.plan.itinerary import Stop
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape
from medwaste_dashboard.components import palette
from medwaste_dashboard.pages.plans.selection import link

Activity = Literal["driving", "visit", "waiting", "unloading"]

# Each also has a shape of its own, so that colour is never the only signal.
_COLOURS: dict[Activity, str] = {
    "driving": palette.GREY,
    "visit": palette.ACCENT,
    "waiting": palette.PURPLE,
    "unloading": palette.ORANGE,
}
_MOST_TICKS = 6


class Period(NamedTuple):
    """A stretch of a truck's day, in minutes after midnight. `words` hold the user's text."""

    activity: Activity
    begins: float
    ends: float
    words: str
    stop: Stop


class TimelineRow(NamedTuple):
    """One truck's day: its label, and the stops of each trip by the route's index in the plan."""

    label: str
    trips: dict[int, Sequence[Stop]]


def periods(stops: Sequence[Stop]) -> Iterator[Period]:
    """What the truck does on one trip, without gaps. A visit or unloading that takes no time is kept."""
    now, unloaded = stops[0].begins, None
    for stop in stops[1:]:
        arrives = stop.begins - stop.wait_min
        if stop.leg_km or not math.isclose(arrives, now):
            yield Period("driving", now, arrives, f"Drives {amount(stop.leg_km)} km to {stop.name}", stop)
        if round(stop.wait_min, 6):
            yield Period("waiting", arrives, stop.begins, f"Waits for {stop.name} to open", stop)
        now = stop.begins + stop.busy_min
        if stop.kind == "facility":
            yield Period("visit", stop.begins, now, f"Collects {amount(stop.kg)} kg at {stop.name}", stop)
        elif unloaded is None:
            unloaded = sum(each.kg for each in stops)
            yield Period("unloading", stop.begins, now, f"Unloads {amount(unloaded)} kg at {stop.name}", stop)


def timeline_html(
    rows: Sequence[TimelineRow], marked: Collection[int] = (), place: tuple[str, str] | None = None
) -> str:
    """The legend, the clock and a line for each truck's day.

    The `marked` routes are framed, and the calls at `place`, a kind and an id, stand out.
    """
    trips = [stops for row in rows for stops in row.trips.values()]
    first = math.floor(min(stops[0].begins for stops in trips) / 60)
    hours = max(math.ceil(max(map(_end, trips)) / 60) - first, 1)
    step = math.ceil(hours / _MOST_TICKS)

    def placed(begins: float, ends: float) -> str:
        return f"left:{(begins / 60 - first) / hours:.2%};width:{max(ends - begins, 0) / 60 / hours:.2%}"

    def line(row: TimelineRow) -> str:
        bars = []
        for index, stops in row.trips.items():
            route = f'data-click="route:{index}"'
            frame = "trip marked" if index in marked else "trip"
            bars.append(f'<i class="{frame}" {route} style="{placed(stops[0].begins, _end(stops))}"></i>')
            for activity, begins, ends, words, stop in periods(stops):
                tip, calls = escape.html(f"{_span(begins, ends)} {words}"), activity in ("visit", "unloading")
                click = f'data-click="{stop.kind}:{escape.html(stop.id)}"' if calls else route
                looks = activity + " chosen" * (calls and (stop.kind, stop.id) == place)
                bars.append(f'<i class="{looks}" {click} style="{placed(begins, ends)}" title="{tip}"></i>')
        own = list(row.trips.values())
        truck = link("truck", min(row.trips), marked=any(index in marked for index in row.trips))
        return _line("truck", row.label, "".join(bars), _span(own[0][0].begins, _end(own[-1])), truck)

    ticks = "".join(
        f'<b style="left:{hour / hours:.2%}">{clock(60 * (first + hour))}</b>'
        for hour in range(0, hours + 1, step)
    )
    legend = "".join(f'<span><i class="{each}"></i>{each.capitalize()}</span>' for each in _COLOURS)
    colours = "".join(f"--{activity}:{colour};" for activity, colour in _COLOURS.items())
    return (
        f'<div class="timeline" style="{colours}--tick:{step / hours:.4%}"><div class="key">{legend}</div>'
        f'<div class="frame">{_line("clock", "", ticks)}'
        f'<div class="trucks scrolls">{"".join(map(line, rows))}</div></div></div>'
    )


def _line(kind: str, label: str, track: str, hours: str = "", attributes: str = "") -> str:
    name = escape.html(label)
    return (
        f'<div class="{kind}" {attributes}><span title="{name}, {hours}">{name}</span>'
        f'<div class="track">{track}</div></div>'
    )


def _end(stops: Sequence[Stop]) -> float:
    return stops[-1].begins + stops[-1].busy_min


def _span(begins: float, ends: float) -> str:
    return "–".join(dict.fromkeys([clock(begins), clock(ends)]))
