"""Writing roads into the `legs` table, around the rows and columns that the user wrote."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.network.discs import decimal_text
from medwaste.network.roads.people import people_off_record, people_on_roads
from medwaste.network.roads.stored import current_legs, people_stamp, position_stamps, stored_roads
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.schema import ROAD_COLUMNS

_FIGURES = ["km", "minutes", "people"]


class Roads(NamedTuple):
    """Routed legs between places; each array is (legs,). A shape is empty where the road is not kept."""

    start: NDArray[np.int64]
    end: NDArray[np.int64]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    shapes: NDArray[np.object_]


def refreshed(scenario: Scenario) -> Tables:
    """The tables without stale roads and with people counted anew, as other programs must read them."""
    if not stored_roads(scenario).routed.any():
        return scenario.tables
    nothing = np.empty(0, np.int64)
    return with_roads(scenario, Roads(nothing, nothing, np.empty(0), np.empty(0), np.empty(0, object)))


def with_roads(scenario: Scenario, new: Roads) -> Tables:
    """Adds the `new` legs, or overwrites their km and minutes. People that the user gave stay."""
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

    gone = stored.routed & ~stored.fresh & ~typed
    kept = np.concatenate([~gone, np.ones(added.sum(), bool)])
    kept[row] = True
    # Rows that repeated a pair would now contradict the one that was routed.
    rewritten = np.zeros(stored.row_of.shape, bool)
    rewritten[new.start, new.end] = True
    pairs = given.start[known], given.end[known]
    kept[known[rewritten[pairs] & (row_of[pairs] != known)]] = False
    return with_table(scenario.tables, "legs", rows[kept].astype(str) if kept.any() else None)


def _current_rows(scenario: Scenario, people: NDArray[np.float64]) -> pd.DataFrame:
    stored, rows = stored_roads(scenario), scenario.tables.get("legs", pd.DataFrame())
    columns = dict.fromkeys(["from", "to", *_FIGURES, *rows.columns, *ROAD_COLUMNS])
    rows = rows.reindex(columns=list(columns), fill_value="").astype(object).reset_index(drop=True)
    stale = stored.routed & ~stored.fresh
    rows.loc[stale, ["km", "minutes", *ROAD_COLUMNS]] = ""
    rows.loc[stale & stored.counted, "people"] = ""
    rows.loc[stored.outdated, "people"] = decimal_text(people[stored.outdated], 1)
    rows.loc[stored.outdated, "counted_for"] = people_stamp(scenario)
    return rows


def _people(scenario: Scenario, new: Roads, old_people: NDArray[np.float64]) -> NDArray[np.float64]:
    """Roads stored earlier help to scale the estimate for new legs whose road is not kept."""
    given, stored = scenario.given_legs, stored_roads(scenario)
    people = people_on_roads(scenario, new.start, new.end, new.shapes.tolist())
    old = stored.fresh & stored.counted & (stored.shapes != "")
    start, end = np.concatenate([new.start, given.start[old]]), np.concatenate([new.end, given.end[old]])
    return people_off_record(scenario, start, end, np.concatenate([people, old_people[old]]))[: len(people)]


def names_in_legs(scenario: Scenario) -> NDArray[np.object_]:
    uses = Counter(key for _, key in scenario.places)
    names = [key if uses[key] == 1 and ":" not in key else f"{kind}:{key}" for kind, key in scenario.places]
    return np.array(names, object)
