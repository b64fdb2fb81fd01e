"""A result's files as tables of text and numbers, also after a spreadsheet has saved them."""

from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.archive import ZipReader, is_zip
from medwaste.reading.names import fold, quoted
from medwaste.reading.numbers import Mark, ambiguity, marks_shown, plain_numbers, readings
from medwaste.reading.sources import read_file, read_sheets
from medwaste.scenario.files import SOLVED_SCENARIO
from medwaste.scenario.formats.csv_text import text_table
from medwaste.scenario.report import ProblemCollector

SCENARIO_FILE = SOLVED_SCENARIO

ResultFiles = Mapping[str, bytes]
_LARGEST = 1e100  # above any price that the limits on input allow, and far from overflowing a sum

_READ = ("front.csv", "schedule.csv", "open_centers.csv", "residue.csv", "run.json", SCENARIO_FILE)


def files_of(path: str | Path) -> ResultFiles:
    """The files from which the plans of a result folder, or of a zip of one, are read."""
    path = Path(path)
    if not path.is_dir():
        return files_of_zip(read_file(path), path.name)
    return _whole(str(path), {name: read_file(path / name) for name in _READ if (path / name).exists()})


def files_of_zip(data: bytes, name: str) -> ResultFiles:
    if not is_zip(data):
        raise InputError(f"{name} is no result: name the folder that solve wrote, or a zip of it.")
    archive = ZipReader(name, data)
    folders = {path.parent for path in archive.paths if path.name == "front.csv"}
    if len(folders) > 1:
        raise InputError(f"{name} holds {len(folders)} results; zip one of them.")
    wanted = [path for path in archive.paths if path.parent in folders and path.name in _READ]
    return _whole(name, {path.name: archive.read(path) for path in wanted})


def _whole(source: str, files: ResultFiles) -> ResultFiles:
    for name in ("front.csv", "schedule.csv", "open_centers.csv"):
        if name not in files:
            raise InputError(f"{source} holds no whole result: {name} is missing.")
    return files


def read_table(
    files: ResultFiles, name: str, columns: Mapping[str, type], optional: Collection[str] = ()
) -> pd.DataFrame:
    """The given columns, each as str, int or float, indexed by row number. An absent file has no rows.

    An `optional` column may be missing or have empty cells, which read as "", 0 or NaN.
    """
    sheets = read_sheets(name, files[name]) if name in files else []
    if not sheets:
        return pd.DataFrame({column: pd.Series(dtype=kind) for column, kind in columns.items()})
    grid, collector = text_table(sheets[0], lambda header: fold(header) in columns), ProblemCollector()
    headers = [fold(grid.repeats.get(header, header)) for header in grid.frame.columns]
    for column in columns:
        if headers.count(column) > 1 or (column not in headers and column not in optional):
            fault = "appears more than once" if column in headers else "is missing"
            collector.errors.append(Problem(f"the column {column} {fault}", name))
    collector.rows(name, grid.overlong, "the row has more cells than the header")
    if collector.errors:
        raise InputError(collector.errors)
    table = pd.DataFrame(
        {column: grid.frame.iloc[:, headers.index(column)] if column in headers else "" for column in columns}
    )
    for column, kind in columns.items():
        cells = table[column]
        needed = (cells != "").to_numpy() | (column not in optional)
        if kind is str:
            collector.cells(name, column, cells[needed & (cells == "")], lambda _: "the cell is empty")
            continue
        values = _numbers(cells, "." if sheets[0].separator == "," else None)
        bad = ~(np.abs(values) <= _LARGEST)
        if kind is int:
            bad |= (values % 1 != 0) | (np.abs(values) > 2**31)
        collector.cells(name, column, cells[bad & needed], _no_number)
        table[column] = np.where(bad, 0 if kind is int else np.nan, values).astype(kind)
    if collector.errors:
        raise InputError(collector.report().errors)
    return table


def _numbers(cells: "pd.Series[str]", usual: Mark | None) -> np.ndarray:
    """NaN where a cell is empty, no number, or has two readings between which its column does not decide."""
    values = plain_numbers(cells)
    if values is not None:
        return values
    distinct = cells.unique().tolist()
    marks = marks_shown(distinct)
    mark = usual if not marks else marks.pop() if len(marks) == 1 else None

    def number(cell: str) -> float:
        found = readings(cell)
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        return found.get(mark, np.nan) if mark else np.nan

    return cells.map({cell: number(cell) for cell in distinct}).to_numpy(float)


def _no_number(cell: str) -> str:
    values = set(readings(cell).values())
    if len(values) > 1:
        return ambiguity(cell)
    if values:
        return f"{quoted(cell)} is not a {'whole ' * (max(values) % 1 != 0)}number of a usual size"
    return f"{quoted(cell)} is not a number" if cell else "the cell is empty"
