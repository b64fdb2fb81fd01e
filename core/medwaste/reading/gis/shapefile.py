"""A shapefile, which is several files of one name. Only the .shp or the .dbf is needed."""

import re
import struct
from collections.abc import Mapping
from contextlib import suppress

from medwaste.errors import InputError
from medwaste.reading.archive import zipped
from medwaste.reading.decoding import guess_code_page, guess_note, known_encoding, unicode_encoding
from medwaste.reading.gis.gdal import Field, Layer, names_a_file, read_datasets, refusal

SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SIGNATURE = b"\0\0\x27\x0a"

Parts = Mapping[str, bytes]
"""The files of one shapefile, by their suffix."""

_HEADER = 100  # bytes, of the .shp and of the .shx
_BYTES_AS_TEXT = "ISO-8859-1"
# fmt: off
_LANGUAGE_DRIVERS = {
    1: 437, 2: 850, 19: 932, 38: 866, 77: 936, 78: 949, 79: 950, 100: 852, 101: 866, 120: 950, 121: 949,
    122: 936, 123: 932, 124: 874, 200: 1250, 201: 1251, 202: 1254, 203: 1253, 204: 1257,
}
"""The code page that byte 29 of a .dbf names. Those for Windows' Western are left out: they are defaults."""
# fmt: on


def shapefile_layers(name: str, shapefiles: Mapping[str, Parts], encoding: str | None) -> list[Layer]:
    """A layer for each of the shapefiles, which are given by their names."""
    datasets = [_dataset(name, title, parts) for title, parts in shapefiles.items()]
    found = read_datasets(name, "ESRI Shapefile", datasets, encoding=_BYTES_AS_TEXT)
    return [
        _decoded(layer._replace(name=title, notes=_what_it_lacks(parts, layer)), parts, encoding)
        for (title, parts), layers in zip(shapefiles.items(), found, strict=True)
        for layer in layers
    ]


def _dataset(name: str, title: str, parts: Parts) -> bytes:
    """The parts as a zip for GDAL, which would read those that are cut short or do not match in silence."""
    given = {suffix: parts[suffix] for suffix in (".shp", ".dbf") if suffix in parts}
    if not given:
        raise refusal(name, f"it is only a part of a shapefile; give {title}.shp with the files beside it")
    for suffix, is_whole in ((".shp", _is_whole), (".dbf", _is_whole_table)):
        if suffix in given and not is_whole(given[suffix]):
            raise refusal(name, f"{title}{suffix} is damaged or incomplete; copy it again")
    if ".shp" in given:
        index = parts.get(".shx", b"")
        given[".shx"] = index if _is_whole(index) else _index(given[".shp"])
        shapes = (_declared_size(given[".shx"]) - _HEADER) // 8
        if ".dbf" in given and (rows := struct.unpack_from("<I", given[".dbf"], 4)[0]) != shapes:
            cause = f"{title}.shp has {shapes:,} shapes and {title}.dbf {rows:,} rows, so they do not match"
            raise refusal(name, cause)
        if ".prj" in parts and not names_a_file(system := _plain(parts[".prj"])):
            given[".prj"] = system.encode()
    return zipped({f"layer{suffix}": data for suffix, data in given.items()})


def _plain(data: bytes) -> str:
    return data.decode(unicode_encoding(data) or "cp1252", "replace").strip("\ufeff\0 \r\n")


def _declared_size(data: bytes) -> int:
    return 2 * int(struct.unpack_from(">I", data, 24)[0])


def _is_whole(data: bytes) -> bool:
    return (
        data.startswith(SIGNATURE) and len(data) >= _HEADER and _HEADER <= _declared_size(data) <= len(data)
    )


def _is_whole_table(data: bytes) -> bool:
    rows, header, row = struct.unpack_from("<IHH", data.ljust(12), 4)
    return bool(header + rows * row <= len(data) and header > 32)


def _index(shapes: bytes) -> bytes:
    """The .shx for a .shp: each record's offset and length, in words of 16 bits."""
    entries, at, end = [], _HEADER, _declared_size(shapes)
    while at + 8 <= end:
        words = struct.unpack_from(">I", shapes, at + 4)[0]
        entries.append(struct.pack(">II", at // 2, words))
        at += 8 + 2 * words
    size = struct.pack(">I", _HEADER // 2 + 4 * len(entries))
    return b"".join([shapes[:24], size, shapes[28:_HEADER], *entries])


def _what_it_lacks(parts: Parts, layer: Layer) -> tuple[str, ...]:
    if ".shp" not in parts:
        return ("it has no .shp file, so only the table of attributes is read",)
    notes = [] if ".dbf" in parts else ["it has no .dbf file, which holds the names and the figures"]
    if not layer.system:
        lack = "its .prj file cannot be used" if ".prj" in parts else "it has no .prj file"
        notes.append(f"{lack}, so it does not say which coordinate system it is in")
    return tuple(notes)


def _decoded(layer: Layer, parts: Parts, encoding: str | None) -> Layer:
    """The layer with its text in the right code page.

    UTF-8 shows itself. Else the user's word holds, then that of the .cpg or the .dbf, and then a guess.
    """
    texts = (text for field in layer.fields for text in (field.header, *field.cells) if not text.isascii())
    if not (sample := "\n".join(texts).encode(_BYTES_AS_TEXT, "replace")):
        return layer
    notes = layer.notes
    if unicode_encoding(sample) == "utf-8":
        page = "utf-8"
    elif encoding:
        page = known_encoding(encoding)
    elif not (page := _declared_page(parts)):
        page = guess_code_page(sample)
        notes += tuple(note.partition(";")[0] for note in guess_note(sample.decode(page, "replace"), page))

    def text(raw: str) -> str:
        # A field has a width in bytes, which may cut the last letter in two.
        return raw.encode(_BYTES_AS_TEXT, "replace").decode(page, "replace").rstrip("\ufffd")

    fields = [Field(text(f.header), list(map(text, f.cells)), f.is_numeric) for f in layer.fields]
    return layer._replace(fields=fields, notes=notes)


def _declared_page(parts: Parts) -> str:
    """The legacy code page that the files name, as `1252`, `ANSI 1251`, `88591` or `Big5`; or nothing."""
    said = _plain(parts.get(".cpg", b"")[:100]) or str(_LANGUAGE_DRIVERS.get(parts[".dbf"][29], ""))
    said = re.sub(r"(?i)^(?:ANSI|OEM)? ?(\d+)$", r"cp\1", re.sub(r"^8859-?", "iso8859_", said))
    with suppress(InputError):
        if not (page := known_encoding(said)).startswith(("utf", "ascii")):
            return page
    return ""
