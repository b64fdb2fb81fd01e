"""Changing one column in many rows at once."""

import math

import pandas as pd
import streamlit as st

from medwaste.analysis.wording import uncapitalised
from medwaste.scenario.invented import MARK
from medwaste.scenario.schema import ROUTER_COLUMNS, Column, columns_of
from medwaste.scenario.wording import counted
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.components.controls.examples import EXAMPLES
from medwaste_dashboard.pages.data.editor.changes import (
    POSITION_COLUMNS,
    Operation,
    changed_in_bulk,
    full_frame,
)
from medwaste_dashboard.pages.data.editor.grid import heading
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_OPERATIONS: dict[Operation, str] = {"percent": "Change by %", "add": "Add", "set": "Set to"}
_FIXED = ("id", "name", "address", *POSITION_COLUMNS, *ROUTER_COLUMNS)
_MOST_VALUES = 5_000
_WIDTH = 400


def show(workspace: Workspace, name: str) -> None:
    frame = full_frame(workspace.tables, name)
    columns = {column.name: column for column in columns_of(name, workspace.tables)}
    editable = [key for key in columns if key not in _FIXED]
    if not editable or frame.empty:
        st.write("This table has nothing to change in bulk.")
        return
    first = next((at for at, key in enumerate(editable) if columns[key].is_numeric), 0)
    chosen = st.selectbox(
        "Column", editable, first, lambda key: heading(columns[key]), key=f"bulk-column:{name}", width=_WIDTH
    )
    column = columns[chosen]
    operation: Operation = "set"
    value: float | str | None
    with number_field.checked(_WIDTH) as fields:
        if column.is_numeric:
            operation = st.radio(
                "How", list(_OPERATIONS), format_func=lambda each: _OPERATIONS[each], horizontal=True
            )
            empty = f"Empty means {column.default_text or 'none'}"
            hint = empty if operation == "set" else "Such as 20, or -50"
            key = f"bulk-amount:{name}:{chosen if operation == 'set' else ''}"
            value = number_field.number("Amount", None, -math.inf, key=key, placeholder=hint, width=_WIDTH)
        else:
            hint = EXAMPLES.get(column.kind) or " or ".join(column.choices)
            value = st.text_input("Set to", placeholder=hint, width=_WIDTH)
        rows = _rows(frame, name, columns)
    ready = not fields.faults and (value is not None or operation == "set")
    if st.button(f"Change {counted(len(rows), 'row')}", type="primary", disabled=not ready) and ready:
        tables, changed = changed_in_bulk(workspace.tables, name, rows, column, operation, value)
        what = f"{uncapitalised(column.label)} in {counted(changed, 'row')}"
        session.save_tables(tables, f"change {what}", revision=workspace.revision)
        rest = " The others were empty, or already so." if changed < len(rows) else ""
        session.notify(f"Changed {what}.{rest}")
        st.rerun()


def _rows(frame: pd.DataFrame, name: str, columns: dict[str, Column]) -> list[int]:
    labels = {key: heading(column) for key, column in columns.items()}
    filled = [str(key) for key in frame if frame[key].ne("").any() and frame[key].nunique() <= _MOST_VALUES]
    filled = [key for key in filled if key != MARK]
    if not filled:
        return frame.index.tolist()
    first = filled.index("name") if "name" in filled else 0
    by = st.selectbox(
        "In rows whose", filled, first, lambda key: labels.get(key, key), key=f"bulk-by:{name}", width=_WIDTH
    )
    if by in columns and columns[by].is_numeric:
        figures = pd.to_numeric(frame[by], errors="coerce")
        with st.container(horizontal=True, width=_WIDTH):
            low = number_field.number("is at least", None, -math.inf, key=f"bulk-low:{name}:{by}")
            high = number_field.number("and at most", None, -math.inf, key=f"bulk-high:{name}:{by}")
        within = figures.between(-math.inf if low is None else low, math.inf if high is None else high)
        return (frame.index if low is None and high is None else frame.index[within]).tolist()
    values = st.multiselect(
        "is one of",
        sorted(set(frame[by]) - {""}),
        placeholder="Any: all rows",
        key=f"bulk-in:{name}:{by}",
        width=_WIDTH,
    )
    return (frame.index[frame[by].isin(values)] if values else frame.index).tolist()
