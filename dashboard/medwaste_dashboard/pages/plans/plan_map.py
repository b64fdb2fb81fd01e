"""The map of the picked plan, and the choice of what it shows."""

from typing import Any

import streamlit as st

from medwaste.analysis.hotspots import hotspots
from medwaste.plan.plan import Plan
from medwaste.scenario.model import Scenario
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.components.maps.risk import population_layer, risk_layer
from medwaste_dashboard.components.maps.view import show_map
from medwaste_dashboard.state.workspace import Workspace


def show(workspace: Workspace) -> None:
    scenario = workspace.front.scenario if workspace.front else workspace.scenario
    if scenario is None:
        return
    plan = workspace.plan.plan if workspace.plan else None
    spread: Any = "distribute" if plan else "right"
    bar = st.container(
        horizontal=True, horizontal_alignment=spread, vertical_alignment="center", gap="xsmall", key="map-bar"
    )
    with bar:
        day = map_filters.day(plan, scenario.settings.days, workspace.id) if plan else None
        waste_type = map_filters.waste_type(scenario, plan, workspace.id) if plan else None
        shaded, by_risk = _layer_toggles(scenario, plan)
    layers = [population_layer(scenario)] if shaded else []
    if by_risk and plan:
        with bar, st.spinner("Counting the people along each leg…"):
            layers.append(risk_layer(scenario, hotspots(scenario, plan, day, waste_type)))
    with st.container(key="stage-map"):
        show_map(
            scenario,
            plan,
            key=f"map:{workspace.id}",
            day=day,
            waste_type=waste_type,
            layers=layers,
            with_routes=not by_risk,
        )


def _layer_toggles(scenario: Scenario, plan: Plan | None) -> tuple[bool, bool]:
    has_people = bool(len(scenario.population.people))
    with st.popover("Layers", type="tertiary"):
        shaded = st.toggle(
            "Shade the population", key="shade", disabled=not has_people, persist_state="session"
        )
        by_risk = st.toggle("Colour legs by risk", key="by-risk", disabled=not plan, persist_state="session")
        st.caption(
            "Point at a route, a center or a facility to single out its routes. A click holds them.",
            width=260,
        )
    return shaded and has_people, by_risk and plan is not None
