"""Folium maps. The base map holds no plan, so a new plan replaces one layer and the zoom is kept."""

import base64
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, cast

import folium
from branca.element import Element, Figure, MacroElement
from folium.template import Template

from medwaste.plan.plan import Plan
from medwaste.scenario.model import Scenario
from medwaste_dashboard import escape
from medwaste_dashboard.components.maps.features import Layer
from medwaste_dashboard.components.maps.frame import Focus, Frame
from medwaste_dashboard.components.maps.land import land_around
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.components.maps.towns import Town, towns_in
from medwaste_dashboard.resources import ASSETS

_SCRIPTS = ("leaflet/leaflet.js", "map.js")
_STYLES = ("leaflet/leaflet.css", "map.css")


class _Verbatim(Element):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **_: Any) -> str:
        return self.text


class _Call(MacroElement):
    """A call of assets/map.js with one JSON value."""

    def __init__(self, value: object) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.value = escape.script_value(value)

    def render(self, **_: Any) -> str:
        """Branca would compile the finished script as a template once more, which is slow for a long one."""
        script: str = cast(Any, self._template.module).script(self, {})
        cast(Figure, self.get_root()).script.add_child(_Verbatim(script), name=self.get_name())
        return script


class _SetUp(_Call):
    _template = Template(
        "{% macro script(this, kwargs) %}medwaste.setUp({{ this._parent.get_name() }}, {{ this.value }});"
        "{% endmacro %}"
    )


class _Drawing(_Call):
    _template = Template(
        "{% macro script(this, kwargs) %}medwaste.draw({{ this._parent._parent.get_name() }}, "
        "{{ this._parent.get_name() }}, {{ this.value }});{% endmacro %}"
    )


@cache
def _embedded(asset: str) -> str:
    kind = "text/javascript" if asset.endswith(".js") else "text/css"
    return f"data:{kind};charset=utf-8;base64,{base64.b64encode((ASSETS / asset).read_bytes()).decode()}"


def base_map(
    frame: Frame,
    towns: Sequence[Town],
    *,
    focus: Focus | None = None,
    tiles: str | None = None,
    address: Callable[[str], str] = _embedded,
) -> folium.Map:
    """A map of land and towns. `address` gives an asset's URL, since Folium's own need the internet."""
    zooms: dict[str, Any] = {"minZoom": -20, "maxZoom": 12} if frame.planar else {"minZoom": 1, "maxZoom": 18}
    crs = "Simple" if frame.planar else "EPSG3857"
    base = folium.Map(
        location=(0, 0), tiles=None, crs=crs, zoom_snap=0.1, wheel_px_per_zoom_level=40, **zooms
    )
    base.default_js = [(asset, address(asset)) for asset in _SCRIPTS]
    base.default_css = [(asset, address(asset)) for asset in _STYLES]
    base.glyphicons_css = ""  # unused, and it names a font on the internet
    set_up = _SetUp(
        {
            "planar": frame.planar,
            "bounds": frame.corners,
            "focus": focus and {"bounds": focus.frame.corners, "strays": focus.strays},
            "land": [] if frame.planar else land_around(frame),
            "towns": towns,
            "tiles": tiles,
        }
    )
    base.add_child(set_up)
    return base


def feature_group(layers: Sequence[Layer]) -> folium.FeatureGroup:
    """The layers as one Folium group, which can be replaced without redrawing the base map."""
    drawing = _Drawing(
        {
            "features": [feature for layer in layers for feature in layer.features],
            "legend": [key for layer in layers for key in layer.legend],
            "credit": any(layer.from_openstreetmap for layer in layers),
        }
    )
    group = folium.FeatureGroup(control=False)
    group.add_child(drawing)
    return group


def plan_map(
    scenario: Scenario,
    plan: Plan | None = None,
    *,
    day: int | None = None,
    waste_type: str | None = None,
    layers: Sequence[Layer] = (),
) -> folium.Map:
    """A map that holds everything it needs and asks the internet for nothing."""
    whole = base_map(Frame.around(scenario.positions, scenario.planar), towns_in(scenario))
    whole.add_child(feature_group([*layers, *scenario_layers(scenario, plan, day, waste_type)]))
    return whole


def map_html(scenario: Scenario, plan: Plan | None = None, **options: Any) -> str:
    """`plan_map` as a whole page."""
    return str(plan_map(scenario, plan, **options).get_root().render())
