"""Bringing distance tables into a scenario's `legs`."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.header import Grid
from medwaste.reading.sheet import Sheet
from medwaste.scenario.distances.headers import Measure, measure_named
from medwaste.scenario.distances.labels import PlaceLabels
from medwaste.scenario.distances.shapes import ENDS, FIGURES, NAME_JOINT, as_legs, read_distances
from medwaste.scenario.model import Tables
from medwaste.scenario.places import UNKNOWN, place_indices, place_keys
from medwaste.scenario.schema import ROUTER_COLUMNS, SAFE_FIGURES, WATER_STAMP
from medwaste.scenario.wording import counted, listed


class WithDistances(NamedTuple):
    """The changed tables, and what was read, assumed or left out."""

    tables: Tables
    notes: list[Problem]


def own_legs(tables: Tables, grid: Grid) -> WithDistances:
    """The table `legs`, read from `grid`, with the usual headers, units and ids. Its rows all stay."""
    places, keys, notes = PlaceLabels(tables), place_keys(tables), list[str]()
    legs = as_legs(tables["legs"], grid, places, notes, keep=FIGURES)
    # A routed row whose place was deleted must not pass to a place that is merely called alike.
    typed = legs["routed_for"].eq("").to_numpy() if "routed_for" in legs else True
    for end in legs.columns.intersection(ENDS):
        if (unknown := (place_indices(legs[end], keys) == UNKNOWN) & typed).any():
            ids = places.ids(legs[end])
            legs = legs.assign(**{end: ids.where(unknown & (ids != ""), legs[end])})
    return WithDistances({**tables, "legs": legs}, [Problem(note, "legs") for note in notes])


def completed(tables: Tables, sheet: Sheet) -> WithDistances:
    """Adds the sheet's figures where `legs` has none. Raises ValueError with the cause if it cannot."""
    places = PlaceLabels(tables)
    new, notes = read_distances(sheet, places)
    legs, rows = _with_rows_for(tables, new, places)
    added, overruled = {}, 0
    for figure in new.columns.intersection(FIGURES):
        old, given = legs[figure].loc[rows].to_numpy(), new[figure].to_numpy()
        fills = (old == "") & (given != "")
        overruled += int(((old != "") & (given != "") & (old != given)).sum())
        legs.loc[rows[fills], figure] = given[fills]
        added[figure] = int(fills.sum())
    if not any(added.values()):
        if overruled:
            raise ValueError("all its legs already have figures, which hold")
        return WithDistances(
            tables, [Problem("it is not used: the legs already have its figures", sheet.name)]
        )
    if overruled:
        notes.append(f"for {counted(overruled, 'figure')} the legs already have another, which holds")
    return WithDistances({**tables, "legs": legs}, _problems(sheet, added, notes))


def with_distances(tables: Tables, sheets: Sequence[Sheet], measure: Measure | None = None) -> WithDistances:
    """Puts the figures of an uploaded file's sheets in place of those that `legs` has for the same legs.

    Raises `InputError` if no sheet gives any.
    """
    places, problems, taken = PlaceLabels(tables), [], set[str]()
    for sheet in sheets:
        # A unit of distance that was chosen for a workbook is not that of its sheet of times.
        named = measure_named(sheet.name.split(NAME_JOINT)[-1:]) if len(sheets) > 1 else None
        chosen = None if named and measure and named.figure != measure.figure else measure
        try:
            new, notes = read_distances(sheet, places, chosen)
            figures = [
                name for name in FIGURES if name in new and name not in taken and new[name].ne("").any()
            ]
            if not figures:
                raise ValueError("an earlier sheet gives the same kind of figure")
            legs, rows = _with_rows_for(tables, new, places)
        except ValueError as error:
            problems.append(Problem(f"it is not used: {error}", sheet.name))
            continue
        pairs = pd.MultiIndex.from_arrays([places.ids(legs[end]) for end in ENDS])
        replaced = pd.Series(False, legs.index)
        for figure in figures:
            given = new[new[figure] != ""]
            # A leg that is given one way holds both ways, so an older figure for the way back must go.
            either_way = pairs.isin(pd.MultiIndex.from_frame(given[ENDS])) | pairs.isin(
                pd.MultiIndex.from_frame(given[ENDS[::-1]])
            )
            legs.loc[either_way, figure] = ""
            replaced |= either_way
        if routed := _forget_roads(legs, replaced):
            notes.append(f"it replaces the stored roads of {counted(routed, 'leg')}")
        for figure in figures:
            filled = new[figure].ne("").to_numpy()
            legs.loc[rows[filled], figure] = new[figure].to_numpy()[filled]
        taken.update(figures)
        tables = {**tables, "legs": legs[legs.drop(columns=ENDS).ne("").any(axis="columns")]}
        problems += _problems(sheet, {name: int(new[name].ne("").sum()) for name in figures}, notes)
    if not taken:
        raise InputError(problems or "The file is empty.")
    return WithDistances(tables, problems)


def _with_rows_for(
    tables: Tables, new: pd.DataFrame, places: PlaceLabels
) -> tuple[pd.DataFrame, "pd.Index[int]"]:
    """A copy of `legs` with a row and the columns for each leg of `new`, and the numbers of those rows."""
    legs = tables.get("legs", pd.DataFrame())
    if len(legs) and not set(ENDS) <= set(legs):
        raise ValueError("the table legs must first have the columns from and to")
    if "routed_for" in legs:  # an estimate of the way round water yields to any figure, in either direction
        pairs = pd.MultiIndex.from_arrays([places.ids(legs[end]) for end in ENDS])
        given = pairs.isin(pd.MultiIndex.from_frame(new[ENDS])) | pairs.isin(
            pd.MultiIndex.from_frame(new[ENDS[::-1]])
        )
        legs = legs[~(given & legs["routed_for"].str.startswith(WATER_STAMP))]
    legs = legs.reindex(columns=list(dict.fromkeys([*legs.columns, *new.columns])), fill_value="").astype(
        "str"
    )
    known = (
        pd.DataFrame({end: places.ids(legs[end]) for end in ENDS})
        .drop_duplicates()
        .assign(row=lambda f: f.index)
    )
    rows = new[ENDS].merge(known, how="left", on=ENDS)["row"].to_numpy(float, copy=True)
    absent = pd.isna(rows)
    first = int(legs.index.max()) + 1 if len(legs) else 2
    numbers = pd.RangeIndex(first, first + int(absent.sum()))
    rows[absent] = numbers
    more = new.loc[absent, ENDS].set_axis(numbers).reindex(columns=legs.columns, fill_value="").astype("str")
    return pd.concat([legs, more]) if len(legs) else more, pd.Index(rows.astype("int64"))


def _forget_roads(legs: pd.DataFrame, rows: "pd.Series[bool]") -> int:
    """Empties what a router wrote in these rows, and counts them. People that the user gave stay."""
    if "routed_for" not in legs:
        return 0
    routed = rows & legs["routed_for"].ne("")
    if {"counted_for", "people"} <= set(legs):
        legs.loc[routed & legs["counted_for"].ne(""), "people"] = ""
    legs.loc[routed, legs.columns.intersection(["km", "minutes", *SAFE_FIGURES, *ROUTER_COLUMNS])] = ""
    return int(routed.sum())


def _problems(sheet: Sheet, counts: dict[str, int], notes: list[str]) -> list[Problem]:
    gives = listed([f"the {figure} of {counted(count, 'leg')}" for figure, count in counts.items() if count])
    return [Problem(note, sheet.name) for note in (f"it gives {gives}", *notes)]
