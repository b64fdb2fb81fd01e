"""The edits between two versions of a scenario, each of which can be taken back alone."""

from functools import lru_cache

import streamlit as st

from medwaste.analysis.what_if.edits import Edit, edits_between, undo_edit
from medwaste_dashboard import escape
from medwaste_dashboard.components.controls import solving
from medwaste_dashboard.state.workspace import Workspace, built

_MOST_EDITS = 12


@lru_cache(maxsize=8)
def between(before_snapshot: str, after_snapshot: str) -> tuple[Edit, ...]:
    return edits_between(built(before_snapshot).tables, built(after_snapshot).tables)


def show(workspace: Workspace, before_snapshot: str, after_snapshot: str) -> None:
    """Edits can be undone only if they lead to the tables as they are now."""
    edits = between(before_snapshot, after_snapshot)
    if not edits:
        st.caption("The two scenarios have the same data.")
    for edit in edits[:_MOST_EDITS]:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(escape.markdown(edit.sentence), width="stretch")
            if after_snapshot == workspace.saved.snapshot and st.button(
                "Undo this", key=f"undo-edit:{hash(edit)}", icon=":material/undo:", type="tertiary"
            ):
                _undo(workspace, before_snapshot, edit)
    if len(edits) > _MOST_EDITS:
        st.caption(f"And {len(edits) - _MOST_EDITS} more edits.")


def _undo(workspace: Workspace, before_snapshot: str, edit: Edit) -> None:
    tables = undo_edit(built(before_snapshot).tables, workspace.tables, edit)
    solving.try_edit(workspace, tables, f"Took back: {edit.sentence.rstrip('.')}")
    st.rerun()
