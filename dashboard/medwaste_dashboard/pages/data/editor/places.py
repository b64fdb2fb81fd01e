"""The editor's map, on which a click adds or moves a place. It works while the tables have errors too."""

import numpy as np
import pandas as pd
import streamlit as st

from medwaste.scenario.model import Tables
from medwaste.scenario.schema import is_planar
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette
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
    kind, slot = PLACE_KINDS[name], f"moving:{workspace.id}:{name}"
    with st.container(horizontal=True, vertical_alignment="center"):
        mode = st.segmented_control(
            "A click on the map",
            [_LOOK, _ADD, _MOVE],
            default=_LOOK,
            required=True,
            label_visibility="collapsed",
        )
        if mode != _MOVE:
            st.session_state.pop(slot, None)
        moving = st.session_state.get(slot)
        hints = {_LOOK: "Point at a place to see its name.", _ADD: f"Click where the new {kind} is."}
        hints[_MOVE] = f"Now click where {moving} should be." if moving else f"Click the {kind} to move."
        st.caption(escape.markdown(hints[mode]), width="stretch")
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
    session.save_tables(tables, f"add {key}", revision=workspace.revision)
    copied = " Its figures are copied from the row above: check them." if name != "depots" else ""
    session.notify(f"Added {key} as the last row.{copied}")


def _move(workspace: Workspace, name: str, key: str, click: Click) -> None:
    session.save_tables(
        changes.with_place_moved(workspace.tables, name, key, click.position),
        f"move {key}",
        revision=workspace.revision,
    )
    legs = changes.full_frame(workspace.tables, "legs")
    typed_in = legs.loc[legs["routed_for"] == "", ["from", "to"]]
    if typed_in.isin([key, f"{PLACE_KINDS[name]}:{key}"]).any(axis=None):
        session.warn(f"Moved {key}. The table of legs still gives figures for its old position: check them.")
    else:
        session.notify(f"Moved {key}.")


def _layer(tables: Tables, name: str, active: bool, moving: str | None) -> Layer:
    frame = changes.full_frame(tables, name)
    x, y = (pd.to_numeric(frame[column], errors="coerce") for column in changes.position_columns(tables))
    placed = (
        np.isfinite(x) & np.isfinite(y) if is_planar(tables) else x.between(-180, 180) & y.between(-90, 90)
    )
    features, legend = [], {}
    for row, *position in zip(frame[placed].to_dict("records"), x[placed], y[placed], strict=True):
        tip = [row["name"] or row["id"], f"{labels.words(PLACE_KINDS[name])} {row['id']}"]
        marked = active and row["id"] == moving
        if name == "facilities":
            key = Key("Facility", palette.SLATE, "dot")
            feature = dot(
                position,
                palette.VERMILION if marked else key.colour,
                size=8 if marked else 2.5 if len(frame) > MANY_FACILITIES else 3 + 2 * active,
                tip=tip,
            )
        elif name == "depots":
            key = Key("Truck depot", palette.ACCENT, "pin round", "T")
            feature = pin(
                position, palette.VERMILION if marked else key.colour, key.letter, style="round", tip=tip
            )
        elif active:
            technology = row["technology"]
            key = Key(
                labels.words(technology) or "Center",
                palette.technology_colour(technology),
                "pin",
                technology[:1].upper(),
            )
            feature = pin(position, palette.VERMILION if marked else key.colour, key.letter, tip=tip)
        else:
            key = Key("Center", palette.GREY, "pin faint")
            feature = pin(position, key.colour, style="faint", tip=tip)
        legend[key] = key
        features.append(feature | {"kind": PLACE_KINDS[name], "id": row["id"]})
    return Layer(features, list(legend))
