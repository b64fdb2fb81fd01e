"""One scenario against another: both fronts, the effect in a sentence, and the edits between them."""

from functools import lru_cache

import streamlit as st

from medwaste.analysis.what_if.effect import Effect, effect_of
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.charts.front import overlay_figure
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.components.controls import edit_list
from medwaste_dashboard.state.workspace import Workspace, front_of
from medwaste_dashboard.store import SavedRun, Store
from medwaste_dashboard.store.snapshots import alike

_FAIR = (
    "Before they are compared, each scenario is offered the other's plans and keeps those that are better. "
    "So the luck of a search cannot pass for an effect."
)


def other_runs(workspace: Workspace) -> dict[SavedRun, str]:
    """Runs to compare with, and their titles: the original's first, then this scenario's earlier versions."""
    store, found = Store(), {}
    for saved in sorted(
        store.scenarios(), key=lambda saved: (saved.id != workspace.parent_id, saved.id != workspace.id)
    ):
        latest = {run.snapshot: run for run in reversed(store.runs(saved.id))}
        for run in sorted(latest.values(), key=lambda run: (run.snapshot != saved.snapshot, -run.created)):
            if alike(run.snapshot, saved.snapshot) and saved.id != workspace.id:
                found[run] = saved.name
            elif not alike(run.snapshot, saved.snapshot) and saved.id in (workspace.id, workspace.parent_id):
                found[run] = f"{saved.name}, as solved on {labels.moment(run.created)}"
    return found


def show(workspace: Workspace, left: SavedRun, right: SavedRun, risk_cap: float) -> None:
    st.subheader("The two scenarios, plan for plan", anchor=False)
    chart, words = st.columns(2, gap="medium")
    with words:
        with st.spinner("Offering each scenario the other's plans…"):
            effect = _effect_of(left.id, right.id)
        st.markdown(f"**{escape.markdown(effect.sentence(risk_cap, 'the plan on the left'))}**", help=_FAIR)
        if caveat := effect.caveat():
            st.caption(f":material/info: {caveat} Press Search longer.")
        edit_list.show(workspace, left.snapshot, right.snapshot)
    with chart:
        show_figure(overlay_figure(effect, "Left", "Right", height=320), key="overlay")


@lru_cache(maxsize=2)  # an effect keeps both its scenarios alive, and a browser tab shows only one
def _effect_of(before_run: str, after_run: str) -> Effect:
    return effect_of(front_of(before_run), front_of(after_run))
