"""Solving the current scenario: the buttons, the progress, and what is said when there is no plan."""

from typing import Any

import streamlit as st

from medwaste.analysis.wording import cost_change, risk_change
from medwaste.errors import ImpossibleError, MedwasteError, NoPlanFoundError
from medwaste.scenario.wording import counted
from medwaste_dashboard import navigation
from medwaste_dashboard.components import background, messages
from medwaste_dashboard.components.controls import solve_options
from medwaste_dashboard.jobs.queue import Job
from medwaste_dashboard.jobs.solving import solve_and_save
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import SavedRun, Store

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
    background.start(
        JOB,
        "Solving",
        solve_and_save,
        scenario_id=workspace.id,
        scenario=scenario,
        name=f"{'Exact solve' if options['method'] == 'exact' else 'Search'}, {effort}",
        start_run_id=workspace.run.id if warm and workspace.run else None,
        options=options,
    )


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


def progress(workspace: Workspace) -> Job | None:
    """Draws the solve's progress, or why it gave no plan. Returns the job while it is active."""
    job = background.watch(JOB, show_error=False)
    slot = f"watched:{workspace.id}"
    if job and job.active:
        st.session_state[slot] = job.id
    elif job and st.session_state.pop(slot, None) == job.id and job.state == "done" and workspace.run:
        st.toast(_outcome(Store().runs(workspace.id)), icon=":material/check_circle:", duration="long")
    if error := failure(workspace):
        _explain(workspace, error)
    return job if job and job.active else None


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
    if len(runs) < 2 or runs[1].snapshot != runs[0].snapshot:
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
