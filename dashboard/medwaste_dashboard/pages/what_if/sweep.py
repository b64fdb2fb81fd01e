"""Sweeping one figure over a range."""

import numpy as np
import pandas as pd
import streamlit as st

from medwaste.analysis.what_if.parameters import Parameter, Value
from medwaste.analysis.what_if.sweep import MAX_VALUES, TIME_UNIT
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import time_text
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import background, columns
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
            "See how the least cost and the least risk move with one figure. The scenario is not changed."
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
    charts = {
        "cheapest_cost": f"Least cost per cycle{labels.in_brackets(currency)}",
        "safest_risk": f"Least risk ({labels.RISK_UNIT})",
    }
    if table["plans"].any():
        for place, (column, y_title) in zip(st.columns(2, gap="medium"), charts.items(), strict=True):
            with place:
                show_figure(sweep_figure(table, column, x_title, y_title, times), key=f"sweep-{column}")
    formats = {
        "value": "Time" if times else st.column_config.NumberColumn(unit or "Value", format="%g"),
        "cheapest_cost": columns.whole("Cheapest: cost"),
        "cheapest_risk": columns.whole("Its risk"),
        **(
            {"cheapest_co2_t_year": columns.figure("Its CO2 (t a year)", table["cheapest_co2_t_year"].max())}
            if "cheapest_co2_t_year" in table
            else {}
        ),
        "cheapest_centers": columns.whole("Its centers"),
        "cheapest_trucks": columns.whole("Its trucks"),
        "safest_cost": columns.whole("Safest: cost"),
        "safest_risk": columns.whole("Its risk"),
    } | ({"reason": "Why there is no plan"} if table["reason"].any() else {})
    shown = table[list(formats)].assign(value=times or table["value"])
    st.dataframe(shown, hide_index=True, column_config=formats, placeholder="")
    st.download_button(
        "Sweep (CSV)",
        csv_bytes(table),
        "sweep.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )
