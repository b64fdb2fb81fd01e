"""What can be drawn on a map; assets/map.js draws it. Tips and labels are plain text, never escaped."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from medwaste_dashboard.components.palette import LineStyle

Feature = dict[str, Any]
Point = Sequence[float]
"""Longitude and latitude, or x and y."""
KeyShape = (
    LineStyle
    | Literal["band", "dot", "hollow", "ring", "area", "pin", "pin round", "pin faint", "pin gone", "hint"]
)


class Key(NamedTuple):
    """An entry of the legend."""

    label: str
    colour: str
    shape: KeyShape = "line"
    letter: str = ""


class Layer(NamedTuple):
    """Features that are drawn together, and their entries in the legend."""

    features: Sequence[Feature]
    legend: Sequence[Key] = ()
    from_openstreetmap: bool = False  # the map then credits it


def line(
    points: Iterable[Point],
    colour: str,
    *,
    weight: float = 2,
    opacity: float = 0.9,
    style: LineStyle = "line",
    arrows: bool = False,
    tip: Sequence[str] = (),
) -> Feature:
    """A line through `points`, `weight` pixels wide."""
    path = [_rounded(point) for point in points]
    return _feature(
        "line", colour, tip, points=path, weight=weight, opacity=opacity, style=style, arrows=arrows
    )


def dot(
    position: Point,
    colour: str,
    *,
    size: float = 4,
    opacity: float = 1,
    hollow: bool = False,
    tip: Sequence[str] = (),
) -> Feature:
    """A dot whose radius is `size` pixels at every zoom."""
    return _feature(
        "dot", colour, tip, position=_rounded(position), size=size, opacity=opacity, hollow=hollow
    )


def ring(position: Point, colour: str, *, size: float = 8, weight: float = 2.5) -> Feature:
    """A ring round a place, `size` pixels in radius. Clicks pass through it."""
    return _feature("ring", colour, (), position=_rounded(position), size=size, weight=weight)


def area(
    rings: Iterable[Iterable[Point]], colour: str, *, opacity: float = 0.2, tip: Sequence[str] = ()
) -> Feature:
    """A shaded area. A ring inside another is a hole."""
    outlines = [[_rounded(point) for point in each] for each in rings]
    return _feature("area", colour, tip, rings=outlines, points=outlines[0], opacity=opacity)


def disc(
    position: Point, radius_km: float, colour: str, *, opacity: float = 0.3, tip: Sequence[str] = ()
) -> Feature:
    """A circle on the ground, which grows with the zoom."""
    return _feature("disc", colour, tip, position=_rounded(position), radius_km=radius_km, opacity=opacity)


def pin(
    position: Point,
    colour: str,
    letter: str = "",
    *,
    style: Literal["", "round", "faint", "gone"] = "",
    shift: float = 0,
    tip: Sequence[str] = (),
) -> Feature:
    """A lettered badge, `shift` pixels to the right of its position."""
    return _feature("pin", colour, tip, position=_rounded(position), letter=letter, style=style, shift=shift)


def points_of(layers: Iterable[Layer]) -> list[Point]:
    """Every position in the layers."""
    features = [feature for layer in layers for feature in layer.features]
    return [point for feature in features for point in feature.get("points", [feature.get("position")])]


def _feature(shape: str, colour: str, tip: Sequence[str], **looks: object) -> Feature:
    return {"shape": shape, "colour": colour, "tip": [tip] if isinstance(tip, str) else list(tip), **looks}


def _rounded(point: Point) -> tuple[float, float]:
    return round(float(point[0]), 5), round(float(point[1]), 5)
