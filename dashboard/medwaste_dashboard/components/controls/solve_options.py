"""How a scenario is solved. What the planner changes is saved with it, and passes to its copies."""

import math
from dataclasses import fields
from typing import Any

import streamlit as st

from medwaste.scenario.wording import listed, spoken
from medwaste.search.parameters import SearchParameters
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import Store

_MEMO = "effort"
_EFFORTS = {3: "Glance, 3 s", 10: "Normal, 10 s", 60: "Thorough, 1 min", 300: "Final, 5 min"}
_PARAMETERS = {item.name: item.default for item in fields(SearchParameters)}
_ADVANCED = {"method": "boalns", "objective": "both", "seed": 0, "iterations": None, **_PARAMETERS}
_METHODS = {
    "boalns": "boalns: the default",
    "boalns-paper": "boalns-paper: the paper's loop",
    "bolns": "bolns: no adaptive weights",
    "alns": "alns: one blended objective",
    "exact": "exact: proofs, for small scenarios",
}
_OBJECTIVES = {"both": "Cost and risk", "cost": "Cost only", "risk": "Risk only"}


def default_seconds(facilities: int) -> int:
    """How long a scenario of this size is searched, unless the planner chooses otherwise."""
    return 10 if facilities <= 200 else 60 if facilities <= 1500 else 300


def changed(workspace: Workspace) -> dict[str, Any]:
    """The options that the planner has changed, for this scenario or for its original."""
    return dict(Store().inherited(workspace.saved, _MEMO) or {})


def keep(scenario_id: str, changes: dict[str, Any]) -> None:
    """Saves the changed options with a scenario."""
    Store().remember(scenario_id, _MEMO, changes)


def settings(workspace: Workspace) -> dict[str, Any]:
    """Every option: the planner's value, or else the default."""
    saved = changed(workspace)
    return {name: saved.get(name, default) for name, default in _defaults(workspace).items()}


def chosen(workspace: Workspace) -> dict[str, Any]:
    """The options as keyword arguments of `medwaste.solve`."""
    options = settings(workspace)
    del options["warm"]
    parameters = SearchParameters(**{name: options.pop(name) for name in _PARAMETERS})
    return options | {"parameters": parameters}


def _defaults(workspace: Workspace) -> dict[str, Any]:
    seconds = default_seconds(len(workspace.tables.get("facilities", ())))
    return {"seconds": seconds, "max_plans": 60, "warm": True, **_ADVANCED}


class _Form:
    """Gives each field its saved value, and saves what is entered."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self.values = workspace, settings(workspace)

    def field(self, name: str) -> dict[str, Any]:
        return {"value": self.values[name], **self._saving(name)}

    def number(self, label: str, name: str, low: float, high: float = math.inf, **options: Any) -> None:
        """An emptied field goes back to its default."""
        slot, value, default = (
            f"{_MEMO}:{self._workspace.id}:{name}",
            self.values[name],
            _defaults(self._workspace)[name],
        )
        turn, shown = st.session_state.get(slot, (0, value))
        turn += shown != value  # as in `_saving`
        st.session_state[slot] = (turn, value)
        whole = not isinstance(default, float)

        def save(entered: float | None) -> None:
            st.session_state[slot] = (turn, entered)
            new = default if entered is None else int(entered) if whole else entered
            if new != value:
                keep(self._workspace.id, changed(self._workspace) | {name: new})

        options |= {"key": f"{slot}:{turn}", "on_change": session.guarded(save)}
        number_field.number(label, value, low, high, whole=whole, **options)

    def choice(self, name: str, titles: dict[Any, str]) -> dict[str, Any]:
        index = list(titles).index(self.values[name])
        return {"options": titles, "index": index, "format_func": titles.get, **self._saving(name)}

    def _saving(self, name: str) -> dict[str, Any]:
        # A field takes a new value only under a new key: after a reset, or a change in another tab.
        slot, value = f"{_MEMO}:{self._workspace.id}:{name}", self.values[name]
        turn = st.session_state.get(slot, 0)
        turn = st.session_state[slot] = turn + (st.session_state.get(f"{slot}:{turn}", value) != value)
        key = f"{slot}:{turn}"

        def save() -> None:
            # While a job is watched, Streamlit may call this again for a field that is gone.
            if (entered := st.session_state.get(key, value)) != value:
                keep(self._workspace.id, changed(self._workspace) | {name: entered})

        return {"key": key, "on_change": session.guarded(save)}


def show(workspace: Workspace) -> None:
    form = _Form(workspace)
    advice = "A larger scenario needs longer, so its default is longer."
    st.radio("How long to search", help=advice, **form.choice("seconds", _EFFORTS))
    advice = "They are spread evenly, from the cheapest to the safest."
    form.number("Most plans to keep", "max_plans", 2, 500, help=advice, width=320)
    advice = "They are repaired for your edits, so a short search is enough."
    st.toggle("Start from the last plans", help=advice, **form.field("warm"))
    with st.expander("Advanced", width=320):
        _advanced(form)
    if unusual := [spoken(name) for name, default in _ADVANCED.items() if form.values[name] != default]:
        st.caption(f"Changed under Advanced: {listed(unusual)}.", width=320)
    if form.values != _defaults(workspace):
        st.button(
            "Back to the defaults", type="tertiary", on_click=session.guarded(keep), args=[workspace.id, {}]
        )


def _advanced(form: _Form) -> None:
    st.selectbox("Method", **form.choice("method", _METHODS))
    st.selectbox("Minimise", **form.choice("objective", _OBJECTIVES))
    form.number("Seed", "seed", 0, 2**31 - 1)
    advice = "With the same seed and starting plans, the same number of iterations gives the same plans."
    form.number("Iterations, in place of the time", "iterations", 1, help=advice)
    if not st.toggle("Show the search's parameters"):
        return
    for item in fields(SearchParameters):
        label, advice = labels.words(item.name), escape.markdown(item.metadata["help"])
        if isinstance(item.default, bool):
            st.toggle(label, help=advice, **form.field(item.name))
        else:
            form.number(label, item.name, item.metadata["low"], item.metadata["high"], help=advice)
