"""A user's list of places, as read from any file."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.lists.stacked_header import with_one_header
from medwaste.importer.lists.vocabulary import first_match, match
from medwaste.reading.decoding import NOT_UNICODE
from medwaste.reading.gis.files import read_place_sheets
from medwaste.reading.header import Grid
from medwaste.reading.marks import agreed, marks_in, written_cells
from medwaste.reading.names import fold, quoted, suggestion
from medwaste.reading.numbers import Mark, readings
from medwaste.reading.sheet import Shapes, Sheet, column_letter
from medwaste.scenario.formats.csv_text import text_table

Subject = Literal["facilities", "centers", "population"]

_HEADER_TOPICS = ("id", "name", "lat", "lon", "x", "y", "point", "beds", "waste", "technology", "capacity")
_LAYER_TOPICS = {
    "facilities": (("hospital",), ("beds",)),
    "centers": (("plant", "sterilization", "incineration", "disposal"), ("capacity",)),
    "population": (("people", "census"), ("people",)),
}
"""What the name of a layer of each subject speaks of, and what one of its headers does."""
_SAMPLE = 300


@dataclass(frozen=True, eq=False)
class Listing:
    """One sheet of a user's list of places, as a table of text.

    `frame` is indexed by row number. `sheets` names all in the file, and `grid.sheet` is the chosen one.
    `unfiltered` is the list that `only` cut this one from.
    """

    source: str
    grid: Grid
    sheets: tuple[str, ...]
    unfiltered: "Listing | None" = None

    @property
    def frame(self) -> pd.DataFrame:
        return self.grid.frame

    @property
    def notes(self) -> tuple[Problem, ...]:
        return tuple(replace(note, table=self.source) for note in self.grid.notes)

    @property
    def shapes(self) -> Shapes | None:
        """What is known of the geometries, if the list is a layer of a GIS file."""
        return self.grid.sheet.shapes

    @property
    def is_in_a_code_page(self) -> bool:
        return any(note.startswith(NOT_UNICODE) for note in self.grid.sheet.notes)

    @property
    def hidden_rows(self) -> "pd.Index[int]":
        """The rows that the workbook does not show, as under a filter."""
        return self.frame.index[self.frame.index.isin(self.grid.sheet.hidden)]

    def only(self, rows: "pd.Index[int]") -> "Listing":
        """The list with only these rows."""
        typed = None if self.grid.typed is None else self.grid.typed.loc[rows]
        grid = replace(self.grid, frame=self.frame.loc[rows], typed=typed)
        return replace(self, grid=grid, unfiltered=self.unfiltered or self)

    def header(self, name: str) -> str:
        """The column that the user means by `name`."""
        headers = list(self.frame.columns)
        found = [name] if name in headers else [header for header in headers if fold(header) == fold(name)]
        if not found:
            hint = suggestion(name, headers) or f"; it has {', '.join(headers[:40])}"
            raise InputError([Problem(f"it has no column {quoted(name)}{hint}", self.source)])
        return found[0]

    def sample(self, column: str) -> list[str]:
        """Filled cells from all along a column."""
        cells = self.frame[column][self.frame[column] != ""]
        return cells.iloc[:: len(cells) // _SAMPLE + 1].tolist()

    def numbers(self, column: str, cells: "pd.Series[str] | None" = None) -> NDArray[np.float64]:
        """A column's values, or those of `cells` cut from it; NaN where it is no number or is ambiguous."""
        cells = self.frame[column] if cells is None else cells
        typed = np.zeros(len(cells), bool) if self.grid.typed is None else self.grid.typed[column].to_numpy()
        shown = marks_in(cells[~typed])
        mark = agreed(shown) if shown else self._file_mark

        def value(cell: str, is_typed: bool) -> float:
            found = readings(cell)
            if len(set(found.values())) < 2:
                return next(iter(found.values()), np.nan)
            if is_typed or (mark is None and "," not in cell and self.grid.sheet.separator != ";"):
                return found["."]
            return found[mark] if mark else np.nan

        return np.array([value(*pair) for pair in zip(cells.tolist(), typed, strict=True)], float)

    @cached_property
    def _file_mark(self) -> Mark | None:
        """The decimal mark that the file's figures agree on, in the rows that were filtered out too."""
        if self.unfiltered is not None:
            return self.unfiltered._file_mark
        shown: set[Mark] = set()
        for column in self.frame.columns:
            cells = written_cells(self.grid, column).iloc[:_SAMPLE]
            filled = [cell for cell in cells.tolist() if cell]
            is_figures = sum(bool(readings(cell)) for cell in filled) > 0.9 * len(filled)
            if is_figures and not first_match(column, ("id", "not_id")):
                # Positions are often pasted, with points, into a file that otherwise has decimal commas.
                pasted = self.grid.sheet.separator != "," and first_match(column, ("lat", "lon"))
                shown |= marks_in(cells) - ({"."} if pasted else set())
        return agreed(shown)


def is_placeholder(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which values are the nines that lists use for unknown. 999 itself may be a true figure."""
    return np.isin(values, (-999, -9999, -99999, -999999, 9999, 99999, 999999))


def read_listing(
    name: str,
    data: bytes,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    subject: Subject = "facilities",
) -> Listing:
    """Read a list of places from a file's bytes.

    With no `sheet`, it takes the one that has positions, is not a population, and has the most rows. Of
    the layers of a GIS file, it prefers one whose name or columns suggest the `subject`.
    """
    sheets = [found for found in read_place_sheets(name, data, encoding=encoding) if not found.cells.empty]
    titles = tuple(found.name for found in sheets)
    noun = "layer" if any(found.shapes for found in sheets) else "sheet"
    if sheet is not None:
        sheets = [found for found in sheets if found.name == sheet] or [
            found for found in sheets if fold(found.name) == fold(sheet)
        ]
        if not sheets:
            raise InputError([Problem(f"it has no {noun} {quoted(sheet)}; it has {', '.join(titles)}", name)])
    grids = [grid for grid in map(_grid, sheets) if len(grid.frame)]
    if not grids:
        raise InputError([Problem("it has no rows under a header", name)])

    best = max(grids, key=lambda grid: _sheet_rank(grid) if noun == "sheet" else _layer_rank(grid, subject))
    others = [quoted(grid.sheet.name) for grid in grids if grid is not best]
    if others:
        note = (
            f"the list was read from the {noun} {quoted(best.sheet.name)}, and not from {', '.join(others)}"
        )
        best = replace(best, notes=(Problem(note), *best.notes))
    return Listing(name, best, titles)


def _sheet_rank(grid: Grid) -> tuple[bool, float, int]:
    has_positions = any(first_match(header, ("lat", "x", "point")) for header in grid.frame.columns)
    return has_positions, fold(grid.sheet.name) != "population", len(grid.frame)


def _layer_rank(grid: Grid, subject: Subject) -> tuple[bool, float, int]:
    headers = grid.frame.columns
    evidence = {
        each: 2 * bool(first_match(grid.sheet.name, in_name))
        + any(match(header, topic) for header in headers for topic in in_header)
        for each, (in_name, in_header) in _LAYER_TOPICS.items()
    }
    has_positions = bool(grid.sheet.shapes) or any(first_match(header, ("lat", "x")) for header in headers)
    return has_positions, evidence[subject] - sum(evidence.values()) / 3, len(grid.frame)


def _grid(sheet: Sheet) -> Grid:
    if sheet.shapes:
        return text_table(sheet)
    first = sheet.cells.iloc[0].tolist()
    if sum(value % 1 != 0 for cell in first for value in list(readings(cell).values())[:1]) < 2:
        return text_table(with_one_header(sheet), lambda cell: first_match(cell, _HEADER_TOPICS) is not None)
    # Two fractions in the first row are a position, so that there is no header.
    names = pd.DataFrame([[f"column {column_letter(index)}" for index in range(len(first))]], dtype="str")
    typed = None if sheet.typed is None else pd.concat([names.eq(""), sheet.typed])
    notes = (*sheet.notes, "it has no header, so its columns are named by their letters")
    return text_table(replace(sheet, cells=pd.concat([names, sheet.cells]), typed=typed, notes=notes))
