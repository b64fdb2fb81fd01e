"""Which day and which waste type of a plan a map shows."""

from collections import Counter
from collections.abc import Collection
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
    """Draws the choice of a day, and returns it or None for all.

    A small plan starts on all days, and any other on its busiest.
    """
    names = {each: labels.day_name(each, days) for each in range(1, days + 1)}
    names[_ALL_DAYS] = "Week" if 5 <= days <= 7 else "All days"
    routes = Counter(route.day for route in plan.routes if route.day in names)
    first = _ALL_DAYS if routes.total() <= _FEW_ROUTES else max(sorted(routes), key=routes.__getitem__)
    return _choice("Day", names, first, key, empty=names.keys() - {_ALL_DAYS, *routes}) or None


def turn_to(day: int, key: str) -> None:
    """Makes the choice with this key show `day` when it is next drawn, unless it shows all days."""
    st.session_state[f"Day:{key}:wanted"] = day


def waste_type(scenario: Scenario, plan: Plan, key: str) -> str | None:
    """Draws the choice of a waste type, if there are several, and returns it or None for all."""
    collected = {scenario.vehicles[route.vehicle].waste_type for route in plan.routes}
    names = {each: labels.words(each) for each in scenario.waste_types if each in collected}
    if len(names) < 2:
        return None
    return _choice("Waste type", {_ALL_WASTE: "All waste"} | names, _ALL_WASTE, key) or None


def _choice(
    label: str, names: dict[Option, str], default: Option, key: str, empty: Collection[Option] = ()
) -> Option:
    """The default holds only at first: the planner's view must not jump as plans are picked.

    It is taken again only if the planner has chosen nothing and the view has become one of the `empty` ones.
    """
    slot = f"{label}:{key}:{list(names)}"
    first = st.session_state.setdefault(f"{slot}:first", default)
    turn = st.session_state.get(f"{slot}:turn", 0)
    wanted = st.session_state.pop(f"{label}:{key}:wanted", None)
    # A choice takes a new value only under a new key. Showing all is a falsy option, and needs none.
    if wanted in names and (shown := st.session_state.get(f"{slot}:{first}:{turn}")) and shown != wanted:
        first, turn = wanted, turn + 1
        st.session_state.update({f"{slot}:first": first, f"{slot}:turn": turn, f"{slot}:chosen": True})
    if first in empty and not st.session_state.get(f"{slot}:chosen"):
        first = st.session_state[f"{slot}:first"] = default
    common: dict[str, Any] = {"label_visibility": "collapsed", "persist_state": "session"}
    common |= {
        "key": f"{slot}:{first}:{turn}",
        "on_change": st.session_state.update,
        "args": [{f"{slot}:chosen": True}],
    }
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
