"""The scenario's tables, with their errors beside them."""

from collections import Counter

import streamlit as st

from medwaste.checklist.items import item_of
from medwaste.errors import Problem
from medwaste.scenario.files import scenario_bytes
from medwaste.scenario.formats.template import template_bytes
from medwaste.scenario.schema import TABLES, columns_of
from medwaste.scenario.validation.warnings import placeholder_warning
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls import editor_links
from medwaste_dashboard.pages.data.editor import ambiguity_prompt, bulk, grid, places, settings
from medwaste_dashboard.pages.data.editor.changes import PLACE_KINDS, row_name
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_MOST_LISTED = 12
_ITEMS = {"centers": "plants", "vehicles": "fleet"}  # of the checklist, by table
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show() -> None:
    workspace = session.current()
    st.session_state.setdefault(editor_links.TABLE_SLOT, "facilities")
    name = (
        st.segmented_control(
            "Table",
            list(TABLES),
            required=True,
            format_func=lambda each: TABLES[each].label,
            key=editor_links.TABLE_SLOT,
            label_visibility="collapsed",
            persist_state="session",
        )
        or "facilities"
    )
    left, right = st.columns([7, 4] if name in PLACE_KINDS else [7, 2], gap="medium")
    with left:
        _tools(workspace, name)
        if name == "settings":
            settings.show(workspace)
        else:
            with st.container(key="stage-grid", height=520, border=False):
                grid.show(workspace, name)
            st.caption("Add a row at the bottom. To delete rows, tick them on the left and press Delete.")
    with right:
        with st.container():
            ambiguity_prompt.show(workspace, name)
            _problems(workspace, name)
        if name in PLACE_KINDS:
            places.show(workspace, name)


def _tools(workspace: Workspace, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if name != "settings":
            with st.popover("Change many", icon=":material/edit_note:"):
                bulk.show(workspace, name)
        with st.popover("Download", icon=":material/download:"):
            stem = labels.file_stem(workspace.name)
            files = (
                ("Workbook", lambda: scenario_bytes(workspace.tables, "xlsx"), f"{stem}.xlsx", _WORKBOOK),
                (
                    "Zip of CSV files",
                    lambda: scenario_bytes(workspace.tables, "zip"),
                    f"{stem}.zip",
                    "application/zip",
                ),
                ("Empty workbook to fill in", template_bytes, "medwaste-template.xlsx", _WORKBOOK),
            )
            for label, content, file_name, mime in files:
                st.download_button(label, content, file_name, mime, on_click="ignore", width="stretch")
            st.caption("To bring one back, use Open.")
        st.caption(f"{TABLES[name].help} Each edit is saved at once.", width="stretch")


def _problems(workspace: Workspace, name: str) -> None:
    here = [problem for problem in workspace.errors if problem.table in (name, None)]
    elsewhere = Counter(str(problem.table) for problem in workspace.errors if problem not in here)
    lines = [_listed(workspace, here)] * bool(here)
    lines += [
        escape.markdown(
            f"{TABLES[table].label if table in TABLES else table} has {counted(number, 'error')}."
        )
        for table, number in elsewhere.items()
    ]
    if lines:
        st.error("\n\n".join(lines), icon=":material/error:")
    else:
        then = " The plans are out of date: solve again." if workspace.stale else ""
        st.success(f"No errors.{then}", icon=":material/check_circle:")
    said = placeholder_warning(workspace.scenario) if workspace.scenario else None
    if (
        workspace.scenario
        and name in _ITEMS
        and (item := item_of(workspace.scenario, _ITEMS[name])).state == "open"
    ):
        st.caption(escape.markdown(item.finding))
    if warnings := [
        problem
        for problem in workspace.warnings
        if (problem.table in (name, None) or problem.table not in TABLES)
        and not (said and problem.cause.startswith(said))  # the checklist has it
    ]:
        with st.expander(counted(len(warnings), "warning"), icon=":material/warning:"):
            st.markdown(_listed(workspace, warnings))


def _listed(workspace: Workspace, problems: list[Problem]) -> str:
    lines = [escape.markdown(_located(workspace, problem)) for problem in problems[:_MOST_LISTED]]
    if len(problems) > _MOST_LISTED:
        lines.append(f"…and {len(problems) - _MOST_LISTED:,} more.")
    return "  \n".join(lines)


def _located(workspace: Workspace, problem: Problem) -> str:
    """The grid shows no row numbers, so a row goes by its name, or else by its id."""
    if problem.table == "settings":
        return problem.cause
    if problem.table is None or problem.table not in TABLES or problem.table not in workspace.tables:
        return str(problem)
    frame, place = workspace.tables[problem.table], []
    if problem.row in frame.index:
        place.append(row_name(problem.table, frame, list(frame.index).index(problem.row)))
    if problem.column:
        headings = {column.name: column.label for column in columns_of(problem.table, workspace.tables)}
        place.append(headings.get(problem.column, problem.column))
    return f"{', '.join(place)}: {problem.cause}" if place else problem.cause
