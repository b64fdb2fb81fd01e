"""The report: one HTML file that states a decision and what it rests on."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from medwaste.analysis import choose
from medwaste.analysis.detours import plan_road_notes
from medwaste.analysis.own_schedule.baseline_comparison import describe_baseline, describe_needs
from medwaste.analysis.own_schedule.reading import Schedule
from medwaste.analysis.stress.surge import headroom
from medwaste.analysis.stress.variation import simulate_variation
from medwaste.analysis.summary import describe_plan, trucks_with_fixed_bases
from medwaste.export.labels import COST_LINES, RISK_LINES
from medwaste.export.trucks import fleet_rows
from medwaste.plan.binding import binding_limits
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed
from medwaste_dashboard import labels
from medwaste_dashboard.components.charts.front import figure_html, front_figure
from medwaste_dashboard.components.maps.page import plan_map
from medwaste_dashboard.handouts.assumptions import assumptions, caveats, sources
from medwaste_dashboard.handouts.options import option_rows
from medwaste_dashboard.handouts.rendering import render
from medwaste_dashboard.handouts.what_if import WhatIf
from medwaste_dashboard.state.studies import Trial, TrialKind, today_series

_WIDTH_PX = 680  # the printed width, since a chart is not laid out again for the printer
_MOST_ROUTES_DRAWN = 12


@dataclass(frozen=True)
class Extras:
    """What the planner has added to a front. `variation` holds arguments of `simulate_variation`."""

    title: str = ""
    notes: Sequence[str] = ()
    trials: Mapping[TrialKind, Sequence[Trial]] = field(default_factory=dict)
    variation: Mapping[str, Any] = field(default_factory=dict)
    today: Schedule | None = None
    what_if: WhatIf | None = None


def report_html(front: Front, number: int, extras: Extras) -> str:
    """The report on plan `number`, as a whole page."""
    scenario, priced = front.scenario, front[number - 1]
    plan, own = priced.plan, extras.today.priced if extras.today else None
    marks = labels.marks(front)
    figure = front_figure(front, number, marks=marks, others=today_series(extras.today), height=300)
    routes_by_day = Counter(route.day for route in plan.routes)
    map_day = routes_by_day.most_common(1)[0][0] if len(plan.routes) > _MOST_ROUTES_DRAWN else None
    return render(
        "report.html",
        front,
        number,
        extras.title,
        priced=priced,
        extras=extras,
        road_notes=plan_road_notes(scenario, priced),
        caveats=caveats(scenario),
        options=option_rows(front, number, own),
        sentence=describe_plan(front, number),
        opened=listed([scenario.centers[key].name for key in plan.open_centers], most=10),
        standing=f"{describe_needs(scenario, own)} {describe_baseline(front, own)}" if own else "",
        yearly=choose.cycles_per_year(scenario),
        risk_unit=labels.RISK_UNIT,
        risk_help=labels.RISK_HELP,
        chart=figure_html(figure.update_layout(width=_WIDTH_PX, font={"size": 11})),
        map=_printable_map(scenario, plan, map_day),
        map_day=map_day,
        costs=[(COST_LINES[line], value) for line, value in priced.cost_lines._asdict().items()],
        risks=[(RISK_LINES[line], value) for line, value in priced.risk_lines._asdict().items()],
        intake=center_intake(scenario, plan),
        verdicts=choose.center_verdicts(front),
        co2=choose.co2_tonnes_per_year(scenario, priced),
        fleet=fleet_rows(scenario, plan),
        with_fixed_bases=trucks_with_fixed_bases(scenario, priced),
        binding=binding_limits(scenario, plan),
        room=headroom(scenario, plan),
        variation=simulate_variation(scenario, plan, **extras.variation),
        assumptions=assumptions(front),
        sources=sources(scenario),
        search_seed=front.run.seed,
    )


def _printable_map(scenario: Scenario, plan: Plan, day: int | None) -> str:
    # Leaflet paints routes in the next animation frame, which never comes in a frame that is scrolled out of
    # sight. The end of a move paints them at once.
    drawn = plan_map(scenario, plan, day=day)
    return (
        f"{drawn.get_root().render()}<script>{drawn.get_name()}.fire('moveend')</script>"
        "<style>@media print { .leaflet-control-zoom { display: none; } }</style>"
    )
