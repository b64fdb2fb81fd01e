"""Which decimal mark a file uses, told from the cells that can be read in only one way."""

import re
from collections.abc import Iterable

import pandas as pd

from medwaste.reading.header import Grid
from medwaste.reading.numbers import Mark, marks_shown

AMBIGUOUS = r"[^0-9.,]{0,4}[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9.,]{0,3}"
"""The shape of the cells that have two readings, such as `1,234` and `1.234`."""

_SAMPLE = 2_000


def written_cells(grid: Grid, column: str) -> "pd.Series[str]":
    """The cells of a column that were written as text. A workbook's own numbers say nothing of marks."""
    cells = grid.frame[column]
    return cells if grid.typed is None else cells[~grid.typed[column]]


def marks_in(cells: "pd.Series[str]") -> set[Mark]:
    """The decimal marks that these cells prove to be in use."""
    if len(cells) <= _SAMPLE:
        return marks_shown(cell for cell in set(cells.tolist()) if not re.fullmatch(AMBIGUOUS, cell))
    marks: set[Mark] = set()
    clear = cells[~cells.str.fullmatch(AMBIGUOUS)]
    for sign in ".,":  # sampled apart, so that one odd cell in a long column is seen
        marks |= marks_shown(clear[clear.str.contains(re.escape(sign))].iloc[:_SAMPLE].tolist())
    return marks


def agreed(*evidence: Iterable[Mark]) -> Mark | None:
    """The one decimal mark of the first set of evidence that is not empty; None if it has both."""
    for marks in map(set, evidence):
        if marks:
            return marks.pop() if len(marks) == 1 else None
    return None
