"""Plotly charts on a page."""

import plotly.graph_objects as go
import streamlit as st


def show_figure(figure: go.Figure, *, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
