"""The areas that loaded trucks must avoid, as a map layer."""

from medwaste.network.roads.avoided import avoided_areas
from medwaste.scenario.model import Scenario
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.maps.features import Key, Layer, line

_LABEL = "Avoided when loaded"


def avoided_layer(scenario: Scenario) -> Layer:
    outlines = [
        line(ring, palette.PURPLE, weight=3, style="dashed", tip=(name, _LABEL))
        for name, rings in avoided_areas(scenario)
        for ring in rings
    ]
    return Layer(outlines, [Key(_LABEL, palette.PURPLE, "dashed")] * bool(outlines))
