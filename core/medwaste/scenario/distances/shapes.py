"""A distance table as rows of `legs`, whether it has a row for each pair of places or is square."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.reading.header import MOST_TITLE_ROWS, Grid
from medwaste.reading.names import quoted
from medwaste.reading.numbers import number_texts, readings
from medwaste.reading.sheet import Sheet
from medwaste.scenario.distances.figures import means_no_figure, read_figures
from medwaste.scenario.distances.headers import Measure, end_of, is_neutral, measure_named, measure_of
from medwaste.scenario.distances.labels import PlaceLabels
from medwaste.scenario.formats.csv_text import text_table, unescape_cells
from medwaste.scenario.wording import counted, listed

ENDS = ["from", "to"]
FIGURES = ["km", "minutes", "people"]
NAME_JOINT = " / "
"""Between the names of a workbook and of its sheet."""

_ESTIMATED = "the reverse leg or an estimate stands in"


class Distances(NamedTuple):
    """Rows for `legs`, with one row to a leg, and what was assumed or left out in reading them."""

    legs: pd.DataFrame
    notes: list[str]


def is_legs_header(cell: str) -> bool:
    return bool(end_of(cell) or measure_of(cell))


def has_pairs(grid: Grid) -> bool:
    """Whether the table has a column for each end of a leg, and one of figures."""
    headers = list(grid.frame.columns)
    return set(ENDS) <= set(map(end_of, headers)) and any(map(measure_of, headers))


def read_distances(sheet: Sheet, places: PlaceLabels, measure: Measure | None = None) -> Distances:
    """Read a sheet of distances, in either shape, as rows for `legs`.

    `measure` says what a square table holds, and the unit of a column that states none.

    Raises ValueError with the cause if the sheet gives no figure for any leg.
    """
    grid, notes = text_table(sheet, is_legs_header), list(sheet.notes)
    if has_pairs(grid):
        if grid.overlong:
            raise ValueError(f"row {grid.overlong[0]} has more cells than the header")
        legs = as_legs(grid.frame, grid, places, notes, measure)
        others = [name for name in legs.columns if name not in ENDS + FIGURES and has_numbers(legs[name])]
        notes += [f"these columns are not used: {listed(list(map(quoted, others)))}"] * bool(others)
        legs = legs[[name for name in ENDS + FIGURES if name in legs]]
    else:
        legs = _square(sheet, places, notes, measure)
    legs = _between_places(legs, places, notes)
    if legs.empty:
        raise ValueError("; ".join(["it gives no figure for a leg between two of the places", *notes]))
    return Distances(legs, notes)


def has_numbers(cells: "pd.Series[str]") -> bool:
    return any(map(readings, cells[cells != ""].iloc[:20].tolist()))


def as_legs(
    frame: pd.DataFrame,
    grid: Grid,
    places: PlaceLabels,
    notes: list[str],
    measure: Measure | None = None,
    *,
    keep: Sequence[str] = (),
) -> pd.DataFrame:
    """The grid's `frame` in the headers and units of `legs`. The columns in `keep` are validated later."""
    written = dict(zip(frame.columns, grid.frame.columns, strict=True))
    for end in ENDS:
        headers = [header for header in frame.columns if end_of(header) == end]
        if headers and end not in frame:
            known = {header: int(places.ids(frame[header]).ne("").sum()) for header in headers}
            frame = frame.rename(columns={max(known, key=known.__getitem__): end})
    if not set(ENDS) <= set(frame):
        return frame
    named = [measure, measure_named(reversed(grid.sheet.name.split(NAME_JOINT)))]
    for figure in FIGURES:
        if figure in keep and figure in frame and frame[figure].ne("").any():
            frame = frame.assign(**{figure: _without_no_figure(frame, frame[figure], figure, notes)})
            continue
        columns = {
            header: own
            for header in written
            if (own := measure_of(header)) and own.figure == figure and frame[header].ne("").any()
        }
        if not columns:
            continue
        header = max(columns, key=lambda header: (bool(columns[header].unit), columns[header].factor == 1))
        own = next((m for m in (columns[header], *named) if m and m.figure == figure and m.unit), None)
        if own is None:
            own = columns[header]
            notes.append(f"the column {quoted(header)} states no unit, and was read as {figure}")
        typed = None if grid.typed is None else grid.typed[written[header]].to_numpy()
        cells = _figure_cells(frame, frame[header], typed, grid.sheet, own, notes)
        if cells.ne("").any():
            frame = frame.drop(columns=[figure] if figure in frame and figure != header else [])
            frame = frame.rename(columns={header: figure}).assign(**{figure: cells})
        elif header == figure:
            frame = frame.assign(**{figure: cells})
    return frame


def _figure_cells(
    ends: pd.DataFrame,
    cells: "pd.Series[str]",
    typed: NDArray[np.bool_] | None,
    sheet: Sheet,
    measure: Measure,
    notes: list[str],
) -> "pd.Series[str]":
    cells = _without_no_figure(ends, cells, measure.figure, notes)
    values, faults = read_figures(cells, typed, sheet.separator, measure)
    if faults:
        unread = cells.isin(faults)
        first = faults[cells[unread].iloc[0]]
        notes.append(f"{measure.figure} cannot be read for {_named(ends[unread])}, so {_ESTIMATED}: {first}")
    return number_texts(values, cells.index)


def _without_no_figure(
    ends: pd.DataFrame, cells: "pd.Series[str]", figure: str, notes: list[str]
) -> "pd.Series[str]":
    words = list(filter(means_no_figure, cells[~cells.str.contains(r"[0-9]|^$")].unique().tolist()))
    if not words:
        return cells
    absent = cells.isin(words)
    if (between := absent & (ends["from"] != ends["to"])).any():
        notes.append(
            f"{quoted(cells[between].iloc[0])} gives no {figure} for {_named(ends[between])}, so "
            f"{_ESTIMATED}, and trucks may still drive there"
        )
    return cells.where(~absent, "")


def _named(legs: pd.DataFrame) -> str:
    first = [f"{start[:60]} to {end[:60]}" for start, end in legs[ENDS].iloc[:4].to_numpy().tolist()]
    return f"{counted(len(legs), 'leg')} ({', '.join(first)}{', …' * (len(legs) > len(first))})"


def _square(sheet: Sheet, places: PlaceLabels, notes: list[str], chosen: Measure | None) -> pd.DataFrame:
    """Read a square table as legs.

    Each cell is the leg from its row's place to its column's.
    """
    cells = _labels_first(sheet.cells.loc[:, sheet.cells.ne("").any()], places)
    at, header = _row_of_places(cells, places)
    first = int(places.ids(header).iloc[1:].ne("").argmax()) + 1
    body = cells.iloc[at + 1 :]
    side = max(range(first), key=lambda column: places.ids(body.iloc[:, column]).ne("").sum())
    starts, ends = unescape_cells(body.iloc[:, side]), header.iloc[side + 1 :]

    titles = [cell for cell in cells.iloc[:at].to_numpy().ravel().tolist() if cell]
    captions = [*header.iloc[: side + 1].tolist(), *titles, *reversed(sheet.name.split(NAME_JOINT))]
    measure = chosen or measure_named(captions)
    if measure is None and not all(map(is_neutral, sheet.name.split(NAME_JOINT))):
        raise ValueError("nothing says what it holds; write km or minutes in its top left cell")
    if measure is None or not measure.unit:
        measure = measure or Measure("km")
        notes.append(f"it states no unit in its name or top left cell, and was read as {measure.figure}")

    legs = pd.DataFrame(
        {"from": np.repeat(starts.to_numpy(), len(ends)), "to": np.tile(ends.to_numpy(), len(starts))},
        dtype="str",
    )
    figures = body.iloc[:, side + 1 :]
    typed = (
        None if sheet.typed is None else sheet.typed.loc[figures.index, figures.columns].to_numpy().ravel()
    )
    flat = pd.Series(figures.to_numpy().ravel(), dtype="str")
    # Beside the ids there may be a column of names, which holds no figures.
    wanted = places.ids(ends).ne("").to_numpy() | [has_numbers(column) for _, column in figures.items()]
    flat = flat.where(np.tile(wanted, len(starts)), "")
    return legs.assign(**{measure.figure: _figure_cells(legs, flat, typed, sheet, measure, notes)})


def _labels_first(cells: pd.DataFrame, places: PlaceLabels) -> pd.DataFrame:
    """Move the column that names the rows to the front, unless its labels could be figures."""
    top = cells.iloc[: 2 * MOST_TITLE_ROWS]
    flat = pd.Series(top.to_numpy().ravel(), dtype="str")
    labels = places.ids(flat.where(~flat.str.fullmatch(r"[0-9.,]*"), "")).ne("")
    counts = labels.to_numpy().reshape(top.shape).sum(axis=0)
    if not counts.size or counts.max() < 2 or counts[0] > 1 or not has_numbers(top.iloc[1:, 0]):
        return cells
    side = cells.columns[int(counts.argmax())]
    return cells[[side, *cells.columns.drop(side)]]


def _row_of_places(cells: pd.DataFrame, places: PlaceLabels) -> tuple[int, "pd.Series[str]"]:
    """The position and the cells of a square table's header."""
    for at in range(min(len(cells) - 1, MOST_TITLE_ROWS)):
        header = unescape_cells(cells.iloc[at].astype("str"))
        known = places.ids(header).ne("")
        if known.iloc[0] and not header.iloc[-1]:  # R writes no cell for the corner
            header, known = header.shift(fill_value=""), known.shift(fill_value=False)
        # Figures can equal ids, so nothing from the first row of figures on is a header.
        if readings(header.iloc[0]) or known.iloc[0]:
            break
        if known.any():
            return at, header
    raise ValueError(
        "it has neither the columns from, to and km or minutes, nor the places' ids or names along its top "
        "row and down its first column"
    )


def _between_places(legs: pd.DataFrame, places: PlaceLabels, notes: list[str]) -> pd.DataFrame:
    """The rows that give a figure between two known places, by their ids."""
    legs = legs[legs.drop(columns=ENDS).ne("").any(axis="columns")]
    found = legs.assign(**{end: places.ids(legs[end]) for end in ENDS})
    strangers = dict.fromkeys(label for end in ENDS for label in legs[end][found[end] == ""].unique())
    if strangers:
        notes.append(
            "these are not the id or name of exactly one place, and their figures are not used: "
            + listed(list(map(quoted, strangers)))
        )
    found = found[(found["from"] != "") & (found["to"] != "") & (found["from"] != found["to"])]
    found = found.drop_duplicates()
    if (again := found.duplicated(ENDS)).any():
        notes.append(f"it gives differing figures for {_named(found[again])}, and the first are used")
    return found[~again]
