"""CSV in which users' text stays text, and the way back.

A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`. Such a cell is written with an apostrophe
in front, which reading takes off again. Numbers are exempt. So are ids that are a sign and one word, such
as `+A`: they can call nothing, and other programs must still be able to match them.

A spreadsheet splits lines at the separator of its own locale, which need not be the file's. It then overlooks
the quotes too, so `Clinic;=1+1` would start a cell at the `=`. An apostrophe goes in there as well.
"""

import codecs
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from medwaste.reading.header import Grid, table_of
from medwaste.reading.sheet import Sheet

Dialect = Literal["comma", "semicolon"]
"""Commas with a decimal point, or semicolons with a decimal comma."""

ID_COLUMNS = frozenset({"id", "site", "from", "to", "vehicle", "depot", "facility", "center"})

_LINE_END = b"\r\n"
_RISKY = re.compile(r"'*[ \t\r\n]*[=+\-@]")
_SEPARATORS = {"comma": ",", "semicolon": ";"}
_FORMULA = r"""'*[ "]*[=+\-@]"""
_INNER_ESCAPE = re.compile(rf"(?<=[,;\t\r\n])'(?={_FORMULA})")
# After the file's own separator the quotes hold, so only an apostrophe that reading would take off gets one.
_INNER_RISK = {
    dialect: re.compile(rf"(?<=[,;\t\r\n])(?<!{own}(?!'))(?={_FORMULA})")
    for dialect, own in _SEPARATORS.items()
}
_SPLITTING = re.compile(r'[,;\t"\r\n]')
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_SPLITTING_BUT_NO_NUMBER = re.compile(rf"(?s)\A(?!{_NUMBER.pattern}\Z).*?{_SPLITTING.pattern}")
_SIGNED_WORD = re.compile(r"[+-][A-Za-z0-9_.]*")


def escape_cell(text: str, *, is_id: bool = False, dialect: Dialect = "comma") -> str:
    """A cell's text in a form that no spreadsheet runs as a formula."""
    is_safe = not _RISKY.match(text) or _NUMBER.fullmatch(text) or (is_id and _SIGNED_WORD.fullmatch(text))
    text = _INNER_RISK[dialect].sub("'", text) if _SPLITTING.search(text) else text
    return text if is_safe else f"'{text}"


def unescape_cell(text: str) -> str:
    """The inverse of `escape_cell`."""
    text = _INNER_ESCAPE.sub("", text)
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def unescape_cells(cells: "pd.Series[str]") -> "pd.Series[str]":
    return cells.map(unescape_cell).astype("str") if cells.str.contains("'", regex=False).any() else cells


def text_table(sheet: Sheet, is_known: Callable[[str], bool] | None = None) -> Grid:
    """The table in a sheet, as its text was before it was made safe for a spreadsheet."""
    if sheet.separator and not sheet.cells.empty:
        sheet = replace(sheet, cells=pd.DataFrame({key: _bare(cells) for key, cells in sheet.cells.items()}))
    return table_of(sheet, is_known)


def _bare(cells: "pd.Series[str]") -> "pd.Series[str]":
    if cells.str.startswith('="').any():  # how exporters keep Excel from turning 007 into 7
        cells = cells.str.replace(r'^="([0-9][0-9A-Za-z.\-]*)"$', r"\1", regex=True)
    return unescape_cells(cells)


def csv_bytes(frame: pd.DataFrame, *, dialect: Dialect = "comma") -> bytes:
    """A table as a CSV file.

    UTF-8, with a byte-order mark if it is not all ASCII, since Excel needs one to show such text.

    The semicolon dialect gives a decimal comma to columns of floats; text is left as it is.
    """
    return joined_csv([csv_lines(frame, dialect=dialect)])


def csv_lines(frame: pd.DataFrame, *, dialect: Dialect = "comma", header: bool = True) -> bytes:
    """Part of a CSV file. `joined_csv` makes a file of such parts."""
    columns = [_column(str(name), cells, dialect) for name, cells in frame.items()]
    if not columns:
        return _LINE_END
    needs_quotes = _SPLITTING if dialect == "comma" else _SPLITTING_BUT_NO_NUMBER
    if len(columns) == 1:
        # No separator shows, so a reader would take some sign in the text for one, and skip an empty cell.
        has_signs = re.search(r"[^\w.-]", "".join([str(frame.columns[0]), *columns[0][0]]))
        needs_quotes = re.compile("" if has_signs else "^$")
    # Each distinct cell is spelt once, and Arrow joins the rows: many times faster than the csv module.
    cells = [_spelt(texts, needs_quotes).take(codes if header else codes[1:]) for texts, codes in columns]
    rows = pc.binary_join_element_wise(*cells, pa.scalar(_SEPARATORS[dialect].encode(), pa.large_binary()))
    lines = pa.LargeListArray.from_arrays([0, len(rows)], rows)
    joined: bytes = pc.binary_join(lines, pa.scalar(_LINE_END, pa.large_binary()))[0].as_py()
    return joined + _LINE_END * bool(len(rows))


def joined_csv(parts: Sequence[bytes]) -> bytes:
    return b"".join(parts if all(map(bytes.isascii, parts)) else [codecs.BOM_UTF8, *parts])


def _column(name: str, cells: "pd.Series[str]", dialect: Dialect) -> tuple[list[str], NDArray[np.int64]]:
    """The column's distinct texts, and which of them each row has. The header is the first row."""
    codes, distinct = pd.factorize(cells)
    if pd.api.types.is_float_dtype(cells):
        texts = list(map(repr, distinct.tolist()))
        texts = [text.replace(".", ",") for text in texts] if dialect == "semicolon" else texts
    else:
        texts = [
            escape_cell(str(value), is_id=name in ID_COLUMNS, dialect=dialect) for value in distinct.tolist()
        ]
    # The code of a missing value is -1.
    return [escape_cell(name, dialect=dialect), "", *texts], np.append(0, codes + 2)


def _spelt(texts: list[str], needs_quotes: re.Pattern[str]) -> pa.Array:
    if needs_quotes is not _SPLITTING or _SPLITTING.search("".join(texts)):
        texts = ['"' + text.replace('"', '""') + '"' if needs_quotes.search(text) else text for text in texts]
    return pa.array([text.encode(errors="replace") for text in texts], pa.large_binary())
