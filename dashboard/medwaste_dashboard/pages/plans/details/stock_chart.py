"""A facility's stock, day by day, against its storage."""

import math

import plotly.graph_objects as go

from medwaste.plan.stock import Stocks
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette


def stock_figure(scenario: Scenario, facility: Facility, stocks: Stocks) -> go.Figure:
    days = [labels.day_name(day, scenario.settings.days) for day in scenario.days]
    figure = go.Figure()
    limits = [("Storage", facility.storage_kg, palette.GREY)]
    for kind in scenario.waste_types:
        if stock := stocks.get((facility.id, kind)):
            name, colour = escape.plotly(labels.words(kind)), palette.waste_colour(scenario, kind)
            hatching = "/" if palette.waste_line(scenario, kind) == "dashed" else ""
            figure.add_bar(
                x=days,
                y=stock.before,
                name=name,
                marker={
                    "color": colour,
                    "pattern": {"shape": hatching, "fillmode": "overlay", "solidity": 0.1},
                },
                text=["collected" if kg else "" for kg in stock.collected],
                textposition="inside",
                textfont={"color": "white"},
                hovertemplate="%{y:,.1f} kg",
            )
            limits.append((f"{name} storage", facility.type_storage_kg[kind], colour))
    for name, kg, colour in limits:
        if kg < math.inf:
            figure.add_hline(
                kg, line={"color": colour, "dash": "dash"}, annotation_text=f"{name}: {amount(kg)} kg"
            )
    return figure.update_layout(
        barmode="stack",
        height=360,
        showlegend=True,
        legend={"orientation": "h"},
        margin={"l": 8, "r": 8, "t": 24, "b": 8},
        yaxis_title="kg in store",
    )
