"""A route, or a truck's whole day, stop by stop."""

from collections.abc import Iterator, Sequence

import streamlit as st

from medwaste.plan.itinerary import Stop
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.truck_days import truck_days, truck_names
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.pages.plans import selection
from medwaste_dashboard.pages.plans.view import View


def title(view: View) -> str:
    scenario, chosen = view.scenario, view.selected_routes
    days = truck_days(scenario, view.plan.routes)
    named = zip(truck_names(scenario, days), days, strict=True)
    name, truck = next((name, truck) for name, truck in named if chosen[0] in truck.routes)
    trip = f", trip {truck.routes.index(chosen[0]) + 1} of {len(truck.routes)}" * (
        len(chosen) < len(truck.routes)
    )
    return f"{labels.day_name(truck.day, scenario.settings.days)}: {labels.words(name)}{trip}"


def show(view: View) -> None:
    with st.empty(), st.spinner("Measuring the routes…"):
        driven = evaluate_routes(view.scenario, view.plan.routes, view.stocks)
    # A later trip starts where the one before it unloaded, which needs no row of its own.
    trips = (list(_rows(driven[index].stops)) for index in view.selected_routes)
    rows = "".join("".join(trip[bool(nth) :]) for nth, trip in enumerate(trips))
    selection.show(f'<table class="stops">{rows}</table>', view, key="stops")


def _rows(stops: Sequence[Stop]) -> Iterator[str]:
    for doing, stop in labels.steps(stops):
        kg = sum(each.kg for each in stops) if doing == "Unload" else stop.kg
        facts = [f"{doing} {amount(kg)} kg" if kg else doing]
        facts += [f"{amount(stop.load_kg)} kg on board"] * (stop.load_kg > stop.kg)
        facts += [f"after {amount(round(stop.leg_km, 1))} km" + " by the safer road" * stop.safe] * bool(
            stop.leg_km
        )
        facts += [f"waits {round(stop.wait_min)} min"] * bool(round(stop.wait_min))
        yield (
            f"<tr {selection.link(stop.kind, stop.id)}><td>{clock(stop.begins)}</td>"
            f"<td>{escape.html(stop.name)}<small>{', '.join(facts)}</small></td></tr>"
        )
