"""Two plans side by side."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from medwaste.analysis.compare import PlanComparison, compare_plans
from medwaste.analysis.plan_changes import plan_changes
from medwaste.analysis.wording import money, risk_change, signed
from medwaste.export.labels import day_names
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.components.maps.differences import altered_places
from medwaste_dashboard.components.maps.view import show_map
from medwaste_dashboard.pages.what_if import comparison as scenarios
from medwaste_dashboard.pages.what_if.own_schedule import drawable
from medwaste_dashboard.state import baseline, session
from medwaste_dashboard.state.studies import today
from medwaste_dashboard.state.workspace import Workspace, front_of
from medwaste_dashboard.store import SavedRun
from medwaste_dashboard.store.snapshots import alike

_OWN, _TODAY = "own", "today"
_BEFORE = "Before the change"


class _Side(NamedTuple):
    name: str
    scenario: Scenario
    priced: PricedPlan
    run: SavedRun | None = None


def show() -> None:
    front, number = session.require_plan()
    workspace = session.current()
    runs, start = scenarios.other_runs(workspace), (_OWN, 1 if number > 1 else len(front))
    if (before := baseline.of(workspace)) and not workspace.stale:
        runs = {before.run: _BEFORE} | {run: name for run, name in runs.items() if run != before.run}
        start = before.run.id, before.number
    left, right = st.columns(2, gap="medium")
    with left:
        first = _choose(workspace, front, runs, "left", *start)
    with right:
        second = _choose(workspace, front, runs, "right", _OWN, number)
    comparison = compare_plans(first.scenario, first.priced, second.priced, second.scenario)
    changes = plan_changes(first.scenario, first.priced, second.scenario, second.priced)
    days = max(side.scenario.settings.days for side in (first, second))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{escape.markdown(comparison.sentence(first.name, second.name))}**", width="stretch")
        day = map_filters.day(second.priced.plan, days, f"two-plans:day:{workspace.id}")
    for place, key, side in zip(st.columns(2, gap="medium"), ("left", "right"), (first, second), strict=True):
        with place:
            show_map(
                side.scenario,
                drawable(side.scenario, side.priced),
                key=f"{key}-map",
                day=day,
                over=[altered_places(first.scenario, second.scenario, changes)] * (side is second),
                height=380,
            )
    _differences(comparison, days)
    if first.run and second.run and not alike(first.run.snapshot, second.run.snapshot):
        scenarios.show(workspace, first.run, second.run, first.priced.risk)


def _choose(
    workspace: Workspace, own: Front, runs: dict[SavedRun, str], side: str, first_source: str, default: int
) -> _Side:
    schedule = today(workspace.saved, own.scenario)
    sources = {_OWN: "This scenario"} | ({_TODAY: "Today's schedule"} if schedule else {})
    sources |= {run.id: title for run, title in runs.items()}
    with st.container(horizontal=True):
        source = st.selectbox(
            f"Scenario on the {side}",
            sources,
            index=list(sources).index(first_source),
            format_func=sources.__getitem__,
            key=f"{side}:source:{workspace.id}:{first_source}",
            label_visibility="collapsed",
            width=190,
        )
        if schedule and source == _TODAY:
            faults = "" if schedule.priced.feasible else " (which breaks rules)"
            return _Side(f"today's schedule{faults}", own.scenario, schedule.priced)
        front = own if source == _OWN else front_of(source)
        marks = {number: f" ({name.lower()})" for name, number in labels.marks(front).items()}
        currency, yearly = front.scenario.settings.currency, cycles_per_year(front.scenario)
        number = st.selectbox(
            f"Plan on the {side}",
            range(1, len(front) + 1),
            index=min(default, len(front)) - 1,
            format_func=lambda each: (
                f"Plan {each}{marks.get(each, '')}: {money(front[each - 1].cost * yearly, currency)} a year, "
                f"{risk_change(front[0].risk, front[each - 1].risk)}"
            ),
            key=f"{side}:plan:{source}:{workspace.run and workspace.run.id}:{default}",
            label_visibility="collapsed",
        )
    if source == _OWN:
        return _Side(f"plan {number}", front.scenario, front[number - 1], workspace.run)
    run = next(run for run in runs if run.id == source)
    return _Side(
        f"plan {number} ({runs[run].replace(_BEFORE, _BEFORE.lower())})",
        front.scenario,
        front[number - 1],
        run,
    )


def _differences(comparison: PlanComparison, days: int) -> None:
    left, right = st.columns(2, gap="medium")
    figures = pd.DataFrame(
        [
            (label, amount(old), amount(new), signed(gap))
            for label, old, new, gap in comparison.figures.to_numpy()
        ],
        columns=["Figure", "Left", "Right", "Difference"],
    )
    right_aligned = {name: st.column_config.TextColumn(alignment="right") for name in figures.columns[1:]}
    left.dataframe(figures, hide_index=True, column_config=right_aligned, height="content")
    for side, centers in (("left", comparison.closes), ("right", comparison.opens)):
        if centers:
            right.markdown(f"**Open only on the {side}:** {escape.markdown(', '.join(centers.values()))}")
    if not comparison.pickups:
        right.write("Every facility has the same pickup days in both.")
        return
    pickups = [
        (
            change.name,
            labels.words(change.waste_type),
            *(day_names(own, days) for own in (change.first, change.second)),
        )
        for change in comparison.pickups
    ]
    right.dataframe(
        pd.DataFrame(pickups, columns=["Other pickup days", "Waste", "Left", "Right"]), hide_index=True
    )
