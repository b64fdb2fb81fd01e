"""The ways into the panel, and its frame."""

from collections.abc import Callable
from functools import lru_cache

import streamlit as st

from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import named
from medwaste_dashboard import escape, navigation
from medwaste_dashboard.pages.plans import selection
from medwaste_dashboard.pages.plans.panel import any_figure, fleet, places, trips
from medwaste_dashboard.pages.plans.view import Selection, View
from medwaste_dashboard.state.workspace import Workspace

_WIDTH = 284


def finder(workspace: Workspace) -> None:
    """Draws the search for a place by name, and the buttons for what is no place."""
    if workspace.scenario is None:
        return
    names, key = _names(workspace.scenario), f"find:{workspace.id}"

    def found() -> None:
        if (name := st.session_state.get(key)) in names:
            selection.select(workspace.id, *names[name])
            st.session_state[key] = None

    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        st.selectbox(
            "Find a place",
            names,
            index=None,
            placeholder="What if…? Click a place on the map, or type its name",
            key=key,
            on_change=found,
            label_visibility="collapsed",
        )
        for label, kind in (("Fleet and margin", "fleet"), ("Other changes", "figure")):
            st.button(label, on_click=selection.select, args=[workspace.id, kind])


@lru_cache(maxsize=2)
def _names(scenario: Scenario) -> dict[str, Selection]:
    facilities = {named(each): Selection("facility", key) for key, each in scenario.facilities.items()}
    centers = {f"{named(each)} · center": Selection("center", key) for key, each in scenario.centers.items()}
    return dict(sorted((facilities | centers).items(), key=lambda item: item[0].casefold()))


def show(workspace: Workspace, view: View | None, selected: Selection) -> None:
    if content := _content(workspace, view, selected):
        title, draw = content
        with st.container(key="panel", width=_WIDTH, gap="xsmall"):
            with st.container(horizontal=True, wrap=False, gap="xsmall", key="panel-title"):
                st.markdown(f"**{escape.markdown(title)}**", width="stretch")
                st.button(
                    "Close",
                    icon=":material/close:",
                    type="tertiary",
                    on_click=selection.select,
                    args=[workspace.id, None],
                )
            draw()


def _content(
    workspace: Workspace, view: View | None, selected: Selection
) -> tuple[str, Callable[[], None]] | None:
    """The panel's title and what draws it, or None if the selected place is gone."""
    scenario, (kind, key) = workspace.scenario, selected
    if view and kind in ("route", "truck"):
        return trips.title(view), lambda: trips.show(view)
    if scenario is None:
        return "The tables have errors", lambda: navigation.link("data", "Mend them first")
    if kind == "facility" and key in scenario.facilities:
        return named(scenario.facilities[key]), lambda: places.facility(workspace, scenario, view, key)
    if kind == "center" and key in scenario.centers:
        return named(scenario.centers[key]), lambda: places.center(workspace, scenario, view, key)
    if kind in ("fleet", "depot"):
        return "Fleet and margin", lambda: fleet.show(workspace, scenario, view)
    if kind == "figure":
        return "Other changes", lambda: any_figure.show(workspace, scenario)
    return None
