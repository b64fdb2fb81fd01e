"""Today's schedule: uploaded, evaluated, and compared with the front."""

from dataclasses import replace

import streamlit as st

from medwaste.analysis.own_schedule.baseline_comparison import (
    describe_baseline,
    describe_needs,
    plans_that_beat,
)
from medwaste.analysis.own_schedule.reading import Schedule, read_schedules
from medwaste.analysis.wording import money
from medwaste.errors import InputError
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.plan.stock import is_known
from medwaste.reading.sources import SUFFIXES
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import map_filters
from medwaste_dashboard.components.maps.view import show_map
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import save_today, today
from medwaste_dashboard.state.workspace import Workspace

_MOST_FAULTS = 30
_FORMAT = """An exported schedule will do, or a table like this. Places are given by id or by name, and the
last is the center where the truck unloads. A row for each stop works too. `truck` and `trip` are optional:
rows with the same day and truck are that truck's trips.

| day | vehicle | truck | trip | stops |
| --- | --- | --- | --- | --- |
| Mon | {vehicle} | 1 | 1 | {stops} |
"""


def show() -> None:
    workspace = session.current()
    scenario = workspace.front.scenario if workspace.front else session.require_scenario()
    schedule = today(workspace.saved, scenario)
    if schedule is None:
        _upload(workspace, scenario)
        return
    own = schedule.priced
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        cost = money(own.cost, scenario.settings.currency)
        price = f"costs {cost} per cycle, at a risk of {labels.risk(own.risk)}"
        standing = describe_baseline(workspace.front, own) if workspace.front else "Solve to compare it."
        words = f"Today's schedule ({schedule.label}) {price}. {describe_needs(scenario, own)} {standing}"
        st.markdown(f"**{escape.markdown(words)}**", width="stretch")
        st.button("Remove", icon=":material/close:", on_click=save_today, args=[workspace.id, "", None])
    _faults_and_notes(schedule, scenario)
    with st.container(horizontal=True, vertical_alignment="center"):
        day = map_filters.day(own.plan, scenario.settings.days, f"today-day:{workspace.id}")
        if better := plans_that_beat(workspace.front, own) if workspace.front else ():
            st.caption(
                f"Plans {better[0]} to {better[-1]} beat it." if better[1:] else f"Plan {better[0]} beats it."
            )
        navigation.link("plans", "See it among the plans")
    show_map(scenario, drawable(scenario, own), key="today-map", day=day, height=420)


def drawable(scenario: Scenario, priced: PricedPlan) -> Plan:
    """The plan without the places and vehicles that have left the scenario since it was uploaded."""
    plan = priced.plan
    return replace(
        plan,
        open_centers=tuple(key for key in plan.open_centers if key in scenario.centers),
        routes=tuple(route for route in plan.routes if is_known(scenario, route)),
    )


def _upload(workspace: Workspace, scenario: Scenario) -> None:
    st.write("Upload the schedule that you drive today, to see what it costs and which plans beat it.")
    suffixes = [suffix for suffix in (*SUFFIXES, ".zip") if "json" not in suffix]
    upload = st.file_uploader("Today's schedule", suffixes, key=f"today:{workspace.id}", width=620)
    stops = [facility.name for facility in scenario.facilities.values()][:2]
    vehicle = next(iter(scenario.vehicles.values()))
    stops += [center.name for center in scenario.centers.values() if vehicle.waste_type in center.accepts][:1]
    example = {"vehicle": vehicle.id, "stops": ", ".join(stops)}
    if upload is not None:
        try:
            first, *more = read_schedules(scenario, upload.name, upload.getvalue())
        except InputError as error:
            messages.error(error)
        else:
            notes = [f"The file holds {len(more) + 1} plans; this is plan {first.label}."] if more else []
            save_today(workspace.id, upload.name, first._replace(notes=(*notes, *first.notes)))
            st.rerun()
    st.markdown(_FORMAT.format(**{name: escape.markdown(text) for name, text in example.items()}))


def _faults_and_notes(schedule: Schedule, scenario: Scenario) -> None:
    if faults := schedule.priced.violations:
        title = f"It breaks the rules in {counted(len(faults), 'place')}"
        with st.expander(title, expanded=len(faults) <= 4, icon=":material/warning:"):
            messages.bullets(labels.plain(fault, scenario.tables) for fault in faults[:_MOST_FAULTS])
            if len(faults) > _MOST_FAULTS:
                st.caption(f"And {len(faults) - _MOST_FAULTS} more; medwaste price lists them all.")
    for note in schedule.notes[:5]:
        st.caption(f":material/info: {escape.markdown(note)}")
