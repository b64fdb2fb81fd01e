"""Which day and which waste type of a plan a map shows."""

from typing import Any, TypeVar

import streamlit as st

from medwaste.plan.plan import Plan
from medwaste.scenario.model import Scenario
from medwaste_dashboard import escape, labels

Option = TypeVar("Option")

_ALL_DAYS, _ALL_WASTE = 0, ""
_FEW_ROUTES = 8
_MOST_LETTERS_IN_BUTTONS = 34


def day(plan: Plan, days: int, key: str) -> int | None:
    """Draws the choice of a day, and returns it or None for all. Only a small plan starts on all days."""
    names = {each: labels.day_name(each, days) for each in range(1, days + 1)}
    names[_ALL_DAYS] = "Week" if 5 <= days <= 7 else "All days"
    first = _ALL_DAYS if len(plan.routes) <= _FEW_ROUTES else min(days, *(route.day for route in plan.routes))
    return _choice("Day", names, first, key) or None


def waste_type(scenario: Scenario, plan: Plan, key: str) -> str | None:
    """Draws the choice of a waste type, if there are several, and returns it or None for all."""
    collected = {scenario.vehicles[route.vehicle].waste_type for route in plan.routes}
    names = {each: labels.words(each) for each in scenario.waste_types if each in collected}
    if len(names) < 2:
        return None
    return _choice("Waste type", {_ALL_WASTE: "All waste"} | names, _ALL_WASTE, key) or None


def _choice(label: str, names: dict[Option, str], default: Option, key: str) -> Option:
    """The default holds only at first: the planner's view must not jump as plans are picked."""
    key = f"{label}:{key}:{list(names)}"
    first = st.session_state.setdefault(f"{key}:first", default)
    common: dict[str, Any] = {"key": key, "label_visibility": "collapsed", "persist_state": "session"}
    chosen: Option
    if len("".join(names.values())) > _MOST_LETTERS_IN_BUTTONS:
        chosen = st.selectbox(label, names, list(names).index(first), names.__getitem__, width=200, **common)
    else:
        chosen = st.segmented_control(
            label,
            names,
            default=first,
            required=True,
            format_func=lambda each: escape.markdown(names[each]),
            **common,
        )
    return chosen
