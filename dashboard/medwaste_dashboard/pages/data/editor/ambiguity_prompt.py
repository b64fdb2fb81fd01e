"""Asks whether an entered figure such as `1,250` means thousands or decimals."""

from collections.abc import Mapping

import streamlit as st

from medwaste.scenario.wording import counted
from medwaste_dashboard import escape
from medwaste_dashboard.pages.data.editor import grid
from medwaste_dashboard.pages.data.editor.changes import full_frame, row_name, with_frame
from medwaste_dashboard.pages.data.editor.entries import Ambiguity, Cell
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_MOST_LISTED = 4


def show(workspace: Workspace, name: str) -> None:
    ambiguities = grid.ambiguities(workspace, name)
    if not ambiguities:
        return
    frame, lines = full_frame(workspace.tables, name), []
    for (row, _), ambiguity in list(ambiguities.items())[:_MOST_LISTED]:
        lines.append(f"{row_name(name, frame, row)}, {ambiguity.column.label}: {ambiguity.sentence}")
    if len(ambiguities) > _MOST_LISTED:
        lines.append(f"…and {len(ambiguities) - _MOST_LISTED:,} more.")
    lines.append("Which is meant?" if len(ambiguities) == 1 else "Which is meant, in all of them?")
    st.warning(escape.markdown_lines("\n".join(lines)), icon=":material/help:")
    first = next(iter(ambiguities.values()))
    with st.container(horizontal=True):
        for label, thousands in (
            (f"Thousands: {first.thousands}", True),
            (f"Decimals: {first.decimal}", False),
        ):
            st.button(label, on_click=_answer, args=[workspace, name, ambiguities, thousands])


@session.guarded
def _answer(workspace: Workspace, name: str, shown: Mapping[Cell, Ambiguity], thousands: bool) -> None:
    if (
        grid.ambiguities(workspace, name) != shown
    ):  # an edit came with the click, and the question has changed
        return
    now = session.current()
    base = now if grid.ambiguities(now, name) == shown else workspace
    frame = full_frame(base.tables, name)
    for (row, column), ambiguity in shown.items():
        frame.loc[frame.index[row], column] = ambiguity.thousands if thousands else ambiguity.decimal
    if not frame.equals(full_frame(base.tables, name)):
        label = f"read {counted(len(shown), 'figure')} as {'thousands' if thousands else 'decimals'}"
        session.save_tables(with_frame(base.tables, name, frame), label, revision=base.revision)
    grid.reset(workspace, name)
