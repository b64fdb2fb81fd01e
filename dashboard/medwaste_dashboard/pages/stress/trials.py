"""The results of stress tests, as a list of passes and failures."""

from collections.abc import Sequence

import streamlit as st

from medwaste_dashboard import escape
from medwaste_dashboard.state.studies import Trial


def show_trials(trials: Sequence[Trial]) -> None:
    for trial in trials:
        icon = ":green[:material/check_circle:]" if trial.enough else ":red[:material/cancel:]"
        reason = f"  \n:small[:gray[{escape.markdown(trial.reason)}]]" if trial.reason else ""
        st.markdown(f"{icon} **{escape.markdown(trial.event)}.** {escape.markdown(trial.answer)}{reason}")
