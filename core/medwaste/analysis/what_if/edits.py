"""The edits that lead from one scenario's tables to another's, and taking one back."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from medwaste.analysis.wording import percent, uncapitalised
from medwaste.plan.pareto import same
from medwaste.scenario import approximate, invented
from medwaste.scenario.column import Column
from medwaste.scenario.edit import with_table, without_orphans
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import canonical
from medwaste.scenario.schema import SETTINGS, TABLES, columns_of, table_or_default
from medwaste.scenario.ticks import holds_ticks
from medwaste.scenario.wording import listed, spoken

Key = tuple[str, ...]

_MOST_NAMED = 4
_NAMED_BY_ID = ("vehicles", "waste_types", "technologies")
# What imports and moves write beside the edit itself.
_LOGS, _RECORDS = ("assumptions", "skipped_rows"), (invented.MARK, approximate.COLUMN)
_LARGE = ("legs", "population", "daily_waste")  # no other table's spelling depends on these


@dataclass(frozen=True)
class Edit:
    """Rows added or removed, one column changed in some rows, or a table without keys replaced.

    `rows` are the keys of the rows concerned. `sentence` holds the user's own text.
    """

    table: str
    kind: Literal["added", "removed", "changed", "replaced"]
    sentence: str
    rows: tuple[Key, ...] = ()
    column: str | None = None


def edits_between(before: Tables, after: Tables) -> tuple[Edit, ...]:
    """Rows are matched by their keys, so their order is no edit. Nor are spelling and the scenario's name."""
    untouched = {
        name for name in _LARGE if name in before and name in after and _equal(before[name], after[name])
    }
    before, after = (
        canonical({name: table for name, table in tables.items() if name not in untouched})
        for tables in (before, after)
    )
    edits: list[Edit] = []
    for name in dict.fromkeys([*TABLES, *before, *after]):
        old, new = _aligned(name, before, after)
        if old.equals(new) or holds_ticks(name, new) or name in _LOGS:
            continue
        if _is_keyed(name, old, new):
            columns = {c.name: c for tables in (before, after) for c in columns_of(name, tables)}
            edits += _row_edits(name, _by_key(name, old), _by_key(name, new), columns)
        elif len(old) or len(new):
            size = f"from {len(old):,} to {len(new):,} rows" if len(old) != len(new) else "with as many rows"
            edits.append(Edit(name, "replaced", f"Changed the {_label(name)} table, {size}."))
    return tuple(edit for edit in edits if edit.column not in _RECORDS)


def undo_edit(before: Tables, after: Tables, edit: Edit) -> Tables:
    """`after` with this one edit taken back and every other kept."""
    before, after = canonical(before), canonical(after)
    if edit.kind == "replaced":
        return with_table(after, edit.table, before.get(edit.table))
    old, new = (_by_key(edit.table, frame) for frame in _aligned(edit.table, before, after))
    rows = list(edit.rows)
    if edit.kind == "changed":
        column = str(edit.column)
        new[column] = new[column].mask(new.index.isin(rows), old[column].reindex(new.index))
    elif edit.kind == "removed":
        order = [key for key in old.index if key in new.index or key in edit.rows]
        new = pd.concat([new, old.loc[rows]]).loc[order + [key for key in new.index if key not in old.index]]
    else:
        return without_orphans(with_table(after, edit.table, new.drop(rows)))
    return with_table(after, edit.table, new[new["value"] != ""] if edit.table == "settings" else new)


def _equal(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    return one is other or one.reset_index(drop=True).equals(other.reset_index(drop=True))


def _aligned(name: str, before: Tables, after: Tables) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both versions of a table with the same columns, and for the settings with the same rows."""
    old, new = (
        table_or_default(name, tables) if name in TABLES else tables.get(name, pd.DataFrame())
        for tables in (before, after)
    )
    columns = list(dict.fromkeys([*new.columns, *old.columns]))
    old, new = (frame.reindex(columns=columns, fill_value="").astype("str") for frame in (old, new))
    if name == "settings" and _is_keyed(name, old, new):
        keys = pd.Index(dict.fromkeys([*new["key"], *old["key"]]), name="key", dtype="str")
        old, new = (frame.set_index("key").reindex(keys, fill_value="").reset_index() for frame in (old, new))
    return old.reset_index(drop=True), new.reset_index(drop=True)


def _is_keyed(name: str, *frames: pd.DataFrame) -> bool:
    key = list(TABLES[name].key) if name in TABLES else []
    return bool(key) and all(set(key) <= set(frame) and not frame.duplicated(key).any() for frame in frames)


def _by_key(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.MultiIndex.from_frame(frame[list(TABLES[name].key)], names=None))


def _row_edits(
    name: str, old: pd.DataFrame, new: pd.DataFrame, columns: Mapping[str, Column]
) -> Iterator[Edit]:
    sides: tuple[tuple[Literal["added", "removed"], pd.DataFrame], ...] = (
        ("added", new[~new.index.isin(old.index)]),
        ("removed", old[~old.index.isin(new.index)]),
    )
    for kind, rows in sides:
        if len(rows):
            verb, to = ("Added", "to") if kind == "added" else ("Removed", "from")
            yield Edit(
                name, kind, f"{verb} {_names(name, rows)} {to} the {_label(name)} table.", tuple(rows.index)
            )
    new = new[new.index.isin(old.index)]
    old = old.loc[new.index]
    for column in new.columns:
        if name == "settings" and column == "value":
            yield from _setting_edits(old[column], new[column])
            continue
        if old[column].equals(new[column]):
            continue
        spec = columns.get(column)
        was, now = (frame[column].map(lambda cell, spec=spec: _shown(cell, spec)) for frame in (old, new))
        if (differs := was != now).any():
            what = uncapitalised(spec.label) if spec else column
            how = _how(what, was[differs].tolist(), now[differs].tolist(), spec)
            everywhere = differs.all() and len(new) > _MOST_NAMED
            where = (
                f"all {len(new):,} rows of the {_label(name)} table"
                if everywhere
                else _names(name, new[differs])
            )
            yield Edit(name, "changed", f"{how} for {where}.", tuple(new.index[differs]), column)


def _setting_edits(old: "pd.Series[str]", new: "pd.Series[str]") -> Iterator[Edit]:
    for (key,), old_cell, new_cell in zip(new.index, old, new, strict=True):
        spec = SETTINGS.get(key)
        was, now = _shown(old_cell, spec), _shown(new_cell, spec)
        if was != now and key != "name":
            words = f"{_how(uncapitalised(spec.label) if spec else key, [was], [now], spec)}."
            yield Edit("settings", "changed", words, ((key,),), "value")


def _shown(cell: str, spec: Column | None) -> str:
    """An empty cell reads as its default, so that writing the default out is no edit."""
    if not cell and spec:
        cell = spec.default_text
    try:
        return f"{float(cell):.12g}" if spec and spec.is_numeric else cell or "empty"
    except ValueError:
        return cell or "empty"


def _how(what: str, was: list[str], now: list[str], spec: Column | None) -> str:
    unit = f" {spec.unit}".replace(" %", "%") if spec and spec.unit and now[0][-1].isdigit() else ""
    if len(set(now)) == 1:
        start, end = (_grouped(cells[0], spec) for cells in (was, now))
        if len(set(was)) == 1:
            return f"Changed {what} from {start} to {end}{unit}"
        return f"Set {what} to {end}{unit}"
    if spec and not spec.is_numeric and len(set(now)) == 2 < len(now):
        return f"Set {what} to " + " or ".join(
            f"{value} ({times:,})" for value, times in Counter(now).items()
        )
    try:
        ratios = [float(new) / float(old) for old, new in zip(was, now, strict=True)]
    except (ValueError, ZeroDivisionError):
        return f"Changed {what}"
    if spec and spec.is_numeric and all(same(ratio, ratios[0]) for ratio in ratios):
        return f"{'Raised' if ratios[0] > 1 else 'Lowered'} {what} by {percent(ratios[0] - 1)}"
    return f"Changed {what}"


def _grouped(cell: str, spec: Column | None) -> str:
    try:
        return f"{float(cell):,.12g}" if spec and spec.is_numeric else cell
    except ValueError:
        return cell


def _names(table: str, rows: pd.DataFrame) -> str:
    names = rows["name"].tolist() if "name" in rows else [""] * len(rows)
    shown = [name or " / ".join(key) for name, key in zip(names, rows.index, strict=True)]
    if table in _NAMED_BY_ID:
        shown = list(map(spoken, shown))
    return listed(shown, most=_MOST_NAMED)


def _label(name: str) -> str:
    return uncapitalised(TABLES[name].label) if name in TABLES else name
