"""What a newcomer is told above the sample's plans, until they dismiss it or have work of their own."""

import streamlit as st

from medwaste_dashboard import navigation, opening
from medwaste_dashboard.pages.data.page import IMPORT
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import Store

_DISMISSED = "welcomed"


def show(workspace: Workspace) -> None:
    store = Store()
    untouched = workspace.run and workspace.run.name == opening.RUN_NAME and not workspace.stale
    if untouched and len(store.scenarios()) == 1 and not store.recall(workspace.id, _DISMISSED):
        with st.container(horizontal=True, vertical_alignment="center", key="welcome"):
            st.markdown(
                "**An invented sample.** Each point is a full plan. "
                "Pick one, then click a hospital or a center on the map and change it.",
                width="stretch",
            )
            navigation.link("data", "Import your own list", part=IMPORT)
            dismiss = session.guarded(store.remember)
            st.button("Got it", type="tertiary", on_click=dismiss, args=[workspace.id, _DISMISSED, True])
