"""The cells of a distance table as km or minutes."""

import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.marks import agreed, marks_in
from medwaste.reading.names import fold, quoted
from medwaste.reading.numbers import Mark, ambiguity, plain_numbers, readings
from medwaste.scenario.distances.headers import Measure, measure_of

_NO_FIGURE = {
    *("na", "n_a", "nan", "null", "none", "nil", "x", "-", "--", "–", "—", "?", ".", "nv", "n_d", "inf"),
    *("infinity", "∞", "no_road", "no_route", "unreachable", "zero_results", "not_found"),
}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_WITH_UNIT = re.compile(r"(\d[\d.,]*)\s*([^\W\d_]+)\.?\s*")


class Figures(NamedTuple):
    """The km or minutes read from some cells.

    `values` is NaN where a cell gives none. `faults` has the cause for each text that cannot be read.
    """

    values: NDArray[np.float64]
    faults: dict[str, str]


def means_no_figure(cell: str) -> bool:
    """Whether this is how a routing tool or a spreadsheet says that it has no figure."""
    return fold(cell) in _NO_FIGURE


def read_figures(
    cells: "pd.Series[str]", typed: NDArray[np.bool_] | None, separator: str | None, measure: Measure
) -> Figures:
    """Read cells as km or minutes.

    `typed` marks a workbook's own numbers; the other cells show the decimal mark.
    """
    plain = separator == "," or (typed is not None and bool((typed | (cells == "")).all()))
    values = plain_numbers(cells) if plain else None
    if values is not None and not ((values < 0) | (values > MAX_NUMBER)).any():
        return Figures(_converted(values, measure), {})

    values, faults = np.full(len(cells), math.nan), {}
    written = np.ones(len(cells), bool) if typed is None else ~typed
    shown = marks_in(cells[written].str.replace(r"\s*[A-Za-z]+$", "", regex=True))
    for part, marks in ((written, shown), (~written, {"."})):
        codes, texts = pd.factorize(cells[part])
        found = np.full(len(texts), math.nan)
        for index, text in enumerate(texts.tolist()):
            # With no evidence, a point is a decimal point except between semicolons.
            mark = agreed(marks, ["."] if separator != ";" and "," not in text else [])  # type: ignore[arg-type]
            try:
                found[index] = _figure(text, mark, measure)
            except ValueError as error:
                faults[text] = str(error)
        values[part] = found[codes]
    return Figures(_converted(values, measure), faults)


def _converted(values: NDArray[np.float64], measure: Measure) -> NDArray[np.float64]:
    return values if measure.factor == 1 else np.round(values * measure.factor, 6)


def _figure(text: str, mark: Mark | None, measure: Measure) -> float:
    """In the table's own unit, also where the cell has another: `850 m`, `1 h 20 min` or `1:20`."""
    if not text or means_no_figure(text):
        return math.nan
    if measure.figure == "minutes" and (clock := _CLOCK.fullmatch(text)):
        if clock[3] is None and measure.unit in ("minutes", "seconds"):
            raise ValueError(f"{quoted(text)} may be h:mm or mm:ss; write a number of {measure.unit}")
        return (int(clock[1]) * 60 + int(clock[2]) + float(clock[3] or 0) / 60) / measure.factor
    if len(text) > 40 or _WITH_UNIT.sub("", text):
        return _number(text, mark)
    total = 0.0
    for number, word in _WITH_UNIT.findall(text):
        own = measure_of(f"{'time' if measure.figure == 'minutes' else 'distance'} {word}")
        if own is None or not own.unit or own.figure != measure.figure:
            raise ValueError(f"{quoted(text)} is not a number of {measure.unit or measure.figure}")
        total += _number(number, mark) * own.factor / measure.factor
    return round(total, 9)


def _number(text: str, mark: Mark | None) -> float:
    found = readings(text)
    if not found:
        raise ValueError(f"{quoted(text)} is not a number")
    if len(set(found.values())) > 1 and mark is None:
        raise ValueError(ambiguity(text))
    value = found[mark] if mark in found else next(iter(found.values()))
    if not 0 <= value <= MAX_NUMBER:
        raise ValueError(f"{quoted(text)} is {'negative' if value < 0 else 'too large'}")
    return value
