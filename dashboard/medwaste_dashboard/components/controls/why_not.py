"""Why not? What is said when a solve ends without a plan, and the remedies on offer."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from medwaste.analysis.remedies.diagnosis import Diagnosis
from medwaste.analysis.remedies.remedy import Remedy
from medwaste.errors import ImpossibleError, NoPlanFoundError
from medwaste.plan.feasibility.doubtful_positions import doubtful_and_unreached, doubtful_cause
from medwaste.plan.plan import Plan
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import background, messages
from medwaste_dashboard.components.controls import doubtful_places
from medwaste_dashboard.jobs.solving import explain, remedy_job
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

SolveFrom = Callable[[list[Plan]], None]

_MOST_REASONS = 4


def show(workspace: Workspace, error: ImpossibleError | NoPlanFoundError, solve_from: SolveFrom) -> None:
    """Draws why there is no plan, and starts the search for remedies in the background."""
    key = remedy_job(workspace.saved.snapshot)
    job = background.find(key)
    look = partial(background.start, key, "Looking for remedies", explain, scenario=workspace.scenario)
    if job is None and not st.session_state.get(key):
        st.session_state[key] = True  # once only, or a stopped search would start again
        look()
    if job and job.state == "done":
        diagnosis: Diagnosis = job.result
    elif isinstance(error, ImpossibleError):
        diagnosis = Diagnosis("impossible", error.causes)
    else:
        diagnosis = Diagnosis("unknown", broken=error.broken)
    with st.container(border=True):
        st.subheader(diagnosis.headline, anchor=False)
        _reasons(workspace, diagnosis, solve_from)
        job = background.watch(key)
        if diagnosis.plan:
            st.write("A second search found one. The solve can go on from it.")
            if st.button("Solve from that plan", type="primary"):
                solve_from([diagnosis.plan])
                st.rerun()
        elif diagnosis.remedies:
            _remedies(workspace, diagnosis.remedies, solve_from)
        elif not (job and job.active):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.write("No remedy was found in the time.")
                if st.button("Look again"):
                    look()
                    st.rerun()
                navigation.link("data", "Go to the tables")


def _reasons(workspace: Workspace, diagnosis: Diagnosis, solve_from: SolveFrom) -> None:
    """Doubtful positions that are to blame come first, with the rest folded away."""
    suspects = diagnosis.doubtful or (
        doubtful_and_unreached(workspace.scenario) if workspace.scenario else ()
    )
    said = set(map(doubtful_cause, suspects))
    reasons = [
        labels.plain(reason, workspace.tables)
        for reason in diagnosis.causes or diagnosis.broken
        if reason not in said
    ]
    if suspects:
        which = "this facility, whose position" if len(suspects) == 1 else "these facilities, whose positions"
        lead = "There is a plan without" if diagnosis.suspicions else "No truck can serve"
        st.write(f"{lead} {which} may be wrong:")

        def solve_again() -> None:
            solve_from([priced.plan for priced in workspace.front or ()])

        doubtful_places.show(workspace, suspects, solve_again)
    with st.expander("The limits that are broken") if suspects else st.container():
        if diagnosis.broken and not diagnosis.causes:
            st.write("The nearest plan breaks these limits:")
        messages.bullets(reasons, most=None if suspects else _MOST_REASONS)


def _remedies(workspace: Workspace, remedies: Sequence[Remedy], solve_from: SolveFrom) -> None:
    st.markdown("**Any one of these gives a plan:**" if remedies[1:] else "**This gives a plan:**")
    for index, remedy in enumerate(remedies):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            if st.button(
                "Apply this remedy",
                key=f"remedy:{index}",
                help="Edits the tables and solves. Undo takes it back.",
            ):
                session.save_tables(
                    remedy.apply(workspace.tables), remedy.sentence.rstrip("."), revision=workspace.revision
                )
                solve_from([remedy.plan, *(priced.plan for priced in workspace.front or ())])
                st.rerun()
            steps = messages.as_bullets(remedy.steps) if len(remedy.steps) > 1 else None
            caution = f" :orange[{remedy.caution}]" if remedy.caution else ""
            st.markdown(escape.markdown(remedy.sentence) + caution, help=steps, width="stretch")
    st.caption("These are the smallest changes that a short search found. Less may be enough.")
