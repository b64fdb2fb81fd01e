"""The picked plan's figures, and the tabs that go into it."""

from functools import partial

import streamlit as st

from medwaste.analysis.choose import co2_tonnes_per_year, cycles_per_year
from medwaste.analysis.summary import trucks_with_fixed_bases
from medwaste.analysis.wording import money
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.plans.details import advanced, all_plans, overview, pickups, risk, routes

_CO2_HELP = "Tonnes of CO2e, from the km that trucks drive and the kg that centers take in."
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
    co2 = co2_tonnes_per_year(front.scenario, priced)
    wide = [
        ("Cost per cycle", money(priced.cost, currency), f"A cycle is the {days} that the plan covers."),
        ("Cost per year", money(priced.cost * yearly, currency), f"At {amount(yearly)} cycles a year."),
        (f"Risk ({labels.RISK_UNIT})", labels.risk(priced.risk), labels.RISK_HELP),
    ]
    narrow = [
        *([] if co2 is None else [("CO2 per year", f"{amount(co2)} t", _CO2_HELP)]),
        ("Open centers", f"{len(priced.plan.open_centers):,}", None),
        ("Trucks", f"{priced.trucks:,}", _trucks_help(front.scenario, priced)),
        ("Routes", f"{len(priced.plan.routes):,}", "Each is one trip, which ends with unloading."),
    ]
    with st.container(key="figures"):
        places = st.columns([3] * len(wide) + [2] * len(narrow))
        for place, (label, value, advice) in zip(places, [*wide, *narrow], strict=True):
            place.metric(label, escape.markdown(value), help=advice)


def _trucks_help(scenario: Scenario, priced: PricedPlan) -> str:
    if scenario.settings.truck_bases == "fixed":
        return "Of each kind and at each base, those out on its busiest day."
    based = trucks_with_fixed_bases(scenario, priced)
    moving = f" They change bases overnight: if each kept its own, these routes would take {based:,}."
    return "Of each kind, those out on its busiest day." + moving * (based > priced.trucks)
