"""Tabs of which only the open one is drawn."""

from collections.abc import Callable, Mapping

import streamlit as st


def show_tabs(tabs: Mapping[str, Callable[[], None]], *, key: str = "part", in_address: bool = True) -> None:
    """Draws the open tab. With `in_address`, a refresh or a link comes back to it."""
    drawn = st.tabs(list(tabs), key=key, on_change="rerun", bind="query-params" if in_address else None)
    for tab, show in zip(drawn, tabs.values(), strict=True):
        if tab.open:
            with tab:
                show()
