"""Two fronts on one chart."""

import plotly.graph_objects as go

from medwaste.analysis.what_if.effect import Effect
from medwaste_dashboard import palette
from medwaste_dashboard.charts.front import front_figure


def overlay_figure(
    effect: Effect, before: str, after: str, *, ringed: int | None = None, height: int
) -> go.Figure:
    """Dots for the plans after, and rings that show around them for those before."""
    earlier = {before: [(plan.cost, plan.risk) for plan in effect.before]}
    figure = front_figure(effect.after, ringed, others=earlier, height=height)
    figure.update_traces({"marker": {"size": 11, "line": {"width": 1.2}}}, selector={"name": before})
    # These plans may be numbered otherwise than the run's, so the hover gives no number.
    dots = {"size": 7, "symbol": "circle", "color": palette.ACCENT, "line": {"width": 0}}
    now = {"name": after, "showlegend": True, "hoverinfo": "x+y+name", "marker": dots}
    return figure.update_traces(now, selector={"name": "Plans"})
