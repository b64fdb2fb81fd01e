"""Columns and settings that release 0.1 did not have.

It kept a user's column of such a name without using it. That column is set aside under another name, so that
what was stored then keeps its prices.
"""

from collections.abc import Collection, Iterable, Mapping

import pandas as pd

from medwaste.reading.names import fold

SET_ASIDE = " (kept, not used)"

# Stored work rests on this list: a column that comes later still needs a list of its own.
_LATER = {
    "facilities": "opens closes min_visits max_visits",
    "centers": "opens closes unload_min open_days co2_kg_per_kg",
    "vehicles": "max_trips fixed_cost_day cost_per_hour earliest_start latest_end co2_kg_per_km",
    "legs": "safe_km safe_minutes safe_people safe_shape",
    "settings": "truck_bases margin_percent carbon_price open_water",
}
_STORAGE_DAYS = "_storage_days"


def later_names(table: str, waste_types: Iterable[str]) -> list[str]:
    """The columns of a table, or the keys of `settings`, that change plans and that release 0.1 ignored."""
    by_type = [kind + _STORAGE_DAYS for kind in waste_types] if table == "facilities" else []
    return _LATER.get(table, "").split() + by_type


def as_released(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The tables with all set aside that release 0.1 passed over, in any spelling that would now be read."""
    result = dict(tables)
    for name in _LATER.keys() & tables.keys():
        frame = tables[name]
        if name != "settings":
            result[name] = set_aside(frame, [header for header in frame if _is_later(name, str(header))])
        elif header := next((header for header in frame if fold(str(header)) == "key"), None):
            keys = [key + SET_ASIDE * _is_later(name, key) for key in frame[header].tolist()]
            result[name] = frame.assign(**{str(header): pd.array(keys, dtype="str")})
    return result


def set_aside(frame: pd.DataFrame, headers: Collection[object]) -> pd.DataFrame:
    """The table with these columns under names that count for nothing."""
    names = list(frame.columns)
    for index, header in enumerate(frame.columns):
        if header in headers:
            while (name := names[index] + SET_ASIDE) in names:
                names[index] = name
            names[index] = name
    return frame.set_axis(names, axis="columns")


def hashed_text(table: str, frame: pd.DataFrame, waste_types: Iterable[str]) -> str:
    """The filled columns as text to hash. Setting a column aside keeps the hash of release 0.1, by which
    results and studies know their scenario; using it gives another.
    """
    later = later_names(table, waste_types)

    def hashed(name: str) -> str:
        return f"{name}!" if name in later else name.removesuffix(SET_ASIDE)

    if table == "settings" and "key" in frame:
        frame = frame.assign(key=frame["key"].map(hashed))
    filled = sorted((column for column in frame.columns if (frame[column] != "").any()), key=hashed)
    headers = list(map(hashed, filled))
    return frame[filled].to_csv(index=False, header=headers, lineterminator="\n") if filled else ""


def _is_later(table: str, name: str) -> bool:
    letters = _letters(name)
    if table == "facilities" and letters == "address":
        return name != "address"  # it changes no price, but respelling it would change the hash
    return letters in map(_letters, _LATER[table].split()) or (
        table == "facilities" and letters.endswith(_letters(_STORAGE_DAYS))
    )


def _letters(name: str) -> str:
    return fold(name).replace("_", "")
