"""Which plan? The options, the front and the map; a panel to change something, and what that change does."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from medwaste.analysis.summary import describe_plan
from medwaste.errors import ImpossibleError
from medwaste.export.result import front_zip
from medwaste.export.tables import schedule_table
from medwaste.plan.front import Front
from medwaste.plan.run import Run
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste_dashboard import labels, navigation
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.charts.live_front import show_front
from medwaste_dashboard.components.controls import solving
from medwaste_dashboard.jobs.queue import Job
from medwaste_dashboard.jobs.solving import RepairedPlan
from medwaste_dashboard.pages.plans import (
    change_card,
    figures,
    notices,
    options,
    picking,
    plan_map,
    selection,
)
from medwaste_dashboard.pages.plans.details import tabs
from medwaste_dashboard.pages.plans.panel import frame
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.resources import ASSETS
from medwaste_dashboard.state import baseline, session
from medwaste_dashboard.state.studies import today
from medwaste_dashboard.state.workspace import Workspace


def show() -> None:
    workspace = session.current()
    st.html(ASSETS / "plans.css")
    if "change" in st.query_params:
        selection.select(workspace.id, st.query_params.pop("change"))
    # Each part has a container of its own, so that the map keeps its place, and with it its zoom.
    with st.container(key="screen", gap=None):
        above = st.container(key="above", gap="xsmall")
        with above:
            with st.container(gap="xsmall"):
                notices.show(workspace)
            cards = st.container(gap="xsmall")
            with st.container():
                solving.outcome(workspace)
        _screen(cards)


@st.fragment
def _screen(above: DeltaGenerator) -> None:
    """All that depends on the picked plan or the selection, so that neither reruns the page."""
    workspace, job = session.current(), solving.running()
    repair, before = _repair(workspace, job), baseline.of(workspace)
    view = _view(workspace, repair)
    selected = selection.current(workspace.id, view.plan if view else None)
    left, right = st.container(key="stage").columns([43, 57], gap="small")
    # The map comes first: the browser draws it while the rest is made.
    with right, st.container(key="map-side", gap="xsmall"):
        finder = st.container()
        view, beside_map = plan_map.show(
            workspace, view and replace(view, selected=selected), selected, before
        )
    session.save_pick()
    schedule = today(workspace.saved, view.scenario) if view else None
    with above:
        with st.container():
            if before:
                change_card.show(workspace, before, view, repair, searching=job is not None)
        if view and not view.repaired:
            options.show(view, schedule, compact=before is not None)
    with left:
        with st.container(key="chart-side", gap="xsmall"):
            with st.container(key="headline", gap="xsmall", vertical_alignment="distribute"):
                _headline(workspace, view, job)
            if scenario := view.scenario if view else workspace.scenario if job else None:
                show_front(
                    scenario,
                    view.front if view else None,
                    view.number if view else None,
                    identity=f"{workspace.id}:{workspace.run and workspace.run.id}",
                    before=(before.front, before.number)
                    if before and (repair or not workspace.stale)
                    else None,
                    today=schedule,
                    repaired=repair is not None,
                    solving=job is not None,
                    on_pick=session.pick,
                )
            if view:
                figures.show(view, schedule)
        details = st.container()
    with finder:
        frame.finder(workspace)
    if selected:
        with beside_map:
            frame.show(workspace, view, selected)
    if view:
        with details:
            with st.container(gap=None):
                notices.of_plan(view)
                _downloads(workspace, view)
            tabs.show(view)


def _repair(workspace: Workspace, job: Job | None) -> RepairedPlan | None:
    """The running solve's first answer, if that is for the tables as they are now."""
    repair: RepairedPlan | None = job.preview if job and workspace.stale else None
    fits = repair and workspace.scenario and repair.fingerprint == workspace.scenario.fingerprint
    return repair if fits else None


def _view(workspace: Workspace, repair: RepairedPlan | None) -> View | None:
    if repair and workspace.scenario:
        return View(
            workspace.id, Front(workspace.scenario, (repair.priced,), Run(warm_started=True)), 1, True
        )
    if workspace.front and workspace.plan_number:
        return View(workspace.id, workspace.front, workspace.plan_number)
    return None


def _headline(workspace: Workspace, view: View | None, job: Job | None) -> None:
    if view:
        st.subheader(describe_plan(view.front, view.number), anchor=False)
        if view.repaired:
            st.caption("The search goes on from it. Its plans can be picked once they have been checked.")
        else:
            picking.controls(view.front, view.number)
    elif job:
        st.subheader("Looking for plans, from the cheapest to the safest", anchor=False)
    elif workspace.scenario is None:
        st.subheader("No plans yet", anchor=False)
        st.write("The tables have errors, which must be mended before the scenario can be solved.")
        messages.error("\n".join(map(str, workspace.errors[:5])))
        navigation.link("data", "Go to the tables")
    elif isinstance(solving.failure(workspace), ImpossibleError):
        st.write(
            "Solving again will not help until the scenario changes. Apply a remedy, or edit it yourself."
        )
        navigation.link("data", "Edit the tables")
    else:
        st.subheader("No plans yet", anchor=False)
        st.write(
            "Press **Solve**. medwaste then looks for plans from the cheapest to the safest: which centers "
            "to open, on which days to collect from each facility, and the route of each truck."
        )
        navigation.link("data", "Check the data first")


def _downloads(workspace: Workspace, view: View) -> None:
    stem, front, number = labels.file_stem(workspace.name), view.front, view.number
    with st.container(horizontal=True):
        st.download_button(
            "Schedule (CSV)",
            lambda: csv_bytes(schedule_table(front, [number])),
            f"{stem}-{'repaired' if view.repaired else f'plan-{number}'}-schedule.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
            type="tertiary",
        )
        st.download_button(
            "All plans (zip)",
            lambda: front_zip(front),
            f"{stem}-plans.zip",
            "application/zip",
            icon=":material/download:",
            on_click="ignore",
            type="tertiary",
        )
