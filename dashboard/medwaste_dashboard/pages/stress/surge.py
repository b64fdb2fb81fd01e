"""The picked plan under a surge of waste: what breaks first, and what is nearly full."""

import pandas as pd
import streamlit as st

from medwaste.analysis.stress.surge import headroom
from medwaste.analysis.wording import capitalised
from medwaste.export.labels import day_name
from medwaste.plan.binding import binding_limits
from medwaste_dashboard import escape
from medwaste_dashboard.components import background, columns, messages
from medwaste_dashboard.components.controls import number_field, study
from medwaste_dashboard.pages.stress import jobs
from medwaste_dashboard.pages.stress.trials import show_trials
from medwaste_dashboard.state.studies import StressResults

_MOST_BINDING = 8


def show(results: StressResults) -> None:
    room, days = headroom(results.scenario, results.picked.plan), results.scenario.settings.days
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
        key = f"{results.key}:surge"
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
                effort = study.study_effort()
                background.start(
                    key, "Planning", jobs.surge, results=results, growth=growth / 100, effort=effort
                )
        background.watch(key)
        show_trials(results.trials("surges"))
        _binding(results)


def _binding(results: StressResults) -> None:
    limits = binding_limits(results.scenario, results.picked.plan)
    st.markdown("##### At or near a limit")
    if not limits:
        st.write("Nothing: the plan uses less than 95% of every limit.")
    else:
        st.caption("The plan uses 95% or more of each. Loosening one may allow a better plan.")
    messages.bullets((limit.sentence for limit in limits), most=_MOST_BINDING)
