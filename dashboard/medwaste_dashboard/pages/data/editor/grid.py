"""One table as an editable grid that saves each edit as it is made."""

import secrets
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from medwaste.checklist.positions import without_stranded_sites
from medwaste.scenario.edit import without_orphans
from medwaste.scenario.invented import MARK
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import (
    ROUTER_COLUMNS,
    STORAGE_DAYS_SUFFIX,
    STORAGE_SUFFIX,
    TABLES,
    Column,
    columns_of,
    declared,
)
from medwaste_dashboard import escape
from medwaste_dashboard.components.controls.examples import EXAMPLES
from medwaste_dashboard.pages.data.editor.changes import (
    PLACE_KINDS,
    POSITION_COLUMNS,
    full_frame,
    with_frame,
)
from medwaste_dashboard.pages.data.editor.entries import Ambiguity, Cell, Entries
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_MOST_EDITABLE_ROWS = 50_000
_MOST_CHOICES = 200
_OFTEN_ASKED = ("id", "count", "capacity_kg_day", "storage_kg")  # an import leaves these limits empty
_SELDOM_EDITED = (*POSITION_COLUMNS, "address")
_SELDOM_NEEDED = (STORAGE_SUFFIX, STORAGE_DAYS_SUFFIX, "_visits", "co2_kg_per_kg", "co2_kg_per_km")


@dataclass
class _Grid:
    """What a browser tab remembers about one table's grid.

    Streamlit reports edits against the frame that it was first given, so `base` must stay as it is.

    `seen` is the saved table as this tab last knew it. When the two part, something else has changed it.
    """

    base: pd.DataFrame
    seen: pd.DataFrame
    config: dict[str, Any]
    tables: Tables
    revision: int
    entries: Entries
    key: str = field(default_factory=lambda: f"grid-{secrets.token_hex(4)}")
    deleted: int = 0


def heading(column: Column) -> str:
    """A column's label with its unit."""
    plain = column.unit == "°" or column.unit in column.label.lower()
    return column.label if plain else f"{column.label} ({column.unit})"


def advice(column: Column) -> str:
    """A column's help and what an empty cell means, as Markdown."""
    empty = (
        "Required." if column.required else f"Empty means {column.default_text}." * bool(column.default_text)
    )
    example = f"{EXAMPLES['time']}. " * (column.kind == "time")
    return escape.markdown(f"{column.help} {example}{empty}")


def show(workspace: Workspace, name: str) -> None:
    frame = full_frame(workspace.tables, name)
    hidden = [column for column in frame if column == MARK or (name == "legs" and column in ROUTER_COLUMNS)]
    if len(frame) > _MOST_EDITABLE_ROWS:
        st.dataframe(frame.head(1000).drop(columns=hidden), hide_index=True, height="stretch")
        st.caption(f"The first 1,000 of {len(frame):,} rows. To edit so many, download the scenario.")
        return
    grid: _Grid | None = st.session_state.get(_slot(workspace, name))
    if grid is None or grid.key not in st.session_state or not grid.seen.equals(frame):
        columns = {column.name: column for column in columns_of(name, workspace.tables)}
        entries = Entries(columns, ambiguities(workspace, name))
        grid = _Grid(frame, frame, _config(workspace.tables, name, frame), workspace.tables, 0, entries)
        st.session_state[_slot(workspace, name)] = grid
    grid.tables, grid.revision = workspace.tables, workspace.revision
    st.data_editor(
        grid.base.reset_index(drop=True).replace("", None).drop(columns=hidden),
        key=grid.key,
        on_change=_save,
        args=[grid, name],
        column_config=grid.config,
        column_order=_order(grid.base.drop(columns=hidden)),
        num_rows="dynamic",
        hide_index=True,
        height="stretch",
        placeholder="",
    )


def ambiguities(workspace: Workspace, name: str) -> dict[Cell, Ambiguity]:
    """The figures with two readings that were entered in this tab, and that the table still holds."""
    grid: _Grid | None = st.session_state.get(_slot(workspace, name))
    if grid is None or not (found := grid.entries.in_saved_table()):
        return {}
    frame = full_frame(workspace.tables, name)
    return {
        (row, column): ambiguity
        for (row, column), ambiguity in found.items()
        if row < len(frame) and column in frame and frame[column].iloc[row] == ambiguity.saved
    }


def reset(workspace: Workspace, name: str) -> None:
    """The grid is drawn afresh from what is saved, and its ambiguous entries are forgotten."""
    st.session_state.pop(_slot(workspace, name), None)


def _slot(workspace: Workspace, name: str) -> str:
    return f"grid:{workspace.id}:{name}"


@session.guarded
def _save(grid: _Grid, name: str) -> None:
    edits, workspace = st.session_state[grid.key], session.current()
    # Another tab's edit of another table is no clash: this one goes on top of it.
    clash = not full_frame(workspace.tables, name).equals(grid.seen)
    tables = with_frame(
        grid.tables if clash else workspace.tables, name, grid.entries.apply(grid.base, edits)
    )
    deleted = len(edits.get("deleted_rows", []))
    if name in PLACE_KINDS and deleted > grid.deleted:
        tables = without_orphans(tables)
    if name == "facilities":
        tables = without_stranded_sites(tables)
    label = f"{'delete from' if deleted > grid.deleted else 'edit'} {TABLES[name].label.lower()}"
    grid.seen = pd.DataFrame()  # should the save fail, the grid must go back to what is saved
    session.save_tables(tables, label, revision=grid.revision if clash else workspace.revision)
    grid.deleted = deleted
    if not clash and name in tables:  # a table that was emptied is its default again, and is drawn afresh
        grid.seen = full_frame(session.current().tables, name)


def _config(tables: Tables, name: str, frame: pd.DataFrame) -> dict[str, Any]:
    """A column of choices that holds a faulty cell is plain text, so that the cell can be seen and mended."""
    config = {}
    for column in columns_of(name, tables):
        cells = frame[column.name][frame[column.name] != ""]
        choices = column.choices or (declared(column.refers, tables) if column.refers in TABLES else ())
        common: dict[str, Any] = {"label": heading(column), "help": advice(column)}
        if column.is_numeric:
            # Text, for Python to read: in a number column the browser turns a pasted 0,45 into 45.
            config[column.name] = st.column_config.TextColumn(alignment="right", **common)
        elif 0 < len(choices) <= _MOST_CHOICES and cells.isin(choices).all():
            config[column.name] = st.column_config.SelectboxColumn(options=choices, **common)
        else:
            config[column.name] = st.column_config.TextColumn(pinned=column.name == "id", **common)
    return config


def _order(frame: pd.DataFrame) -> list[str]:
    """The figures that a planner changes come first, then positions and addresses, then unused columns.

    Of those, the ones that few scenarios need come last.
    """
    unused = frame.eq("").all()

    def rank(name: str) -> tuple[bool, bool]:
        is_unused = name not in _OFTEN_ASKED and bool(unused[name])
        return is_unused, name in _SELDOM_EDITED or (is_unused and name.endswith(_SELDOM_NEEDED))

    return sorted(map(str, frame), key=rank)
