"""The plan's routes, stop by stop."""

import pandas as pd
import streamlit as st

from medwaste.plan.front import Front
from medwaste.plan.itinerary import Stop
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste_dashboard import labels
from medwaste_dashboard.components import columns


def show(front: Front, number: int) -> None:
    scenario, routes = front.scenario, front[number - 1].plan.routes
    if not routes:
        st.write("There is no waste to collect, so this plan has no routes.")
        return
    stocks = plan_stock(scenario, routes)
    with st.spinner("Measuring the routes…"):
        itineraries = [list(evaluated.stops) for evaluated in evaluate_routes(scenario, routes, stocks)]
    rows = [
        (
            index,
            labels.day_name(route.day, scenario.settings.days),
            labels.words(route.vehicle),
            len(route.stops),
            sum(stop.leg_km for stop in stops),
            stops[-1].arrival_min,
            100 * sum(stop.kg for stop in stops) / scenario.vehicles[route.vehicle].capacity_kg,
            scenario.centers[route.center].name,
        )
        for index, (route, stops) in enumerate(zip(routes, itineraries, strict=True), 1)
    ]
    formats = {
        "km": columns.whole(),
        "Minutes": columns.whole(),
        "Load": st.column_config.NumberColumn(format="%.0f%%", help="Of the truck's capacity."),
    }
    left, right = st.columns([4, 3], gap="medium")
    with left:
        st.caption("Tick a route to see its stops.")
        chosen = st.dataframe(
            pd.DataFrame(rows, columns=["Route", "Day", "Truck", "Stops", *formats, "Unloads at"]),
            hide_index=True,
            column_config=formats,
            key=f"routes:{number}:{len(routes)}",
            on_select="rerun",
            selection_mode="single-row-required",
        ).selection.rows
    with right:
        index = chosen[0] if chosen else 0
        st.caption(f"Route {index + 1}, stop by stop. Times count from the start.")
        _stops(itineraries[index])


def _stops(stops: list[Stop]) -> None:
    rows = [
        (doing, stop.name, stop.kg or None, stop.load_kg, stop.leg_km, labels.clock(stop.arrival_min))
        for doing, stop in labels.steps(stops)
    ]
    formats = {
        name: st.column_config.NumberColumn(format="%,.1f") for name in ("kg here", "kg on board", "km")
    }
    table = pd.DataFrame(rows, columns=["Step", "Place", *formats, "Arrives"])
    st.dataframe(table, hide_index=True, column_config=formats, placeholder="")
