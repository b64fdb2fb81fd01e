"""The question beside a grid about the entered figures that have two readings."""

from collections.abc import Mapping

import streamlit as st

from medwaste.scenario.schema import TABLES
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, session
from medwaste_dashboard.editing import grid
from medwaste_dashboard.editing.changes import full_frame, with_frame
from medwaste_dashboard.editing.entries import Cell, Doubt
from medwaste_dashboard.work import Work

_MOST_LISTED = 4


def show(work: Work, name: str) -> None:
    doubts = grid.doubts(work, name)
    if not doubts:
        return
    frame, lines = full_frame(work.tables, name), []
    for (row, _), doubt in list(doubts.items())[:_MOST_LISTED]:
        key = " ".join(frame[column].iloc[row] for column in TABLES[name].key).strip()
        lines.append(f"{key or f'Row {row + 1}'}, {doubt.column.label}: {doubt.sentence}")
    if len(doubts) > _MOST_LISTED:
        lines.append(f"…and {len(doubts) - _MOST_LISTED:,} more.")
    lines.append("Which is meant?" if len(doubts) == 1 else "Which is meant, in all of them?")
    st.warning(escape.markdown_lines("\n".join(lines)), icon=":material/help:")
    first = next(iter(doubts.values()))
    with st.container(horizontal=True):
        for label, thousands in (
            (f"Thousands: {first.thousands}", True),
            (f"Decimals: {first.decimal}", False),
        ):
            st.button(label, on_click=_answer, args=[work, name, doubts, thousands])


@session.guarded
def _answer(work: Work, name: str, shown: Mapping[Cell, Doubt], thousands: bool) -> None:
    if grid.doubts(work, name) != shown:  # an edit came with the click, and the question has changed
        return
    now = session.current()
    base = now if grid.doubts(now, name) == shown else work
    frame = full_frame(base.tables, name)
    for (row, column), doubt in shown.items():
        frame.loc[frame.index[row], column] = doubt.thousands if thousands else doubt.decimal
    if not frame.equals(full_frame(base.tables, name)):
        label = f"read {counted(len(shown), 'figure')} as {'thousands' if thousands else 'decimals'}"
        session.save_tables(with_frame(base.tables, name, frame), label, revision=base.revision)
    grid.reset(work, name)
