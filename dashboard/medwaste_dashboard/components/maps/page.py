"""Folium maps: the base map of the dashboard, and a plan's map as a page that holds all that it needs."""

import base64
from collections.abc import Sequence
from functools import cache
from typing import Any, cast

import folium
from branca.element import Element, Figure, MacroElement
from folium.template import Template

from medwaste.plan.plan import Plan
from medwaste.scenario.model import Scenario
from medwaste_dashboard import escape
from medwaste_dashboard.components.maps.content import base_of, drawing_of
from medwaste_dashboard.components.maps.features import Layer
from medwaste_dashboard.components.maps.frame import Frame
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.components.maps.towns import towns_in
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


def _base_map(base: dict[str, Any], **options: Any) -> folium.Map:
    is_planar = base["planar"]
    options |= {"minZoom": -20, "maxZoom": 12} if is_planar else {"minZoom": 1, "maxZoom": 18}
    crs = "Simple" if is_planar else "EPSG3857"
    whole = folium.Map((0, 0), tiles=None, crs=crs, zoom_snap=0.1, wheel_px_per_zoom_level=40, **options)
    whole.add_child(_SetUp(base))
    return whole


def base_script(base: dict[str, Any]) -> str:
    """The base map as the body of a function that makes it in a `container`, and so needs no frame."""
    # The arrow keys step through the plans, so they must not pan the map.
    whole = _base_map(base, keyboard=False, track_resize=False)
    parts = (whole, *whole._children.values())
    script = "".join(cast(Any, part._template.module).script(part, {}) for part in parts)
    name = whole.get_name()  # it is random, and the browser redraws the base map if its script changes
    return script.replace(f'"{name}"', "container").replace(name, "map") + "return map;"


def plan_map(
    scenario: Scenario,
    plan: Plan | None = None,
    *,
    day: int | None = None,
    waste_type: str | None = None,
    layers: Sequence[Layer] = (),
) -> folium.Map:
    """A map that holds everything it needs and asks the internet for nothing."""
    base = base_of(Frame.around(scenario.positions, scenario.planar), towns_in(scenario))
    whole = _base_map(base)
    # Folium's own addresses need the internet.
    whole.default_js = [(asset, _embedded(asset)) for asset in _SCRIPTS]
    whole.default_css = [(asset, _embedded(asset)) for asset in _STYLES]
    whole.glyphicons_css = ""  # unused, and it names a font on the internet
    group = folium.FeatureGroup(control=False)
    group.add_child(_Drawing(drawing_of([*layers, *scenario_layers(scenario, plan, day, waste_type)])))
    whole.add_child(group)
    return whole


def map_html(scenario: Scenario, plan: Plan | None = None, **options: Any) -> str:
    """`plan_map` as a whole page."""
    return str(plan_map(scenario, plan, **options).get_root().render())
