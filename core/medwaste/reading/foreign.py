"""Files that hold no table which can be read, and what to do with each."""

import re

from medwaste.errors import InputError, Problem

ONLY_FOR_PLACES = "import it as a list of places (medwaste import), or use it as the population"

_KINDS = (
    (rb"(?s).{6}OSMHeader|.{0,300}<osm\b", "it is a map, not a table; use it for the roads (medwaste roads)"),
    (rb"II[*+]\0|MM\0[*+]", "it is a raster, not a table; use it as the population (medwaste population)"),
    (rb"\0\0\x27\x0a", f"it is a shapefile; {ONLY_FOR_PLACES}"),
    (rb"SQLite format 3\0", f"it is a GeoPackage or another database; {ONLY_FOR_PLACES}"),
    (rb"(?s).{0,300}<kml\b", f"it is KML; {ONLY_FOR_PLACES}"),
    (rb"(?s).{0,300}<gpx\b", "it is GPX; export it as GeoJSON or CSV, which QGIS does"),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY", "it is packed, and not as a zip; unpack it first"),
    (
        rb"(?i)(\xef\xbb\xbf)?\s*(<\?xml|<!doctype|<html|<table|%PDF)",
        "it is a web page or a document, not a table; save the table as CSV or .xlsx",
    ),
)


def refuse_foreign(name: str, data: bytes) -> None:
    """Raise `InputError`, with advice, if the file is of a known kind that holds no readable table."""
    for signature, cause in _KINDS:
        if re.match(signature, data[:1000]):
            raise InputError([Problem(cause, name)])
