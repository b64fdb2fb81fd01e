"""Finding the table in a sheet: its header, under any title rows, and its columns."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.names import quoted
from medwaste.reading.numbers import readings
from medwaste.reading.sheet import Sheet, column_letter

MOST_TITLE_ROWS = 40


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet's table under unique column names; the index is the row number.

    `repeats` maps the names given to repeated headers, as `name (2)`, to the header. `overlong` are the rows
    of a text file that run on past the header, and whose cells are therefore probably out of place.
    """

    sheet: Sheet
    frame: pd.DataFrame
    typed: pd.DataFrame | None
    known: int
    repeats: dict[str, str]
    overlong: list[int]
    notes: tuple[Problem, ...]


def table_of(sheet: Sheet, is_known: Callable[[str], bool] | None = None) -> Grid:
    """Find the table in a sheet.

    The header is the first row with the most known names; with no `is_known`, the first row.
    """
    cells, notes = sheet.cells, [Problem(note, sheet.name) for note in sheet.notes]
    if cells.empty:
        return Grid(sheet, pd.DataFrame(), None, 0, {}, [], tuple(notes))
    top: list[list[str]] = cells.iloc[:MOST_TITLE_ROWS].to_numpy().tolist()
    at, known = _header_row(top, is_known) if is_known else (0, 0)
    header, body = top[at], cells.iloc[at + 1 :]
    if at:
        title = quoted(next(cell for cell in top[0] if cell))
        cause = f"the header is in this row; what is above it ({title}) is taken for a title"
        notes.append(Problem(cause, sheet.name, int(cells.index[at])))

    used = [index for index, name in enumerate(header) if name or body[index].ne("").any()]
    last = max(index for index, name in enumerate(header) if name)
    beyond = body[[index for index in used if index > last]].ne("").any(axis="columns")
    overlong = body.index[beyond].tolist() if sheet.separator else []

    names, repeats = dict[str, None](), {}
    for index in used:
        name = label = header[index] or f"column {column_letter(index)}"
        copy = 1
        while name in names or (name != header[index] and name in header):
            copy += 1
            name = f"{label} ({copy})"
            repeats[name] = label
        names[name] = None
    typed = None if sheet.typed is None else sheet.typed.iloc[at + 1 :][used].set_axis(list(names), axis=1)
    return Grid(
        sheet, body[used].set_axis(list(names), axis=1), typed, known, repeats, overlong, tuple(notes)
    )


def _header_row(rows: list[list[str]], is_known: Callable[[str], bool]) -> tuple[int, int]:
    """The header's position, and how many known names it has. A title has few cells; data has numbers."""
    filled = [[cell for cell in row if cell] for row in rows]
    known = [len({cell for cell in row if len(cell) < 100 and is_known(cell)}) for row in filled]
    if max(known) > 1:
        return known.index(max(known)), max(known)
    widest = max(map(len, filled))
    for index, row in enumerate(filled):
        if len(row) > widest / 2 and not any(readings(cell) for cell in row[:2]):
            return index, known[index]
        if len(row) == widest:
            break
    return 0, known[0]
