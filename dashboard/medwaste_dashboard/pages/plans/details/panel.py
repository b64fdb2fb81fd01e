"""The picked plan's figures, and the tabs that go into it."""

from functools import partial

import streamlit as st

from medwaste.analysis.choose import cycles_per_year
from medwaste.analysis.summary import trucks_needed
from medwaste.analysis.wording import money
from medwaste.plan.front import Front
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.plans.details import advanced, all_plans, overview, pickups, risk, routes

_TABS = {
    "Centers, costs and trucks": overview,
    "Pickups and storage": pickups,
    "Routes": routes,
    "Where the risk is": risk,
    "What less risk costs": all_plans,
    "Advanced": advanced,
}


def show(front: Front, number: int) -> None:
    _figures(front, number)
    tabs = {title: partial(module.show, front, number) for title, module in _TABS.items()}
    show_tabs(tabs, key="details", in_address=False)


def _figures(front: Front, number: int) -> None:
    priced, currency = front[number - 1], front.scenario.settings.currency
    yearly = cycles_per_year(front.scenario)
    days = counted(front.scenario.settings.days, "day")
    figures = [
        ("Cost per cycle", money(priced.cost, currency), f"A cycle is the {days} that the plan covers."),
        ("Cost per year", money(priced.cost * yearly, currency), f"At {amount(yearly)} cycles a year."),
        (f"Risk ({labels.RISK_UNIT})", labels.risk(priced.risk), labels.RISK_HELP),
        ("Open centers", f"{len(priced.plan.open_centers):,}", None),
        (
            "Trucks",
            f"{sum(trucks_needed(priced.plan).values()):,}",
            "Of each kind, those out on its busiest day.",
        ),
        ("Routes", f"{len(priced.plan.routes):,}", None),
    ]
    with st.container(key="figures"):
        for column, (label, value, advice) in zip(st.columns([3, 3, 3, 2, 2, 2]), figures, strict=True):
            column.metric(label, escape.markdown(value), help=advice)
