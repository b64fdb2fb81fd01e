"""The results of stress tests, as passes and failures."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from medwaste_dashboard import escape
from medwaste_dashboard.state.studies import Trial


def show_trials(trials: Sequence[Trial]) -> None:
    """As sentences, for a narrow column."""
    for trial in trials:
        reason = f"  \n{_reason(trial)}" if trial.reason else ""
        st.markdown(f"{_event(trial)}. {escape.markdown(trial.answer)}{reason}")


def show_table(trials: Sequence[Trial]) -> None:
    rows = []
    for trial in trials:
        measure, *figures = map(escape.markdown, trial.row())
        rows.append([_event(trial), f"{measure}. {_reason(trial)}", *figures])
    st.container(key="outages").table(
        pd.DataFrame(rows, columns=["Outage", "What it takes", "Cost", "Risk", "Trucks"]).set_index("Outage")
    )


def _event(trial: Trial) -> str:
    icon = ":green[:material/check_circle:]" if trial.enough else ":red[:material/cancel:]"
    return f"{icon} **{escape.markdown(trial.event)}**"


def _reason(trial: Trial) -> str:
    return f":small[:gray[{escape.markdown(trial.reason)}]]" if trial.reason else ""
