"""Which file or sheet is which table."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import PurePosixPath

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.header import Grid
from medwaste.reading.names import fold, quoted
from medwaste.reading.sheet import Sheet
from medwaste.reading.sources import SUFFIXES, WORKBOOK_SUFFIXES, read_together, stem
from medwaste.scenario.distances.headers import end_of, suggests_distances
from medwaste.scenario.distances.merging import completed, own_legs
from medwaste.scenario.distances.shapes import ENDS, NAME_JOINT, has_pairs, is_legs_header
from medwaste.scenario.formats.csv_text import text_table
from medwaste.scenario.formats.own_columns import without_own_columns
from medwaste.scenario.later_columns import as_released
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import canonical
from medwaste.scenario.parsing.decimals import settle_decimals
from medwaste.scenario.parsing.spelling import (
    HELP_SHEET,
    Speller,
    column_names,
    portable_names,
    respelt,
    table_speller,
    without_labels,
)
from medwaste.scenario.report import NotedTables, ProblemCollector
from medwaste.scenario.schema import RATE_SUFFIX, TABLES
from medwaste.scenario.validation.unused import UNUSED_TABLE

RESULT_TABLES = ("front", "schedule", "open_centers", "residue", "inventory")
_OVERLONG = "it has more cells than the header; put quotes around a cell that holds the separator"
_PROSE = re.compile(r"(read_?me|notes?|licen[cs]e|sources?)(_\w+)?_txt")


class _LooseSheet(Sheet):
    """A sheet of a file that may hold distances. If it does not, it is no part of the scenario."""


def table_names(names: Iterable[str]) -> dict[str, str]:
    """The table that each file or sheet name stands for, if any.

    A download adds to names: `Region - centers`, `centers (1)`. Such a name counts only where no name is
    plain, since next to `centers` a `legs old` is a table that was put aside.
    """
    names = list(names)
    plain = {name: table_speller(name) for name in names if table_speller.knows(name)}
    if any(TABLES[table].required for table in plain.values()):
        copies = {name: table_speller(re.sub(r"\(\d+\)$", "", name)) for name in names}
        return plain | {
            name: table for name, table in copies.items() if table in TABLES.keys() - plain.values()
        }
    names = [name for name in names if name not in RESULT_TABLES]
    within = {name: table for name in names for table in TABLES if f"_{table}_" in f"_{fold(name)}_"}
    return plain | within if len(set(within.values())) > 1 else plain


def scenario_folder(paths: list[PurePosixPath]) -> list[PurePosixPath]:
    """Of files at any depth, those of the shallowest folder that holds a scenario."""
    folders: dict[PurePosixPath, list[PurePosixPath]] = {}
    for path in sorted(paths):
        if path.suffix.lower() in SUFFIXES:
            folders.setdefault(path.parent, []).append(path)
    holding = [
        folder
        for folder, files in folders.items()
        if any(TABLES[table].required for table in table_names(stem(file.name) for file in files).values())
    ]
    if not holding:
        return [
            path for files in folders.values() for path in files if path.suffix.lower() in WORKBOOK_SUFFIXES
        ]
    depth = min(len(folder.parts) for folder in holding)
    if len(first := [folder for folder in holding if len(folder.parts) == depth]) > 1:
        raise InputError(f"There are several scenarios here; choose one of {', '.join(map(str, first))}.")
    return folders[first[0]]


def unused_files(paths: Iterable[PurePosixPath]) -> list[Problem]:
    """A warning for each of these files that might have been meant as a table."""
    return [
        Problem("this file is not used", str(path))
        for path in paths
        if path.suffix.lower() in SUFFIXES and not _PROSE.fullmatch(fold(path.name))
    ]


def sheets_of_files(
    paths: list[PurePosixPath], read: Callable[[PurePosixPath], bytes], collector: ProblemCollector
) -> list[Sheet]:
    """Read a scenario's files as sheets.

    A file for each table, or else one workbook. Unknown CSV files are kept; others are only named.
    """
    known = table_names(stem(path.name) for path in paths)
    if not known:
        if len(paths) > 1:
            raise InputError(f"There are several workbooks here; choose one of {', '.join(map(str, paths))}.")
        return [
            sheet
            for sheets in read_together({path: read(path) for path in paths}).values()
            for sheet in sheets
        ]

    def failed(path: PurePosixPath, error: InputError) -> None:
        (collector.errors if stem(path.name) in known else collector.warnings).extend(error.problems)

    files = {}
    for path in paths:
        if stem(path.name) in known or path.suffix.lower() == ".csv" or suggests_distances(stem(path.name)):
            try:
                files[path] = read(path)
            except InputError as error:
                failed(path, error)
        else:
            collector.warnings += unused_files([path])
    sheets: list[Sheet] = []
    for path, found in read_together(files, on_error=failed).items():
        name = stem(path.name)
        is_legs_matrix = known.get(name) == "legs" and not any(s.separator or _has_ends(s) for s in found)
        if is_legs_matrix or (name not in known and path.suffix.lower() != ".csv"):
            sheets += [_LooseSheet(**vars(sheet)) for sheet in named_after_file(name, found)]
            continue
        if name in known and len(found) > 1:
            found = [_best_sheet(found, known[name], collector)]
        sheets += [replace(sheet, name=name) for sheet in found[:1]]
    return sheets


def named_after_file(name: str, sheets: list[Sheet]) -> list[Sheet]:
    """The filled sheets of one file, named for it too, since either name may say what they hold."""
    return [
        sheet if sheet.name == name else replace(sheet, name=name + NAME_JOINT + sheet.name)
        for sheet in sheets
        if not sheet.cells.empty
    ]


def tables_of_sheets(
    sheets: list[Sheet], collector: ProblemCollector, *, verbatim: bool = False, released: bool = False
) -> NotedTables:
    """Canonical tables. Faults that the tables' text would no longer show go to `collector`.

    Distances in other headers, units and shapes become rows of `legs`, unless `verbatim`.
    """
    loose: list[Sheet] = [sheet for sheet in sheets if isinstance(sheet, _LooseSheet)]
    sheets = [sheet for sheet in sheets if sheet not in loose]
    known = table_names(sheet.name for sheet in sheets)
    grids: dict[str, Grid] = {}
    others, square_legs = [], None
    for sheet in sheets:
        if (table := known.get(sheet.name)) is None:
            grid = text_table(sheet)
            is_result = sheet.name in RESULT_TABLES and "plan" in grid.frame
            if not is_result and sheet.name != HELP_SHEET and len(grid.frame.columns):
                others.append(grid)
            elif sheet.separator and sheet.cells.empty:
                collector.warnings.append(Problem("its file is empty, and is not used", sheet.name))
        elif table in grids:
            cause = f"it is given twice, as {quoted(grids[table].sheet.name)} and {quoted(sheet.name)}"
            collector.errors.append(Problem(f"{cause}; remove one file or sheet", table))
        elif table == "legs" and not (verbatim or square_legs or len(sheet.cells) < 2 or _has_ends(sheet)):
            square_legs = sheet
        else:
            grids[table] = _grid(sheet, table, collector)

    tables = {name: grid.frame.copy() for name, grid in grids.items()}
    tables = respelt(as_released(tables) if released else tables)
    if not verbatim:
        tables = without_own_columns(respelt(without_labels(tables)), collector)
    collector.errors += settle_decimals(tables, grids)
    if not verbatim:
        tables, others = _with_distances(tables, grids.get("legs"), square_legs, others, loose, collector)
    names = portable_names([grid.sheet.name for grid in others])
    result = NotedTables(
        canonical(tables | {name: grid.frame for name, grid in zip(names, others, strict=True)})
    )
    result.notes = tuple(collector.warnings)
    return result


def _with_distances(
    tables: Tables,
    legs: Grid | None,
    square_legs: Sheet | None,
    others: list[Grid],
    loose: list[Sheet],
    collector: ProblemCollector,
) -> tuple[dict[str, pd.DataFrame], list[Grid]]:
    """The tables with all given distances in `legs`, and those of the `others` that gave none."""
    if legs is not None:
        tables, notes = own_legs(tables, legs)
        collector.warnings += notes
    unknown = [grid.sheet for grid in others] + loose
    candidates = sorted(
        (sheet for sheet in unknown if suggests_distances(sheet.name)), key=lambda s: (len(s.name), s.name)
    )
    used = []
    for sheet in filter(None, [square_legs, *candidates]):
        try:
            tables, notes = completed(tables, sheet)
        except ValueError as error:
            if sheet is square_legs:
                collector.errors.append(Problem(str(error), "legs"))
            else:
                lead = "it is not used" if sheet in loose else UNUSED_TABLE
                collector.warnings.append(Problem(f"{lead}: {error}", sheet.name))
        else:
            collector.warnings += notes
            used.append(sheet)
    collector.warnings += [Problem("it is not used", s.name) for s in loose if s not in candidates]
    return dict(tables), [grid for grid in others if grid.sheet not in used]


def _has_ends(sheet: Sheet) -> bool:
    """Whether this is laid out as `legs` is, with a row for each leg, though perhaps with faults."""
    grid = _find(sheet, "legs")
    headers = [fold(header) for header in grid.frame.columns]
    ends = {end_of(header) for header in headers if len(header) > 2 or header == "to"}
    return has_pairs(grid) or set(ENDS) <= ends or len({*ENDS, "km", "minutes", "people"} & {*headers}) > 1


def _find(sheet: Sheet, table: str) -> Grid:
    speller = Speller(column_names(table))
    if table == "legs":
        return text_table(sheet, lambda cell: speller.knows(cell) or is_legs_header(cell))
    return text_table(sheet, lambda cell: speller.knows(cell) or fold(cell).endswith(RATE_SUFFIX))


def _best_sheet(sheets: list[Sheet], table: str, collector: ProblemCollector) -> Sheet:
    """Of a workbook that stands for one table, the sheet of that name, or else with most of its columns."""
    grids = [_find(sheet, table) for sheet in sheets]
    best = max(
        grids, key=lambda grid: (table_speller(grid.sheet.name) == table, grid.known, len(grid.frame) > 0)
    )
    for grid in grids:
        if grid is not best and (grid.known > 1 or table == "legs") and len(grid.frame):
            cause = (
                f"it was read from the sheet {quoted(best.sheet.name)}; {quoted(grid.sheet.name)} is not used"
            )
            collector.warnings.append(Problem(cause, table))
    return best.sheet


def _grid(sheet: Sheet, table: str, collector: ProblemCollector) -> Grid:
    grid, speller = _find(sheet, table), Speller(column_names(table))
    collector.warnings += [replace(note, table=table) for note in grid.notes]
    if sheet.separator and sheet.cells.empty and not TABLES[table].required:
        collector.warnings.append(Problem("its file is empty, without even a header, and is not used", table))
    collector.rows(table, grid.overlong, _OVERLONG)
    for name in grid.repeats.values():
        if (speller.knows(name) and speller(name) != "address") or fold(name).endswith(RATE_SUFFIX):
            collector.errors.append(Problem("this column appears twice", table, column=name))
    return grid
