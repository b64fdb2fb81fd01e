"""A layer as a sheet: a row for each feature, with its attributes and the point at which it stands."""

import math
from dataclasses import replace

import pandas as pd

from medwaste.reading.geometry import Spot
from medwaste.reading.gis.gdal import Field, Layer
from medwaste.reading.gis.kml import FOLDER
from medwaste.reading.gis.wkb import from_wkb
from medwaste.reading.sheet import Shapes, Sheet, check_size, trimmed

_MOST_FOLDERS = 30


def layer_sheet(layer: Layer) -> Sheet:
    fields, shapes, notes = list(layer.fields), None, layer.notes
    count = max([len(layer.shapes), *(len(field.cells) for field in fields)])
    check_size(layer.name, count, len(fields) + 1)
    spots = [from_wkb(shape).spot() if shape else None for shape in layer.shapes]
    if any(spots):
        header = "geometry"
        while header in (field.header for field in fields):
            header += "_"
        fields.append(Field(header, list(map(_point, spots))))
        areas = pd.Series([spot.area if spot else 0.0 for spot in spots], range(2, count + 2))
        shapes = Shapes(header, layer.system, areas)
    columns = dict(enumerate([field.header, *field.cells] for field in fields))
    cells = trimmed(pd.DataFrame(columns, dtype="str"))
    typed = pd.DataFrame({index: field.is_numeric for index, field in enumerate(fields)}, cells.index)
    return Sheet(layer.name, cells, typed=typed, notes=notes, shapes=shapes)


def with_folders(sheet: Sheet) -> list[Sheet]:
    """The sheet of a KML file and, if it has several folders, one for each: map programs call them layers."""
    headers = sheet.cells.iloc[:1].to_numpy().ravel().tolist()
    if FOLDER not in headers or sheet.typed is None:
        return [sheet]
    folders = sheet.cells[headers.index(FOLDER)]
    if not 1 < len(names := folders.iloc[1:].unique().tolist()) <= _MOST_FOLDERS:
        return [sheet]
    sheets = [replace(sheet, name=f"{sheet.name} (all folders)")]
    for name in filter(None, names):
        rows = folders.eq(name) | (folders.index == 1)
        sheets.append(replace(sheet, name=name, cells=sheet.cells[rows], typed=sheet.typed[rows]))
    return sheets


def _point(spot: Spot | None) -> str:
    return f"POINT ({spot.x:.12g} {spot.y:.12g})" if spot and math.isfinite(spot.x + spot.y) else ""
