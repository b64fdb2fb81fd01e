"""The table `assumptions`: a log of what imports assumed. Lines that the planner adds go into reports."""

from collections.abc import Iterable

import pandas as pd

from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Tables

TABLE = "assumptions"
_WHEN, _AT_IMPORT = "when", "at import"

# How the lines of earlier imports begin. They had no column by which to tell them from the planner's.
_EARLIER = (
    "A listed center that is not closed",
    "A long-haul truck serves",
    "A truck is based at one center",
    "A visit takes 15 minutes",
    "Beds are bands in",
    "Hazardous waste is ",
    "No centers were given",
    "Non-hazardous waste is ",
    "Plans must fit stores",
    "Residue, the share of",
    "Stores are unlimited, since",
    "The column '",
    "The fleet is a placeholder",
    "The listed centers",
    "The plan is for a week that repeats",
    "The technology is ",
    "The technology of a listed center",
    "There is no population table",
    "There is no safety margin, since",
    "This population is coarse",
    "Trucks drive on any day",
    "Trucks emit 0.50",
    "Unloading takes 20 minutes",
    "Where a center gives no figure",
)
_EARLIER_SIGNS = (
    "The plan is for a week that repeats",
    "The fleet is a placeholder",
    "Residue, the share of",
)
_EARLIER_AFTER_A_COUNT = "of the listed centers are closed, as"


def with_logged(tables: Tables, assumptions: Iterable[str]) -> Tables:
    """The tables with these lines added to the log."""
    lines = pd.DataFrame({"assumption": list(assumptions), _WHEN: _AT_IMPORT})
    return with_table(tables, TABLE, pd.concat([tables.get(TABLE), lines]).drop_duplicates())


def own_assumptions(tables: Tables) -> list[str]:
    """The lines that no import wrote."""
    rows = tables.get(TABLE, pd.DataFrame()).reindex(columns=["assumption", _WHEN], fill_value="")
    lines = [line for line, when in rows.to_numpy().tolist() if when != _AT_IMPORT]
    if not any(line.startswith(_EARLIER_SIGNS) for line in lines):
        return lines
    return [line for line in lines if not line.startswith(_EARLIER) and _EARLIER_AFTER_A_COUNT not in line]
