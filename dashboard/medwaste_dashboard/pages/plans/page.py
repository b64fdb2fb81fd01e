"""Which plan? The front beside the map, and the picked plan in detail."""

import streamlit as st

from medwaste.analysis.summary import describe_plan
from medwaste.errors import ImpossibleError
from medwaste.export.result import front_zip
from medwaste.export.tables import schedule_table
from medwaste.plan.front import Front
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste.scenario.validation.warnings import placeholder_warning
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import background, messages
from medwaste_dashboard.components.charts.front import points_figure
from medwaste_dashboard.components.charts.view import show_figure, show_front
from medwaste_dashboard.components.controls import solving
from medwaste_dashboard.pages.data.geography import distances
from medwaste_dashboard.pages.plans import picking, plan_map, welcome
from medwaste_dashboard.pages.plans.details import panel
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import today, today_series
from medwaste_dashboard.state.workspace import Workspace

_READING = f"""
Each point is a whole plan: which centers open, when each facility is visited, and every route.
No plan found is both cheaper and safer than another, so the choice among them is yours.

Points of one colour and shape open the same centers, and differ only in pickup days and routes.

**Risk.** {labels.RISK_HELP}

Drag across the chart to zoom in, and double-click to zoom out. The ← and → keys step through the plans.
"""


def show() -> None:
    workspace = session.current()
    # Each part has a container of its own, so that the map keeps its place, and with it its zoom.
    with st.container():
        welcome.show(workspace)
        distances.show_warnings(workspace)
        solving_now = solving.progress(workspace) is not None
        if workspace.stale and not solving_now:
            st.container(key="stale").warning(
                "These plans are out of date: the scenario has been edited since."
                + ("" if solving.failure(workspace) else " Solve to update them."),
                icon=":material/history:",
            )
        if workspace.front and workspace.plan_number:
            _headline(workspace, workspace.front, workspace.plan_number)
            if invented := placeholder_warning(workspace.front.scenario):
                st.container(key="invented").caption(f":material/warning: {escape.markdown(invented)}")
    left, right = st.columns([5, 6], gap="medium")
    with left:
        if solving_now:
            _growing_front(workspace)
        elif workspace.front and workspace.plan_number:
            _front(workspace, workspace.front, workspace.plan_number)
        else:
            _no_plans_yet(workspace)
    with right:
        plan_map.show(workspace)
    if workspace.front and workspace.plan_number:
        panel.show(workspace.front, workspace.plan_number)


def _front(workspace: Workspace, front: Front, number: int) -> None:
    picking.controls(front, number)
    with st.container(key="stage-front", gap=None):
        others = today_series(today(workspace.saved, front.scenario))
        marks = labels.marks(front)
        show_front(front, number, key="front", on_pick=session.pick, marks=marks, others=others, height=None)
        st.caption(
            "Click a point to see its plan. Points that look alike open the same centers.", help=_READING
        )


def _headline(workspace: Workspace, front: Front, number: int) -> None:
    stem = labels.file_stem(workspace.name)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(describe_plan(front, number), anchor=False, width="stretch")
        if notes := front.run.notes:
            with st.popover(counted(len(notes), "caveat"), icon=":material/warning:", type="tertiary"):
                st.markdown("\n\n".join(map(escape.markdown, notes)), width=480)
        st.download_button(
            "Schedule (CSV)",
            lambda: csv_bytes(schedule_table(front, [number])),
            f"{stem}-plan-{number}-schedule.csv",
            "text/csv",
            help="This plan, stop by stop.",
            icon=":material/download:",
            on_click="ignore",
            type="tertiary",
        )
        st.download_button(
            "All plans (zip)",
            lambda: front_zip(front),
            f"{stem}-plans.zip",
            "application/zip",
            help="The files that medwaste solve writes.",
            icon=":material/download:",
            on_click="ignore",
            type="tertiary",
        )


def _no_plans_yet(workspace: Workspace) -> None:
    if workspace.scenario and isinstance(solving.failure(workspace), ImpossibleError):
        st.write(
            "Solving again will not help until the scenario changes. Apply a remedy, or edit it yourself."
        )
        navigation.link("data", "Edit the tables")
        return
    st.subheader("No plans yet", anchor=False)
    if workspace.scenario is None:
        st.write("The tables have errors, which must be mended before the scenario can be solved.")
        messages.error("\n".join(map(str, workspace.errors[:5])))
        navigation.link("data", "Go to the tables")
    else:
        st.write(
            "Press **Solve**. medwaste then looks for plans from the cheapest to the safest: which centers "
            "to open, on which days to collect from each facility, and the route of each truck."
        )
        navigation.link("data", "Check the data first")


@st.fragment(run_every=2 * background.POLL_S)
def _growing_front(workspace: Workspace) -> None:
    job = background.find(solving.JOB)
    found = job.report.data if job and job.report and job.report.data else ()
    series = {"Before": [(plan.cost, plan.risk) for plan in workspace.front]} if workspace.front else {}
    if found or series:
        currency = workspace.scenario.settings.currency if workspace.scenario else ""
        with st.container(key="stage-growing"):
            show_figure(points_figure(found, series, currency), key="growing-front", height="stretch")
    else:
        st.caption("Plans appear here as they are found.")
