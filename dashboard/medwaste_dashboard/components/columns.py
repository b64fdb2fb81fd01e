"""How figures look in the read-only tables."""

from typing import Any

import streamlit as st

from medwaste_dashboard.components import palette


def whole(label: str | None = None, help: str | None = None) -> Any:
    """A column of numbers that are shown without decimals."""
    return st.column_config.NumberColumn(label, format="%,.0f", help=help)


def figure(label: str | None, largest: float, help: str | None = None) -> Any:
    """A column of numbers, with decimals only if the `largest` is small."""
    return st.column_config.NumberColumn(label, format="%,.0f" if largest >= 1000 else "%,.2f", help=help)


def share(label: str | None = None, help: str | None = None, *, decimals: int = 0) -> Any:
    """A column of percentages from 0 to 100, drawn as bars."""
    return st.column_config.ProgressColumn(
        label, min_value=0, max_value=100, format=f"%.{decimals}f%%", color=palette.ACCENT, help=help
    )


def height(rows: int, most: int) -> int:
    """The height in pixels of a table that scrolls only once it is `most` high."""
    return min(38 + 35 * rows, most)
