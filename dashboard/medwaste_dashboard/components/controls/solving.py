"""Solving the current scenario: the buttons, the progress, and what is said when there is no plan."""

from typing import Any

import streamlit as st

from medwaste.analysis.what_if.edits import edits_between
from medwaste.analysis.wording import cost_change, risk_change
from medwaste.errors import ImpossibleError, MedwasteError, NoPlanFoundError
from medwaste.scenario.model import Tables
from medwaste.scenario.wording import counted
from medwaste_dashboard import navigation
from medwaste_dashboard.components import background, messages
from medwaste_dashboard.components.charts.live_front import show_found
from medwaste_dashboard.components.controls import solve_options
from medwaste_dashboard.jobs.queue import Job
from medwaste_dashboard.jobs.solving import remedy_job, solve_and_save
from medwaste_dashboard.state import baseline, session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import SavedRun, Store
from medwaste_dashboard.store.snapshots import alike

JOB = "solve"

_LONGER = 2
_LONGEST_S = 1800


def start_solve(*, warm: bool = True, **options: Any) -> None:
    """Solve with the scenario's settings, or with `options` of `medwaste.solve` in their place.

    With `warm`, the search goes on from the front that is on show.
    """
    workspace, scenario = session.current(), session.require_scenario()
    options = solve_options.chosen(workspace) | options
    if options.get("iterations"):
        del options["seconds"]
    effort = f"{options['seconds']:g} s" if "seconds" in options else f"{options['iterations']:,} iterations"
    Store().remember(workspace.id, JOB, workspace.saved.snapshot)
    baseline.mark(workspace)
    before = baseline.of(workspace)
    if before is None:
        baseline.clear(workspace.id)
    background.start(
        JOB,
        "Solving",
        solve_and_save,
        scenario_id=workspace.id,
        scenario=scenario,
        name=f"{'Exact solve' if options['method'] == 'exact' else 'Search'}, {effort}",
        start_run_id=workspace.run.id if warm and workspace.run else None,
        options=options,
        baseline_run_id=before.run.id if before else None,
    )


def try_edit(workspace: Workspace, tables: Tables, label: str) -> None:
    """Saves an edit and starts the solve that answers it, in place of any that is running."""
    if (before := baseline.of(workspace)) and not edits_between(before.front.scenario.tables, tables):
        take_back(workspace, before)  # the same figures, perhaps spelt otherwise
        return
    _drop_remedy_search(workspace)
    session.save_tables(tables, label, revision=workspace.revision)
    now = session.current()
    if now.scenario and (now.stale or now.front is None):
        start_solve()
        if now.stale:
            background.await_preview(JOB)
    else:
        background.forget(JOB)


def take_back(workspace: Workspace, before: baseline.Baseline) -> None:
    """Returns to the tables, the front and the picked plan from before a change."""
    background.forget(JOB)
    _drop_remedy_search(workspace)
    session.save_tables(before.front.scenario.tables, "Take back the change", revision=workspace.revision)
    if session.current().id == workspace.id:  # else another tab has edited it, and this one is on a copy
        session.open_scenario(workspace.id, before.run.id)


def _drop_remedy_search(workspace: Workspace) -> None:
    """It is for tables that are about to change, and would keep the next solve waiting."""
    if (job := background.find(key := remedy_job(workspace.saved.snapshot))) and job.active:
        background.forget(key)


def controls(workspace: Workspace, *, on_plans_page: bool) -> None:
    """Draws the buttons Effort, Search longer and Solve."""
    job = background.find(JOB)
    busy = bool(job and job.active)
    with st.popover("Effort", icon=":material/tune:"):
        solve_options.show(workspace)
    if busy and not on_plans_page:
        navigation.link("plans", "Solving: see the plans")
        return
    warm = solve_options.settings(workspace)["warm"]

    def pressed(label: str, *, blocked: bool, **looks: Any) -> bool:
        # Another tab may have started a solve since the button was drawn. This tab then watches that one.
        return st.button(label, disabled=blocked, **looks) and not blocked

    def go(**options: Any) -> None:
        start_solve(warm=warm, **options)
        if not on_plans_page:
            navigation.go_to("plans")
        st.rerun()

    if workspace.front and not workspace.stale and warm:
        longer = _LONGER * (workspace.front.run.budget.seconds or 0)
        seconds = min(max(solve_options.settings(workspace)["seconds"], longer), _LONGEST_S)
        advice = f"Go on from these plans for {seconds:g} s. They are also kept as they are, in Saved work."
        if pressed("Search longer", blocked=busy, icon=":material/more_time:", help=advice):
            go(seconds=seconds, iterations=None)
    kind = "primary" if workspace.front is None or workspace.stale else "secondary"
    if pressed("Solve", blocked=busy or workspace.scenario is None, icon=":material/play_arrow:", type=kind):
        go()


def running() -> Job | None:
    """The current scenario's solve, while it is active."""
    job = background.find(JOB)
    return job if job and job.active else None


def progress(workspace: Workspace) -> None:
    """Draws the solve's progress, and feeds the chart with the plans found so far."""
    background.watch(
        JOB,
        show_error=False,
        expects_preview=workspace.stale,
        on_poll=lambda job: show_found(job.report.data or () if job.report else ()),
    )


def outcome(workspace: Workspace) -> None:
    """Says why the last solve gave no plan or, unless a change is being weighed, what it found."""
    job, slot = background.find(JOB), f"watched:{workspace.id}"
    ended = job and not job.active and st.session_state.pop(slot, None) == job.id
    if job and job.active:
        st.session_state[slot] = job.id
    elif job and ended and job.state == "done" and workspace.run and baseline.of(workspace) is None:
        st.toast(_outcome(Store().runs(workspace.id)), icon=":material/check_circle:", duration="long")
    if error := failure(workspace):
        _explain(workspace, error)


def failure(workspace: Workspace) -> MedwasteError | None:
    """Why the last solve gave no plan, until the tables change."""
    job = background.find(JOB)
    return (
        job.error
        if job and job.error and Store().recall(workspace.id, JOB) == workspace.saved.snapshot
        else None
    )


def _outcome(runs: list[SavedRun]) -> str:
    """The note that ends a solve. It compares only with a run of the same tables."""
    found = f"Found {counted(runs[0].plans, 'plan')}."
    if len(runs) < 2 or not alike(runs[1].snapshot, runs[0].snapshot):
        return found
    cost = cost_change(runs[1].least_cost, runs[0].least_cost)
    risk = risk_change(runs[1].least_risk, runs[0].least_risk)
    return f"{found} Against the last search, the cheapest is {cost} and the safest has {risk}."


def _explain(workspace: Workspace, error: MedwasteError) -> None:
    if isinstance(error, NoPlanFoundError) and error.interrupted:
        st.info("The solve was stopped before it had found a plan.")
        return
    if isinstance(error, ImpossibleError | NoPlanFoundError):
        from medwaste_dashboard.components.controls import why_not

        why_not.show(workspace, error, solve_from=lambda plans: start_solve(start=plans))
    else:
        messages.error(error)
