"""Sweeping one figure over a range."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from medwaste.analysis.what_if.parameters import Parameter, Value
from medwaste.analysis.what_if.sweep import MAX_VALUES, TIME_UNIT
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import time_text
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import background, columns, messages
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.components.controls import number_field, study
from medwaste_dashboard.pages.what_if import jobs, parameter_fields
from medwaste_dashboard.pages.what_if.sweep_chart import sweep_figure
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import SavedSweep
from medwaste_dashboard.state.workspace import Workspace

_JOB = "sweep"


def show() -> None:
    workspace, scenario = session.current(), session.require_scenario()
    _controls(workspace, scenario)
    job = background.watch(_JOB)
    if saved := SavedSweep.load(workspace.id):
        if not (job and job.active):
            _result(saved, scenario)
    elif not job:
        st.write(
            "See how the picked trade-off's cost and risk move with one figure. The scenario is not changed."
        )


def _controls(workspace: Workspace, scenario: Scenario) -> None:
    with number_field.checked() as fields, st.container(horizontal=True, vertical_alignment="bottom"):
        figure, rows = parameter_fields.figure_and_rows(scenario, _JOB, ordered=True)
        relative = parameter_fields.is_relative(figure, _JOB)
        ends = (50.0, 150.0) if relative else (1.0, 5.0) if figure.whole else (None, None)
        low, high = (
            parameter_fields.value(label, figure, relative, end, fields, f"sweep:{label}")
            for label, end in zip(("From", "To"), ends, strict=True)
        )
        steps = number_field.whole_number("Values", 5, 2, MAX_VALUES, key="sweep:steps", width=110)
        if (
            st.button("Sweep", type="primary", disabled=None in (low, high) or bool(fields.faults))
            and not fields.faults
            and low is not None
            and high is not None
        ):
            background.start(
                _JOB,
                "Sweeping",
                jobs.sweep,
                scenario_id=workspace.id,
                scenario=scenario,
                figure=figure,
                values=_evenly(figure, low, high, steps),
                rows=rows,
                start=workspace.front,
                picked=workspace.plan_number,
                effort=study.study_effort(),
            )


def _evenly(figure: Parameter, low: Value, high: Value, steps: int) -> list[Value]:
    numbers = np.linspace(low.number, high.number, steps)
    if figure.kind == "time":
        return [Value.time(round(60 * hours)) for hours in numbers.tolist()]
    rounded = numbers.round(0 if figure.whole and not low.relative else 9)
    return [Value(number, low.relative) for number in rounded.tolist()]


def _result(saved: SavedSweep, scenario: Scenario) -> None:
    table = pd.DataFrame(saved.records)
    unit, currency = table["unit"].iloc[0], scenario.settings.currency
    times = [time_text(60 * hours) for hours in table["value"]] if unit == TIME_UNIT else None
    unit = "" if times else unit
    x_title = saved.title + (", % of current" if unit == "%" else f", {unit}" if unit else "")
    if saved.fingerprint != scenario.fingerprint:
        st.warning("This sweep was made before your last edits.", icon=":material/history:")
    st.markdown(f"**{escape.markdown(f'{saved.title}. {saved.sentence}')}**")
    lines, risk_unit = _lines(table, scenario)
    cost_title = f"Cost a year{labels.in_brackets(currency)}"
    if table["plans"].any():
        charts = {"cost": cost_title, "risk": f"Risk ({risk_unit})"}
        for place, (chart, y_title) in zip(st.columns(2, gap="medium"), charts.items(), strict=True):
            with place:
                show_figure(sweep_figure(table, lines[chart], x_title, y_title, times), key=f"sweep-{chart}")
    own = "picked" if "picked_cost" in table else "cheapest"
    shown = {
        "value": times or table["value"],
        **{f"{name}: cost a year": line for name, line in lines["cost"].items()},
        **{f"{name}: risk": line for name, line in lines["risk"].items()},
    }
    formats: dict[str, Any] = {
        "value": "Time" if times else st.column_config.NumberColumn(unit or "Value", format="%g")
    }
    formats |= {name: columns.whole() for name in shown if name.endswith("a year")}
    risk_format = "%.0f%%" if risk_unit.startswith("%") else "%,.1f"
    formats |= {
        name: st.column_config.NumberColumn(format=risk_format) for name in shown if name.endswith("risk")
    }
    shown |= {"Centers": table[f"{own}_centers"], "Trucks": table[f"{own}_trucks"]}
    if "cheapest_co2_t_year" in table and table["cheapest_co2_t_year"].any():
        shown["CO2 of the cheapest (t a year)"] = table["cheapest_co2_t_year"]
    formats["CO2 of the cheapest (t a year)"] = st.column_config.NumberColumn(format="%,.1f")
    st.dataframe(pd.DataFrame(shown), hide_index=True, column_config=formats, placeholder="")
    values = times or [f"{value:,g} {unit}".replace(" %", "%").strip() for value in table["value"]]
    messages.bullets(_remarks(table, values))
    st.download_button(
        "Sweep (CSV)",
        csv_bytes(table),
        "sweep.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )


def _remarks(table: pd.DataFrame, values: list[str]) -> Iterator[str]:
    """They stand under the grid, which would cut a sentence short."""
    leads = {"picked_changes": "against the picked plan:", "reason": "no plan was found:"}
    for value, row in zip(values, table.to_dict("records"), strict=True):
        for column, lead in leads.items():
            if isinstance(words := row.get(column), str) and words:
                yield f"At {value}, {lead} {words.rstrip('.')}."


def _lines(table: pd.DataFrame, scenario: Scenario) -> tuple[dict[str, dict[str, "pd.Series[float]"]], str]:
    """The lines of the charts of cost and of risk, by name, with the one to follow first; and risk's unit."""
    figures = table.filter(regex="_(cost|risk|risk_percent)$").astype(float)
    costs, risks = {"Cheapest": figures["cheapest_cost"]}, {"Safest": figures["safest_risk"]}
    size, name = labels.magnitude(figures["cheapest_risk"].max())
    unit = f"{name} {labels.RISK_UNIT}".strip()
    if "picked_cost" in figures:
        costs, risks = (
            {"Picked": figures["picked_cost"], **costs},
            {"Picked": figures["picked_risk"], **risks},
        )
        if (per_percent := (figures["picked_risk"] / figures["picked_risk_percent"]).max()) > 0:
            size, unit = per_percent, "% of the picked plan's"
    yearly = cycles_per_year(scenario)
    return {
        "cost": {name: line * yearly for name, line in costs.items()},
        "risk": {name: line / size for name, line in risks.items()},
    }, unit
