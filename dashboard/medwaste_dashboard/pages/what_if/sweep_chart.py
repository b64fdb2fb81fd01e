"""A sweep: the cost or the risk at each value."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from medwaste_dashboard import escape
from medwaste_dashboard.components import palette

_NO_PLAN = {"impossible": "no plan exists", "not found": "none found"}


def sweep_figure(
    table: pd.DataFrame,
    lines: Mapping[str, "pd.Series[float]"],
    x_title: str,
    y_title: str,
    ticks: list[str] | None = None,
) -> go.Figure:
    """Lines against the values of `Sweep.table`, the first one strong. A value with no plan is upright.

    `ticks` name the values, if their numbers do not.
    """
    figure = go.Figure()
    for index, (name, line) in enumerate(lines.items()):
        figure.add_scatter(
            x=table["value"].tolist(),
            y=line.tolist(),
            name=name,
            mode="lines+markers",
            marker={"size": 5 if index else 9, "color": palette.GREY if index else palette.ACCENT},
            line={"dash": "dash" if index else "solid"},
            hovertemplate="%{x}: %{y:,.4~r}",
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
        yaxis={
            "title": {"text": escape.plotly(y_title)},
            "automargin": True,
            "zeroline": False,
            "tickformat": ",~r",
        },
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom"},
    )
