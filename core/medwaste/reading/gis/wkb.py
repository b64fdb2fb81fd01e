"""Well-known binary, as GDAL writes it: in two dimensions, and with curves made into lines."""

import struct

from medwaste.reading.geometry import Corner, Geometry

_POINT, _LINE, _POLYGON, _TRIANGLE = 1, 2, 3, 17


def from_wkb(data: bytes) -> Geometry:
    geometry = Geometry()
    _read(data, 0, geometry)
    return geometry


def _read(data: bytes, at: int, into: Geometry) -> int:
    """Add the geometry that starts at `at`, and return where it ends."""
    order = "<" if data[at] else ">"

    def whole() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(f"{order}I", data, at - 4)[0])

    def corners(count: int) -> list[Corner]:
        nonlocal at
        at += 16 * count
        return list(struct.iter_unpack(f"{order}dd", data[at - 16 * count : at]))

    at += 1
    kind = whole()
    if kind == _POINT:
        into.points += corners(1)
    elif kind == _LINE:
        into.lines.append(corners(whole()))
    elif kind in (_POLYGON, _TRIANGLE):
        into.polygons.append([corners(whole()) for _ in range(whole())])
    else:
        for _ in range(whole()):
            at = _read(data, at, into)
    return at
