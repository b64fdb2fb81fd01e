"""The picked plan under a surge of waste, and without a center or a truck."""

import pandas as pd
import streamlit as st

from medwaste.analysis.stress.surge import headroom
from medwaste.analysis.wording import capitalised
from medwaste.export.labels import day_name
from medwaste.plan.binding import binding_limits
from medwaste_dashboard import background, escape, messages
from medwaste_dashboard.controls import number_field
from medwaste_dashboard.deciding import parts
from medwaste_dashboard.details import columns
from medwaste_dashboard.findings import Findings
from medwaste_dashboard.jobs import studies

_MOST_BINDING = 8


def show_surge(findings: Findings) -> None:
    room, days = headroom(findings.scenario, findings.picked.plan), findings.scenario.settings.days
    st.markdown(f"**{escape.markdown(room.sentence())}**")
    left, right = st.columns([6, 5], gap="large")
    formats = {
        "Holds (kg)": columns.whole(),
        "Capacity (kg)": columns.whole(),
        "Breaks at": st.column_config.NumberColumn(format="+%,.1f%%", help="Growth of all waste at once."),
    }
    rows = [
        (capitalised(limit.name), day_name(day, days), load, limit.capacity_kg, 100 * growth)
        for limit, day, load, growth in room.breaks
    ]
    table = pd.DataFrame(rows, columns=["What breaks, in order", "Fullest day", *formats])
    left.dataframe(table, hide_index=True, column_config=formats, height=columns.height(len(rows), 528))
    with right:
        key = f"{findings.key}:surge"
        with number_field.checked() as fields, st.container(horizontal=True, vertical_alignment="bottom"):
            growth = number_field.whole_number("More waste (%)", 30, 1, 1000, key="surge", width=160)
            if (
                st.button(
                    "Plan for this surge",
                    type="primary",
                    help="New days and routes, with the same centers.",
                    disabled=bool(fields.faults),
                )
                and not fields.faults
            ):
                effort = parts.study_effort()
                background.start(
                    key, "Planning", studies.surge, findings=findings, growth=growth / 100, effort=effort
                )
        background.watch(key)
        parts.show_trials(findings.trials("surges"))
        _binding(findings)


def _binding(findings: Findings) -> None:
    limits = binding_limits(findings.scenario, findings.picked.plan)
    st.markdown("##### Limits that bind")
    if not limits:
        st.write("None: the plan uses less than 95% of every limit.")
    else:
        st.caption("The plan uses 95% or more of each. Loosening one may allow a better plan.")
    messages.bullets((limit.sentence for limit in limits), most=_MOST_BINDING)


def show_outages(findings: Findings) -> None:
    key = f"{findings.key}:outages"
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Test the outages", type="primary"):
            background.start(
                key, "Outages", studies.lose_each, findings=findings, effort=parts.study_effort()
            )
        st.write("Each open center in turn, then one truck of each kind, is lost for a whole cycle.")
    background.watch(key)
    if trials := findings.trials("outages"):
        enough = sum(trial.enough for trial in trials)
        st.markdown(f"**The rest is enough in {enough} of {len(trials)} outages.**")
        parts.show_trials(trials)
        st.caption("Cost and risk are against the picked plan. A lost center's fixed cost is still paid.")
