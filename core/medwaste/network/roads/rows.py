"""Writing roads into the `legs` table, around the rows and columns that the user wrote."""

from collections import Counter

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.network.blocks import on_all_cores
from medwaste.network.discs import decimal_text
from medwaste.network.roads.lines import is_polyline, thinned
from medwaste.network.roads.outcome import NO_ROADS, Roads
from medwaste.network.roads.people import people_off_record, people_on_roads
from medwaste.network.roads.stored import current_legs, people_stamp, position_stamps, stored_roads
from medwaste.network.safe_roads import safe_roads
from medwaste.reading.limits import MAX_FILE_MB, MEGABYTE
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.schema import ROUTER_COLUMNS, SAFE_FIGURES

_FIGURES = ["km", "minutes", "people"]
_SAFE_COLUMNS = [*SAFE_FIGURES, "safe_shape"]
_SHAPES = ["shape", "safe_shape"]
_SHAPES_MB = 100
_SHAPES_AT_ONCE = 250
_OTHER_CELLS_BYTES = 120  # of a row
_COARSER_KM = (0.012, 0.016, 0.024, 0.032, 0.045, 0.064, 0.09, 0.128)


def refreshed(scenario: Scenario) -> Tables:
    """The tables without stale roads and with people counted anew, as other programs must read them."""
    if not stored_roads(scenario).routed.any():
        return scenario.tables
    return with_roads(scenario, NO_ROADS)


def with_roads(scenario: Scenario, new: Roads) -> Tables:
    """Adds the `new` legs, or overwrites their km and minutes. The user's people and safe roads stay."""
    given, stored = current_legs(scenario), stored_roads(scenario)
    rows = _current_rows(scenario, given.people)
    own_people = np.zeros(stored.row_of.shape, bool)
    typed = ~stored.counted & ~np.isnan(given.people) & (given.start >= 0)
    own_people[given.start[typed], given.end[typed]] = True
    row_of = np.full(stored.row_of.shape, -1)
    known = np.flatnonzero(given.start >= 0)
    row_of[given.start[known], given.end[known]] = known

    row, names = row_of[new.start, new.end], names_in_legs(scenario)
    added = row < 0
    row[added] = len(rows) + np.arange(added.sum())
    ends = pd.DataFrame({"from": names[new.start[added]], "to": names[new.end[added]]}, dtype=object)
    rows = pd.concat([rows, ends.reindex(columns=rows.columns, fill_value="")], ignore_index=True).astype(
        object
    )
    rows.loc[row, "km"], rows.loc[row, "minutes"] = decimal_text(new.km, 3), decimal_text(new.minutes, 2)
    rows.loc[row, "routed_for"] = position_stamps(scenario, new.start, new.end)
    rows.loc[row, "shape"] = new.shapes
    ours = ~(own_people | own_people.T)[new.start, new.end]
    rows.loc[row[ours], "people"] = decimal_text(_people(scenario, new, given.people)[ours], 1)
    rows.loc[row[ours], "counted_for"] = people_stamp(scenario)
    rows.loc[row, "routed_with"] = "" if new.routed_with is None else new.routed_with
    _replace_safe_roads(rows, row, new, ours)

    gone = stored.routed & ~stored.fresh & ~typed
    kept = np.concatenate([~gone, np.ones(added.sum(), bool)])
    kept[row] = True
    # Rows that repeated a pair would now contradict the one that was routed.
    rewritten = np.zeros(stored.row_of.shape, bool)
    rewritten[new.start, new.end] = True
    pairs = given.start[known], given.end[known]
    kept[known[rewritten[pairs] & (row_of[pairs] != known)]] = False
    unused = [] if rows["routed_with"].ne("").any() else [*_SAFE_COLUMNS, "routed_with"]
    rows = rows[kept].drop(columns=[name for name in unused if name not in scenario.tables.get("legs", ())])
    _fit_into_a_file(rows)
    return with_table(scenario.tables, "legs", rows.astype(str) if kept.any() else None)


def _replace_safe_roads(
    rows: pd.DataFrame, row: NDArray[np.int64], new: Roads, ours: NDArray[np.bool_]
) -> None:
    """A count of `ours` cannot be compared with the user's own figure, so such a leg gets no safe road."""
    rows.loc[rows.index.isin(row) & rows["safe_shape"].ne(""), _SAFE_COLUMNS] = ""
    if new.safe is not None:
        found = ours & (new.safe.shapes != "") & rows["safe_km"].eq("").to_numpy()[row]
        for column, values, digits in zip(SAFE_FIGURES, new.safe[:3], (3, 2, 1), strict=True):
            rows.loc[row[found], column] = decimal_text(values[found], digits)
        rows.loc[row[found], "safe_shape"] = new.safe.shapes[found]


def _fit_into_a_file(rows: pd.DataFrame) -> None:
    """Draw the roads more coarsely while they would make the table slow to open, or too large to.

    Their figures stay.
    """
    room = min(_SHAPES_MB * MEGABYTE, MAX_FILE_MB * MEGABYTE - _OTHER_CELLS_BYTES * len(rows))
    columns = [column for column in _SHAPES if column in rows]
    shapes = rows[columns].to_numpy(object).flatten()
    size = sum(map(len, shapes))
    if not 0 <= room < size:
        return
    drawn = np.flatnonzero([is_polyline(shape) for shape in shapes])
    sample = shapes[drawn[:: len(drawn) // _SHAPES_AT_ONCE + 1]].tolist()
    allowed = sum(map(len, sample)) * room / size * 0.95  # the sample may not be typical
    fitting = (km for km in _COARSER_KM if sum(map(len, thinned(sample, km))) <= allowed)
    tolerance_km = next(fitting, _COARSER_KM[-1])

    def thin(part: slice) -> None:
        shapes[drawn[part]] = thinned(shapes[drawn[part]].tolist(), tolerance_km)

    on_all_cores(thin, len(drawn), _SHAPES_AT_ONCE)
    rows[columns] = shapes.reshape(len(rows), -1)


def _current_rows(scenario: Scenario, people: NDArray[np.float64]) -> pd.DataFrame:
    stored, rows = stored_roads(scenario), scenario.tables.get("legs", pd.DataFrame())
    columns = dict.fromkeys(["from", "to", *_FIGURES, *SAFE_FIGURES, *rows.columns, *ROUTER_COLUMNS])
    rows = rows.reindex(columns=list(columns), fill_value="").astype(object).reset_index(drop=True)
    stale = stored.routed & ~stored.fresh
    found_by_us = rows["safe_shape"].ne("").to_numpy()
    rows.loc[stale & found_by_us, list(SAFE_FIGURES)] = ""
    rows.loc[stale, ["km", "minutes", *ROUTER_COLUMNS]] = ""
    if (recounted := stored.outdated & found_by_us).any():
        given, roads = scenario.given_legs, safe_roads(scenario)
        legs = zip(given.start.tolist(), given.end.tolist(), strict=True)
        counts = np.array([roads[leg].people if leg in roads else np.nan for leg in legs])
        rows.loc[recounted, "safe_people"] = decimal_text(counts[recounted], 1)
        rows.loc[recounted & ~(counts < people), _SAFE_COLUMNS] = ""  # no longer the safer
    rows.loc[stale & stored.counted, "people"] = ""
    rows.loc[stored.outdated, "people"] = decimal_text(people[stored.outdated], 1)
    rows.loc[stored.outdated, "counted_for"] = people_stamp(scenario)
    return rows


def _people(scenario: Scenario, new: Roads, old_people: NDArray[np.float64]) -> NDArray[np.float64]:
    """Roads stored earlier help to scale the estimate for new legs whose road is not kept."""
    given, stored = scenario.given_legs, stored_roads(scenario)
    people = (
        people_on_roads(scenario, new.start, new.end, new.shapes.tolist())
        if new.people is None
        else new.people
    )
    old = stored.fresh & stored.counted & (stored.shapes != "")
    start, end = np.concatenate([new.start, given.start[old]]), np.concatenate([new.end, given.end[old]])
    return people_off_record(scenario, start, end, np.concatenate([people, old_people[old]]))[: len(people)]


def names_in_legs(scenario: Scenario) -> NDArray[np.object_]:
    uses = Counter(key for _, key in scenario.places)
    names = [key if uses[key] == 1 and ":" not in key else f"{kind}:{key}" for kind, key in scenario.places]
    return np.array(names, object)
