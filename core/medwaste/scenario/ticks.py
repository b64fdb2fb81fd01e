"""The table `checklist`: what the planner has accepted as it is. It changes no plan, so it is not hashed.

A row names an item in `ticked`, and in `id` the place or truck that was accepted. One that turns up later is
not covered. An empty `id` stands for all.
"""

from collections.abc import Iterable, Mapping

import pandas as pd

TABLE = "checklist"
_COLUMNS = ["ticked", "id"]


def holds_ticks(name: str, frame: pd.DataFrame) -> bool:
    """False for a table of the user's own that only has the same name."""
    return name == TABLE and "ticked" in frame and set(frame.columns) <= set(_COLUMNS)


def ticked_ids(tables: Mapping[str, pd.DataFrame], item: str) -> frozenset[str]:
    """The ids for which an item is ticked. An empty one stands for all."""
    return frozenset(key for ticked, key in _rows(tables) if ticked == item)


def unticked(tables: Mapping[str, pd.DataFrame], item: str, ids: Iterable[str]) -> list[str]:
    """Those of `ids` that no tick of this item covers."""
    ticked = ticked_ids(tables, item)
    return [] if "" in ticked else [key for key in ids if key not in ticked]


def with_tick(
    tables: Mapping[str, pd.DataFrame], item: str, ids: Iterable[str] = ()
) -> dict[str, pd.DataFrame]:
    """The tables with an item ticked for these ids, or with none as a whole."""
    return _with_rows(tables, [*_rows(tables), *((item, key) for key in list(ids) or [""])])


def without_tick(tables: Mapping[str, pd.DataFrame], item: str) -> dict[str, pd.DataFrame]:
    """The tables with every tick of an item taken back."""
    return _with_rows(tables, [row for row in _rows(tables) if row[0] != item])


def _rows(tables: Mapping[str, pd.DataFrame]) -> list[tuple[str, str]]:
    frame = tables.get(TABLE)
    if frame is None or not holds_ticks(TABLE, frame):
        return []
    cells = frame.reindex(columns=_COLUMNS, fill_value="").to_numpy().tolist()
    return [(item.lower().replace(" ", "-"), key) for item, key in cells]


def _with_rows(tables: Mapping[str, pd.DataFrame], rows: list[tuple[str, str]]) -> dict[str, pd.DataFrame]:
    result, rows = dict(tables), list(dict.fromkeys(rows))
    if (old := result.pop(TABLE, None)) is not None and not holds_ticks(TABLE, old):
        name = TABLE
        while name in tables:
            name = f"own_{name}"
        result[name] = old
    if rows:
        result[TABLE] = pd.DataFrame(rows, range(2, len(rows) + 2), _COLUMNS, dtype="str")
    return result
