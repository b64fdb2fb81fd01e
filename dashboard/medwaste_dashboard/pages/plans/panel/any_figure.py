"""Changing one figure for all places or for some, and keeping the picked plan's centers."""

import streamlit as st

from medwaste.analysis.what_if.changes import keep_centers
from medwaste.errors import InputError
from medwaste.scenario.model import Scenario
from medwaste_dashboard import labels
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.pages.plans.panel import form
from medwaste_dashboard.pages.what_if import parameter_fields
from medwaste_dashboard.state.workspace import Workspace

_ONLY_ROUTES = "These centers must open and no other may. Only days and routes are planned again."


def show(workspace: Workspace, scenario: Scenario) -> None:
    with number_field.checked() as fields:
        figure, rows = parameter_fields.figure_and_rows(scenario, "change")
        with st.container(horizontal=True, gap="xsmall"):
            relative = parameter_fields.is_relative(figure, "change")
            default = 120.0 if relative else None
            value = parameter_fields.value("New value", figure, relative, default, fields, "change:value")
    tried = st.button("Try it", type="primary", disabled=value is None or bool(fields.faults))
    faults, plan = st.container(), None if workspace.stale else workspace.plan
    try:
        if tried and value is not None and not fields.faults:
            form.try_change(workspace, figure.at(scenario, value, rows))
        if plan and st.button("Keep this plan's centers", icon=":material/lock:", help=_ONLY_ROUTES):
            form.try_change(workspace, keep_centers(scenario, plan.plan))
    except InputError as error:
        with faults:
            messages.error(labels.plain(error, scenario.tables))
