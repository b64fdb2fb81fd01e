"""GeoJSON features, or any JSON list of records, as a sheet with one row for each."""

import json
import re
from typing import Any

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.limits import MAX_CELLS, MAX_ROWS
from medwaste.reading.sheet import Sheet, check_count, check_size, trimmed

Record = dict[str, Any]

_DEEPEST = 4
_ESRI_WEB_MERCATOR = {"102100": "3857"}


def geojson_sheet(name: str, text: str) -> Sheet:
    """Read JSON records as a sheet.

    A geometry stays JSON, in the column `geometry`, with the file's `epsg` code if it gives one.
    """
    document = parsed_json(name, text)
    is_collection = isinstance(document, dict) and "features" in document
    items = _longest_list(document) or ([] if is_collection else [document])
    if not all(isinstance(item, dict) for item in items):
        raise InputError([Problem("it is JSON, but not a list of features or records", name)])
    records = [_flat(item) for item in items]
    if epsg := declared_epsg(document):
        for record in records:
            if isinstance(record.get("geometry"), dict):
                record["geometry"]["epsg"] = epsg
    header = list(dict.fromkeys(key for record in records for key in record))
    check_size(name, len(records), len(header))
    rows: list[list[Any]] = [header, *([record.get(key) for key in header] for record in records)]
    cells = trimmed(pd.DataFrame([[_text(value) for value in row] for row in rows], dtype="str"))
    typed = pd.DataFrame(
        [[type(value) in (int, float) for value in row] for row in rows], range(1, len(rows) + 1)
    )
    return Sheet(name, cells, typed=typed.loc[cells.index])


def parsed_json(name: str, text: str) -> Any:
    # Counted first, since parsed JSON takes many times the memory of its text.
    check_count(name, text.count("{") + text.count("["), MAX_ROWS, "objects and lists")
    check_count(name, text.count(","), MAX_CELLS, "values")
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError([Problem(f"it is not valid JSON ({error})", name)]) from None


def _longest_list(value: Any, depth: int = 0) -> list[Any]:
    """Find the records in a JSON document.

    Services wrap their records: in `features`, `elements`, `result.records` and so on.
    """
    if isinstance(value, list):
        return value if value and isinstance(value[0], dict) else []
    if not isinstance(value, dict) or "geometry" in value or depth == _DEEPEST:
        return []
    parts = [value["features"]] if "features" in value else value.values()
    return max((_longest_list(part, depth + 1) for part in parts), key=len, default=[])


def _flat(item: Record, depth: int = 0) -> Record:
    """Fields at any depth under their own names; the group's name tells two of one name apart."""
    groups = {
        key: value
        for key, value in item.items()
        if isinstance(value, dict) and key != "geometry" and "coordinates" not in value and depth < _DEEPEST
    }
    record = {key: value for key, value in item.items() if key not in groups and value != "Feature"}
    for group, fields in groups.items():
        for key, value in _flat(fields, depth + 1).items():
            record[f"{group} {key}" if key in record and group != "properties" else key] = value
    return record


def declared_epsg(document: Any) -> int | None:
    """The EPSG code that the file declares, in the manner of GeoJSON of 2008 or of ArcGIS."""
    declared = isinstance(document, dict) and (document.get("crs") or document.get("spatialReference"))
    code = re.search(r'(?:EPSG:[\d.]*:|EPSG:|"wkid": )(\d{4,6})\b', _text(declared))
    return int(_ESRI_WEB_MERCATOR.get(code[1], code[1])) if code else None


def _text(value: Any) -> str:
    text = "" if value is None else value if isinstance(value, str) else json.dumps(value)
    return text.encode(errors="replace").decode()  # JSON can spell half of a surrogate pair
