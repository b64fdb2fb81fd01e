"""Reads the workbook on standard input, and pickles its sheets to standard output.

This runs as a process of its own because calamine allocates a sheet's whole rectangle: one stray cell in the
far corner, or a damaged size field, would abort the caller. It imports nothing of medwaste, to start quickly.
"""

import contextlib
import datetime
import html
import io
import pickle
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum

_FAULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?:[^<>]* t="e"[^<>]*>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>([^<]*)</v>'
    rb'|(?: s="\d+")?><f[^<>]*>([^<]+)</f>(?:<v ?/>|<v></v>)?</c>)'
)
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(?:-(row|cell))?(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,18})"')
_ODS_HIDDEN = re.compile(rb'table:visibility="(?:collapse|filter)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=\s)(?=[^<>]*\shidden="(?:1|true)")[^<>]*\sr="(\d{1,9})"')

Columns = list[tuple[list[str], bytes]]
"""Each column's text, and which of its cells are numbers."""


def _xlsx_sheets(data: bytes) -> Iterator[tuple[str, bytes]]:
    """The name and the XML of each sheet; nothing for another kind of workbook."""
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            part = parts[next((value for key, value in sheet.items() if key.endswith("}id")), None)]
            yield sheet.get("name", ""), archive.read(part)


def _faulty_cells(xml: bytes) -> dict[tuple[int, int], str]:
    """Errors such as #REF!, and formulas never calculated. calamine reads both as empty cells."""
    cells = {}
    for letters, row, error, formula in _FAULT.findall(xml):
        column = sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))
        cells[int(row) - 1, column - 1] = (error or b"=" + formula).decode(errors="replace")
    return cells


def _hidden_in_xlsx(xml: bytes) -> list[range]:
    rows = map(int, _HIDDEN_ROW.findall(xml)) if b'hidden="' in xml else ()
    return [range(row, row + 1) for row in rows]


def _hidden_in_ods(data: bytes) -> dict[str, list[range]]:
    found: dict[str, list[range]] = {}
    name, row = "", 1
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read("content.xml")
        for tag in _ODS_TAG.finditer(xml) if _ODS_HIDDEN.search(xml) else ():
            kind, attributes = tag.groups()
            if kind is None and (named := re.search(rb'table:name="([^"]*)"', attributes)):
                name, row = html.unescape(named[1].decode(errors="replace")), 1
            elif kind == b"row":
                times = int(repeated[1]) if (repeated := _ODS_REPEAT.search(attributes)) else 1
                if _ODS_HIDDEN.search(attributes):
                    found.setdefault(name, []).append(range(row, row + times))
                row += times
    return found


def _hidden_in_xls(data: bytes) -> dict[str, list[range]]:
    import xlrd  # type: ignore[import-untyped]

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except Exception:  # xlrd is stricter than calamine, which has read the cells
        return {}
    return {
        sheet.name: [range(row + 1, row + 2) for row, about in sheet.rowinfo_map.items() if about.hidden]
        for sheet in book.sheets()
    }


def _repeated_cells(data: bytes) -> int:
    """How many cells an `.ods` file's repeats stand for, up to each sheet's last filled row and column."""
    cells = height = width = row = column = repeats = 0
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        for tag in _ODS_TAG.finditer(archive.read("content.xml")):
            kind, attributes = tag.groups()
            repeated = _ODS_REPEAT.search(attributes)
            times = int(repeated[1]) if repeated else 1
            if kind is None:
                cells += height * width
                height = width = row = repeats = 0
            elif kind == b"row":
                row, column, repeats = row + repeats, 0, times
            else:
                column += times
                if b"value-type" in attributes:
                    height, width = row + repeats, max(width, column)
    return cells + height * width


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value).upper() if isinstance(value, bool) else str(value)


def _sheets(data: bytes, most_cells: int) -> list[tuple[str, tuple[int, int], Columns, list[int]]]:
    """Each sheet's name, size, columns and hidden rows. One that is too big has no columns."""
    if _repeated_cells(data) > most_cells:
        sys.exit("past the limit")  # calamine would take minutes to fill memory with them
    workbook, faulty, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}, []
    # calamine does not tell which rows are hidden.
    hidden = _hidden_in_ods(data) if data.startswith(b"PK") else _hidden_in_xls(data)
    for name, xml in _xlsx_sheets(data):
        faulty[name], hidden[name] = _faulty_cells(xml), _hidden_in_xlsx(xml)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, faults = workbook.get_sheet_by_name(about.name), faulty.get(about.name, {})
        corners = [*faults, *([sheet.end] if sheet.end else [])]
        height, width = (max((corner[axis] + 1 for corner in corners), default=0) for axis in (0, 1))
        most_cells -= height * width
        if most_cells < 0:
            return [(about.name, (height, width), [], [])]
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.end else []
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
        for (row, column), text in faults.items():
            rows[row][column] = text
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            if left == right < width:  # a value merged down several rows holds for each of them
                for row in range(top + 1, min(bottom + 1, height)):
                    rows[row][left] = rows[top][left]
        columns = [
            ([_text(cell) for cell in cells], bytes(type(cell) in (int, float) for cell in cells))
            for cells in zip(*rows, strict=True)
        ]
        unseen = [
            row for span in hidden.get(about.name, ()) for row in span[: max(height + 1 - span.start, 0)]
        ]
        sheets.append((about.name, (height, width), columns, unseen))
    return sheets


def main() -> None:
    most_cells, most_bytes = map(int, sys.argv[1:])
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force, or the system has none
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    pickle.dump(_sheets(sys.stdin.buffer.read(), most_cells), sys.stdout.buffer)


if __name__ == "__main__":
    main()
