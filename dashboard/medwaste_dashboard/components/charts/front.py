"""Charts of a front: cost against risk."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from medwaste.analysis.choose import co2_tonnes_per_year
from medwaste.analysis.what_if.effect import Effect
from medwaste.analysis.wording import money
from medwaste.plan.front import Front
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette

Points = Sequence[tuple[float, float]]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "pentagon")
_OTHER_SYMBOLS = ("circle-open", "x-thin-open", "square-open", "diamond-open")
_OTHER_COLOURS = (palette.GREY, palette.VERMILION, palette.BLUE, palette.GREEN)


def front_figure(
    front: Front,
    picked: int | None = None,
    *,
    marks: Mapping[str, int] | None = None,
    others: Mapping[str, Points] | None = None,
    height: int | None = 480,
    ring_all: bool = False,
) -> go.Figure:
    """The chart of cost against risk, with a point for each plan.

    Plans that open the same centers share a colour and a shape. `customdata` is the plan's number.

    The `picked` plan is ringed. With `ring_all` every plan is, in the last trace, for a page to choose from.
    """
    costs, risks = [plan.cost for plan in front], [plan.risk for plan in front]
    sets: dict[frozenset[str], int] = {}
    groups = [sets.setdefault(frozenset(priced.plan.open_centers), len(sets)) for priced in front]
    steady = {"marker": {"opacity": 1}}
    traces: list[dict[str, Any]] = [
        _scatter(costs, risks, mode="lines", line={"color": palette.GREY, "width": 1}, opacity=0.45),
        *_others(others or {}),
        _scatter(
            costs,
            risks,
            name="Plans",
            customdata=[[number] for number in range(1, len(front) + 1)],
            hovertext=[_hover(front, number) for number in range(1, len(front) + 1)],
            hoverinfo="text",
            marker={
                "size": 11 if len(front) < 40 else 9,
                "color": [palette.SERIES[group % len(palette.SERIES)] for group in groups],
                "symbol": [_SYMBOLS[group % len(_SYMBOLS)] for group in groups],
                "line": {"width": 0.6, "color": "white"},
            },
            selected=steady,
            unselected=steady,
        ),
    ]
    layout = _layout(front.scenario.settings.currency, height)
    layout["annotations"] = [
        {"x": costs[number - 1], "y": risks[number - 1], "text": escape.plotly(name)}
        | {"showarrow": False, "xanchor": "left", "yanchor": "bottom", "xshift": 9, "yshift": 7}
        | ({"xanchor": "right", "xshift": 6, "yshift": 12} if number == len(front) else {})
        for name, number in (marks or {}).items()
        if len(front) > 1
    ]
    # A lone point, such as today's schedule, would be lost among the plans.
    layout["annotations"] += [
        {"x": points[0][0], "y": points[0][1], "text": escape.plotly(name), "xanchor": "left"}
        | {"ax": 45, "ay": -30, "arrowhead": 2, "arrowcolor": palette.GREY, "standoff": 7}
        for name, points in (others or {}).items()
        if len(points) == 1
    ]
    if picked or ring_all:
        ring = {"symbol": "circle-open", "size": 23, "color": palette.VERMILION, "line": {"width": 2.5}}
        at = slice(picked - 1, picked) if picked else slice(None)
        traces.append(_scatter(costs[at], risks[at], name="Picked", marker=ring, unselected=steady))
    return go.Figure(traces, layout)


def overlay_figure(
    effect: Effect, before: str, after: str, *, ringed: int | None = None, height: int
) -> go.Figure:
    """Two fronts on one chart: dots for the plans after a change, and rings for those before it."""
    earlier = {before: [(plan.cost, plan.risk) for plan in effect.before]}
    figure = front_figure(effect.after, ringed, others=earlier, height=height)
    figure.update_traces({"marker": {"size": 11, "line": {"width": 1.2}}}, selector={"name": before})
    # These plans may be numbered otherwise than the run's, so the hover gives no number.
    dots = {"size": 7, "symbol": "circle", "color": palette.ACCENT, "line": {"width": 0}}
    now = {"name": after, "showlegend": True, "hoverinfo": "x+y+name", "marker": dots}
    return figure.update_traces(now, selector={"name": "Plans"})


def points_figure(found: Points, others: Mapping[str, Points], currency: str) -> go.Figure:
    """The chart of a search that is under way. Its points are not verified plans yet."""
    costs, risks = [cost for cost, _ in found], [risk for _, risk in found]
    marker = {"size": 8, "color": palette.ACCENT}
    so_far = _scatter(costs, risks, name=f"Found so far: {len(found)}", showlegend=True, marker=marker)
    return go.Figure([*_others(others), so_far], _layout(currency, None))


def figure_html(figure: go.Figure, *, include_library: bool = True) -> str:
    """A fragment of HTML that works offline. One figure of a page must include the library."""
    shown = go.Figure(figure).update_layout(template="plotly_white")
    config = {"displayModeBar": False, "responsive": True}
    return str(shown.to_html(full_html=False, include_plotlyjs=include_library, config=config))


def _scatter(x: Sequence[float], y: Sequence[float], **options: object) -> dict[str, Any]:
    plain = {"type": "scatter", "mode": "markers", "hoverinfo": "skip", "showlegend": False}
    return {**plain, "x": list(x), "y": list(y), **options}


def _others(series: Mapping[str, Points]) -> list[dict[str, Any]]:
    return [
        _scatter(
            [cost for cost, _ in points],
            [risk for _, risk in points],
            name=escape.plotly(name),
            showlegend=True,
            hoverinfo="x+y+name",
            marker={
                "size": 13 if len(points) == 1 else 7,
                "symbol": _OTHER_SYMBOLS[index % len(_OTHER_SYMBOLS)],
                "color": _OTHER_COLOURS[index % len(_OTHER_COLOURS)],
                "line": {"width": 2 if len(points) == 1 else 1.3},
            },
        )
        for index, (name, points) in enumerate(series.items())
    ]


def _hover(front: Front, number: int) -> str:
    priced, scenario = front[number - 1], front.scenario
    names = [scenario.centers[key].name for key in priced.plan.open_centers]
    shown = names if len(names) <= 8 else [*names[:7], f"and {len(names) - 7} more"]
    co2 = co2_tonnes_per_year(scenario, priced)
    lines = [
        f"Cost {money(priced.cost, scenario.settings.currency)}, risk {labels.risk(priced.risk)}",
        counted(priced.trucks, "truck") + ("" if co2 is None else f", {amount(co2)} t of CO2 a year"),
        f"Opens {counted(len(names), 'center')}:",
        *shown,
    ]
    return "<br>".join([f"<b>Plan {number}</b>", *map(escape.plotly, lines)])


def _layout(currency: str, height: int | None) -> dict[str, Any]:
    unit = labels.in_brackets(escape.plotly(currency))
    return {
        "height": height,
        "template": "none",
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "xaxis": {"title": {"text": f"Cost per cycle{unit}"}, "tickformat": ",~r", "hoverformat": ",.6~r"}
        | {"automargin": True, "zeroline": False},
        "yaxis": {"title": {"text": f"Risk to people nearby ({labels.RISK_UNIT})"}}
        | {"automargin": True, "zeroline": False},
        "legend": {"x": 1, "y": 1, "xanchor": "right", "bgcolor": "rgba(0,0,0,0)"},
        "dragmode": "zoom",  # Streamlit would pan a chart whose points can be picked
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
    }
