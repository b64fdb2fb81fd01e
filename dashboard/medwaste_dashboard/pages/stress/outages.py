"""The picked plan without each of its centers, and without a truck of each kind."""

import streamlit as st

from medwaste_dashboard.components import background
from medwaste_dashboard.components.controls import study
from medwaste_dashboard.pages.stress import jobs
from medwaste_dashboard.pages.stress.trials import show_table
from medwaste_dashboard.state.studies import StressResults


def show(results: StressResults) -> None:
    key = f"{results.key}:outages"
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Test the outages", type="primary"):
            background.start(key, "Outages", jobs.try_outages, results=results, effort=study.study_effort())
        st.write("Each open center in turn, then one truck of each kind, is lost for a whole cycle.")
    background.watch(key)
    if trials := results.trials("outages"):
        enough = sum(trial.enough for trial in trials)
        st.markdown(f"**The rest is enough in {enough} of {len(trials)} outages.**")
        show_table(trials)
        st.caption(
            "Cost and risk are against the picked plan. The fixed cost of what is lost is still paid, "
            "and any safety margin may be used up. New routes may come out cheaper, at more risk."
        )
