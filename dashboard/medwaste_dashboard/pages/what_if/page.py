"""Compare: two plans, the values of a figure, or today's schedule with the plans."""

import streamlit as st

from medwaste_dashboard import navigation
from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.what_if import own_schedule, sweep, two_plans

_MOVED = "Try a change"  # a tab of release 0.1, whose address must still lead to its job


def show() -> None:
    if st.query_params.get("part") == _MOVED:
        navigation.go_to("plans", change="figure")
    show_tabs(
        {"Two plans": two_plans.show, "Sweep a figure": sweep.show, "Today's schedule": own_schedule.show}
    )
