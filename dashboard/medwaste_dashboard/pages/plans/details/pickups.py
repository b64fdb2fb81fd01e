"""The facility × day pickup calendar, and each store's stock against its size."""

import math

import pandas as pd
import streamlit as st

from medwaste.plan.front import Front
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.scenario.model import Facility, Scenario
from medwaste_dashboard import labels
from medwaste_dashboard.components import columns
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.pages.plans.details.stock_chart import stock_figure


def show(front: Front, number: int) -> None:
    scenario = front.scenario
    stocks = plan_stock(scenario, front[number - 1].plan.routes)
    fullness = {key: _fullest(scenario, facility, stocks) for key, facility in scenario.facilities.items()}
    left, right = st.columns([3, 2], gap="medium")
    with left:
        st.caption("The kg collected on each day. An empty cell means no visit.")
        _calendar(scenario, stocks, fullness)
    with right:
        key = st.selectbox(
            "Stock before each day's pickup, at",
            sorted(fullness, key=lambda each: scenario.facilities[each].name),
            format_func=lambda each: scenario.facilities[each].name,
            key="stock-facility",
        )
        if key is not None:
            show_figure(stock_figure(scenario, scenario.facilities[key], stocks), key="stock")


def _fullest(scenario: Scenario, facility: Facility, stocks: Stocks) -> float | None:
    """The most that any of the facility's storage limits is used, in percent."""
    held = {
        kind: stocks[facility.id, kind].before
        for kind in scenario.waste_types
        if (facility.id, kind) in stocks
    }
    peaks = [(max(daily), facility.type_storage_kg[kind]) for kind, daily in held.items()]
    peaks.append((max(map(sum, zip(*held.values(), strict=True)), default=0), facility.storage_kg))
    return max((100 * peak / limit for peak, limit in peaks if 0 < limit < math.inf), default=None)


def _calendar(scenario: Scenario, stocks: Stocks, fullness: dict[str, float | None]) -> None:
    days = [labels.day_name(day, scenario.settings.days) for day in scenario.days]
    rows = [
        (
            scenario.facilities[key].name,
            labels.words(kind),
            *(kg or math.nan for kg in stock.collected),
            fullness[key],
        )
        for (key, kind), stock in stocks.items()
    ]
    largest = max((max(stock.collected) for stock in stocks.values()), default=0)
    formats = {day: columns.figure(day, 100 * largest) for day in days}
    formats["Store"] = columns.share(
        "Store at its fullest", "All waste types. Empty where storage is unlimited."
    )
    table = pd.DataFrame(rows, columns=["Facility", "Waste", *days, "Store"])
    st.dataframe(table, hide_index=True, column_config=formats, placeholder="")
