"""Settles cells such as `1,234` by how the rest of their file writes numbers."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.header import Grid
from medwaste.reading.marks import AMBIGUOUS, agreed, marks_in, written_cells
from medwaste.reading.numbers import Mark, ambiguity, number_text
from medwaste.scenario.parsing.cells import possible_readings
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.schema import GLOBE, SETTINGS, TABLES, Column, columns_of


class _Figures(NamedTuple):
    table: str
    header: str
    column: Column
    cells: "pd.Series[str]"


def settle_decimals(tables: dict[str, pd.DataFrame], grids: Mapping[str, Grid]) -> list[Problem]:
    """Rewrite the numbers that have two readings, where the file shows which is meant.

    `tables` are the respelt `grids`, and are changed in place. The cells that stay ambiguous are returned.
    The table's other figures decide, else those of the tables saved with the same separator. Latitudes and
    longitudes count last, and only for a comma: they are often pasted, with points, into any kind of file.
    With no evidence, a point is a decimal point except between semicolons.
    """
    figures = list(_figures(tables, grids))
    ambiguous_columns = [own._replace(cells=own.cells[own.cells.str.fullmatch(AMBIGUOUS)]) for own in figures]
    if not any(len(ambiguous.cells) for ambiguous in ambiguous_columns):
        return []
    shown = [marks_in(own.cells) for own in figures]
    collector = ProblemCollector()
    for ambiguous, in_column in zip(ambiguous_columns, shown, strict=True):
        if ambiguous.cells.empty:
            continue
        separator = grids[ambiguous.table].sheet.separator
        in_table, in_like_tables, in_positions = set[Mark](), set[Mark](), set[Mark]()
        for other, marks in zip(figures, shown, strict=True):
            if grids[other.table].sheet.separator == separator:
                (in_positions if other.column in GLOBE else in_like_tables).update(marks)
                if other.table == ambiguous.table and other.column not in GLOBE:
                    in_table |= marks
        usual: set[Mark] = {"."} if separator == "," else set()
        mark = agreed(in_table, in_like_tables, in_positions - ({"."} - usual))
        if len(in_table) > 1 and in_column == {"."}:
            mark = "."
        point_is_decimal = mark == "." or (
            mark is None
            and "," not in in_table | in_like_tables
            and (separator != ";" or in_positions == {"."})
        )
        _settle(tables[ambiguous.table], ambiguous, mark, point_is_decimal, collector)
    return collector.errors


def _settle(
    frame: pd.DataFrame,
    ambiguous: _Figures,
    mark: Mark | None,
    point_is_decimal: bool,
    collector: ProblemCollector,
) -> None:
    cells = ambiguous.cells[ambiguous.cells.str.contains(",")] if point_is_decimal else ambiguous.cells
    settled, unsettled = {}, set()
    for cell in cells.unique().tolist():
        found = possible_readings(cell, ambiguous.column)
        if mark in found:
            settled[cell] = number_text(found[mark])
        elif len(found) == 2:
            unsettled.add(cell)
        elif found and mark is None and "," in cell:
            settled[cell] = number_text(*found.values())
    if settled:
        rows = cells[cells.isin(settled)]
        frame.loc[rows.index, ambiguous.header] = rows.map(settled)
    if unsettled:  # validation finds those with a comma by itself
        collector.cells(
            ambiguous.table,
            ambiguous.header,
            cells[cells.isin(unsettled) & ~cells.str.contains(",")],
            ambiguity,
        )


def _figures(tables: dict[str, pd.DataFrame], grids: Mapping[str, Grid]) -> Iterator[_Figures]:
    for name in TABLES:
        if name not in tables:
            continue
        frame = tables[name]
        as_written = dict(zip(frame.columns, grids[name].frame.columns, strict=True))
        for column in columns_of(name, tables):
            if column.is_numeric and column.name in frame:
                yield _Figures(name, column.name, column, written_cells(grids[name], as_written[column.name]))
        if name == "settings" and {"key", "value"} <= set(frame):
            values = written_cells(grids[name], as_written["value"])
            for key, setting in SETTINGS.items():
                if setting.is_numeric and len(cells := values[frame["key"].loc[values.index] == key]):
                    yield _Figures(name, "value", setting, cells)
