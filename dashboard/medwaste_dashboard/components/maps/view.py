"""Maps on a page, and clicks on them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import streamlit as st

from medwaste.network.globe import wrapped
from medwaste.plan.plan import Plan
from medwaste.scenario.model import PlaceKind, Position, Scenario
from medwaste_dashboard.components.maps.features import Layer, points_of
from medwaste_dashboard.components.maps.frame import Focus, Frame, focus_of
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.components.maps.towns import Town, towns_in
from medwaste_dashboard.state import server_state

_STREET_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_CLICKS = ["last_clicked", "last_active_drawing", "last_object_clicked", "last_object_clicked_count"]


class Click(NamedTuple):
    """A click on a map. `kind` and `id` are None where no place was hit."""

    position: Position
    kind: PlaceKind | None = None
    id: str | None = None


def show_map(
    scenario: Scenario,
    plan: Plan | None = None,
    *,
    key: str,
    day: int | None = None,
    waste_type: str | None = None,
    layers: Sequence[Layer] = (),
    with_routes: bool = True,
    height: int = 480,
    clickable: bool = False,
) -> Click | None:
    """Draws a scenario and a plan over `layers`. With `clickable`, each click is returned once."""
    drawn = [*layers, *scenario_layers(scenario, plan, day, waste_type, with_routes=with_routes)]
    places = scenario.positions, scenario.planar
    return _show(drawn, Frame.around(*places), towns_in(scenario), key, height, clickable, focus_of(*places))


def show_layers(
    layers: Sequence[Layer],
    *,
    planar: bool,
    key: str,
    towns: Sequence[Town] = (),
    height: int = 480,
    clickable: bool = False,
) -> Click | None:
    """Like `show_map`, for places that are not yet a valid scenario."""
    return _show(layers, Frame.around(points_of(layers), planar), towns, key, height, clickable)


def _show(
    layers: Sequence[Layer],
    frame: Frame,
    towns: Sequence[Town],
    key: str,
    height: int,
    clickable: bool,
    focus: Focus | None = None,
) -> Click | None:
    # Folium takes half a second to load, in which the browser can draw what comes before the map.
    from streamlit_folium import st_folium

    from medwaste_dashboard.components.maps.page import base_map, feature_group

    kept = st.session_state.get(f"{key}:frame")
    frame = st.session_state[f"{key}:frame"] = kept if kept and kept.resembles(frame) else frame
    tiles = _STREET_TILES if server_state.current().street_tiles else None
    answer = st_folium(
        # The map's frame is served from /component/<name>/, and a proxy may put a path before that.
        base_map(
            frame,
            towns,
            focus=focus,
            tiles=tiles,
            address=lambda asset: f"../../{server_state.ASSETS_ROUTE}/{asset}",
        ),
        key=key,
        height=height,
        width=None,
        render=False,
        feature_group_to_add=feature_group(layers),
        returned_objects=_CLICKS if clickable else [],
    )
    before, st.session_state[f"{key}:clicks"] = st.session_state.get(f"{key}:clicks", {}), answer
    hits = answer.get("last_object_clicked_count")
    if hits and hits != before.get("last_object_clicked_count") and answer["last_object_clicked"]:
        hit = (answer["last_active_drawing"] or {}).get("properties", {})
        return Click(_position(answer["last_object_clicked"], frame), hit.get("kind"), hit.get("id"))
    if answer.get("last_clicked") and answer["last_clicked"] != before.get("last_clicked"):
        return Click(_position(answer["last_clicked"], frame))
    return None


def _position(point: dict[str, float], frame: Frame) -> Position:
    return Position(point["lng"] if frame.planar else float(wrapped(np.array(point["lng"]))), point["lat"])
