"""Warnings of tables and columns that are present and count for nothing."""

import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.names import closest
from medwaste.scenario.distances.headers import measure_of, suggests_distances
from medwaste.scenario.distances.shapes import FIGURES, has_numbers
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import AVOIDED_AREAS, TABLES
from medwaste.scenario.ticks import holds_ticks

UNUSED_TABLE = "this table is kept but not used"

_SHOWN_IN_REPORTS = ("assumptions", "skipped_rows")


def unused_warnings(tables: Tables) -> list[Problem]:
    absent = [name for name in TABLES if name not in tables]
    warnings = [
        Problem(UNUSED_TABLE + _hint(name, absent), name)
        for name in tables
        if name not in (*TABLES, *_SHOWN_IN_REPORTS, AVOIDED_AREAS) and not holds_ticks(name, tables[name])
    ]
    vehicles = tables.get("vehicles", pd.DataFrame())
    if len(tables.get("depots", ())) and not ("depot" in vehicles and vehicles["depot"].ne("").any()):
        warnings.append(Problem(f"{UNUSED_TABLE}: no vehicle names a depot", "depots"))
    if (legs := tables.get("legs")) is not None and len(legs):
        if not any(figure in legs and legs[figure].ne("").any() for figure in FIGURES):
            warnings.append(Problem(f"{UNUSED_TABLE}: it gives no km, minutes or people", "legs"))
        known = [column.name for column in TABLES["legs"].columns]
        warnings += [
            Problem(
                "this column is kept but not used; only km, minutes and people are", "legs", column=header
            )
            for header in legs.columns
            if header not in known
            and not closest(header, [name for name in known if name not in legs])  # reported as a misspelling
            and (has_numbers(legs[header]) or (measure_of(header) and legs[header].ne("").any()))
        ]
    return warnings


def _hint(name: str, absent: list[str]) -> str:
    if near := closest(name, absent, cutoff=0.8):
        return f"; did you mean '{near}'?"
    return "; distances and times count only in legs" if suggests_distances(name) else ""
