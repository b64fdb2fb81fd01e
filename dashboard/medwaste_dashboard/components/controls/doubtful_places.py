"""Places whose position is in doubt, each with what can be done about it."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import streamlit as st

from medwaste.checklist.positions import ITEM, DoubtfulPlace, without_facilities, without_stranded_sites
from medwaste.checklist.towns import at_towns, towns_of_addresses
from medwaste.importer.geocoding.gazetteer import Town
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.places import PLACE_TABLES
from medwaste.scenario.ticks import with_tick
from medwaste_dashboard import escape
from medwaste_dashboard.components.controls import editor_links, number_field
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_MOST_SHOWN = 5


def show(
    workspace: Workspace, places: Sequence[DoubtfulPlace], then: Callable[[], None] | None = None
) -> None:
    """Draws a line for each of the first few. `then` is called once a change has been saved."""
    if workspace.scenario is None:
        return
    towns = _towns(workspace.scenario, tuple(places[:_MOST_SHOWN]))
    for place in places[:_MOST_SHOWN]:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(
                f"**{escape.markdown(place.name)}** {escape.markdown(place.reason)}.", width="stretch"
            )
            edit = _chosen_edit(workspace, place, towns.get(place.id) if place.km_away else None)
        if edit:
            session.save_tables(*edit, revision=workspace.revision)
            if then:
                then()
            st.rerun()
    if more := len(places[_MOST_SHOWN:]):
        st.caption(f"{more:,} more follow as these are settled.")


@lru_cache(maxsize=2)
def _towns(scenario: Scenario, places: tuple[DoubtfulPlace, ...]) -> dict[str, Town]:
    with st.spinner("Looking up the addresses…"):
        return towns_of_addresses(scenario, places)


def _chosen_edit(workspace: Workspace, place: DoubtfulPlace, town: Town | None) -> tuple[Tables, str] | None:
    """Draws the buttons, and returns the new tables and their step of undo if one was pressed."""
    tables, key, edit = workspace.tables, f"doubtful:{place.kind}:{place.id}", None
    if town and st.button(
        escape.markdown(f"Move to {town.name}"),
        key=f"{key}:town",
        type="primary",
        help="Its address names this town. It will stand at the town's middle.",
    ):
        edit = at_towns(tables, {place.id: town}), f"move {place.name} to {town.name}"
    with st.popover("Move", key=f"{key}:move"):
        if moved := _typed_position(tables, place, key):
            edit = moved, f"move {place.name}"
        if st.button("Point on the map", key=f"{key}:map", type="tertiary", icon=":material/pin_drop:"):
            editor_links.go_to_move(workspace, PLACE_TABLES[place.kind], place.id)
    may_go = place.kind == "facility" and len(tables["facilities"]) > 1
    if may_go and st.button("Leave out", key=f"{key}:out", help="Undo brings it back."):
        edit = without_facilities(tables, [place.id]), f"leave out {place.name}"
    if st.button("It is right", key=f"{key}:right"):
        edit = with_tick(tables, ITEM, [place.id]), f"accept the position of {place.name}"
    return edit


def _typed_position(tables: Tables, place: DoubtfulPlace, key: str) -> Tables | None:
    with number_field.checked(280) as fields, st.container(horizontal=True, width=280):
        lat = number_field.number("Latitude", None, -90, 90, key=f"{key}:lat")
        lon = number_field.number("Longitude", None, -180, 180, key=f"{key}:lon")
    if not st.button("Move it there", key=f"{key}:there") or fields.faults:
        return None
    if lat is None or lon is None:
        st.caption("Give both figures first.")
        return None
    return without_stranded_sites(with_cells(tables, PLACE_TABLES[place.kind], place.id, lat=lat, lon=lon))
