"""Warnings about a valid scenario that is probably not what was meant."""

import numpy as np
import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.names import names_a_total, quoted
from medwaste.scenario.distances.plausibility import leg_warnings
from medwaste.scenario.formats.csv_text import escape_cell
from medwaste.scenario.invented import rows_that_move_costs
from medwaste.scenario.model import Scenario
from medwaste.scenario.places import PLACE_TABLES
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.ticks import unticked
from medwaste.scenario.wording import counted, listed

_FAR_DEGREES = 10
_NEAR_DEGREES = 3


def add_warnings(scenario: Scenario, collector: ProblemCollector) -> None:
    """Add to `collector` whatever looks wrong in a valid scenario."""
    for name in (*PLACE_TABLES.values(), "vehicles"):
        if not len(frame := scenario.tables.get(name, pd.DataFrame())):
            continue
        if escaped := [key for key in frame["id"].tolist() if escape_cell(key, is_id=True) != key]:
            collector.cells(name, "id", frame["id"][frame["id"].isin(escaped)], _formula, warn=True)
        if name != "vehicles" and not scenario.planar:
            _warn_of_positions(name, frame, scenario, collector)
    _warn_of_totals(scenario.tables["facilities"], collector)
    collector.warnings += map(Problem, leg_warnings(scenario))
    if invented := placeholder_warning(scenario):
        collector.warnings.append(Problem(f"{invented} The checklist says which."))


def placeholder_warning(scenario: Scenario) -> str | None:
    """The warning that costs rest on figures which an import invented, until they are replaced or ticked."""
    tables = scenario.tables
    centers = len(unticked(tables, "plants", rows_that_move_costs(tables, "centers")))
    trucks = len(unticked(tables, "fleet", rows_that_move_costs(tables, "vehicles")))
    rows = [counted(centers, "center")] * bool(centers)
    rows += [counted(trucks, "kind of truck", "kinds of truck")] * bool(trucks)
    return f"Costs rest on invented figures for {listed(rows)}." if rows else None


def _formula(key: str) -> str:
    return f"a spreadsheet would run {quoted(key)} as a formula, so CSV files give it an apostrophe in front"


def _warn_of_totals(facilities: pd.DataFrame, collector: ProblemCollector) -> None:
    """Warn of a facility that looks like a row of sums.

    A row of sums is a valid facility if its summed position is one, and then doubles the waste.
    """
    for column in facilities.columns.intersection(["id", "name"]):
        if totals := list(filter(names_a_total, facilities[column].tolist())):
            cells = facilities[column][facilities[column].isin(totals)]
            collector.cells("facilities", column, cells, _total, warn=True)
            return


def _total(label: str) -> str:
    return f"{quoted(label)} is planned as a facility; if it is the sum of the others, delete the row"


def _warn_of_positions(
    name: str, frame: pd.DataFrame, scenario: Scenario, collector: ProblemCollector
) -> None:
    positions = np.array([place.position for place in getattr(scenario, name).values()])
    middle = np.median(scenario.positions[: len(scenario.facilities)], axis=0)
    far = np.abs(positions - middle).max(axis=1) > _FAR_DEGREES
    for odd, cause in (
        (~positions.any(axis=1), "0, 0 is in the ocean, and usually stands for an unknown position"),
        (
            np.abs(positions[:, ::-1] - middle).max(axis=1) < _NEAR_DEGREES,
            "it lies far from the facilities; its latitude and longitude may be swapped",
        ),
    ):
        if (far & odd).any():
            collector.cells(name, "lat", pd.Series(cause, frame.index[far & odd]), str, warn=True)
