"""What assets/map.js is given: a base map that holds no plan, and the drawing on it."""

from collections.abc import Sequence
from typing import Any

from medwaste_dashboard.components.maps.features import Layer
from medwaste_dashboard.components.maps.frame import Focus, Frame
from medwaste_dashboard.components.maps.land import land_around
from medwaste_dashboard.components.maps.towns import Town


def base_of(
    frame: Frame, towns: Sequence[Town], focus: Focus | None = None, tiles: str | None = None
) -> dict[str, Any]:
    """A map of land and towns."""
    return {
        "planar": frame.planar,
        "bounds": frame.corners,
        "focus": focus and {"bounds": focus.frame.corners, "strays": focus.strays},
        "land": [] if frame.planar else land_around(frame),
        "towns": towns,
        "tiles": tiles,
    }


def drawing_of(layers: Sequence[Layer]) -> dict[str, Any]:
    """The layers' features from the bottom up, and their legend."""
    return {
        "features": [feature for layer in layers for feature in layer.features],
        "legend": list(dict.fromkeys(key for layer in layers for key in layer.legend)),
        "credit": any(layer.from_openstreetmap for layer in layers),
    }
