"""What the tabs of the what-if and stress pages share."""

from collections.abc import Mapping, Sequence

import streamlit as st

from medwaste.analysis.replan import Effort
from medwaste.analysis.summary import describe_plan
from medwaste.analysis.what_if.parameters import Figure, figures_of
from medwaste.plan.front import Front
from medwaste.scenario.model import Center, Facility, Scenario
from medwaste.scenario.schema import declared
from medwaste.scenario.wording import named
from medwaste_dashboard import escape, labels, pages, session
from medwaste_dashboard.controls import solve_options
from medwaste_dashboard.findings import Trial


def picked_plan() -> tuple[Front, int]:
    """States the plan that a page is about."""
    front, number = session.require_plan()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Plan {number} · {describe_plan(front, number)}", anchor=False, width="stretch")
        pages.link("plans", "Pick another")
    if session.current().stale:
        st.warning(
            "This plan is for the scenario as it was before your last edits.", icon=":material/history:"
        )
    return front, number


def study_effort(share: float = 0.3, least_s: float = 0) -> Effort:
    """Each solve of a study starts from good plans, so a `share` of the planner's effort is enough."""
    chosen = solve_options.settings(session.current())
    return Effort(seconds=max(share * chosen["seconds"], least_s), seed=chosen["seed"])


def figure_and_rows(scenario: Scenario, key: str) -> tuple[Figure, list[str]]:
    figures = figures_of(scenario)
    name = st.selectbox(
        "Figure", figures, format_func=lambda each: figures[each].label, key=f"{key}:figure", width=290
    )
    figure = figures[name]
    if figure.table == "settings":
        return figure, []
    tables: dict[str, Mapping[str, Facility | Center]] = {
        "facilities": scenario.facilities,
        "centers": scenario.centers,
    }
    places = tables.get(figure.table, {})
    rows = st.multiselect(
        "Only for",
        declared(figure.table, scenario.tables),
        format_func=lambda row: named(places[row]) if row in places else labels.words(row),
        placeholder=f"All {figure.table.replace('_', ' ')}",
        key=f"{key}:rows:{figure.table}",
        width=270,
    )
    return figure, rows


def is_relative(figure: Figure, key: str) -> bool:
    """Whether the planner gives shares of the current value rather than amounts."""
    units = ["% of current"] + ([figure.unit or "amount"] if figure.column else [])
    index = len(units) - 1 if figure.whole else 0
    return st.selectbox("Given as", units, index, key=f"{key}:unit:{figure.name}", width=150) == units[0]


def show_trials(trials: Sequence[Trial]) -> None:
    for trial in trials:
        icon = ":green[:material/check_circle:]" if trial.enough else ":red[:material/cancel:]"
        reason = f"  \n:small[:gray[{escape.markdown(trial.reason)}]]" if trial.reason else ""
        st.markdown(f"{icon} **{escape.markdown(trial.event)}.** {escape.markdown(trial.answer)}{reason}")
