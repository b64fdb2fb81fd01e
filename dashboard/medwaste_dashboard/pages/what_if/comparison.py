"""The scenario against an earlier one: both fronts, the effect in a sentence, and the edits between them."""

from functools import lru_cache

import streamlit as st

from medwaste.analysis.choose import knee
from medwaste.analysis.what_if.edits import Edit, edits_between, undo_edit
from medwaste.analysis.what_if.effect import Effect, effect_of
from medwaste.scenario.model import Tables
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import background
from medwaste_dashboard.components.charts.front import front_figure, overlay_figure
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.components.controls import solving
from medwaste_dashboard.jobs.following import Findings
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace, built, front_of
from medwaste_dashboard.store import SavedRun, Store

_MOST_EDITS = 12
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
            if run.snapshot == saved.snapshot and saved.id != workspace.id:
                found[run] = saved.name
            elif run.snapshot != saved.snapshot and saved.id in (workspace.id, workspace.parent_id):
                found[run] = f"{saved.name}, as solved on {labels.moment(run.created)}"
    return found


def show(workspace: Workspace) -> None:
    titles = other_runs(workspace)
    runs = {run.id: run for run in titles}
    related = bool(titles) and next(iter(titles)).scenario_id in (workspace.id, workspace.parent_id)
    chosen = st.selectbox(
        "Compare with",
        runs,
        index=0 if related else None,
        format_func=lambda key: f"Compared with: {titles[runs[key]]}",
        placeholder="Compare with another scenario" if runs else "Nothing to compare with yet",
        key=f"baseline:{workspace.id}:{related}",
        disabled=not runs,
        label_visibility="collapsed",
    )
    if chosen is None:
        st.write("Change a figure above, or force a center on the map. Both fronts then appear here.")
        if workspace.front:
            show_figure(front_figure(workspace.front, workspace.plan_number, height=380), key="overlay")
        return
    if workspace.run and not workspace.stale:
        _effect(runs[chosen], workspace.run)
    elif not ((job := background.find(solving.JOB)) and job.active) and not solving.failure(workspace):
        st.info("There are no plans for the scenario as it is now. Solve it to see the effect of the edits.")
    _edits(workspace, runs[chosen])


def _effect(baseline: SavedRun, run: SavedRun) -> None:
    with st.spinner("Offering each scenario the other's plans…"):
        effect = _effect_of(baseline.id, run.id)
    before = front_of(baseline.id)
    cap = before[(baseline.picked or knee(before) or 1) - 1].risk
    st.markdown(f"**{escape.markdown(effect.sentence(cap))}**", help=_FAIR)
    if caveat := effect.caveat():
        st.caption(f":material/info: {caveat} Press Search longer.")
    _findings(Findings.of(run))
    show_figure(overlay_figure(effect, "Before", "Now", height=320), key="overlay")


def _findings(found: Findings) -> None:
    if found.edit:
        st.markdown(f"**The last edit itself:** {escape.markdown(found.edit)}")
        st.markdown(escape.markdown(found.replanning))
    if found.gain:
        st.caption(escape.markdown(found.gain))


def _edits(workspace: Workspace, baseline: SavedRun) -> None:
    edits = _edits_between(baseline.snapshot, workspace.saved.snapshot)
    if not edits:
        st.caption("The two scenarios have the same data.")
    for edit in edits[:_MOST_EDITS]:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(escape.markdown(edit.sentence), width="stretch")
            if st.button("Undo this", key=f"undo-edit:{hash(edit)}", icon=":material/undo:", type="tertiary"):
                _undo(workspace, built(baseline.snapshot).tables, edit)
    if len(edits) > _MOST_EDITS:
        st.caption(f"And {len(edits) - _MOST_EDITS} more edits.")


def _undo(workspace: Workspace, before: Tables, edit: Edit) -> None:
    session.save_tables(undo_edit(before, workspace.tables, edit), f"Took back: {edit.sentence.rstrip('.')}")
    now = session.current()
    if now.scenario and now.stale:
        solving.start_solve()
    st.rerun()


@lru_cache(maxsize=2)  # an effect keeps both its scenarios alive, and a browser tab shows only one
def _effect_of(before_run: str, after_run: str) -> Effect:
    return effect_of(front_of(before_run), front_of(after_run))


@lru_cache(maxsize=8)
def _edits_between(before_snapshot: str, after_snapshot: str) -> tuple[Edit, ...]:
    return edits_between(built(before_snapshot).tables, built(after_snapshot).tables)
