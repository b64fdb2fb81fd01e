"""The editor's map, on which a click adds or moves a place. It works while the tables have errors too."""

import numpy as np
import pandas as pd
import streamlit as st

from medwaste.checklist.positions import without_stranded_sites
from medwaste.scenario.approximate import bases
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import is_planar
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.controls import editor_links
from medwaste_dashboard.components.maps.approximate import approximate_halo, approximate_key, approximate_tip
from medwaste_dashboard.components.maps.features import Key, Layer, dot, pin
from medwaste_dashboard.components.maps.layers import MANY_FACILITIES
from medwaste_dashboard.components.maps.towns import towns_of
from medwaste_dashboard.components.maps.view import Click, show_layers
from medwaste_dashboard.pages.data.editor import changes
from medwaste_dashboard.pages.data.editor.changes import PLACE_KINDS
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_LOOK, _ADD, _MOVE = "Look", "Add", "Move"


def show(workspace: Workspace, name: str) -> None:
    kind, slot = PLACE_KINDS[name], editor_links.moving_slot(workspace, name)
    # Another page may have chosen the place already.
    st.session_state.setdefault(f"{slot}:mode", _MOVE if slot in st.session_state else _LOOK)
    with st.container(horizontal=True, vertical_alignment="center"):
        mode = st.segmented_control(
            "A click on the map",
            [_LOOK, _ADD, _MOVE],
            key=f"{slot}:mode",
            required=True,
            label_visibility="collapsed",
        )
        if mode != _MOVE:
            st.session_state.pop(slot, None)
        moving = st.session_state.get(slot)
        hints = {_LOOK: "Point at a place to see its name.", _ADD: f"Click where the new {kind} is."}
        hints[_MOVE] = f"Click the {kind} to move."
        if moving:
            hints[_MOVE] = f"Now click where {_name(workspace.tables, name, moving)} should be."
        st.caption(escape.markdown(hints[mode or _LOOK]), width="stretch")
    layers = [
        _layer(workspace.tables, each, each == name, moving) for each in sorted(PLACE_KINDS, key=name.__eq__)
    ]
    with st.container(key="stage-places"):
        planar, towns = is_planar(workspace.tables), towns_of(workspace.tables)
        click = show_layers(layers, planar=planar, key=f"places:{workspace.id}", towns=towns, clickable=True)
    if click is None or mode == _LOOK:
        return
    if mode == _ADD:
        _add(workspace, name, click)
    elif moving:
        _move(workspace, name, st.session_state.pop(slot), click)
    elif click.kind == kind:
        st.session_state[slot] = click.id
    st.rerun()


def _add(workspace: Workspace, name: str, click: Click) -> None:
    tables, key = changes.with_place_added(workspace.tables, name, click.position)
    added = _name(tables, name, key)
    session.save_tables(tables, f"add {added}", revision=workspace.revision)
    copied = " Its figures are copied from the row above: check them." if name != "depots" else ""
    session.notify(f"Added “{added}” as the last row.{copied}")


def _move(workspace: Workspace, name: str, key: str, click: Click) -> None:
    moved = _name(workspace.tables, name, key)
    tables = changes.with_place_moved(workspace.tables, name, key, click.position)
    if name == "facilities":
        tables = without_stranded_sites(tables)
    session.save_tables(tables, f"move {moved}", revision=workspace.revision)
    legs = changes.full_frame(workspace.tables, "legs")
    typed_in = legs.loc[legs["routed_for"] == "", ["from", "to"]]
    if typed_in.isin([key, f"{PLACE_KINDS[name]}:{key}"]).any(axis=None):
        session.warn(
            f"Moved {moved}. The table of legs still gives figures for its old position: check them."
        )
    else:
        session.notify(f"Moved {moved}.")


def _name(tables: Tables, table: str, key: str) -> str:
    frame = changes.full_frame(tables, table)
    ids = frame["id"].tolist()
    return changes.row_name(table, frame, ids.index(key)) if key in ids else key


def _layer(tables: Tables, name: str, active: bool, moving: str | None) -> Layer:
    frame = changes.full_frame(tables, name)
    x, y = (pd.to_numeric(frame[column], errors="coerce") for column in changes.position_columns(tables))
    placed = (
        np.isfinite(x) & np.isfinite(y) if is_planar(tables) else x.between(-180, 180) & y.between(-90, 90)
    )
    features, legend = [], {}
    rows = frame[placed]
    for row, basis, *position in zip(rows.to_dict("records"), bases(rows), x[placed], y[placed], strict=True):
        tip = [row["name"] or row["id"], labels.words(PLACE_KINDS[name]), *approximate_tip(basis)]
        marked = active and row["id"] == moving
        if name == "facilities":
            key = Key("Facility", palette.SLATE, "dot")
            feature = dot(
                position,
                palette.VERMILION if marked else key.colour,
                size=8 if marked else 2.5 if len(frame) > MANY_FACILITIES else 3 + 2 * active,
                hollow=bool(basis),
                tip=tip,
            )
        elif name == "depots":
            key = Key("Truck depot", palette.ACCENT, "pin round", "T")
            feature = pin(
                position, palette.VERMILION if marked else key.colour, key.letter, style="round", tip=tip
            )
        elif active:
            technology = row["technology"]
            features += approximate_halo(position, bool(basis))
            key = Key(
                labels.words(technology) or "Center",
                palette.technology_colour(technology),
                "pin",
                technology[:1].upper(),
            )
            feature = pin(position, palette.VERMILION if marked else key.colour, key.letter, tip=tip)
        else:  # a pin would lie over the facility beside it, and take its clicks
            key = Key(
                labels.words(row["technology"]) or "Center",
                palette.technology_colour(row["technology"]),
                "dot",
            )
            feature = dot(position, key.colour, size=3, tip=tip)
        legend[key] = key
        features.append(feature | {"kind": PLACE_KINDS[name], "id": row["id"]})
    return Layer(features, [*legend, *approximate_key(features)])
