"""What the first screen must own up to: invented figures, straight lines, and what was estimated."""

import streamlit as st

from medwaste.analysis.detours import detours
from medwaste.network.straight_legs import straight_legs
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, navigation
from medwaste_dashboard.components import checklist_pointer
from medwaste_dashboard.pages.data.geography import distances
from medwaste_dashboard.pages.plans import welcome
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state.workspace import Workspace

_STRAIGHT = {"all": "Legs are straight lines, not roads.", "some": "Some legs are straight lines, not roads."}


def show(workspace: Workspace) -> None:
    welcome.show(workspace)
    distances.show_warnings(workspace)
    with st.container(horizontal=True, vertical_alignment="center", key="notices"):
        checklist_pointer.show(workspace)
        notes = list(workspace.front.run.notes) if workspace.front else []
        if workspace.scenario:
            notes = list(dict.fromkeys([*_of_scenario(workspace.scenario), *notes]))
        if notes:
            with st.popover(counted(len(notes), "caveat"), type="tertiary"):
                st.markdown("\n\n".join(map(escape.markdown, notes)), width=480)


def _of_scenario(scenario: Scenario) -> tuple[str, ...]:
    """Draws the line that must be seen, and returns the sentences that may be folded away."""
    legs = straight_legs(scenario)
    if legs.extent in _STRAIGHT:
        islands = f" {counted(len(legs.islands), 'place lies', 'places lie')} across open water."
        st.caption(
            f":material/warning: {_STRAIGHT[legs.extent]}{islands * bool(legs.islands)}", width="content"
        )
        navigation.link("data", "Add roads", part="Roads and population")
    return legs.sentences


def of_plan(view: View) -> None:
    """Says what the plan's detours cost and save."""
    if any(route.safe_legs for route in view.plan.routes) and (found := detours(view.scenario, view.priced)):
        st.caption(f":material/route: {escape.markdown(found.sentence)}")
