"""What pages that study a plan share: the heading that states it, and the effort of their solves."""

import streamlit as st

from medwaste.analysis.replan import Effort
from medwaste.analysis.summary import describe_plan
from medwaste.plan.front import Front
from medwaste_dashboard import navigation
from medwaste_dashboard.components.controls import solve_options
from medwaste_dashboard.state import session


def picked_plan() -> tuple[Front, int]:
    """Draws a heading that states the picked plan, and returns the front and the plan's number."""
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
    """The budget for each solve of a study.

    Each solve of a study starts from good plans, so a `share` of the planner's effort is enough.
    """
    chosen = solve_options.settings(session.current())
    return Effort(seconds=max(share * chosen["seconds"], least_s), seed=chosen["seed"])
