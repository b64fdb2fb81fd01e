"""The checklist from an import to figures of one's own, with the way to settle each item beside it."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from medwaste.checklist.items import Item, checklist, ticked
from medwaste.checklist.positions import ITEM as POSITIONS
from medwaste.checklist.positions import doubtful_places
from medwaste.checklist.proposed_sites import replaceable_sites, without_centers
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.invented import MARK
from medwaste.scenario.model import Scenario
from medwaste.scenario.ticks import without_tick
from medwaste.scenario.wording import counted, spoken
from medwaste_dashboard import escape
from medwaste_dashboard.components.controls import doubtful_places as doubtful
from medwaste_dashboard.components.controls import editor_links, number_field
from medwaste_dashboard.pages.data.editor import settings
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_ICONS = {
    "open": ":orange[:material/radio_button_unchecked:]",
    "ticked": ":gray[:material/check_circle:]",
    "done": ":green[:material/check_circle:]",
}


def show() -> None:
    workspace, scenario = session.current(), session.require_scenario()
    items = checklist(scenario)
    settled = sum(item.state != "open" for item in items)
    then = " The plans are out of date: solve again." * workspace.stale
    st.markdown(
        f"**{settled} of {len(items)} settled.** An item settles itself once you put in your own figures. "
        f"Accepting one as it is changes no plan.{then}"
    )
    with st.container(gap="xsmall"):
        for item in items:
            with st.container(border=True, key=f"item-{item.key}", gap="xsmall"):
                _item(workspace, scenario, item)


def _item(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    title, finding, actions, tick = st.columns([3, 11, 5, 2.5], vertical_alignment="center")
    title.markdown(f"{_ICONS[item.state]} **{item.title}**")
    lists_places = item.key == POSITIONS and item.state == "open"
    advice = f" :gray[{item.advice}]" * (item.state == "open")
    finding.markdown(item.advice if lists_places else escape.markdown(item.finding) + advice)
    with actions.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if item.key in _ACTIONS:
            _ACTIONS[item.key](workspace, scenario, item)
    if item.state != "done":
        tick.checkbox(
            "Accept as it is",
            item.state == "ticked",
            key=f"tick:{workspace.id}:{workspace.revision}:{item.key}",  # so that it follows an undo
            on_change=_toggle,
            args=[item],
        )
    if lists_places:
        doubtful.show(workspace, doubtful_places(scenario))


@session.guarded
def _toggle(item: Item) -> None:
    tables, name = session.current().tables, item.title.lower()
    if item.state == "ticked":
        session.save_tables(without_tick(tables, item.key), f"reopen {name}")
    else:
        session.save_tables(ticked(tables, item), f"accept {name}")


def _currency(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    settings.text_field(
        workspace, "currency", placeholder="Such as EUR", label_visibility="collapsed", width=160
    )


def _working_days(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    if item.state == "open" and st.button("Monday to Friday"):
        days = [day for day in scenario.days if (day - 1) % 7 < 5]
        session.save_tables(with_settings(workspace.tables, pickup_days=days), "set pickup days")
        st.rerun()
    _table_button("Other days", "settings")


def _plants(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    if not scenario.planar and st.button("Import a list", key="import-plants"):
        editor_links.go_to_part("Import centers")
    _table_button("Edit the centers", "centers")
    if sites := replaceable_sites(scenario):
        what = counted(len(sites), "proposed site")
        if st.button(f"Remove {what}", help="Plans then use your own centers. Undo brings the sites back."):
            session.save_tables(without_centers(workspace.tables, sites), f"remove {what}")
            st.rerun()


def _fleet(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    _table_button("Edit the trucks", "vehicles")


def _storage(workspace: Workspace, scenario: Scenario, item: Item) -> None:
    kind = next(iter(scenario.waste_types))
    if item.state == "open":
        number_field.number(
            f"Days that {spoken(kind)} waste may wait",
            None,
            1,
            whole=True,
            key=f"storage-days:{workspace.id}:{workspace.revision}",
            on_change=partial(_set_storage_days, kind),
            placeholder="Days in store",
            label_visibility="collapsed",
            width=130,
        )
    else:
        _table_button("Storage time", "waste_types")
    _table_button("Edit the stores", "facilities")


@session.guarded
def _set_storage_days(kind: str, days: float | None) -> None:
    if days is not None:
        # With its record gone, the figure is the planner's even if it is the one that the import chose.
        tables = session.current().tables
        cells = {"max_storage_days": days} | ({MARK: None} if MARK in tables.get("waste_types", ()) else {})
        session.save_tables(with_cells(tables, "waste_types", kind, **cells), "set the storage time")


def _geography(label: str, workspace: Workspace, scenario: Scenario, item: Item) -> None:
    if item.state != "done" and st.button(label):
        editor_links.go_to_part("Roads and population")


def _table_button(label: str, table: str) -> None:
    if st.button(label):
        editor_links.go_to_table(table)


_ACTIONS: Mapping[str, Callable[[Workspace, Scenario, Item], None]] = {
    "currency": _currency,
    "working-days": _working_days,
    "plants": _plants,
    "fleet": _fleet,
    "storage": _storage,
    "roads": partial(_geography, "Add roads"),
    "population": partial(_geography, "Add a grid"),
}
