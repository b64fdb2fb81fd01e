"""The rules that canonical tables must obey, beyond those of single cells."""

from contextlib import suppress

import numpy as np
import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.limits import MAX_PLACES, MAX_WASTE_TYPES
from medwaste.reading.names import closest, fold, quoted, suggestion
from medwaste.scenario.model import DISPOSAL, Tables
from medwaste.scenario.parsing.canonical import cycle_days
from medwaste.scenario.parsing.spelling import Speller
from medwaste.scenario.parsing.times import parse_time
from medwaste.scenario.places import PLACE_TABLES, SHARED, UNKNOWN, place_indices, place_keys
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.schema import (
    GLOBE,
    PLANE,
    RATE_SUFFIX,
    SAFE_FIGURES,
    SETTINGS,
    STORAGE_SUFFIX,
    TABLES,
    Column,
    columns_of,
    declared,
)
from medwaste.scenario.validation.unused import UNUSED_TABLE, unused_warnings

_MOST_TO_SUGGEST_FROM = 2_000  # finding a near spelling among more is slow
_ORDERED = (
    ("facilities", "opens", "closes"),
    ("facilities", "min_visits", "max_visits"),
    ("centers", "opens", "closes"),
    ("vehicles", "earliest_start", "latest_end"),
)


def size_problems(tables: Tables) -> list[Problem]:
    """Limits that are checked first, so that nothing slow is tried on input beyond them."""
    problems = []
    places = sum(len(tables.get(name, ())) for name in PLACE_TABLES.values())
    if places > MAX_PLACES:
        problems.append(Problem(f"There are {places:,} places; the limit is {MAX_PLACES:,}."))
    if (count := len(tables.get("waste_types", ()))) > MAX_WASTE_TYPES:
        problems.append(Problem(f"it has {count:,} rows; the limit is {MAX_WASTE_TYPES}", "waste_types"))
    return problems


def check(tables: Tables, collector: ProblemCollector) -> None:
    """Add every broken rule of the tables to `collector`."""
    _check_presence(tables, collector)
    for name in TABLES:
        if name in tables and len(tables[name]):
            columns = columns_of(name, tables)
            _check_header(name, columns, tables, collector)
            _check_key(name, tables[name], collector)
            for column in columns:
                if column.name in tables[name]:
                    _check_column(name, column, tables, collector)
    for table, needs, rule in (
        ("settings", {"key"}, _check_setting_keys),
        ("centers", {"id", "site", "status"}, _check_sites),
        ("technologies", {"technology"}, _check_disposal),
        ("daily_waste", {"day"}, _check_daily_days),
        ("legs", {"from", "to"}, _check_legs),
    ):
        if needs <= set(tables.get(table, ())):
            rule(tables, collector)
    for table, low, high in _ORDERED:
        if {low, high} <= set(tables.get(table, ())):
            _check_order(table, low, high, tables, collector)


def _check_presence(tables: Tables, collector: ProblemCollector) -> None:
    unknown = [name for name in tables if name not in TABLES]
    for name, table in TABLES.items():
        near = closest(name, unknown, cutoff=0.8) if name not in tables else None
        if table.required and name not in tables:
            hint = f"; is it {quoted(near)}, misspelt?" if near else ""
            collector.errors.append(Problem(f"this table is missing{hint}", name))
        elif table.required and not len(tables[name]):
            collector.errors.append(Problem("this table has no rows", name))
    # Reading may have said already why a table is not used.
    said = {problem.table for problem in collector.warnings if problem.cause.startswith(UNUSED_TABLE)}
    collector.warnings += [problem for problem in unused_warnings(tables) if problem.table not in said]


def _check_header(
    name: str, columns: tuple[Column, ...], tables: Tables, collector: ProblemCollector
) -> None:
    frame, speller = tables[name], Speller(column.name for column in columns)
    absent = [column.name for column in columns if column.name not in frame]
    unknown = [header for header in frame.columns if header not in {column.name for column in columns}]
    positions = {column.name for column in GLOBE + PLANE}

    for column in columns:
        if column.required and column.name in absent:
            cause = "this column is missing"
            if column.name in positions and (other := sorted(positions.intersection(unknown))):
                cause += (
                    f"; the table has {', '.join(other)}, but all positions must be of the facilities' kind"
                )
            elif near := closest(column.name, unknown, cutoff=0.6):
                cause += f"; is it {quoted(near)}, misspelt?"
            collector.errors.append(Problem(cause, name, column=column.name))

    optional = [column.name for column in columns if not column.required and column.name in absent]
    rates = [column for column in absent if column.endswith(RATE_SUFFIX)]
    for header in unknown:
        if speller.knows(header) and fold(header) not in ("latitude", "longitude", "lng", "long"):
            collector.errors.append(
                Problem(f"it repeats the column '{speller(header)}'", name, column=header)
            )
        elif name == "facilities" and fold(header).endswith((RATE_SUFFIX, STORAGE_SUFFIX)):
            cause = f"it names no declared waste type ({', '.join(declared('waste_types', tables))})"
            collector.errors.append(Problem(cause + suggestion(header, optional), name, column=header))
        elif name == "facilities" and (near := closest(header, optional, cutoff=0.9)) in rates:
            cause = f"its waste would not be collected; did you mean '{near}'?"
            collector.errors.append(Problem(cause, name, column=header))
        elif hint := suggestion(header, optional):
            collector.warnings.append(Problem(f"this column is kept but not used{hint}", name, column=header))

    rated = any(fold(header).endswith(RATE_SUFFIX) for header in frame.columns)
    if name == "facilities" and not rated and not len(tables.get("daily_waste", ())):
        collector.errors.append(Problem(f"no column gives the waste; add {' or '.join(rates)}", name))


def _check_key(name: str, frame: pd.DataFrame, collector: ProblemCollector) -> None:
    key = list(TABLES[name].key)
    if not key or not set(key) <= set(frame):
        return
    first_rows: dict[tuple[str, ...], int] = {}
    causes = {}
    for row, *cells in zip(frame.index.tolist(), *(frame[column].tolist() for column in key), strict=True):
        if all(cells) and (first := first_rows.setdefault(tuple(cells), row)) != row:
            causes[row] = f"{', '.join(map(quoted, cells))} is already in row {first}"
    if causes:
        collector.cells(name, key[0], pd.Series(causes), str)


def _check_column(name: str, column: Column, tables: Tables, collector: ProblemCollector) -> None:
    cells = tables[name][column.name]
    if column.required and (name, column.name) != ("settings", "value") and (empty := cells == "").any():
        collector.cells(name, column.name, cells[empty], lambda _: "this cell must not be empty")
    if column.refers in TABLES and not _is_broken(column.refers, tables):
        known = declared(column.refers, tables)
        listed = f" ({', '.join(known)})" if 0 < len(known) <= 8 else ""
        if not (undeclared := set(cells.unique().tolist()) - {*known, ""}):
            return
        collector.cells(
            name,
            column.name,
            cells[cells.isin(undeclared)],
            lambda cell: (
                f"{quoted(cell)} is not in {column.refers}{listed}"
                + suggestion(cell, known[:_MOST_TO_SUGGEST_FROM])
            ),
        )


def _is_broken(name: str, tables: Tables) -> bool:
    """Whether a table's own error is reported, so that references to it would only repeat it."""
    if not len(tables.get(name, ())):
        return TABLES[name].required
    return TABLES[name].key[0] not in tables[name]


def _check_order(name: str, low: str, high: str, tables: Tables, collector: ProblemCollector) -> None:
    """Two columns that are the ends of a range. A cell that cannot be read has its own error."""
    is_time = next(column for column in TABLES[name].columns if column.name == low).kind == "time"
    read, causes = parse_time if is_time else float, {}
    for row, first, last in tables[name][[low, high]].itertuples():
        with suppress(ValueError):
            if first and last and read(last) < read(first):
                causes[row] = f"{last} is {'before' if is_time else 'less than'} {low}, {first}"
                causes[row] += "; hours lie within one day, which ends at 24:00" * is_time
    if causes:
        collector.cells(name, high, pd.Series(causes), str)


def _check_setting_keys(tables: Tables, collector: ProblemCollector) -> None:
    keys = tables["settings"]["key"]
    collector.cells(
        "settings",
        "key",
        keys[~keys.isin([*SETTINGS, ""])],
        lambda key: f"{quoted(key)} is no setting, and is kept but not used{suggestion(key, SETTINGS)}",
        warn=True,
    )


def _check_sites(tables: Tables, collector: ProblemCollector) -> None:
    centers = tables["centers"][tables["centers"]["status"] == "open"].drop_duplicates("id")
    sites = centers["site"].where(centers["site"] != "", centers["id"])
    collector.cells(
        "centers",
        "status",
        sites[sites.duplicated()],
        lambda site: f"another center at site {quoted(site)} is open too, and at most one can be",
    )


def _check_disposal(tables: Tables, collector: ProblemCollector) -> None:
    names = tables["technologies"]["technology"]
    cause = "disposal is always defined, and takes only residue; remove this row"
    collector.cells("technologies", "technology", names[names == DISPOSAL], lambda _: cause)


def _check_daily_days(tables: Tables, collector: ProblemCollector) -> None:
    cells, days = tables["daily_waste"]["day"], cycle_days(tables)
    late = cells[pd.to_numeric(cells, errors="coerce") > days]
    collector.cells(
        "daily_waste", "day", late, lambda day: f"day {day} is outside the cycle, which has days 1 to {days}"
    )


def _check_legs(tables: Tables, collector: ProblemCollector) -> None:
    if any(_is_broken(name, tables) for name in PLACE_TABLES.values()):
        return
    legs, keys = tables["legs"], place_keys(tables)
    ids = [key for _, key in keys[:_MOST_TO_SUGGEST_FROM]]

    def shared(cell: str) -> str:
        names = [f"{kind}:{key}" for kind, key in keys if key == cell]
        return f"more than one table has the id {quoted(cell)}; write {' or '.join(names)}"

    def unknown(cell: str) -> str:
        return f"{quoted(cell)} is no facility, center or depot{suggestion(cell, ids)}"

    start, end = (place_indices(legs[column], keys) for column in ("from", "to"))
    # A routed leg whose place was deleted is merely stale; the user did not write it.
    typed = (legs["routed_for"] == "").to_numpy() if "routed_for" in legs else True
    for column, found in (("from", start), ("to", end)):
        cells = legs[column]
        collector.cells("legs", column, cells[(found == UNKNOWN) & typed & (cells != "")], unknown)
        collector.cells("legs", column, cells[(found == SHARED) & typed], shared)

    safe = legs.reindex(columns=SAFE_FIGURES, fill_value="")
    has_safe_road = safe.ne("").any(axis="columns")
    for column in SAFE_FIGURES:
        lacking = safe[column][has_safe_road & safe[column].eq("")]
        collector.cells(
            "legs", column, lacking, lambda _: "a safe road needs its km, its minutes and its people"
        )

    figures = legs[[column for column in ("km", "minutes", "people", *SAFE_FIGURES) if column in legs]]
    valid = (start >= 0) & (end >= 0)
    pairs = pd.Series(np.where(valid, start * len(keys) + end, -1), index=legs.index)
    if (repeated := pairs.duplicated() & valid).any():
        differs = repeated & ~figures.assign(pair=pairs).duplicated()
        cause = "an earlier row gives other figures for this leg"
        collector.cells("legs", "from", legs["from"][differs], lambda _: cause)
    loops = figures[valid & (start == end)]
    cause = "a leg from a place to itself is always 0; this row is not used"
    rows = loops.index[~loops.isin(["", "0"]).all(axis="columns")]
    collector.cells("legs", "to", legs["to"].loc[rows], lambda _: cause, warn=True)
