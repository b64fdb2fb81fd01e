"""Your data: the tables, and the ways of filling them."""

from functools import partial

import streamlit as st

from medwaste_dashboard import navigation
from medwaste_dashboard.components import checklist_pointer
from medwaste_dashboard.components.controls import editor_links
from medwaste_dashboard.components.controls.tabs import show_tabs

IMPORT = "Import a list"

# Each part is a module of `pages` with a function `show()`.
PARTS = {
    editor_links.PART: "data.editor.tab",
    checklist_pointer.PART: "data.checklist",
    IMPORT: "data.importing.facilities_tab",
    "Import centers": "data.importing.centers_tab",
    "Roads and population": "data.geography.tab",
}


def show() -> None:
    if part := st.session_state.pop(editor_links.NEXT_PART_SLOT, None):
        st.session_state["part"] = part
    show_tabs({title: partial(navigation.show, module) for title, module in PARTS.items()})
