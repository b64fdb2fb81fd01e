"""The files that can hold a list of places: GIS layers, besides all that holds tables."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from medwaste.errors import InputError
from medwaste.reading.archive import ZipReader, is_zip, zipped
from medwaste.reading.gis import geopackage, shapefile
from medwaste.reading.gis.gdal import refusal
from medwaste.reading.gis.kml import is_kml, kml_layer
from medwaste.reading.gis.sheets import layer_sheet, with_folders
from medwaste.reading.limits import MAX_LAYER_FILES
from medwaste.reading.sheet import Sheet, check_count
from medwaste.reading.sources import (
    SUFFIXES,
    check_file_size,
    read_file,
    read_sheets,
    read_together,
    stem,
)

_WHOLE_FILES = (".gpkg", ".kml")
_ALL_SUFFIXES = (*SUFFIXES, *shapefile.SUFFIXES, *_WHOLE_FILES, ".kmz", ".zip")


def title_of(name: str) -> str:
    """A file's name without its folder and suffixes."""
    return stem(name, _ALL_SUFFIXES)


def read_with_siblings(path: Path) -> bytes:
    """A file's bytes. For any part of a shapefile, those of all its parts, as a zip."""
    data = read_file(path)
    if path.suffix.lower() == ".gpkg":
        with suppress(OSError):
            if path.with_name(f"{path.name}-wal").stat().st_size:
                cause = "it is open in another program, which has not saved its changes to it yet; close that"
                raise refusal(path.name, cause)
    if path.suffix.lower() not in shapefile.SUFFIXES or is_zip(data):
        return data
    siblings = []
    with suppress(OSError):  # a folder may let its files be read and not listed
        siblings = [other for other in path.parent.iterdir() if other.stem.lower() == path.stem.lower()]
    parts = {
        path.stem + other.suffix.lower(): read_file(other)
        for other in sorted(siblings, key=lambda other: other.stem == path.stem)
        if other.suffix.lower() in shapefile.SUFFIXES and other != path
    }
    return zipped(parts | {path.stem + path.suffix.lower(): data})


def as_one_file(files: Mapping[str, bytes]) -> tuple[str, bytes]:
    """A name and bytes for files that were uploaded together, as the parts of a shapefile are."""
    name = min(files, key=lambda name: (_suffix(name) != ".shp", _suffix(name) not in _ALL_SUFFIXES))
    if len(files) == 1:
        return name, files[name]
    if others := [other for other in files if _shared_name(other) != _shared_name(name)]:
        raise InputError(
            f"{name} and {others[0]} are separate files. Give one, or the files of one shapefile, which have "
            "the same name."
        )
    if _suffix(name) not in shapefile.SUFFIXES:
        return name, files[name]
    return name, zipped(files)


def missing_parts(names: list[str]) -> list[str]:
    """The suffixes that are wanted beside these files, if they are parts of a shapefile."""
    given = set(map(_suffix, names))
    return (
        []
        if given.isdisjoint(shapefile.SUFFIXES)
        else [s for s in (".shp", ".dbf", ".prj") if s not in given]
    )


def _shared_name(name: str) -> str:
    """What the files of one shapefile have in common, `roads.shp.xml` among them."""
    return title_of(name.lower().removesuffix(".xml").rpartition(".")[0] or name)


def read_place_sheets(name: str, data: bytes, *, encoding: str | None = None) -> list[Sheet]:
    """As `read_sheets`, with a sheet for each layer of a shapefile, a GeoPackage or KML, zipped or not."""
    check_file_size(name, len(data))
    if not is_zip(data):
        suffix = _kind(name, data)
        if suffix is None:
            return read_sheets(name, data, encoding=encoding)
        return _layer_sheets(name, {PurePosixPath(f"{title_of(name) or 'layer'}{suffix}"): data}, encoding)
    archive = ZipReader(name, data)
    paths = [path for path in archive.paths if path.suffix.lower() in (*shapefile.SUFFIXES, *_WHOLE_FILES)]
    if archive.is_workbook or not paths:
        return read_sheets(name, data, encoding=encoding)
    # Beside layers, a text file is a licence or a description, and a table that cannot be read no obstacle.
    others = {
        path: archive.read(path) for path in archive.paths if path.suffix.lower() in {*SUFFIXES} - {".txt"}
    }
    found = read_together(others, encoding=encoding, on_error=lambda *_: None)
    tables = [sheet for sheets in found.values() for sheet in sheets]
    try:
        return tables + _layer_sheets(name, {path: archive.read(path) for path in paths}, encoding)
    except InputError as error:
        if not tables:
            raise
        note = f"its map layers were not read, since {error.problems[0].cause}"
        return [replace(sheet, notes=(*sheet.notes, note)) for sheet in tables]


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _kind(name: str, data: bytes) -> str | None:
    """The suffix that a GIS file should have. The lesser parts of a shapefile have no signature."""
    if data.startswith(geopackage.SIGNATURE):
        return ".gpkg"
    if is_kml(data):
        return ".kml"
    if _suffix(name) in (*shapefile.SUFFIXES, ".gpkg"):
        return _suffix(name)
    return ".shp" if data.startswith(shapefile.SIGNATURE) else None


def _layer_sheets(name: str, files: Mapping[PurePosixPath, bytes], encoding: str | None) -> list[Sheet]:
    sheets: list[Sheet] = []
    groups: dict[str, dict[str, bytes]] = {}
    titles: dict[str, str] = {}
    check_count(
        name, sum(path.suffix.lower() in _WHOLE_FILES for path in files), MAX_LAYER_FILES, "GIS files"
    )
    for path, data in files.items():
        if (suffix := path.suffix.lower()) == ".gpkg":
            sheets += map(layer_sheet, geopackage.geopackage_layers(name, data))
        elif suffix == ".kml":
            title = title_of(name) if path.stem == "doc" else path.stem  # what every KMZ calls its KML
            sheets += with_folders(layer_sheet(kml_layer(name, title, data, encoding)))
        else:
            whole = str(path.with_suffix(""))
            title = titles.setdefault(whole.lower(), whole if path.stem in groups else path.stem)
            groups.setdefault(title, {})[suffix] = data
    usable = {title: parts for title, parts in groups.items() if parts.keys() & {".shp", ".dbf"}}
    if usable or (groups and not sheets):
        sheets += map(layer_sheet, shapefile.shapefile_layers(name, usable or groups, encoding))
    return sheets
