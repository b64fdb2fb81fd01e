"""The picked plan's figures, under the chart."""

from typing import NamedTuple

import streamlit as st

from medwaste.analysis.own_schedule.reading import Schedule
from medwaste.analysis.summary import trucks_with_fixed_bases
from medwaste.analysis.wording import money, percent
from medwaste.plan.yearly import co2_tonnes_per_year, cycles_per_year
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.pages.plans.view import View

_CO2_HELP = "Tonnes of CO2e, from the km that trucks drive and the kg that centers take in."


class Figure(NamedTuple):
    """A figure with its name, a line under it and its explanation, all in plain text."""

    label: str
    value: str
    detail: str = ""
    advice: str = ""


def html(figures: list[Figure]) -> str:
    """A row of figures. It wraps rather than cut one off."""
    cells = (
        f'<div title="{escape.html(advice)}"><dt>{escape.html(label)}</dt>'
        f"<dd><b>{escape.html(value)}</b> <small>{escape.html(detail)}</small></dd></div>"
        for label, value, detail, advice in figures
    )
    return f'<dl class="figures">{"".join(cells)}</dl>'


def show(view: View, today: Schedule | None) -> None:
    priced, settings, yearly = view.priced, view.scenario.settings, cycles_per_year(view.scenario)
    cycle = (
        f"A cycle is the {counted(settings.days, 'day')} that the plan covers; a year has {amount(yearly)}."
    )
    figures = [
        Figure(
            "Cost a year",
            money(priced.cost * yearly, settings.currency),
            f"{amount(priced.cost)} a cycle",
            cycle,
        ),
        _risk(view, today),
        Figure("Trucks", f"{priced.trucks:,}", counted(len(priced.plan.routes), "route"), _trucks_help(view)),
    ]
    if (co2 := co2_tonnes_per_year(view.scenario, priced)) is not None:
        figures.append(Figure("CO2 a year", f"{amount(co2)} t", "", _CO2_HELP))
    st.html(html(figures))


def _risk(view: View, today: Schedule | None) -> Figure:
    risk, (whose, base) = (
        view.priced.risk,
        ("today's", today.priced) if today else ("cheapest", view.front[0]),
    )
    if not base.risk or (len(view.front) == 1 and not today):
        return Figure("Risk", labels.risk(risk), labels.RISK_UNIT, labels.RISK_HELP)
    exposure = f"{labels.risk(risk)} {labels.RISK_UNIT}"
    return Figure(f"Risk, against {whose}", percent(risk / base.risk), exposure, labels.RISK_HELP)


def _trucks_help(view: View) -> str:
    if view.scenario.settings.truck_bases == "fixed":
        return "Of each kind and at each base, those out on its busiest day."
    based = trucks_with_fixed_bases(view.scenario, view.priced)
    moving = f" They change bases overnight: if each kept its own, these routes would take {based:,}."
    return "Of each kind, those out on its busiest day." + moving * (based > view.priced.trucks)
