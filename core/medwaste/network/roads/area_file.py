"""Reading the areas that loaded trucks must avoid from a GeoJSON file."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.network.area import in_area
from medwaste.network.roads.avoided import Area, lies_in
from medwaste.reading.decoding import decode
from medwaste.reading.geojson import declared_epsg, parsed_json
from medwaste.reading.names import fold
from medwaste.reading.sources import check_file_size, stem
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted

_NAME_KEYS = ("name", "nome", "nombre", "nom", "naam", "title", "label", "description")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_DEEPEST = 6
_WITHIN_REACH_KM = 100.0
_WGS84 = 4326


def read_areas(name: str, data: bytes, scenario: Scenario) -> tuple[list[Area], list[str]]:
    """The file's polygons that lie around the scenario's places, and notes on what was left out."""
    check_file_size(name, len(data))
    if scenario.planar:
        raise InputError("Areas to avoid need lat and lon, and this scenario is planar (x and y).")
    if not data[:1000].translate(None, b"\0\xef\xbb\xbf\xfe\xff").lstrip().startswith((b"{", b"[")):
        raise InputError([Problem("it is not GeoJSON; export the areas as GeoJSON, which QGIS does", name)])
    document = parsed_json(name, decode(name, data)[0])
    geometries = list(_geometries(document, ""))
    areas, others, epsg = [], 0, declared_epsg(document) or _WGS84
    for number, (title, geometry) in enumerate(geometries, 1):
        title = title or (stem(name) if len(geometries) == 1 else f"{stem(name)} {number}")
        try:
            polygons = [[_ring(ring, epsg) for ring in rings] for rings in _polygons(geometry)]
        except ValueError as error:
            raise InputError([Problem(f"the outline of {title} {error}", name)]) from None
        areas += [Area(title, rings) for rings in polygons if rings]
        others += not any(polygons)
    if not areas:
        raise InputError([Problem("it holds no polygon; points and open lines enclose no area", name)])
    near = [area for area in areas if _is_near(area, scenario)]
    if not near:
        cause = f"no area in it is within {_WITHIN_REACH_KM:g} km of the places; lat and lon may be swapped"
        raise InputError([Problem(cause, name)])
    left_out = {
        "without an outline": (others, "feature"),
        "far from the places": (len(areas) - len(near), "area"),
    }
    return near, [
        f"Left out of {name}: {counted(*count)} {why}." for why, count in left_out.items() if count[0]
    ]


def _geometries(item: Any, title: str, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Each geometry, with the name of its feature."""
    if isinstance(item, list) and depth < _DEEPEST:
        for part in item:
            yield from _geometries(part, title, depth + 1)
    elif isinstance(item, dict) and depth < _DEEPEST:
        if key := next((key for key in ("features", "geometry", "geometries") if key in item), None):
            yield from _geometries(item[key], _title(item.get("properties")) or title, depth + 1)
        else:
            yield title, item


def _title(properties: Any) -> str:
    fields = {fold(key): value for key, value in properties.items()} if isinstance(properties, dict) else {}
    value = next((fields[key] for key in _NAME_KEYS if fields.get(key)), "")
    text = value if isinstance(value, str) else json.dumps(value)
    return " ".join(_CONTROL.sub(" ", text.encode(errors="replace").decode()).split())[:100]


def _polygons(geometry: dict[str, Any]) -> list[list[Any]]:
    """A line that ends where it began counts too, since drawing tools save outlines so."""
    kind, coordinates = str(geometry.get("type")).lower(), geometry.get("coordinates")
    if kind == "linestring" and isinstance(coordinates, list) and len(coordinates) > 3:
        return [[coordinates]] * (coordinates[0] == coordinates[-1])
    polygons = {"polygon": [coordinates], "multipolygon": coordinates}.get(kind, [])
    if not isinstance(polygons, list) or not all(isinstance(rings, list) for rings in polygons):
        raise ValueError("is not a list of positions")
    return polygons


def _ring(positions: Any, epsg: int) -> NDArray[np.float64]:
    try:
        ring = np.array([position[:2] for position in positions], float).reshape(len(positions), 2)
    except (TypeError, ValueError, KeyError, OverflowError):
        raise ValueError("is not a list of positions") from None
    if not np.isfinite(ring).all():
        raise ValueError("has a position that is no number")
    if len(np.unique(ring, axis=0)) < 3:
        raise ValueError("has fewer than three corners")
    if epsg != _WGS84:
        from pyproj import Transformer
        from pyproj.exceptions import ProjError

        try:
            ring = np.column_stack(Transformer.from_crs(epsg, _WGS84, always_xy=True).transform(*ring.T))
        except ProjError:
            raise ValueError(f"is in EPSG:{epsg}, which is unknown; export it in WGS 84") from None
    if not (np.abs(ring) <= (360, 90)).all():
        raise ValueError("is not in degrees of longitude and latitude; export it in WGS 84 (EPSG:4326)")
    return ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[:1]])


def _is_near(area: Area, scenario: Scenario) -> bool:
    outline, places = area.rings[0], scenario.positions
    corners = np.vstack([outline, outline.mean(axis=0)])
    return bool(in_area(corners, places, _WITHIN_REACH_KM).any() or lies_in(area, places).any())
