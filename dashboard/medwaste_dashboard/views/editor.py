"""The scenario's tables, with their errors beside them."""

from collections import Counter

import streamlit as st

from medwaste.errors import Problem
from medwaste.scenario.files import scenario_bytes
from medwaste.scenario.formats.template import template_bytes
from medwaste.scenario.schema import TABLES, columns_of
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels, session
from medwaste_dashboard.editing import bulk, doubts, grid, places, settings
from medwaste_dashboard.editing.changes import PLACE_KINDS
from medwaste_dashboard.work import Work

_MOST_LISTED = 12
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show() -> None:
    work = session.current()
    name = st.segmented_control(
        "Table",
        list(TABLES),
        default="facilities",
        required=True,
        format_func=lambda each: TABLES[each].label,
        key="table",
        label_visibility="collapsed",
        persist_state="session",
    )
    left, right = st.columns([7, 4] if name in PLACE_KINDS else [7, 2], gap="medium")
    with left:
        _tools(work, name)
        if name == "settings":
            settings.show(work)
        else:
            with st.container(key="stage-grid", height=520, border=False):
                grid.show(work, name)
            st.caption("Add a row at the bottom. To delete rows, tick them on the left and press Delete.")
    with right:
        with st.container():
            doubts.show(work, name)
            _problems(work, name)
        if name in PLACE_KINDS:
            places.show(work, name)


def _tools(work: Work, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if name != "settings":
            with st.popover("Change many", icon=":material/edit_note:"):
                bulk.show(work, name)
        with st.popover("Download", icon=":material/download:"):
            stem = labels.file_stem(work.name)
            files = (
                ("Workbook", lambda: scenario_bytes(work.tables, "xlsx"), f"{stem}.xlsx", _WORKBOOK),
                (
                    "Zip of CSV files",
                    lambda: scenario_bytes(work.tables, "zip"),
                    f"{stem}.zip",
                    "application/zip",
                ),
                ("Empty workbook to fill in", template_bytes, "medwaste-template.xlsx", _WORKBOOK),
            )
            for label, content, file_name, mime in files:
                st.download_button(label, content, file_name, mime, on_click="ignore", width="stretch")
            st.caption("To bring one back, use Open.")
        st.caption(f"{TABLES[name].help} Each edit is saved at once.", width="stretch")


def _problems(work: Work, name: str) -> None:
    here = [problem for problem in work.errors if problem.table in (name, None)]
    elsewhere = Counter(str(problem.table) for problem in work.errors if problem not in here)
    lines = [_listed(work, here)] * bool(here)
    lines += [
        escape.markdown(
            f"{TABLES[table].label if table in TABLES else table} has {counted(number, 'error')}."
        )
        for table, number in elsewhere.items()
    ]
    if lines:
        st.error("\n\n".join(lines), icon=":material/error:")
    else:
        then = " The plans are out of date: solve again." if work.stale else ""
        st.success(f"No errors.{then}", icon=":material/check_circle:")
    if warnings := [
        problem for problem in work.warnings if problem.table in (name, None) or problem.table not in TABLES
    ]:
        with st.expander(counted(len(warnings), "warning"), icon=":material/warning:"):
            st.markdown(_listed(work, warnings))


def _listed(work: Work, problems: list[Problem]) -> str:
    lines = [escape.markdown(_located(work, problem)) for problem in problems[:_MOST_LISTED]]
    if len(problems) > _MOST_LISTED:
        lines.append(f"…and {len(problems) - _MOST_LISTED:,} more.")
    return "  \n".join(lines)


def _located(work: Work, problem: Problem) -> str:
    """The grid shows no row numbers, so a row goes by its id where it has one."""
    if problem.table == "settings":
        return problem.cause
    if problem.table is None or problem.table not in TABLES or problem.table not in work.tables:
        return str(problem)
    frame, place = work.tables[problem.table], []
    if problem.row in frame.index:
        ids = [frame.at[problem.row, key] for key in TABLES[problem.table].key if key in frame]
        place.append(" ".join(map(str, ids)).strip() or f"Row {list(frame.index).index(problem.row) + 1}")
    if problem.column:
        headings = {column.name: column.label for column in columns_of(problem.table, work.tables)}
        place.append(headings.get(problem.column, problem.column))
    return f"{', '.join(place)}: {problem.cause}" if place else problem.cause
