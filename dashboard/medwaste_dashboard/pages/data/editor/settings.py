"""The settings, as a form rather than as a table of keys and values."""

from dataclasses import replace
from typing import Any

import streamlit as st

from medwaste.scenario.edit import with_settings
from medwaste.scenario.parsing.canonical import setting_cells
from medwaste.scenario.schema import SETTINGS, Column
from medwaste_dashboard.pages.data.editor.entries import ambiguity_of
from medwaste_dashboard.pages.data.editor.grid import advice, heading
from medwaste_dashboard.state import baseline, session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import Store

_LABELS = ("name", "currency")  # they change no plan


def show(workspace: Workspace) -> None:
    given, columns = setting_cells(workspace.tables), st.columns(3, gap="medium")
    for index, setting in enumerate(SETTINGS.values()):
        text, about = given.get(setting.name, ""), advice(setting)
        with columns[index % 3]:
            if setting.choices and (text or setting.default) in setting.choices:
                at, key = setting.choices.index(text or str(setting.default)), _key(workspace, setting)
                arguments = [workspace, setting, key]
                st.selectbox(
                    heading(setting),
                    setting.choices,
                    at,
                    key=key,
                    help=about,
                    on_change=_save,
                    args=arguments,
                )
            else:
                text_field(workspace, setting.name, help=about, placeholder=setting.default_text)


def text_field(workspace: Workspace, name: str, **looks: Any) -> None:
    """Draws the field of one setting, which saves what is typed. `looks` are options of `st.text_input`."""
    setting = SETTINGS[name]
    text, key = setting_cells(workspace.tables).get(name, ""), _key(workspace, setting)
    st.text_input(heading(setting), text, key=key, on_change=_save, args=[workspace, setting, key], **looks)


def _key(workspace: Workspace, setting: Column) -> str:
    """With the saved text in its key, a field follows an undo or another tab's edit."""
    return f"setting:{workspace.id}:{setting.name}:{setting_cells(workspace.tables).get(setting.name, '')}"


@session.guarded
def _save(shown: Workspace, setting: Column, key: str) -> None:
    now = session.current()
    clash = setting_cells(now.tables).get(setting.name) != setting_cells(shown.tables).get(setting.name)
    base = shown if clash else now
    tables = with_settings(base.tables, **{setting.name: st.session_state[key]})
    session.save_tables(tables, f"set {setting.label.lower()}", revision=base.revision)
    if setting.name in _LABELS and not clash:
        _keep_plans(now)
    ambiguity = ambiguity_of(st.session_state[key].strip(), setting)
    if ambiguity and "," not in ambiguity.saved:  # one that was not read is among the errors
        (session.notify if clash else session.warn)(f"{setting.label}: {ambiguity.sentence}")
    name = setting_cells(tables).get("name")
    if setting.name == "name" and name and not clash:
        Store().retitle("scenarios", now.id, "name", name, was=now.name)


def _keep_plans(before: Workspace) -> None:
    """Files the plans on show under the new tables too, so that a label does not put them out of date."""
    after = session.current()
    if before.front and before.run and not before.stale and after.scenario and after.stale:
        front = replace(before.front, scenario=after.scenario)
        Store().add_run(after.id, front, before.run.name, picked=before.plan_number)
        if baseline.of(before) is None:
            baseline.clear(after.id)
