"""The areas that loaded trucks must avoid, as a map layer."""

from medwaste.network.roads.avoided import avoided_areas
from medwaste.scenario.model import Scenario
from medwaste_dashboard.components.maps.features import Key, Layer, line

_LABEL = "Avoided when loaded"
_COLOUR = "#a8176b"  # dark enough to stand out on the shaded population


def avoided_layer(scenario: Scenario) -> Layer:
    outlines = [
        line(ring, _COLOUR, weight=3.5, style="dashed", tip=(name, _LABEL))
        for name, rings in avoided_areas(scenario)
        for ring in rings
    ]
    return Layer(outlines, [Key(_LABEL, _COLOUR, "dashed")] * bool(outlines))
