"""Trying a change on a copy: a figure, a center forced from the map, or the picked plan's centers kept."""

import streamlit as st

from medwaste.analysis.what_if.changes import force_center, keep_centers
from medwaste.analysis.what_if.edits import edits_between
from medwaste.errors import InputError
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import named
from medwaste_dashboard import labels, navigation
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import number_field, solving
from medwaste_dashboard.components.maps.view import show_map
from medwaste_dashboard.pages.what_if import comparison, parameter_fields
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_STATUSES = {"open": "Force open", "closed": "Force closed", "candidate": "Leave it free"}
_ON_A_COPY = "The first change makes a copy, so the original's data stay as they are."
_ONLY_ROUTES = "These centers must open and no other may. Only days and routes are planned again."


def show() -> None:
    workspace, scenario = session.current(), session.require_scenario()
    with st.container():
        _figure(workspace, scenario)
    with st.container():
        solving.progress(workspace)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        comparison.show(workspace)
    with right:
        _centers(workspace, scenario)


def _figure(workspace: Workspace, scenario: Scenario) -> None:
    with number_field.checked() as fields, st.container(horizontal=True, vertical_alignment="bottom"):
        figure, rows = parameter_fields.figure_and_rows(scenario, "change")
        relative = parameter_fields.is_relative(figure, "change")
        default = 120.0 if relative else None
        value = parameter_fields.value("New value", figure, relative, default, fields, "change:value")
        value = None if fields.faults else value
        tried = st.button("Try it", type="primary", disabled=value is None, help=_ON_A_COPY)
        st.space("stretch")
        if st.button(
            "Edit a copy", icon=":material/edit:", help="For any other change. Then solve, and come back."
        ):
            session.open_copy(f"{workspace.name} (what if)")
            navigation.go_to("data")
    if tried and value is not None:
        _try(workspace, figure.at(scenario, value, rows))


def _centers(workspace: Workspace, scenario: Scenario) -> None:
    controls = st.container()
    plan = workspace.plan.plan if workspace.plan and not workspace.stale else None
    click = show_map(scenario, plan, key="what-if-map", with_routes=False, height=400, clickable=True)
    key = f"forced:{hash(tuple(scenario.centers))}"
    if click and click.kind == "center" and click.id in scenario.centers:
        st.session_state[key] = click.id
    with controls, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        center = st.selectbox(
            "Center",
            scenario.centers,
            index=None,
            format_func=lambda each: _described(scenario, each),
            placeholder="Click a center on the map",
            key=key,
            label_visibility="collapsed",
        )
        for status, label in _STATUSES.items():
            if center and scenario.centers[center].status != status and st.button(label):
                _try(workspace, force_center(scenario, center, status))
        label = f"Keep plan {workspace.plan_number}'s centers"
        if plan and not center and st.button(label, icon=":material/lock:", help=_ONLY_ROUTES):
            _try(workspace, keep_centers(scenario, plan))


def _described(scenario: Scenario, key: str) -> str:
    center = scenario.centers[key]
    return f"{named(center)}, {labels.words(center.technology).lower()}"


def _try(workspace: Workspace, tables: Tables) -> None:
    try:
        build_scenario(tables)
    except InputError as error:
        messages.error(error)
        return
    edits = edits_between(workspace.tables, tables)
    if not edits:
        st.info("That changes nothing. A share of a figure that is unlimited or zero leaves it so.")
        return
    if workspace.parent_id is None:
        session.open_copy(f"{workspace.name} (what if)")
        session.notify("You are now working on a copy.")
    session.save_tables(tables, edits[0].sentence.rstrip("."))
    solving.start_solve()
    st.rerun()
