"""Charts on a page."""

from collections.abc import Callable
from typing import Any, Literal

import plotly.graph_objects as go
import streamlit as st

from medwaste.plan.front import Front
from medwaste_dashboard.components.charts.front import front_figure

Height = Literal["content", "stretch"]

_TOOLS_REMOVED = ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]
_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": _TOOLS_REMOVED}


def show_figure(figure: go.Figure, *, key: str, height: Height = "content") -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False}, height=height)


def show_front(
    front: Front,
    picked: int | None = None,
    *,
    key: str,
    on_pick: Callable[[int], None] | None = None,
    **options: Any,
) -> None:
    """Draws a front, and calls `on_pick` with the number of a plan that is clicked.

    `options` are those of `front_figure`.

    Streamlit rebuilds a chart whose figure changes, which is slow and loses its zoom. So the figure is the
    same for every pick, and a style rule hides all rings but one.
    """
    clicked, generation = st.session_state.get(f"{key}:clicked", (None, 0))
    if clicked not in (None, picked):
        # Plotly takes a click on its selected point as deselecting, so a selection must not outlive its pick.
        clicked, generation = st.session_state[f"{key}:clicked"] = None, generation + 1
    chart_key = f"{key}-{generation}"

    def selected() -> None:
        points = st.session_state[chart_key].selection.points
        numbers = [int(point["customdata"][0]) for point in points if "customdata" in point]
        # While a job is watched, Streamlit may call this again for a chart that is gone.
        if on_pick and numbers and numbers[-1] != clicked:
            st.session_state[f"{key}:clicked"] = numbers[-1], generation
            on_pick(numbers[-1])

    drawn_for, figure = st.session_state.get(f"{key}:figure", (None, None))
    if drawn_for != (front, options):
        figure = front_figure(front, ring_all=True, **options)
        st.session_state[f"{key}:figure"] = (front, options), figure
    hidden = f".st-key-{key} .scatterlayer .trace:last-child .point:not(:nth-child({picked or 0}))"
    st.html(f"<style>{hidden} {{ display: none; }}</style>")
    height: Height = "content" if figure.layout.height else "stretch"
    with st.container(key=key, height=height, border=False):
        st.plotly_chart(
            figure,
            key=chart_key,
            height=height,
            on_select=selected if on_pick else "ignore",
            selection_mode="points",
            config=_CONFIG,
            alt=f"Cost against risk for {len(front)} plans",
        )
