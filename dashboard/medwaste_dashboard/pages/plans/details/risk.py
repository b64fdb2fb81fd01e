"""The legs and centers that carry most of the plan's risk."""

import numpy as np
import pandas as pd
import streamlit as st

from medwaste.analysis.hotspots import hotspots
from medwaste.analysis.wording import percent
from medwaste.scenario.wording import counted
from medwaste_dashboard.components import columns
from medwaste_dashboard.components.maps.risk import hotspot_name
from medwaste_dashboard.pages.plans.view import View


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
    formats = {
        "Share of risk": st.column_config.NumberColumn(format="%.1f%%"),
        "Running total": columns.share(),
        "People nearby": columns.whole(help="Within the exposure radius."),
        "kg": columns.whole(help="Carried or unloaded over the cycle."),
        "Loads": columns.whole(),
    }
    rows = [
        (hotspot_name(spot), 100 * share, 100 * total, spot.people, spot.kg, spot.trips)
        for spot, share, total in zip(spots, shares, shares.cumsum(), strict=True)
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["Leg or center", *formats]), hide_index=True, column_config=formats
    )
