"""The panel's fields, and trying what is typed into them."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from medwaste.analysis.what_if.changes import force_center
from medwaste.analysis.what_if.edits import edits_between
from medwaste.errors import InputError, Problem
from medwaste.scenario.build import build_scenario
from medwaste.scenario.column import Column
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.canonical import cell_text, setting_cells
from medwaste.scenario.parsing.cells import canonical_cell
from medwaste.scenario.schema import SETTINGS, columns_of
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import number_field, solving
from medwaste_dashboard.state.workspace import Workspace

_STATUSES = {"candidate": "May open", "open": "Must open", "closed": "Closed"}
_SHARE = Column("", "number", "", "", bounds=(-100, math.inf))
_FAULT = "panel:fault"


class Field(NamedTuple):
    """One cell of a scenario, with its text. A setting has no `row`."""

    table: str
    row: str
    column: Column
    cell: str

    @property
    def key(self) -> str:
        """It holds the cell, so that the field follows an edit that is made or undone elsewhere."""
        return f"field:{self.table}:{self.row}:{self.column.name}:{self.cell}".replace("__", "_.")

    @property
    def text(self) -> str:
        if self.cell and self.column.is_numeric:
            value = float(self.cell)
            # A year's price makes a long fraction a day. The cell keeps it unless the field is typed over.
            is_long = self.column.name == "fixed_cost_day" and value >= 10
            return number_field.clear_text(round(value, 2) if is_long else value)
        return self.cell or ("candidate" if self.column.name == "status" else "")


Sections = Mapping[str, Sequence[Field]]
"""Fields under a heading in plain text, which may be empty."""


def fields(scenario: Scenario, table: str, row: str, names: Sequence[str]) -> list[Field]:
    columns, frame = {each.name: each for each in columns_of(table, scenario.tables)}, scenario.tables[table]
    cells = frame[frame["id"] == row].iloc[0]
    return [Field(table, row, columns[name], cells.get(name, "")) for name in names]


def setting(scenario: Scenario, name: str) -> Field:
    return Field("settings", "", SETTINGS[name], setting_cells(scenario.tables).get(name, ""))


def show(workspace: Workspace, scenario: Scenario, main: Sections, more: Sections) -> None:
    """Draws the `main` fields, the button that tries them, and `more` folded away."""
    every = [field for sections in (main, more) for section in sections.values() for field in section]

    def submit() -> None:
        typed = {field: st.session_state.get(field.key, field.text) for field in every}
        try:
            try_change(workspace, edited(scenario, typed))
        except InputError as error:
            st.session_state[_FAULT] = labels.plain(error, scenario.tables)

    with st.form(f"form:{every[0].table}:{every[0].row}".replace("__", "_."), border=False):
        _sections(main)
        with st.container(key="try", gap="xsmall"):
            if fault := st.session_state.pop(_FAULT, None):
                messages.error(fault)
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.form_submit_button("Try it", type="primary", on_click=submit, width=84)
                st.caption("Type an amount, or a change such as -30%.")
        with st.expander("More figures", type="compact"):
            _sections(more)


def _sections(sections: Sections) -> None:
    for heading, section in sections.items():
        if heading:
            st.caption(escape.markdown(heading))
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
            for field in section:
                _field(field)


def _field(field: Field) -> None:
    column = field.column
    if column.name == "status":
        looks = {"format_func": _STATUSES.get, "label_visibility": "collapsed", "width": "stretch"}
        st.segmented_control("Status", _STATUSES, default=field.text, required=True, key=field.key, **looks)  # type: ignore[call-overload]
        return
    label = column.label.removesuffix(" waste") + labels.in_brackets(column.unit)
    # Brackets stay as they are: a screen reader would read out their backslashes.
    label = escape.markdown(label).replace(r"\(", "(").replace(r"\)", ")").replace(r"\/", "/")
    empty = "any working day" if column.name == "pickup_days" else column.default_text
    st.text_input(label, field.text, key=field.key, placeholder=empty, autocomplete="off", width=124)


def edited(scenario: Scenario, typed: Mapping[Field, str]) -> Tables:
    """The scenario's tables with what was typed. Raises InputError that names each field at fault."""
    changed = {field: text.strip() for field, text in typed.items() if text.strip() != field.text}
    tables, faults = scenario.tables, []
    for field in (each for each in changed if each.column.name == "status"):
        tables = force_center(scenario, field.row, changed[field])
    for field, text in changed.items():
        try:
            cell = {field.column.name: _cell(field, text, scenario.settings.days)}
        except ValueError as error:
            faults.append(Problem(f"{field.column.label}: {error}."))
        else:
            tables = (
                with_cells(tables, field.table, field.row, **cell)
                if field.row
                else with_settings(tables, **cell)
            )
    if faults:
        raise InputError(faults)
    return tables


def _cell(field: Field, text: str, days: int) -> str:
    column = field.column
    if not text or text.casefold() == column.default_text:
        if column.required:
            raise ValueError("it needs a value")
        return ""
    if not column.is_numeric:
        return canonical_cell(text, column, days)
    if not text.endswith("%") or column.unit == "%":
        return cell_text(number_field.read(text.removesuffix("%") or text, column))
    now = float(field.cell) if field.cell else column.default
    if not isinstance(now, float | int) or now in (0, math.inf):
        raise ValueError(f"it is {field.cell or column.default_text} now, so give an amount, not a share")
    share = number_field.read(text.removesuffix("%").replace("−", "-") or text, _SHARE) or 0
    value = now * (share / 100 + (text[0] in "+-−"))
    if value >= 1000 and value != now and column.kind != "integer":  # the card and the report quote it
        value = round(value, 1)
    return canonical_cell(
        str(int(value + 0.5)) if column.kind == "integer" else f"{value:.12g}", column, days
    )


def try_change(workspace: Workspace, tables: Tables) -> None:
    """Saves the tables, starts the solve and reruns the page. Raises InputError if it cannot."""
    build_scenario(tables)
    edits = edits_between(workspace.tables, tables)
    if not edits:
        raise InputError("That changes nothing.")
    solving.try_edit(workspace, tables, edits[0].sentence.rstrip("."))
    st.rerun()
