"""The settings, as a form rather than as a table of keys and values."""

import streamlit as st

from medwaste.scenario.edit import with_settings
from medwaste.scenario.parsing.canonical import setting_cells
from medwaste.scenario.schema import SETTINGS, Column
from medwaste_dashboard.pages.data.editor.entries import ambiguity_of
from medwaste_dashboard.pages.data.editor.grid import advice, heading
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import Store


def show(workspace: Workspace) -> None:
    given, columns = setting_cells(workspace.tables), st.columns(3, gap="medium")
    for index, setting in enumerate(SETTINGS.values()):
        text = given.get(setting.name, "")
        # With the saved text in its key, a field follows an undo or another tab's edit.
        key = f"setting:{workspace.id}:{setting.name}:{text}"
        column, label, about = columns[index % 3], heading(setting), advice(setting)
        arguments = [workspace, setting, key]
        if setting.choices and (text or setting.default) in setting.choices:
            at = setting.choices.index(text or str(setting.default))
            column.selectbox(label, setting.choices, at, key=key, help=about, on_change=_save, args=arguments)
        else:
            hint = setting.default_text
            column.text_input(
                label, text, key=key, help=about, placeholder=hint, on_change=_save, args=arguments
            )


@session.guarded
def _save(shown: Workspace, setting: Column, key: str) -> None:
    now = session.current()
    clash = setting_cells(now.tables).get(setting.name) != setting_cells(shown.tables).get(setting.name)
    base = shown if clash else now
    tables = with_settings(base.tables, **{setting.name: st.session_state[key]})
    session.save_tables(tables, f"set {setting.label.lower()}", revision=base.revision)
    ambiguity = ambiguity_of(st.session_state[key].strip(), setting)
    if ambiguity and "," not in ambiguity.saved:  # one that was not read is among the errors
        (session.notify if clash else session.warn)(f"{setting.label}: {ambiguity.sentence}")
    name = setting_cells(tables).get("name")
    if setting.name == "name" and name and not clash:
        Store().retitle("scenarios", now.id, "name", name, was=now.name)
