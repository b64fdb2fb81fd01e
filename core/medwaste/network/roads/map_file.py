"""An OpenStreetMap file in pieces, each of which osmium can read as a file of its own.

Given a path, osmium tells nothing of its progress and cannot be stopped between the objects that it yields,
which in a country's file are minutes apart.
"""

import bz2
import gzip
import re
from collections.abc import Iterator
from io import BufferedIOBase, BufferedReader
from pathlib import Path
from typing import Literal

from medwaste.errors import InputError

PIECE_BYTES = 2**21

_LARGEST_BLOCK = 2**25  # by the PBF format; no element of XML comes near it either
_OPENING_BYTES = 4096
_XML_ROOT = re.compile(rb"<osm[\s>]")
_XML_OBJECT = re.compile(rb"<(?:node|way|relation)\s")
_PBF_BLOCK_SIZE = 3 << 3  # the key of `datasize` in a BlobHeader
_PBF_HAS_LENGTH = 2  # the wire type of its other fields


class MapFile:
    """A `.osm.pbf`, `.osm`, `.osm.bz2` or `.osm.gz` file, known by its content and not by its name."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.size = path.stat().st_size
            with path.open("rb") as file:
                self.format = self._format(file)
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from error

    def pieces(self) -> Iterator[tuple[bytes, float]]:
        """Each piece, with the share of the file that came before it."""
        with self.path.open("rb") as file:
            done = 0.0
            for piece in _pbf_pieces(file) if self.format == "pbf" else _xml_pieces(_unpacked(file)):
                yield piece, done
                done = file.tell() / self.size

    def damaged(self, cause: object) -> InputError:
        said = " ".join(re.sub(r" at line \d+, column \d+", "", str(cause)).split())[:200].rstrip(".")
        return InputError(f"{self.path.name} is damaged or cut short ({said}). Download it again.")

    def _format(self, file: BufferedReader) -> Literal["pbf", "osm"]:
        opening = file.peek(_OPENING_BYTES)
        if b"OSMHeader" in opening[:64]:
            return "pbf"
        try:
            if _XML_ROOT.search(_unpacked(file).read(_OPENING_BYTES)):
                return "osm"
        except Exception as error:  # each decompressor has errors of its own
            raise self.damaged(error) from error
        advice = " Unpack it first, if it holds one." if opening.startswith(b"PK") else ""
        raise InputError(
            f"{self.path.name} is not an OpenStreetMap extract (.osm.pbf, .osm, .osm.bz2 or .osm.gz).{advice}"
        )


def _unpacked(file: BufferedReader) -> BufferedIOBase:
    magic = file.peek(3)
    if magic.startswith(b"BZh"):
        return bz2.BZ2File(file)
    return gzip.GzipFile(fileobj=file) if magic.startswith(b"\x1f\x8b") else file


def _xml_pieces(file: BufferedIOBase) -> Iterator[bytes]:
    """Cut between two objects. Each piece gets all that precedes the file's first object, and an end."""
    opening, rest = b"", b""
    while more := file.read(PIECE_BYTES):
        rest += more
        if not opening and (first := _XML_OBJECT.search(rest)):
            opening, rest = rest[: first.start()], rest[first.start() :]
        if (
            opening
            and (cut := max(rest.rfind(b"<node "), rest.rfind(b"<way "), rest.rfind(b"<relation "))) > 0
        ):
            yield opening + rest[:cut] + b"</osm>"
            rest = rest[cut:]
        if len(rest) > _LARGEST_BLOCK:
            raise ValueError("an element has no end")
    yield opening + rest


def _pbf_pieces(file: BufferedIOBase) -> Iterator[bytes]:
    """A PBF file is a header and then blocks that do not depend on each other."""
    header, blocks = _pbf_block(file), b""
    while block := _pbf_block(file):
        blocks += block
        if len(blocks) >= PIECE_BYTES:
            yield header + blocks
            blocks = b""
    yield header + blocks


def _pbf_block(file: BufferedIOBase) -> bytes:
    """The length of a BlobHeader, the BlobHeader and its Blob. Empty at the end of the file."""
    if not (length := file.read(4)):
        return b""
    head = _exactly(file, int.from_bytes(length, "big"))
    at = 0
    while at < len(head):
        key, at = _varint(head, at)
        value, at = _varint(head, at)
        if key == _PBF_BLOCK_SIZE:
            return length + head + _exactly(file, value)
        at += value if key & 7 == _PBF_HAS_LENGTH else 0
    raise ValueError("a block has no size")


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """Protocol Buffers' integer at this place, and the place after it."""
    value = 0
    for digit, byte in enumerate(data[at : at + 10]):
        value |= (byte & 127) << 7 * digit
        if byte < 128:
            return value, at + digit + 1
    raise ValueError("a block has no size")


def _exactly(file: BufferedIOBase, size: int) -> bytes:
    if size > _LARGEST_BLOCK:
        raise ValueError("a block is too large")
    if len(data := file.read(size)) < size:
        raise ValueError("it ends within a block")
    return data
