"""How figures look in the read-only tables."""

from typing import Any

import streamlit as st

from medwaste_dashboard.components import palette


def whole(label: str | None = None, help: str | None = None) -> Any:
    return st.column_config.NumberColumn(label, format="%,.0f", help=help)


def figure(label: str | None, largest: float, help: str | None = None) -> Any:
    """Decimals only where the column's figures are small."""
    return st.column_config.NumberColumn(label, format="%,.0f" if largest >= 1000 else "%,.2f", help=help)


def share(label: str | None = None, help: str | None = None, *, decimals: int = 0) -> Any:
    """For figures from 0 to 100."""
    return st.column_config.ProgressColumn(
        label, min_value=0, max_value=100, format=f"%.{decimals}f%%", color=palette.ACCENT, help=help
    )


def height(rows: int, most: int) -> int:
    """In pixels, for a table that scrolls only once it is `most` high."""
    return min(38 + 35 * rows, most)
