"""The legs and centers that carry most of the plan's risk."""

import numpy as np
import streamlit as st

from medwaste.analysis.hotspots import hotspots
from medwaste.analysis.wording import percent
from medwaste.scenario.wording import counted
from medwaste_dashboard.components.maps.risk import hotspot_name
from medwaste_dashboard.pages.plans import small_table
from medwaste_dashboard.pages.plans.view import View

_MOST_ROWS = 500


def show(view: View) -> None:
    with st.spinner("Counting the people along each leg…"):
        spots = hotspots(view.scenario, view.plan)
    if not spots:
        st.write("This plan exposes nobody.")
        return
    shares = np.array([spot.risk for spot in spots]) / sum(spot.risk for spot in spots)
    half = int(np.searchsorted(shares.cumsum(), 0.5)) + 1
    at_centers = sum(share for share, spot in zip(shares, spots, strict=True) if spot.start is None)
    risky = counted(len(spots), "leg or center", "legs and centers")
    st.write(
        f"Half of the risk arises at {half:,} of the {risky} that carry any. Centers account for "
        f"{percent(at_centers)} of it. **Layers**, above the map, shows where."
    )
    rows = [
        [
            hotspot_name(spot),
            f"{share:.1%}",
            f"{total:.0%}",
            f"{spot.people:,.0f}",
            f"{spot.kg:,.0f}",
            f"{spot.trips:,}",
        ]
        for spot, share, total in zip(spots[:_MOST_ROWS], shares, shares.cumsum(), strict=False)
    ]
    headings = ["Leg or center", "Share of risk", "Running total", "People nearby", "kg a cycle", "Loads"]
    small_table.show(headings, rows, long=True)
    if len(spots) > _MOST_ROWS:
        st.caption(f"The {_MOST_ROWS} with the most risk are listed.")
