"""The map of the picked plan, and the choice of what it shows."""

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from medwaste.analysis.hotspots import hotspots
from medwaste.scenario.model import Position, Scenario
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.components.maps.differences import altered_places, altered_routes
from medwaste_dashboard.components.maps.risk import population_layer, risk_layer
from medwaste_dashboard.components.maps.view import Click, Highlight, show_map
from medwaste_dashboard.pages.plans import change_card, selection
from medwaste_dashboard.pages.plans.view import Selection, View
from medwaste_dashboard.state.baseline import Baseline
from medwaste_dashboard.state.workspace import Workspace


def show(
    workspace: Workspace, view: View | None, selected: Selection | None, before: Baseline | None
) -> tuple[View | None, DeltaGenerator]:
    """Returns the view, narrowed as the map is, and the place beside the map."""
    scenario = view.scenario if view else workspace.scenario
    if scenario is None:
        return view, st.container()
    spread: Any = "distribute" if view else "right"
    bar = st.container(
        horizontal=True, horizontal_alignment=spread, vertical_alignment="center", gap="xsmall", key="map-bar"
    )
    with bar:
        if view:
            day = map_filters.day(view.plan, scenario.settings.days, workspace.id)
            view = replace(
                view, day=day, waste_type=map_filters.waste_type(scenario, view.plan, workspace.id)
            )
        shaded, by_risk = _layer_toggles(scenario, has_plan=view is not None)
    layers, over = [population_layer(scenario)] if shaded else [], []
    if by_risk and view:
        with bar, st.spinner("Counting the people along each leg…"):
            layers.append(risk_layer(scenario, hotspots(scenario, view.plan, view.day, view.waste_type)))
    if before and view and (view.repaired or not workspace.stale):
        old = before.front.scenario
        layers += [] if by_risk else [altered_routes(old, before.plan.plan, scenario, view.plan, view.shows)]
        over.append(altered_places(old, scenario, change_card.changes(before, view)))

    def clicked(click: Click) -> None:
        if view and click.route is not None:
            selection.choose(view, f"route:{click.route}")
        else:
            selection.select(workspace.id, click.kind, click.id or "")

    row = st.container(key="stage-map", horizontal=True, wrap=False, gap="xsmall")
    with row:
        show_map(
            scenario,
            view.plan if view else None,
            key=f"map:{workspace.id}",
            day=view.day if view else None,
            waste_type=view.waste_type if view else None,
            layers=layers,
            over=over,
            with_routes=not by_risk,
            highlight=Highlight(view.selected_routes if view else (), _position(scenario, selected)),
            on_click=clicked,
        )
    return view, row


def _position(scenario: Scenario, selected: Selection | None) -> Position | None:
    places: dict[Any, int] = dict(scenario.places) if selected else {}
    return Position(*scenario.positions[places[selected]].tolist()) if selected in places else None


def _layer_toggles(scenario: Scenario, *, has_plan: bool) -> tuple[bool, bool]:
    has_people = bool(len(scenario.population.people))
    with st.popover("Layers", type="tertiary"):
        shaded = st.toggle(
            "Shade the population", key="shade", disabled=not has_people, persist_state="session"
        )
        by_risk = st.toggle(
            "Colour legs by risk", key="by-risk", disabled=not has_plan, persist_state="session"
        )
    return shaded and has_people, by_risk and has_plan
