"""Shapefiles, GeoPackages and KML of invented places, as GDAL writes the first two."""

import struct
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pyproj

PLACES = [(9.1903, 45.4642), (9.2744, 45.5845), (9.1582, 45.1847)]
FIELDS = {
    "id": ["007", "H2", "H4"],
    "name": ["Hôpital Éloi", "Klinik Müller", "San Carlo"],
    "beds": [400, 80, 40],
}


def point(x, y):
    return struct.pack("<BIdd", 1, 1, x, y)


def polygon(*rings):
    closed = [np.array([*ring, ring[0]], "<f8") for ring in rings]
    return struct.pack("<BII", 1, 3, len(rings)) + b"".join(
        struct.pack("<I", len(r)) + r.tobytes() for r in closed
    )


def square(x, y, side):
    return [(x, y), (x, y + side), (x + side, y + side), (x + side, y)]


def points(crs="EPSG:4326"):
    project = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    return [point(*project(*place)) for place in PLACES]


def write(path, shapes, fields=FIELDS, crs="EPSG:4326", kind="Point", **options):
    from pyogrio.raw import write

    columns = [np.array(cells, object if isinstance(cells[0], str) else None) for cells in fields.values()]
    with warnings.catch_warnings(action="ignore"):
        write(
            str(path), np.array(shapes, object), columns, list(fields), crs=crs, geometry_type=kind, **options
        )


def shapefile(shapes, fields=FIELDS, crs="EPSG:4326", **options):
    """The files, by name."""
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, "list.shp"), shapes, fields, crs, **options)
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def placemark(name, geometry, more=""):
    return f"<Placemark><name>{name}</name>{more}{geometry}</Placemark>"


def kml_point(lon, lat):
    return f"<Point><coordinates>{lon},{lat},0</coordinates></Point>"


def kml(body, encoding="UTF-8"):
    root = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Map</name>{body}</Document></kml>'
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{root}'.encode(encoding)
