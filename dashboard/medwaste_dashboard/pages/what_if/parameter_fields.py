"""The fields that choose which parameter to change, in which rows and in what unit."""

import streamlit as st

from medwaste.analysis.what_if.parameters import Parameter, Value, parameters_of
from medwaste.analysis.wording import capitalised
from medwaste.errors import InputError
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import declared
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.components.controls.examples import EXAMPLES


def figure_and_rows(scenario: Scenario, key: str, *, ordered: bool = False) -> tuple[Parameter, list[str]]:
    """Draws the choice of a parameter and of the rows to change. No rows means all.

    With `ordered`, only those that can be swept are offered.
    """
    figures = {name: each for name, each in parameters_of(scenario).items() if each.is_ordered or not ordered}
    name = st.selectbox(
        "Figure", figures, format_func=lambda each: figures[each].label, key=f"{key}:figure", width=290
    )
    figure = figures[name]
    if figure.table == "settings":
        return figure, []
    rows = st.multiselect(
        "Only for",
        declared(figure.table, scenario.tables),
        format_func=lambda row: capitalised(figure.row_names(scenario, [row])[0]),
        placeholder=f"All {figure.table.replace('_', ' ')}",
        key=f"{key}:rows:{figure.table}",
        width=270,
    )
    return figure, rows


def is_relative(figure: Parameter, key: str) -> bool:
    """Whether the planner gives shares of the current value rather than amounts."""
    if not figure.takes_shares:
        return False
    units = ["% of current"] + ([figure.unit or "amount"] if figure.column else [])
    index = len(units) - 1 if figure.whole else 0
    return st.selectbox("Given as", units, index, key=f"{key}:unit:{figure.name}", width=150) == units[0]


def value(
    label: str,
    figure: Parameter,
    relative: bool,
    default: float | None,
    fields: number_field.Checked,
    key: str,
) -> Value | None:
    """Draws the field that suits the parameter. What cannot be read is added to the faults of `fields`."""
    if figure.kind in ("number", "integer"):
        title = f"{label} (%)" if figure.unit == "%" else label
        number = number_field.number(title, default, key=f"{key}:{default}", width=130)
        return None if number is None else Value(number, relative)
    key = f"{key}:{figure.name}"
    if figure.choices:
        return figure.read(st.selectbox(label, figure.choices, key=key, width=130))
    text = st.text_input(label, key=key, placeholder=EXAMPLES[figure.kind], autocomplete="off", width=170)
    try:
        return figure.read(text) if text.strip() else None
    except InputError as error:
        fields.faults.append(str(error))
        return None
