"""The fields that choose which parameter to change, in which rows and in what unit."""

from collections.abc import Mapping

import streamlit as st

from medwaste.analysis.what_if.parameters import Parameter, parameters_of
from medwaste.scenario.model import Center, Facility, Scenario
from medwaste.scenario.schema import declared
from medwaste.scenario.wording import named
from medwaste_dashboard import labels


def figure_and_rows(scenario: Scenario, key: str) -> tuple[Parameter, list[str]]:
    """Draws the choice of a parameter and of the rows to change. No rows means all."""
    figures = parameters_of(scenario)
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


def is_relative(figure: Parameter, key: str) -> bool:
    """Whether the planner gives shares of the current value rather than amounts."""
    units = ["% of current"] + ([figure.unit or "amount"] if figure.column else [])
    index = len(units) - 1 if figure.whole else 0
    return st.selectbox("Given as", units, index, key=f"{key}:unit:{figure.name}", width=150) == units[0]
