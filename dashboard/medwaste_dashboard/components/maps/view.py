"""Maps on a page, and clicks on them."""

import json
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from medwaste.network.globe import wrapped
from medwaste.plan.plan import Plan
from medwaste.scenario.model import PlaceKind, Position, Scenario
from medwaste_dashboard.components import browser
from medwaste_dashboard.components.maps.content import base_of, drawing_of
from medwaste_dashboard.components.maps.features import Layer, points_of
from medwaste_dashboard.components.maps.frame import Focus, Frame, focus_of
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.components.maps.page import base_script
from medwaste_dashboard.components.maps.towns import Town, towns_in
from medwaste_dashboard.state import server_state

_STREET_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


class Click(NamedTuple):
    """A click on a map. `kind` and `id` name the place that was hit, and `route` indexes the plan's."""

    position: Position
    kind: PlaceKind | None = None
    id: str | None = None
    route: int | None = None


class Highlight(NamedTuple):
    """The routes of the plan that stand out from the others, and the position that is ringed."""

    routes: Collection[int] = ()
    position: Position | None = None


def show_map(
    scenario: Scenario,
    plan: Plan | None = None,
    *,
    key: str,
    day: int | None = None,
    waste_type: str | None = None,
    layers: Sequence[Layer] = (),
    over: Sequence[Layer] = (),
    with_routes: bool = True,
    height: int = 480,
    highlight: Highlight | None = None,
    on_click: Callable[[Click], None] | None = None,
) -> None:
    """Draws a scenario and a plan, with `layers` under them and `over` on top."""
    drawn = [*layers, *scenario_layers(scenario, plan, day, waste_type, with_routes=with_routes), *over]
    places = scenario.positions, scenario.planar
    data = _data(drawn, Frame.around(*places), towns_in(scenario), key, focus_of(*places))
    data |= {"height": height, "clickable": on_click is not None}
    if highlight is not None:
        data["selection"] = {"routes": list(highlight.routes), "position": highlight.position}

    def clicked(click: dict[str, Any]) -> None:
        if on_click:
            on_click(_click(click, scenario.planar))

    browser.mount("map_view", data, key=key, on_click=clicked, isolated=True)


def show_layers(
    layers: Sequence[Layer],
    *,
    planar: bool,
    key: str,
    towns: Sequence[Town] = (),
    height: int = 480,
    clickable: bool = False,
) -> Click | None:
    """Draws places that are not yet a valid scenario. With `clickable`, each click is returned once."""
    data = _data(layers, Frame.around(points_of(layers), planar), towns, key)
    click = browser.mount(
        "map_view", data | {"height": height, "clickable": clickable}, key=key, isolated=True
    )
    return _click(click, planar) if click else None


def _data(
    layers: Sequence[Layer], frame: Frame, towns: Sequence[Town], key: str, focus: Focus | None = None
) -> dict[str, Any]:
    """Both parts go as text, so that the browser can tell at a glance which of them has changed."""
    kept = st.session_state.get(f"{key}:frame")
    frame = st.session_state[f"{key}:frame"] = kept if kept and kept.resembles(frame) else frame
    tiles = _STREET_TILES if server_state.current().street_tiles else None
    return {"base": _base_text(frame, tuple(towns), focus, tiles), "drawing": _text(drawing_of(layers))}


@lru_cache(maxsize=8)
def _base_text(frame: Frame, towns: tuple[Town, ...], focus: Focus | None, tiles: str | None) -> str:
    return base_script(base_of(frame, towns, focus, tiles))


def _text(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _click(click: dict[str, Any], planar: bool) -> Click:
    x = click["x"] if planar else float(wrapped(np.array(click["x"])))
    return Click(Position(x, click["y"]), click.get("kind"), click.get("id"), click.get("route"))
