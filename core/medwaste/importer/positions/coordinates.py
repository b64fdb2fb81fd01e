"""One coordinate, or one point, as people write it."""

import json
import math
import re
from typing import Any, NamedTuple

from medwaste.reading.geometry import Corner, Geometry
from medwaste.reading.numbers import readings

_PART = r"\d{1,3}(?:[.,]\d+)?"
_SEXAGESIMAL = re.compile(
    rf"(?P<lead>[NSEW+-])?\s*(?P<degrees>{_PART})\s*[°º˚d:]?"
    rf"(?:\s*(?<=[°º˚d:\s])(?P<minutes>{_PART})\s*['′’:]?"
    rf"(?:\s*(?<=['′’:\s])(?P<seconds>{_PART})\s*(?:[\"″”]|''|’’)?)?)?\s*(?P<trail>[NSEW])?"
)
_WKT = re.compile(r"(?:SRID=(\d{1,6});)?\s*(?:MULTI)?(POINT|POLYGON)\s*[ZM]{0,2}\s*(\(.*\))", re.I | re.S)
GRID_CELL = re.compile(r"CRS(\d{4,5})RES(\d{1,6})mN(\d{1,8})E(\d{1,8})")
"""The id of a cell of a European census grid: its system, its side and its south-west corner."""

_AFTER_AN_ADDRESS = re.compile(r"\s\((-?\d{1,3}\.\d+°?, ?-?\d{1,3}\.\d+°?)(?:, ?-?[\d.]+)?\)\)?$")
_LEAD = re.compile(r"^(?:geo:|point\s*(?=\())", re.I)
_WITH_ALTITUDE = [
    re.compile(rf"({axis}{gap}{axis})(?:{gap}(?:None|nan|[+-]?\d+(?:{mark}\d+)?(?: ?(?:m|km|ft))?)){{1,2}}")
    for mark, gap in ((r"\.", r"(?:\s*[,;]\s*|\s+)"), (",", r"(?:\s*;\s*|,?\s+)"))
    for axis in [rf"[+-]?\d+{mark}\d+°?(?: ?[NSEW])?"]
]
"""Geocoders add an altitude to the position, and survey apps also its accuracy."""

_NOT_A_POINT = (
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    StopIteration,
    RecursionError,
    OverflowError,
)
_LONGEST_PAIR = 100


class Point(NamedTuple):
    """A pair of coordinates read from one cell.

    With `ordered`, the text itself says which is which. Otherwise `north` is merely the first. `area` is
    that of an outline, in the square of the coordinates' unit.
    """

    east: float
    north: float
    ordered: bool
    epsg: int | None = None
    area: float = 0.0


def parse_degrees(text: str) -> float:
    """Read one coordinate in degrees.

    `45.464`, `45,464`, `45.464 N` or `45°27'50"N`; NaN otherwise. A mark is always a decimal mark here.
    """
    if found := readings(text.removeprefix("'")):
        return min(found.values(), key=abs)
    parts = _SEXAGESIMAL.fullmatch(text.replace("−", "-")) if len(text) < _LONGEST_PAIR else None
    if parts is None:
        return math.nan
    degrees, minutes, seconds = (
        float((parts[name] or "0").replace(",", ".")) for name in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) > 60 or (parts["minutes"] and degrees % 1):
        return math.nan
    negative = {parts["lead"], parts["trail"]} & {"-", "S", "W"}
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1)


def parse_point(text: str) -> Point | None:
    """Read a point from one cell.

    `lat, lon`, perhaps with an address or an altitude; WKT or JSON. An outline stands at a point inside it.
    """
    if shape := _WKT.fullmatch(text):
        polygons = [
            [
                [corner.split() for corner in ring.split(",")]
                for ring in re.findall(r"\(([^()]*)\)", f"{part})")
            ]
            for part in re.split(r"\)\s*\)\s*,", shape[3])
        ]
        rings = [ring for polygon in polygons for ring in polygon]
        if all(len(corner) > 1 for ring in rings for corner in ring):  # geopy has Point(lat, lon, altitude)
            kind, nested = (
                ("MultiPolygon", polygons) if shape[2].upper() == "POLYGON" else ("MultiPoint", rings)
            )
            return _standing({"type": kind, "coordinates": nested}, int(shape[1]) if shape[1] else None)
    if cell := GRID_CELL.fullmatch(text):
        system, side, south, west = map(int, cell.groups())
        return Point(west + side / 2, south + side / 2, True, system)
    if text.startswith("{"):
        try:
            value = json.loads(text.replace("'", '"') if '"' not in text else text)
            epsg = int(value["epsg"]) if "epsg" in value else None
            if north := next((key for key in ("lat", "latitude", "y") if key in value), None):
                east = next(key for key in ("lon", "lng", "longitude", "x") if key in value)
                return _standing({"coordinates": [value[east], value[north]]}, epsg)
            return _standing(value.get("geometry", value), epsg)
        except _NOT_A_POINT:
            return None
    if last := _AFTER_AN_ADDRESS.search(text):
        text = last[1]
    if len(text) >= _LONGEST_PAIR:
        return None
    text = _LEAD.sub("", text).strip("()[] ")
    return _pair(next((found[1] for form in _WITH_ALTITUDE if (found := form.fullmatch(text))), text))


def _standing(shape: dict[str, Any], epsg: int | None) -> Point | None:
    """Where a geometry stands that is given as in GeoJSON."""
    try:
        spot = _gathered(shape, Geometry()).spot()
    except _NOT_A_POINT:
        return None
    return Point(spot.x, spot.y, True, epsg, spot.area) if spot and math.isfinite(sum(spot)) else None


def _gathered(shape: dict[str, Any], into: Geometry) -> Geometry:
    if "geometries" in shape:
        for part in shape["geometries"]:
            _gathered(part, into)
    elif (kind := shape.get("type")) in ("Polygon", "MultiPolygon"):
        polygons = [shape["coordinates"]] if kind == "Polygon" else shape["coordinates"]
        into.polygons += [list(map(_corners, rings)) for rings in polygons]
    else:
        into.points += _corners(shape["coordinates"])
    return into


def _corners(nested: list[Any]) -> list[Corner]:
    if isinstance(nested[0], list):
        return [corner for part in nested for corner in _corners(part)]
    return [(float(nested[0]), float(nested[1]))]


def _pair(text: str) -> Point | None:
    if readings(text):  # 45,46 is one number
        return None
    for divider in (
        r"\s*[;/|]\s*",
        r"\s*,\s+",
        r"(?<=[NSEW]),?\s*(?=\d)",
        r"\s+",
        ",",
        r"(?<=,\d)(\d*),(?=-?\d+,)",
    ):
        halves = re.split(divider, text, maxsplit=1)
        halves = [halves[0] + halves[1], halves[2]] if len(halves) == 3 else halves
        if len(halves) == 2 and not math.isnan(sum(values := [parse_degrees(half) for half in halves])):
            if re.search("[EW]", halves[0]) and re.search("[NS]", halves[1]):
                return Point(values[0], values[1], True)
            return Point(values[1], values[0], bool(re.search("[NS]", halves[0])))
    return None
