"""A GeoNames postal file: tab-separated, without a header, a line for each place of each postcode."""

import csv
import io
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.geocoding.gazetteer import Town
from medwaste.reading.archive import ZipReader, is_zip
from medwaste.reading.decoding import decode
from medwaste.reading.limits import MAX_ROWS
from medwaste.reading.sheet import check_count
from medwaste.reading.sources import check_file_size

SOURCE = "download.geonames.org/export/zip"

_COUNTRY, _CODE, _PLACE, _LAT, _LON, _FIELDS = 0, 1, 2, 9, 10, 12
_USED = [_COUNTRY, _CODE, _PLACE, _LAT, _LON]
_LINE_START = re.compile(r'^("?)[A-Za-z]{2} ?\1([\t;,])(?=[^\n]*\d)', re.M)
_CEDEX = r"\s*CEDEX.*"

_PUBLISHED_PART = {
    "AR": r"[A-Z]?(\d{4})(?:[A-Z]{3})?",
    "BR": r"(\d{5})\d{3}",
    "CA": r"([A-Z]\d[A-Z])\d[A-Z]\d",
    "CL": r"(\d{3})\d{4}",
    "GB": r"([A-Z]{1,2}\d[A-Z\d]?)\d[A-Z]{2}",
    "IE": r"([A-Z]\d[\dW])\w{4}",
    "MT": r"([A-Z]{3})\d{4}",
    "NL": r"(\d{4})[A-Z]{2}",
    "US": r"(\d{5})\d{4}",
}
"""The part of a full postcode that GeoNames has. Those of Brazil and Chile it fills up with zeros."""


@dataclass(frozen=True, eq=False)
class Postcodes:
    """The lines of a postal file, in the order of `keys`, which are its codes without spaces and signs.

    `unusable` counts the lines that are left out for want of a position.
    """

    source: str
    keys: NDArray[np.bytes_]
    lines: NDArray[np.object_]  # country, code, place, lat, lon
    unusable: int

    def places(self, postcode: str) -> dict[str, tuple[str, list[Town]]]:
        """For each country that has this postcode, the code as the file writes it, and its places."""
        found: dict[str, tuple[str, list[Town]]] = {}
        for key, only_in in _spellings(postcode):
            wanted = key.encode()
            lines = slice(self.keys.searchsorted(wanted), self.keys.searchsorted(wanted, "right"))
            earlier = set(found)
            for country, code, place, lat, lon in self.lines[lines].tolist():
                if country not in earlier and only_in in (None, country):
                    found.setdefault(country, (code, []))[1].append(Town(place, country, "", lon, lat))
        return found


def read_postcodes(name: str, data: bytes) -> Postcodes:
    """Read a postal file, or the zip that it is published in."""
    check_file_size(name, len(data))
    files = [data]
    if is_zip(data):
        archive = ZipReader(name, data)
        files = [archive.read(path) for path in archive.paths if path.suffix.lower() in (".txt", ".csv")]
    found = [lines for file in files if (lines := _lines(name, decode(name, file)[0])) is not None]
    lines = pd.concat(found) if found else pd.DataFrame(columns=_USED, dtype="str")
    lines[_COUNTRY] = lines[_COUNTRY].str.strip().str.upper()
    for axis in (_LAT, _LON):
        lines[axis] = pd.to_numeric(lines[axis].str.replace(",", "."), errors="coerce")
    on_globe = lines[_LAT].abs().le(90) & lines[_LON].abs().le(180)
    usable = lines[on_globe & (lines[_LAT].ne(0) | lines[_LON].ne(0))]
    if 2 * len(usable) <= len(lines):
        cause = f"it is not a GeoNames postal file, such as IT.zip or IT.txt from {SOURCE}"
        raise InputError([Problem(cause, name)])
    bare = usable[_CODE].str.upper().str.replace(f"{_CEDEX}|[^A-Z0-9]", "", regex=True)
    keys = np.array(bare.tolist(), "S12")
    order = keys.argsort(kind="stable")
    return Postcodes(name, keys[order], usable.to_numpy(object)[order], len(lines) - len(usable))


def _lines(name: str, text: str) -> pd.DataFrame | None:
    """The fields that are used, as published or as a spreadsheet saves them. None for another file."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not (start := _LINE_START.search(text[:10_000])):
        return None
    check_count(name, text.count("\n"), MAX_ROWS, "lines")
    separator = start[2]
    try:
        # The first line sets the number of fields, and some files lack the last.
        lines = pd.read_csv(
            io.BytesIO(f"{separator.join('-' * _FIELDS)}\n{text[start.start() :]}".encode()),
            sep=separator,
            header=None,
            usecols=_USED,
            dtype="str",
            quoting=csv.QUOTE_NONE if separator == "\t" and not start[1] else csv.QUOTE_MINIMAL,
            keep_default_na=False,
        )
    except pd.errors.ParserError:
        raise InputError([Problem("it is damaged; download it again", name)]) from None
    return lines.iloc[1:]


def _spellings(postcode: str) -> list[tuple[str, str | None]]:
    """The keys that may stand for a postcode, the likeliest first, each with the one country it is for."""
    text = re.sub(rf"{_CEDEX}|(?<=\d)[.,]0$", "", postcode.upper().strip())
    key = re.sub("[^A-Z0-9]", "", text)
    keys = [key, re.sub(r"^[A-Z]{1,3}(?=\d{4,}$)", "", key)]  # as in D-80331
    if key.isdigit():  # a spreadsheet drops leading zeros
        keys += [key.zfill(length) for length in range(len(key) + 1, len(key) + 3)]
    parts = [
        (part[1].ljust(len(each), "0") if country in ("BR", "CL") else part[1], country)
        for each in keys
        for country, pattern in _PUBLISHED_PART.items()
        if (part := re.fullmatch(pattern, each))
    ]
    return [*((each, None) for each in dict.fromkeys(keys) if each), *parts]
