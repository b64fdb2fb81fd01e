"""Tables in the one spelling in which they are checked, hashed and saved."""

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from medwaste.errors import Problem
from medwaste.reading.limits import MAX_DAYS
from medwaste.reading.numbers import number_text
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.cells import canonical_cell, canonical_cells
from medwaste.scenario.parsing.spelling import respelt
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.schema import SETTINGS, TABLES, columns_of


def cell_text(value: Any) -> str:
    """The text of a cell for any Python value.

    Any Python value as a cell. None, NaN and infinity (unlimited) are empty; a collection lists days.
    """
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, Iterable):
        return " ".join(map(cell_text, sorted(value)))
    if pd.isna(value) or value == float("inf"):
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number_text(float(value))
    return str(value)


def text_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame of any values as trimmed text. Its index stays if it can be row numbers."""
    index = frame.index
    if not (pd.api.types.is_integer_dtype(index) and index.is_unique and (index > 1).all()):
        index = pd.RangeIndex(2, len(frame) + 2)
    names = [str(name).strip() for name in frame.columns]
    columns = [_trimmed_text(cells) for _, cells in frame.items()]
    if index is frame.index and names == list(frame.columns) and all(cells is None for cells in columns):
        return frame.copy(deep=False)
    kept = (frame.iloc[:, at].array if cells is None else cells for at, cells in enumerate(columns))
    return pd.DataFrame(dict(zip(names, kept, strict=True)), index=index)


def _trimmed_text(cells: "pd.Series[Any]") -> Any:
    """An array of the cells as trimmed text, or None if they are that already."""
    if cells.dtype != "str":
        return pd.array([cell_text(cell) for cell in cells.tolist()], dtype="str")
    text = pa.array(cells.array)
    trimmed = pc.utf8_trim_whitespace(text)
    return (
        None if not text.null_count and trimmed.equals(text) else pd.array(trimmed.fill_null(""), dtype="str")
    )


def canonical(tables: Tables, collector: ProblemCollector | None = None) -> dict[str, pd.DataFrame]:
    """Bring tables into their canonical spelling.

    The schema's tables come first, in its order. Cells at fault stay as they are, and go to `collector`.
    """
    collector = collector or ProblemCollector()
    ordered = [name for name in TABLES if name in tables] + [name for name in tables if name not in TABLES]
    result = respelt({name: text_frame(tables[name]) for name in ordered})
    if {"key", "value"} <= set(result.get("settings", ())):
        result["settings"] = _canonical_settings(result["settings"], collector)
    for name in result.keys() - TABLES.keys():  # no file keeps an empty row; in a known table it is an error
        result[name] = result[name][result[name].ne("").any(axis="columns")]
    days = cycle_days(result)
    for name in TABLES:
        if name in result:
            frame = result[name]
            for column in columns_of(name, result):
                if column.name in frame and column.kind not in ("id", "text", "reference"):
                    cells = frame[column.name]
                    if (spelt := canonical_cells(cells, column, name, days, collector)) is not cells:
                        frame[column.name] = spelt
    return result


def setting_cells(tables: Tables) -> Mapping[str, str]:
    """The settings that are given a value."""
    frame = tables.get("settings")
    if frame is None or not {"key", "value"} <= set(frame):
        return {}
    return {
        key: value for key, value in zip(frame["key"].tolist(), frame["value"].tolist(), strict=True) if value
    }


def filled_cells(tables: Tables, table: str, column: str) -> list[str]:
    """The distinct texts of a column, which need not exist."""
    frame = tables.get(table)
    return [] if frame is None or column not in frame else [cell for cell in frame[column].unique() if cell]


def cycle_days(tables: Tables) -> int:
    """The days of canonical tables. If the setting is at fault, the most, so that no day is blamed for it."""
    return _days_of(setting_cells(tables).get("days"))


def _days_of(text: str | None) -> int:
    text = text or SETTINGS["days"].default_text
    return int(text) if text in map(str, range(1, MAX_DAYS + 1)) else MAX_DAYS


def _canonical_settings(frame: pd.DataFrame, collector: ProblemCollector) -> pd.DataFrame:
    keys, given = frame["key"].tolist(), frame["value"].tolist()
    values, days = list(given), _days_of(None)
    for at in sorted(range(len(keys)), key=lambda at: keys[at] != "days"):  # pickup_days depend on days
        if keys[at] in SETTINGS:
            try:
                values[at] = canonical_cell(given[at], SETTINGS[keys[at]], days)
            except ValueError as error:
                collector.errors.append(
                    Problem(f"{keys[at]}: {error}", "settings", int(frame.index[at]), "value")
                )
        if keys[at] == "days":
            days = _days_of(values[at])
    return frame if values == given else frame.assign(value=pd.array(values, dtype="str"))
