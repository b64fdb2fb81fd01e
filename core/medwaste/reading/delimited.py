"""Text with separators as a sheet."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from medwaste.errors import InputError, Problem
from medwaste.reading.limits import MAX_COLUMNS, MAX_ROWS
from medwaste.reading.sheet import Sheet, check_size, trimmed

_SEPARATORS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 1.0, ":": 0.4, " ": 0.1}
"""Each with its weight as evidence: spaces and colons turn up in any text."""

_OTHER_SIGN = re.compile(r"[!#$*@\\^`~\x01-\x08\x1c-\x1f¦§¤¬·•│，；]")
_OTHER_WEIGHT = 0.4

_SAMPLE_ROWS = 60
_SAMPLE_LETTERS = 200_000
_BATCH_ROWS = 50_000
_LONGEST_CELL = 10_000_000
_LETTER = re.compile(r"[^\W\d_]")


def delimited_sheet(name: str, text: str, notes: tuple[str, ...] = ()) -> Sheet:
    """Split text into cells, finding its separator."""
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_LETTERS])
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MAX_ROWS:
        check_size(name, lines, 1)
    cells = _rectangle(name, text, separator, lines)
    if cells is None:
        cells = _any_shape(name, text, separator)
    cells = trimmed(cells)
    if separator == " " and len(short := cells.index[cells.iloc[:, -1] == ""]):
        notes += (
            f"spaces cannot mark an empty cell, so check the columns of short rows, such as {short[0]}",
        )
    return Sheet(name, cells, separator, notes=notes)


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _separator(text: str) -> str:
    # Evidence can mislead where cells are long and full of another separator, as polylines are of |.
    if clear := next(
        (mark for mark, weight in _SEPARATORS.items() if weight == 1 and _is_clear(text, mark)), None
    ):
        return clear
    weights = _SEPARATORS | dict.fromkeys(_OTHER_SIGN.findall(text[:2_000]), _OTHER_WEIGHT)
    return max(weights, key=lambda mark: weights[mark] * _evidence(text, mark, strictly=weights[mark] < 1))


def _is_clear(text: str, separator: str) -> bool:
    """Whether the first row is three or more labels and nothing else, and the rows below are as long."""
    header, *below = list(islice(_reader(text, separator), _SAMPLE_ROWS)) or [[]]
    if len(text) == _SAMPLE_LETTERS:
        below = below[:-1]  # it may be cut short
    is_labels = len(header) > 2 and all(map(_is_label, header))
    return is_labels and {len(row) for row in below} == {len(header)}


def _is_label(cell: str) -> bool:
    return bool(_LETTER.search(cell)) and not re.search('[;\t|"]', cell)


def _evidence(text: str, separator: str, *, strictly: bool) -> float:
    """The most labels in a row that could be the header, by how well the rows below agree with it.

    `strictly` asks that half agree in full, so that one column of sentences is not cut at its spaces.
    """
    rows = list(islice((row for row in _reader(text, separator) if any(row)), _SAMPLE_ROWS))
    best = 0.0
    for index, row in enumerate(rows):
        labels = set(filter(_is_label, row[:MAX_COLUMNS]))
        below = [len(other) for other in rows[index + 1 :]] or ([len(row)] if index == 0 else [])
        if len(row) > 1 and below and not (strictly and 2 * below.count(len(row)) < len(below)):
            agreement = sum(1 if size == len(row) else 0.5 if size > 1 else 0 for size in below) / len(below)
            best = max(best, (len(labels) + 0.1) * max(agreement, 0.1) * 0.85**index)
    return best or (1e-9 if separator == "," else 0)


def _rectangle(name: str, text: str, separator: str, lines: int) -> pd.DataFrame | None:
    """The fast path, for a large file with no quotes and rows of one length."""
    if lines < 1_000 or '"' in text or separator == " " or not separator.isascii():
        return None
    width = text[:1_000_000].splitlines()[0].count(separator) + 1
    check_size(name, lines, width)
    names = [str(index) for index in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode(errors="replace")),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    return pd.DataFrame({column: pd.Series(table[column], dtype="str") for column in names})


def _any_shape(name: str, text: str, separator: str) -> pd.DataFrame:
    records, batches, count, width = _records(name, text, separator), [], 0, 0
    while batch := list(islice(records, _BATCH_ROWS)):
        count, width = count + len(batch), max(width, *map(len, batch))
        check_size(name, count, width)
        batches.append(pd.DataFrame([row + [""] * (width - len(row)) for row in batch], dtype="str"))
    return pd.concat(batches, ignore_index=True).fillna("").astype("str") if batches else pd.DataFrame()


def _records(name: str, text: str, separator: str) -> Iterator[list[str]]:
    """Split text into records.

    Refuses a quote that is never closed, which would swallow the rows after it in silence.
    """
    seen: list[str] = []

    def lines() -> Iterator[str]:
        for line in io.StringIO(text, newline=""):
            if len(line) > MAX_COLUMNS:  # a sheet's whole width of empty cells, or far too many
                line = re.sub(
                    f"(?<!{re.escape(separator)}){re.escape(separator)}{{{MAX_COLUMNS},}}(?=\r?$)", "", line
                )
                if '"' not in line or len(line) > _LONGEST_CELL:
                    check_size(name, 1, line.count(separator) + 1)
            seen.append(line)
            yield line

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True)
    for row in range(1, len(text) + 1):
        seen.clear()
        try:
            record = next(reader, None)
        except csv.Error as error:
            if "field limit" in str(error) or not _only_odd_quotes(seen, separator):
                raise InputError([Problem('a quote (") is opened and never closed', name, row)]) from None
            record = next(_reader("".join(seen), separator))
        if record is None:
            return
        yield record


def _only_odd_quotes(lines: list[str], separator: str) -> bool:
    """Whether a record is whole, and merely has text or padding after a closing quote."""
    whole = "".join(lines)
    if len(lines) == 1:
        return len(list(_reader(whole.rstrip("\r\n") + "\nend", separator))) == 2
    unpadded = re.sub(f'" +(?={re.escape(separator)}|\r?$)', '"', whole)
    try:
        list(
            csv.reader(
                io.StringIO(unpadded, newline=""), delimiter=separator, skipinitialspace=True, strict=True
            )
        )
    except csv.Error:
        return False
    return True
