"""Zip files, read in memory only: no name in one can cause anything to be written."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import PurePosixPath

from medwaste.errors import InputError, Problem
from medwaste.reading.limits import MAX_FILES, MAX_UNPACKED_MB, MEGABYTE

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError)
_MOST_ENTRIES = 20 * MAX_FILES  # a workbook has several parts for each sheet


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Several files as one zip, uncompressed."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return packed.getvalue()


def is_litter(path: PurePosixPath) -> bool:
    """Whether a file is hidden, or was left beside the user's own by macOS or an open spreadsheet."""
    return any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in path.parts)


class ZipReader:
    """Reads the files of a zip.

    Refuses, from its directory alone, a zip that would unpack beyond the limits.
    """

    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        if data.count(b"PK\x01\x02") > _MOST_ENTRIES:
            raise self._refusal(f"it holds more than the limit of {MAX_FILES} files")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (*_DAMAGE, NotImplementedError):
            raise self._refusal("it is damaged or incomplete") from None
        entries = [entry for entry in self._zip.infolist() if not entry.filename.endswith(("/", "\\"))]
        self.size = sum(entry.file_size for entry in entries)
        if self.size > MAX_UNPACKED_MB * MEGABYTE:
            raise self._refusal(
                f"it unpacks to {self.size / MEGABYTE:,.0f} MB; the limit is {MAX_UNPACKED_MB} MB"
            )
        self._entries = {PurePosixPath(entry.filename.replace("\\", "/")): entry for entry in entries}
        self.paths = [path for path in self._entries if not is_litter(path)]
        if len(self.paths) > MAX_FILES and not self.is_workbook:
            raise self._refusal(f"it holds {len(self.paths):,} files; the limit is {MAX_FILES}")

    @property
    def is_workbook(self) -> bool:
        return any(str(path).lower() in ("[content_types].xml", "content.xml") for path in self._entries)

    def read(self, path: PurePosixPath) -> bytes:
        entry = self._entries[path]
        if entry.flag_bits & 1:
            raise self._refusal("it is protected by a password; zip the files without one")
        # Other methods cannot be stopped at the size that the directory declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self._refusal("it uses an unusual compression; unpack it, or zip it in the ordinary way")
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)
        except (*_DAMAGE, NotImplementedError):
            raise self._refusal(f"{path.name} in it is damaged") from None

    def _refusal(self, cause: str) -> InputError:
        return InputError([Problem(cause, self._name)])
