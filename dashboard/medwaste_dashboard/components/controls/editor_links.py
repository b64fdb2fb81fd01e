"""Ways into Your data and its editor, and the names under which they keep what they show."""

import streamlit as st

from medwaste_dashboard import navigation
from medwaste_dashboard.state.workspace import Workspace

PART = "Tables"
TABLE_SLOT = "table"
NEXT_PART_SLOT = "next-part"


def moving_slot(workspace: Workspace, table: str) -> str:
    """Holds the id of the place that the next click on the editor's map moves."""
    return f"moving:{workspace.id}:{table}"


def go_to_part(part: str) -> None:
    """Opens a tab, also from that page itself, where Streamlit refuses to have the address name it."""
    st.session_state[NEXT_PART_SLOT] = part
    navigation.go_to("data")


def go_to_table(table: str) -> None:
    st.session_state[TABLE_SLOT] = table
    go_to_part(PART)


def go_to_move(workspace: Workspace, table: str, key: str) -> None:
    """Opens the editor's map, waiting for the click that says where this place is."""
    st.session_state[moving_slot(workspace, table)] = key
    go_to_table(table)
