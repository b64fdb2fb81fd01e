"""What the tabs of the what-if and stress pages share."""

import streamlit as st

from medwaste.analysis.replan import Effort
from medwaste.analysis.summary import describe_plan
from medwaste.plan.front import Front
from medwaste_dashboard import navigation
from medwaste_dashboard.components.controls import solve_options
from medwaste_dashboard.state import session


def picked_plan() -> tuple[Front, int]:
    """States the plan that a page is about."""
    front, number = session.require_plan()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Plan {number} · {describe_plan(front, number)}", anchor=False, width="stretch")
        navigation.link("plans", "Pick another")
    if session.current().stale:
        st.warning(
            "This plan is for the scenario as it was before your last edits.", icon=":material/history:"
        )
    return front, number


def study_effort(share: float = 0.3, least_s: float = 0) -> Effort:
    """Each solve of a study starts from good plans, so a `share` of the planner's effort is enough."""
    chosen = solve_options.settings(session.current())
    return Effort(seconds=max(share * chosen["seconds"], least_s), seed=chosen["seed"])
