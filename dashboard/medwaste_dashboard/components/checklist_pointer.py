"""One line that says what the plans still owe to an import, and leads to the checklist."""

import streamlit as st

from medwaste.scenario.invented import was_imported
from medwaste.scenario.validation.warnings import placeholder_warning
from medwaste.scenario.wording import counted, listed
from medwaste_dashboard import escape, navigation
from medwaste_dashboard.state.workspace import Workspace

PART = "Checklist"


def show(workspace: Workspace) -> None:
    """Draws nothing unless the scenario was imported and its checklist has open items."""
    scenario = workspace.scenario
    if scenario is None or not was_imported(scenario.tables):
        return
    from medwaste.checklist.items import open_items  # SciPy would slow a first screen that has no use for it
    from medwaste.checklist.positions import doubtful_places

    # Straight legs have a line of their own.
    if not (left := [item for item in open_items(scenario) if item.key != "roads"]):
        return
    told = [placeholder_warning(scenario) or ""]
    if doubtful := len(doubtful_places(scenario)):
        told.insert(0, f"{counted(doubtful, 'position is', 'positions are')} doubtful.")
    text = " ".join(told).strip() or f"Still to settle: {listed([item.title.lower() for item in left])}."
    with st.container(key="invented", horizontal=True, vertical_alignment="center", gap="small"):
        st.caption(f":material/warning: {escape.markdown(text)}", width="content")
        navigation.link("data", "Open the checklist", part=PART)
