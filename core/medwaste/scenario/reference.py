"""The reference page of the tables. `python -m medwaste.scenario.reference docs/tables.md` writes it."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from medwaste.reading import limits
from medwaste.scenario.schema import SETTINGS, TABLES, Column, Table, columns_of

_LEAD = """\
# Tables

<!-- Generated from the schema: python -m medwaste.scenario.reference docs/tables.md -->

A scenario is a folder of `<table>.csv`, a `.zip` of those, or a workbook with a sheet for each table.
`medwaste template FILE.xlsx` writes one to fill in, and `medwaste check SCENARIO` lists all its errors.
[Your own data](your-own-data.md) says which spellings are read, and how to start from a plain list.

- **Bold** columns are required. An empty or missing optional column takes its default.
- Ids are text: `007` stays `007`. A reference to anything undeclared is an error.
- A position is `lat`, `lon`. A planar scenario has `x`, `y` in km throughout; of both, `lat`, `lon` hold.
- Unknown columns and tables are kept and written back. A table or file that counts for nothing is named.
- Costs are in one currency, and days are numbered from 1, which is Monday.
- A time of day is `8:00`, `08:00:30`, `8`, `8am`, `8.30`, `8h30`, `0830` or a time cell, up to `24:00`.
"""
_REMARKS = {
    "facilities": "Each waste type has its own `<waste_type>_kg_day`, `<waste_type>_storage_kg` and "
    "`<waste_type>_storage_days`; those of the default types are shown.",
    "legs": "Each figure comes from the leg's own row, else from the reverse row, else from an estimate: see "
    "[Roads and population](roads-and-population.md). Other headers, units and square tables are read too: "
    "see [Your own distances](distances.md).",
}
_LIMITS = (
    ("One file", f"{limits.MAX_FILE_MB} MB"),
    ("A zip, workbook or folder, unpacked", f"{limits.MAX_UNPACKED_MB} MB"),
    ("Files in a zip or folder, or sheets", f"{limits.MAX_FILES}"),
    ("GeoPackages and KML files in a zip", f"{limits.MAX_LAYER_FILES}"),
    ("Rows of a table, or objects and lists in JSON", f"{limits.MAX_ROWS:,}"),
    ("Columns of a table", f"{limits.MAX_COLUMNS:,}"),
    ("Cells of a table, or of a whole workbook", f"{limits.MAX_CELLS:,}"),
    ("Facilities, centers and depots together", f"{limits.MAX_PLACES:,}"),
    ("The same, to solve or to check plans", f"{limits.MAX_PLANNED_PLACES:,}"),
    ("The same, to put on roads", f"{limits.MAX_ROUTED_PLACES:,}"),
    ("Days", f"{limits.MAX_DAYS}"),
    ("Waste types", f"{limits.MAX_WASTE_TYPES}"),
    ("Any figure", f"{limits.MAX_NUMBER:g}"),
    ("Pixels of a GeoTIFF around the places", f"{limits.MAX_PIXELS:,}; {limits.MAX_PIXELS_ACROSS:,} across"),
    ("Time to read a workbook or a GIS file", f"{limits.MAX_WORKBOOK_SECONDS} s"),
    ("Memory to read one (Linux only)", f"{limits.MAX_WORKBOOK_MEMORY_MB:,} MB"),
)
_PAST_A_LIMIT = (
    "Input past a limit is refused with the limit's name. A zip is read in memory, so no name in it can\n"
    "cause a file to be written.\n"
)


def reference_page() -> str:
    sections = [_section(table) for table in TABLES.values()]
    return "\n".join([_LEAD, *sections, "## Limits\n", _PAST_A_LIMIT, _grid(("of", "at most"), _LIMITS)])


def _section(table: Table) -> str:
    sentences = [table.help, "Required." if table.required else "", _REMARKS.get(table.name, "")]
    parts = [f"## {table.name}\n", " ".join(filter(None, sentences)) + "\n"]
    if table.name == "settings":
        parts += ["It has the columns **key** and **value**.\n", _columns("key", SETTINGS.values())]
    else:
        parts.append(_columns("column", columns_of(table.name, {})))
    if table.default_rows:
        header = [column.name for column in table.columns]
        parts += ["A table of your own replaces this default whole:\n", _grid(header, table.default_rows)]
    return "\n".join(parts)


def _columns(heading: str, columns: Iterable[Column]) -> str:
    rows = [
        (f"**{c.name}**" if c.required else c.name, c.help, c.unit, _values(c), c.default_text)
        for c in columns
    ]
    return _grid((heading, "meaning", "unit", "values", "when empty"), rows)


def _values(column: Column) -> str:
    if column.is_numeric:
        return ("whole, " if column.kind == "integer" else "") + column.range_text
    if column.choices:
        return ", ".join(f"`{choice}`" for choice in column.choices)
    if column.refers in TABLES:
        return f"from [{column.refers}](#{column.refers})"
    return {"days": "days", "time": "time of day"}.get(column.kind, "text")


def _grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference_page(), encoding="utf-8", newline="\n")
