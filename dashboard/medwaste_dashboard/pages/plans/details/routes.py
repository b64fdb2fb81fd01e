"""Each truck's day along a clock, the routes by truck and trip, and one of them stop by stop."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import streamlit as st

from medwaste.plan.front import Front
from medwaste.plan.itinerary import Stop
from medwaste.plan.plan import Plan
from medwaste.plan.route_costs import EvaluatedRoute, evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.plan.truck_days import TruckDay, truck_days, truck_names
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import clock
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import columns
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.pages.plans.details.timeline import TimelineRow, timeline_html
from medwaste_dashboard.state import session


class _Trip(NamedTuple):
    route: int  # an index into the plan's routes
    truck: str
    number: int


def show(front: Front, number: int) -> None:
    scenario, plan = front.scenario, front[number - 1].plan
    if not plan.routes:
        st.write("There is no waste to collect, so this plan has no routes.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        day = map_filters.day(plan, scenario.settings.days, f"routes:{session.current().id}")
        st.caption("Each truck's day, with its base. Point at a bar for the place and the times.")
    trucks = _working(scenario, plan, day)
    if not trucks:
        st.write("No truck works on this day.")
        return
    with st.spinner("Measuring the routes…"):
        driven = evaluate_routes(scenario, plan.routes, plan_stock(scenario, plan.routes))
    trips = [_Trip(index, name, nth) for name, truck in trucks for nth, index in enumerate(truck.routes, 1)]
    above = st.container()
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.caption("Tick a route to see its stops.")
        chosen = _choose(scenario, plan, trips, driven, key=f"routes:{number}:{day}:{len(trips)}")
    with right:
        words = f"Route {chosen.route + 1}, stop by stop: {chosen.truck}, trip {chosen.number}."
        st.caption(escape.markdown(words))
        _stops(driven[chosen.route].stops)
    rows = [
        TimelineRow(
            f"{labels.day_name(truck.day, scenario.settings.days)} · " * (day is None)
            + f"{name} · {driven[truck.routes[0]].stops[0].name}",
            {index + 1: driven[index].stops for index in truck.routes},
        )
        for name, truck in trucks
    ]
    above.html(timeline_html(rows, marked=chosen.route + 1))


def _working(scenario: Scenario, plan: Plan, day: int | None) -> list[tuple[str, TruckDay]]:
    """The trucks' days with their names, by day, kind and number."""
    days, kinds = truck_days(scenario, plan.routes), list(scenario.vehicles)
    named = zip(map(labels.words, truck_names(scenario, days)), days, strict=True)
    return sorted(
        ((name, truck) for name, truck in named if day in (None, truck.day)),
        key=lambda each: (each[1].day, kinds.index(each[1].vehicle), len(each[0]), each[0]),
    )


def _choose(
    scenario: Scenario, plan: Plan, trips: Sequence[_Trip], driven: Sequence[EvaluatedRoute], key: str
) -> _Trip:
    """Draws the table of routes, and returns the one that is ticked."""
    rows = []
    for index, truck, number in trips:
        route, evaluated = plan.routes[index], driven[index]
        start = evaluated.stops[0].begins
        rows.append(
            {
                "Day": labels.day_name(route.day, scenario.settings.days),
                "Truck": truck,
                "Trip": number,
                "Time": f"{clock(start)}–{clock(start + evaluated.minutes)}",
                "Stops": len(route.stops),
                "km": evaluated.km,
                "Load": 100 * evaluated.kg / scenario.vehicles[route.vehicle].capacity_kg,
                "Unloads at": scenario.centers[route.center].name,
                "Route": index + 1,
            }
        )
    formats = {
        "Time": st.column_config.TextColumn(help="Until it has unloaded or, after its last trip, is back."),
        "km": columns.whole(),
        "Load": st.column_config.NumberColumn(format="%.0f%%", help="Of the truck's capacity."),
    }
    table = pd.DataFrame(rows)
    ticked = st.dataframe(
        table if table["Day"].nunique() > 1 else table.drop(columns="Day"),  # for room on a laptop
        hide_index=True,
        column_config=formats,
        key=key,
        on_select="rerun",
        selection_mode="single-row-required",
    ).selection.rows
    return trips[ticked[0] if ticked else 0]


def _stops(stops: Sequence[Stop]) -> None:
    rows = [
        (
            clock(stop.begins),
            doing,
            stop.name,
            sum(each.kg for each in stops) if doing == "Unload" else stop.kg or None,
            stop.load_kg,
            stop.leg_km,
            round(stop.wait_min) or None,
        )
        for doing, stop in labels.steps(stops)
    ]
    formats = {
        name: st.column_config.NumberColumn(format="%,.1f") for name in ("kg here", "kg on board", "km")
    }
    formats["Waits"] = st.column_config.NumberColumn(format="%d min", help="Before the place opens.")
    table = pd.DataFrame(rows, columns=["Time", "Step", "Place", *formats])
    st.dataframe(
        table.dropna(axis="columns", how="all"), hide_index=True, column_config=formats, placeholder=""
    )
