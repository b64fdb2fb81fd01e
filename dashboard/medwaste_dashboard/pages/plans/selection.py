"""The one selection that the map, the tables, the timeline and the panel share."""

import streamlit as st

from medwaste.plan.plan import Plan
from medwaste_dashboard import escape
from medwaste_dashboard.components import browser
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.pages.plans.view import Selection, View

_OF_A_PLAN = ("route", "truck")


def current(scenario_id: str, plan: Plan | None) -> Selection | None:
    """A route stays selected only in plans that have it too."""
    kind, what = st.session_state.get(f"selected:{scenario_id}") or (None, "")
    if kind in _OF_A_PLAN:
        return Selection(kind, str(plan.routes.index(what))) if plan and what in plan.routes else None
    return Selection(kind, what) if kind else None


def select(scenario_id: str, kind: str | None, key: str = "") -> None:
    """Selects a place or a panel, or with None nothing."""
    st.session_state[f"selected:{scenario_id}"] = kind, key


def choose(view: View, click: str) -> None:
    """Selects what a `link` names. The map turns to the day of a route."""
    kind, _, key = click.partition(":")
    if kind not in _OF_A_PLAN:
        select(view.scenario_id, kind, key)
    elif int(key) < len(view.plan.routes):
        route = view.plan.routes[int(key)]
        st.session_state[f"selected:{view.scenario_id}"] = kind, route
        map_filters.turn_to(route.day, view.scenario_id)


def link(kind: str, key: str | int, *, marked: bool = False) -> str:
    """The attributes of an HTML element that selects something when it is clicked."""
    return f'data-click="{kind}:{escape.html(key)}" tabindex="0"' + ' aria-current="true"' * marked


def show(html: str, view: View, *, key: str) -> None:
    """Draws HTML that has `link`s."""
    browser.clickable_html(html, key=key, on_click=lambda click: choose(view, click))
