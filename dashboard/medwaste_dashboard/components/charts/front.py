"""Still charts of a front, for the report and for comparisons: cost a year against risk."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from medwaste.analysis.what_if.effect import Effect
from medwaste.plan.front import Front
from medwaste.plan.yearly import cycles_per_year
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.charts.plan_tips import plan_tip

Points = Sequence[tuple[float, float]]
"""Cost and risk per cycle."""

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "pentagon")
_RING_PX = 23
_RING_SHARES = (0.03, 0.08)  # of the chart's width and height, with some room


def front_figure(
    front: Front,
    picked: int | None = None,
    *,
    marks: Mapping[str, int] | None = None,
    others: Mapping[str, Points] | None = None,
    height: int = 480,
) -> go.Figure:
    """The chart of cost against risk, with a point for each plan and a ring round the `picked` one.

    Plans that open the same centers share a colour and a shape. Each label hangs on a line to its own point.
    """
    axes = _Axes(front)
    points = axes.scaled([(plan.cost, plan.risk) for plan in front])
    sets: dict[frozenset[str], int] = {}
    groups = [sets.setdefault(frozenset(priced.plan.open_centers), len(sets)) for priced in front]
    tips = [[f"Plan {number}", *plan_tip(front, number)] for number in range(1, len(front) + 1)]
    marker = {
        "size": 11 if len(front) < 40 else 9,
        "color": [palette.SERIES[group % len(palette.SERIES)] for group in groups],
        "symbol": [_SYMBOLS[group % len(_SYMBOLS)] for group in groups],
        "line": {"width": 0.6, "color": "white"},
    }
    hover = ["<br>".join(map(escape.plotly, tip)) for tip in tips]
    traces = [
        _scatter(points, mode="lines", line={"color": palette.GREY, "width": 1}, opacity=0.45),
        _scatter(points, hovertext=hover, hoverinfo="text", marker=marker),
    ]
    names = {number: name for name, number in (marks or {}).items() if len(front) > 1}
    if picked:
        traces.append(_ring(points[picked - 1]))
        # A label that points into the ring would be taken for the picked plan's.
        names = {at: name for at, name in names.items() if at == picked or _apart(points, at, picked)}
        names[picked] = f"Plan {picked}" + (f": {names[picked].lower()}" if picked in names else "")
    notes = [
        _label(points[number - 1], name, ringed=number == picked, leftwards=1 < number == len(front))
        for number, name in names.items()
    ]
    for name, own in (others or {}).items():
        cross = {"size": 11, "symbol": "x-thin-open", "color": palette.SLATE, "line": {"width": 2}}
        traces.append(_scatter(axes.scaled(own), marker=cross, hoverinfo="x+y"))
        notes.append(_label(axes.scaled(own)[0], name))
    return go.Figure(traces, axes.layout(height) | {"annotations": notes})


def overlay_figure(
    effect: Effect, before: str, after: str, *, ringed: int | None = None, height: int
) -> go.Figure:
    """Two fronts on one chart: dots for the plans after a change, and rings for those before it."""
    axes = _Axes(effect.before)
    old, new = (
        axes.scaled([(plan.cost, plan.risk) for plan in front], cycles_per_year(front.scenario))
        for front in (effect.before, effect.after)
    )
    rings = {"size": 11, "symbol": "circle-open", "color": palette.GREY, "line": {"width": 1.2}}
    # These plans may be numbered otherwise than the runs', so the hover gives no number.
    traces = [
        _scatter(points, name=escape.plotly(name), marker=marker, showlegend=True, hoverinfo="x+y+name")
        for name, points, marker in ((before, old, rings), (after, new, {"size": 7, "color": palette.ACCENT}))
    ]
    return go.Figure([*traces, *([_ring(new[ringed - 1])] if ringed else [])], axes.layout(height))


def figure_html(figure: go.Figure, *, include_library: bool = True) -> str:
    """A fragment of HTML that works offline. One figure of a page must include the library."""
    shown = go.Figure(figure).update_layout(template="plotly_white")
    config = {"displayModeBar": False, "responsive": True}
    return str(shown.to_html(full_html=False, include_plotlyjs=include_library, config=config))


class _Axes:
    """Cost a year in a readable unit, and risk as a share of that of a front's cheapest plan."""

    def __init__(self, front: Front) -> None:
        self._yearly = cycles_per_year(front.scenario)
        self._size, magnitude = labels.magnitude(front[0].cost * self._yearly)
        self._unit = f"{magnitude} {front.scenario.settings.currency}".strip()
        self._risk = front[0].risk * self._yearly or 1.0

    def scaled(self, points: Points, yearly: float | None = None) -> Points:
        yearly = yearly or self._yearly
        return [(cost * yearly / self._size, risk * yearly / self._risk) for cost, risk in points]

    def layout(self, height: int) -> dict[str, Any]:
        cost = f"Cost a year{labels.in_brackets(escape.plotly(self._unit))}"
        plain = {"automargin": True, "zeroline": False}
        return {
            "height": height,
            "template": "none",
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "xaxis": {"title": {"text": cost}, "tickformat": ",~r", "hoverformat": ",.6~r"} | plain,
            "yaxis": {"title": {"text": "Risk, against the cheapest plan"}, "tickformat": ",.1~%"} | plain,
            "legend": {"x": 1, "y": 1, "xanchor": "right", "bgcolor": "rgba(0,0,0,0)"},
            "hovermode": "closest",
            "hoverlabel": {"align": "left"},
        }


def _apart(points: Points, one: int, other: int) -> bool:
    """Whether two plans lie further apart on the chart than the ring reaches."""
    spans = (abs(last - first) for first, last in zip(points[0], points[-1], strict=True))
    gaps = (abs(here - there) for here, there in zip(points[one - 1], points[other - 1], strict=True))
    return any(gap > share * span for gap, span, share in zip(gaps, spans, _RING_SHARES, strict=True))


def _scatter(points: Points, **options: object) -> dict[str, Any]:
    plain = {"type": "scatter", "mode": "markers", "hoverinfo": "skip", "showlegend": False}
    return {**plain, "x": [x for x, _ in points], "y": [y for _, y in points], **options}


def _ring(point: tuple[float, float]) -> dict[str, Any]:
    ring = {"symbol": "circle-open", "size": _RING_PX, "color": palette.VERMILION, "line": {"width": 2.5}}
    return _scatter([point], name="Picked", marker=ring)


def _label(
    point: tuple[float, float], text: str, *, ringed: bool = False, leftwards: bool = False
) -> dict[str, Any]:
    """The ring's label has the ring's colour, and stands higher than the others."""
    colour = palette.VERMILION if ringed else palette.SLATE
    across, up = (18, -38) if ringed else (34, -14)
    return {
        "x": point[0],
        "y": point[1],
        "text": escape.plotly(text),
        "font": {"color": colour},
        "xanchor": "right" if leftwards else "left",
        "ax": -across if leftwards else across,
        "ay": up,
        "arrowwidth": 1,
        "arrowcolor": colour,
        "standoff": _RING_PX / 2 if ringed else 5,
    }
