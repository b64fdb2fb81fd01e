"""A sweep: the least cost and the least risk at each value."""

import pandas as pd
import plotly.graph_objects as go

from medwaste_dashboard import escape
from medwaste_dashboard.components import palette

_NO_PLAN = {"impossible": "no plan exists", "not found": "none found"}


def sweep_figure(
    table: pd.DataFrame, column: str, x_title: str, y_title: str, ticks: list[str] | None = None
) -> go.Figure:
    """One column of `Sweep.table` against the swept value. A value with no plan is an upright line.

    `ticks` name the values, if their numbers do not.
    """
    figure = go.Figure(
        go.Scatter(
            x=table["value"].tolist(),
            y=table[column].tolist(),
            mode="lines+markers",
            marker={"size": 9, "color": palette.ACCENT},
            hovertemplate="%{x}: %{y:,.6~r}<extra></extra>",
        )
    )
    for value, verdict in zip(table["value"], table["verdict"], strict=True):
        if verdict in _NO_PLAN:
            figure.add_vline(value, line={"color": palette.VERMILION, "dash": "dot", "width": 1.5})
            label = {"text": _NO_PLAN[verdict], "textangle": -90, "showarrow": False, "xshift": 10}
            figure.add_annotation(x=value, y=0.5, yref="paper", **label)
    pad = 0.05 * (table["value"].max() - table["value"].min()) or 1
    x_axis = {
        "tickvals": table["value"].tolist(),
        "ticktext": ticks,
        "range": [table["value"].min() - pad, table["value"].max() + pad],
    }
    return figure.update_layout(
        height=300,
        template="none",
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        xaxis={"title": {"text": escape.plotly(x_title)}, "automargin": True, "zeroline": False, **x_axis},
        yaxis={"title": {"text": escape.plotly(y_title)}, "automargin": True, "zeroline": False},
    )
