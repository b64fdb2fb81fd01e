"""The names of tables, columns and keywords as the schema spells them."""

import re
from collections.abc import Iterable

import pandas as pd

from medwaste.reading.names import fold
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import GLOBE, PLANE, SETTINGS, TABLES, Column, declared, waste_columns

HELP_SHEET = "medwaste help"

_LONGEST_SHEET_NAME = 31
_RESERVED = rf"con|prn|aux|nul|com\d|lpt\d|{HELP_SHEET}"
_OTHER_SPELLINGS = {
    "centres": "centers",
    "latitude": "lat",
    "longitude": "lon",
    "lng": "lon",
    "long": "lon",
    "sterilisation": "sterilization",
}


class Speller:
    """Gives the known name that a text stands for, or else the text."""

    def __init__(self, known: Iterable[str]) -> None:
        self._exact = dict.fromkeys(known)
        self._by_letters = {_letters(name): name for name in reversed(self._exact)}

    def __call__(self, text: str) -> str:
        if text in self._exact:
            return text
        own = self._by_letters.get(_letters(text))
        return own or self._by_letters.get(_OTHER_SPELLINGS.get(fold(text), ""), text)

    def knows(self, text: str) -> bool:
        return self(text) in self._exact


def _letters(name: str) -> str:
    return fold(name).replace("_", "") or name


table_speller = Speller(TABLES)


def portable_names(names: list[str]) -> list[str]:
    """Distinct names for unknown tables that any system allows for a file, and Excel for a sheet."""
    taken: dict[str, str] = {}
    for name in names:
        base = re.sub(r'[\x00-\x1f\\/:*?"<>|\[\]]', "_", name)[:_LONGEST_SHEET_NAME].strip(" .'~") or "table"
        name, copy = base, 1
        while name.casefold() in taken or table_speller.knows(name) or re.fullmatch(_RESERVED, name.lower()):
            copy += 1
            name = f"{base[: _LONGEST_SHEET_NAME - 4]} {copy}"
        taken[name.casefold()] = name
    return list(taken.values())


def _columns(table: str, waste_types: tuple[str, ...]) -> tuple[Column, ...]:
    columns = TABLES[table].columns + (GLOBE + PLANE if TABLES[table].placed else ())
    return columns + (waste_columns(waste_types) if table == "facilities" else ())


def column_names(table: str, waste_types: tuple[str, ...] = ()) -> list[str]:
    """Every column that the table can have, with both kinds of position."""
    return [column.name for column in _columns(table, waste_types)]


def without_labels(tables: Tables) -> dict[str, pd.DataFrame]:
    """Columns that are headed as in the editor, such as `Fixed cost (per day)`, under their own names."""
    result = dict(tables)
    for table in TABLES.keys() & tables.keys():
        columns = _columns(table, declared("waste_types", tables))
        if table == "legs":  # its distances and times have a reader that knows many more headings
            columns = tuple(column for column in columns if column.unit not in ("km", "min"))
        named = {_letters(f"{column.label} {column.unit}"): column.name for column in columns}
        # Without its unit a label may mean another: `Capacity` could be in tonnes.
        named |= {_letters(c.label): c.name for c in columns if c.unit in c.label.lower()}
        names = list(tables[table].columns)
        for index, name in enumerate(names):
            if name not in named.values() and (own := named.get(_letters(name), name)) not in names:
                names[index] = own
        result[table] = tables[table].set_axis(names, axis="columns")
    return result


def respelt(tables: Tables) -> dict[str, pd.DataFrame]:
    """Column names and keywords in the schema's spelling, or in that of the row that declares them."""
    result = {
        name: _with_columns(frame, column_names(name)) if name in TABLES else frame
        for name, frame in tables.items()
    }

    def respell(table: str, column: str, known: Iterable[str]) -> None:
        if table in result and column in result[table]:
            cells, speller = result[table][column], Speller(known)
            spelt = {cell: speller(cell) for cell in cells.unique().tolist()}
            if any(cell != spelling for cell, spelling in spelt.items()):
                result[table] = result[table].assign(**{column: cells.map(spelt).astype("str")})

    respell("settings", "key", SETTINGS)
    for name in ("waste_types", "technologies"):
        # The first spelling of a user's own keyword stands for the later ones.
        built_in = Speller(declared(name, {}))
        first = {_letters(built_in(own)): built_in(own) for own in reversed(declared(name, result))}
        respell(name, TABLES[name].key[0], first.values())
        for table in TABLES.values():
            for column in table.columns:
                if column.refers == name:
                    respell(table.name, column.name, declared(name, result))
    if "facilities" in result:
        names = column_names("facilities", declared("waste_types", result))
        result["facilities"] = _with_columns(result["facilities"], names)
    return result


def _with_columns(frame: pd.DataFrame, known: list[str]) -> pd.DataFrame:
    """Renames columns, unless the name is taken: validation reports those."""
    speller, names = Speller(known), list(frame.columns)
    for index, name in enumerate(names):
        if speller(name) not in names:
            names[index] = speller(name)
    return frame if names == list(frame.columns) else frame.set_axis(names, axis="columns")
