"""The facility × day pickup calendar, and how full each store gets."""

import math

import pandas as pd
import streamlit as st

from medwaste.plan.stock import Stocks
from medwaste.scenario.model import Facility, Scenario
from medwaste_dashboard import labels
from medwaste_dashboard.components import columns
from medwaste_dashboard.pages.plans import selection
from medwaste_dashboard.pages.plans.view import View

_OWN = "pickups:own"


def show(view: View) -> None:
    scenario, stocks = view.scenario, view.stocks
    chosen = view.selected.id if view.selected and view.selected.kind == "facility" else None
    # A grid cannot be scrolled from here, so a facility that was picked elsewhere is listed first.
    clicked, first = st.session_state.get(_OWN, (None, None))
    first = first if chosen == clicked else chosen
    order = sorted(stocks, key=lambda stream: stream[0] != first)
    key = f"pickups:{first}:{len(order)}"

    def select() -> None:
        for row, _ in st.session_state[key].selection.cells if key in st.session_state else ():
            st.session_state[_OWN] = order[row][0], first
            selection.choose(view, f"facility:{order[row][0]}")

    days = [labels.day_name(day, scenario.settings.days) for day in scenario.days]
    fullness = {key: _fullest(scenario, facility, stocks) for key, facility in scenario.facilities.items()}
    rows = [
        (
            "▶ " * (facility == chosen) + scenario.facilities[facility].name,
            labels.words(kind),
            *(kg or math.nan for kg in stocks[facility, kind].collected),
            fullness[facility],
        )
        for facility, kind in order
    ]
    largest = max((max(stock.collected) for stock in stocks.values()), default=0)
    formats = {day: columns.figure(day, 100 * largest) for day in days}
    formats["Facility"] = st.column_config.TextColumn(pinned=True, width=136)
    formats["Store"] = st.column_config.NumberColumn(
        "Store", format="%.0f%%", help="At its fullest, with all waste types. Empty where it is unlimited."
    )
    st.caption("The kg collected on each day. Click a facility to see it on the map.")
    st.dataframe(
        pd.DataFrame(rows, columns=["Facility", "Waste", *days, "Store"]),
        hide_index=True,
        column_config=formats,
        placeholder="",
        key=key,
        on_select=select,
        selection_mode="single-cell",
    )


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
