"""The one way in: any file that holds tables, as sheets. A file is known by its content, not its name."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from medwaste.errors import InputError, Problem
from medwaste.reading.archive import ZipReader, is_zip
from medwaste.reading.decoding import decode, guess_code_page, guess_note, unicode_encoding
from medwaste.reading.delimited import delimited_sheet
from medwaste.reading.foreign import ONLY_FOR_PLACES, refuse_foreign
from medwaste.reading.geojson import geojson_sheet
from medwaste.reading.limits import MAX_FILE_MB, MAX_UNPACKED_MB, MEGABYTE
from medwaste.reading.sheet import Sheet
from medwaste.reading.workbook import workbook_sheets

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".geojson", ".json")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
SUFFIXES = TEXT_SUFFIXES + WORKBOOK_SUFFIXES

_NOT_TABLES = {
    **dict.fromkeys(
        (".shp", ".kml", ".gpkg"), f"it holds a shapefile or another map layer; {ONLY_FOR_PLACES}"
    ),
    ".gdbtable": "it holds a geodatabase; export its layer as a GeoPackage, which QGIS and ArcGIS do",
}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_file(path: Path) -> bytes:
    """A file's bytes, refused unread if it is beyond the limit."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file.")
        check_file_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def check_file_size(name: str, size: int) -> None:
    if size > MAX_FILE_MB * MEGABYTE:
        raise InputError([Problem(f"it has {size / MEGABYTE:,.0f} MB; the limit is {MAX_FILE_MB} MB", name)])


def stem(name: str, suffixes: tuple[str, ...] = SUFFIXES) -> str:
    """A file's name without its folder and suffixes: Windows users often make `centers.csv.txt`."""
    path = PurePosixPath(name.replace("\\", "/").strip())
    while path.suffix.lower() in suffixes:
        path = PurePosixPath(path.stem.strip())
    return path.name


def read_sheets(name: str, data: bytes, *, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, a text or GeoJSON file as one sheet, or those of the files in a zip."""
    check_file_size(name, len(data))
    if not is_zip(data) or (archive := ZipReader(name, data)).is_workbook:
        return _sheets(name, data, encoding)
    files = {path: archive.read(path) for path in archive.paths if path.suffix.lower() in SUFFIXES}
    cause = next(filter(None, (_NOT_TABLES.get(path.suffix.lower()) for path in archive.paths)), None)
    if cause and all(path.suffix.lower() == ".txt" for path in files):
        raise InputError([Problem(cause, name)])
    return [sheet for sheets in read_together(files, encoding=encoding).values() for sheet in sheets]


def read_together(
    files: Mapping[PurePosixPath, bytes],
    *,
    encoding: str | None = None,
    on_error: Callable[[PurePosixPath, InputError], None] | None = None,
) -> dict[PurePosixPath, list[Sheet]]:
    """Read several files with one code page, so that an id is spelt alike in all of them."""
    legacy = [path for path, data in files.items() if not _is_binary(data) and not unicode_encoding(data)]
    guess = guess_code_page(b"\n".join(files[path][:300_000] for path in legacy)) if legacy else None
    found, unpacked = {}, 0
    for path, data in files.items():
        try:
            unpacked += ZipReader(path.name, data).size if is_zip(data) else len(data)
            if unpacked > MAX_UNPACKED_MB * MEGABYTE:
                cause = f"with it, the files unpack to more than the limit of {MAX_UNPACKED_MB} MB"
                raise InputError([Problem(cause, path.name)])
            found[path] = _sheets(path.name, data, encoding or guess)
        except InputError as error:
            if on_error is None:
                raise
            on_error(path, error)
            continue
        if guess and path in legacy and not encoding:
            notes = guess_note(data[:300_000].decode(guess, errors="replace"), guess)
            found[path] = [replace(sheet, notes=notes) for sheet in found[path]]
    return found


def _is_binary(data: bytes) -> bool:
    return is_zip(data) or data.startswith(_OLD_WORKBOOK)


def _sheets(name: str, data: bytes, encoding: str | None) -> list[Sheet]:
    if _is_binary(data):
        return workbook_sheets(name, data)
    refuse_foreign(name, data)
    text, notes = decode(name, data, encoding)
    if re.match(r"\s*(\{|\[\s*\{)\s*\"", text):
        return [geojson_sheet(stem(name), text)]
    return [delimited_sheet(stem(name), text, notes)]
