"""Typed and pasted cells such as `1,250` and `1.250`, which have two readings. Other cells need no help."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from medwaste.reading.marks import agreed
from medwaste.reading.numbers import Mark, marks_shown, number_text, readings
from medwaste.scenario.parsing.canonical import cell_text
from medwaste.scenario.parsing.cells import allowed, canonical_cell
from medwaste.scenario.schema import GLOBE, Column
from medwaste_dashboard.pages.data.editor.changes import with_grid_edits

Cell = tuple[int, str]
"""A row's position and a column's name."""


class Ambiguity(NamedTuple):
    """A typed number that has two readings.

    `saved` is the reading that was taken, or the typed text if none was: validation then reports it.
    """

    typed: str
    saved: str
    column: Column

    @property
    def decimal(self) -> str:
        return number_text(min(readings(self.typed).values(), key=abs))

    @property
    def thousands(self) -> str:
        return number_text(max(readings(self.typed).values(), key=abs))

    @property
    def sentence(self) -> str:
        if "," in self.saved:
            return f"'{self.typed}' may be {self.thousands} or {self.decimal}."
        other = self.decimal if self.saved == self.thousands else self.thousands
        return f"'{self.typed}' was read as {self.saved}, not as {other}."


def ambiguity_of(text: str, column: Column, mark: Mark | None = None) -> Ambiguity | None:
    """The two readings of a cell's text.

    None if the text has one reading, or is too large for its column as thousands, as a latitude is.
    """
    found = readings(text) if column.is_numeric else {}
    if len(set(found.values())) < 2 or not allowed(max(found.values(), key=abs), column):
        return None
    if mark:
        return Ambiguity(text, number_text(found[mark]), column)
    try:
        return Ambiguity(text, canonical_cell(text, column, cycle_days=1), column)
    except ValueError:
        return Ambiguity(text, text, column)


@dataclass
class Entries:
    """Reads the edits of one grid, which Streamlit reports all together each time that one is made.

    The cells of one paste settle each other, as those of a file do. A cell keeps the reading that it got
    when it was entered. Rows count as in the grid's first frame, and added rows follow them.
    """

    columns: Mapping[str, Column]
    ambiguities: dict[Cell, Ambiguity] = field(default_factory=dict)
    _typed: dict[Cell, str] = field(default_factory=dict)
    _added: list[dict[str, Any]] = field(default_factory=list)
    _saved_rows: dict[int, int] | None = None

    def apply(self, base: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
        """`base` with the edits, and with each ambiguous cell as it was read."""
        added = [dict(row) for row in edits.get("added_rows", [])]
        if len(added) < len(self._added):
            self._follow_deletion(len(base), added)
        rows = {**edits.get("edited_rows", {}), **dict(enumerate(added, len(base)))}
        typed = {
            (int(row), name): cell_text(value)
            for row, cells in rows.items()
            for name, value in cells.items()
            if name in self.columns and self.columns[name].is_numeric
        }
        new = {cell: text for cell, text in typed.items() if self._typed.get(cell) != text}
        mark = self._mark(new.items())
        for cell, text in new.items():
            self.ambiguities.pop(cell, None)
            if ambiguity := ambiguity_of(text, self.columns[cell[1]], mark):
                self.ambiguities[cell] = ambiguity
        self._typed, self._added = typed, added

        frame, deleted = with_grid_edits(base, edits), set(edits.get("deleted_rows", []))
        frame.index = pd.Index([row for row in range(len(base) + len(added)) if row not in deleted])
        self.ambiguities = {
            cell: ambiguity for cell, ambiguity in self.ambiguities.items() if cell[0] not in deleted
        }
        for (row, name), ambiguity in self.ambiguities.items():
            frame.loc[row, name] = ambiguity.saved
        self._saved_rows = {row: at for at, row in enumerate(frame.index[frame.ne("").any(axis=1)])}
        return frame

    def in_saved_table(self) -> dict[Cell, Ambiguity]:
        """The ambiguities, by their rows' positions once deleted and empty rows are gone."""
        if (rows := self._saved_rows) is None:
            return dict(self.ambiguities)
        return {(rows[row], name): ambiguity for (row, name), ambiguity in self.ambiguities.items()}

    def _mark(self, cells: Iterable[tuple[Cell, str]]) -> Mark | None:
        """As in files, positions count last and only for a comma: they come with points from anywhere."""
        figures, positions = set[str](), set[str]()
        for (_, name), text in cells:
            (positions if self.columns[name] in GLOBE else figures).add(text)
        return agreed(marks_shown(figures), marks_shown(positions) - {"."})

    def _follow_deletion(self, first: int, added: list[dict[str, Any]]) -> None:
        """Streamlit leaves no trace of an added row that is deleted: the later ones just move up."""
        before = enumerate(self._added, first)
        moves = {row: row for row in range(first)}
        for now, cells in enumerate(added, first):
            moves[next((row for row, earlier in before if earlier == cells), -1)] = now
        self._typed = {(moves[row], name): text for (row, name), text in self._typed.items() if row in moves}
        self.ambiguities = {
            (moves[row], name): each for (row, name), each in self.ambiguities.items() if row in moves
        }
