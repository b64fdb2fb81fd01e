"""The trucks of the day on the map: each along a clock, and their routes as a table."""

from collections.abc import Sequence
from itertools import pairwise

import streamlit as st

from medwaste.network.straight_legs import plan_water_note
from medwaste.plan.route_costs import EvaluatedRoute, evaluate_routes
from medwaste.plan.truck_days import TruckDay, truck_days, truck_names
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.pages.plans import selection, small_table
from medwaste_dashboard.pages.plans.details.timeline import TimelineRow, timeline_html
from medwaste_dashboard.pages.plans.view import View


def show(view: View) -> None:
    if not view.plan.routes:
        st.write("There is no waste to collect, so this plan has no routes.")
        return
    if not (trucks := _working(view)):
        st.write("No truck works on the day that the map shows.")
        return
    st.caption("Each truck's day, with its base. Click a truck, a trip or a visit to see it on the map.")
    with st.empty(), st.spinner("Measuring the routes…"):
        driven = evaluate_routes(view.scenario, view.plan.routes, view.stocks)
    rows = [
        TimelineRow(
            f"{name} · {driven[truck.routes[0]].stops[0].name}",
            {index: driven[index].stops for index in truck.routes},
        )
        for name, truck in trucks
    ]
    selection.show(timeline_html(rows, view.selected_routes, view.selected), view, key="timeline")
    selection.show(_table(view, trucks, driven), view, key="routes")
    legs = ((start.place, end.place) for trip in driven for start, end in pairwise(trip.stops))
    if note := plan_water_note(view.scenario, legs):
        st.caption(escape.markdown(note))


def _working(view: View) -> list[tuple[str, TruckDay]]:
    """The trucks' days with their names, by day, kind and number."""
    scenario, routes = view.scenario, view.plan.routes
    days, kinds = truck_days(scenario, routes), list(scenario.vehicles)
    named = (
        (
            f"{labels.day_name(truck.day, len(scenario.days))} · " * (view.day is None) + labels.words(name),
            truck,
        )
        for name, truck in zip(truck_names(scenario, days), days, strict=True)
        if view.shows(routes[truck.routes[0]])
    )
    return sorted(named, key=lambda each: (each[1].day, kinds.index(each[1].vehicle), len(each[0]), each[0]))


def _table(view: View, trucks: Sequence[tuple[str, TruckDay]], driven: Sequence[EvaluatedRoute]) -> str:
    rows, links, marked = [], [], set(view.selected_routes)
    for name, truck in trucks:
        for nth, index in enumerate(truck.routes, 1):
            route, trip = view.plan.routes[index], driven[index]
            start = trip.stops[0].begins
            rows.append(
                [
                    name + f", trip {nth}" * (len(truck.routes) > 1),
                    view.scenario.centers[route.center].name,
                    f"{clock(start)}–{clock(start + trip.minutes)}",
                    str(len(route.stops)),
                    amount(round(trip.km)),
                    f"{trip.kg / view.scenario.vehicles[route.vehicle].capacity_kg:.0%}",
                ]
            )
            links.append(selection.link("route", index, marked=index in marked))
    headings = ["Route", "Unloads at", "Time", "Stops", "km", "Load"]
    return small_table.html(headings, rows, word_columns=2, links=links)
