"""The workbook to fill in: every table, column and setting, with help."""

from medwaste.scenario.edit import with_settings
from medwaste.scenario.files import scenario_bytes
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import canonical, setting_cells
from medwaste.scenario.schema import ROUTER_COLUMNS, SETTINGS, TABLES, columns_of, table_or_default


def template_bytes(tables: Tables | None = None) -> bytes:
    """An empty template, or these tables with all that they leave to its default laid out beside them."""
    return scenario_bytes(template_tables(tables or {}), "xlsx")


def template_tables(tables: Tables) -> Tables:
    """These tables with every missing table, column and setting added."""
    tables = canonical(tables)
    full = dict(tables)
    for name in TABLES:
        frame = table_or_default(name, tables)
        names = [column.name for column in columns_of(name, tables) if column.name not in ROUTER_COLUMNS]
        full[name] = frame.reindex(columns=list(dict.fromkeys([*names, *frame.columns])), fill_value="")
    unset = dict.fromkeys(key for key in SETTINGS if key not in setting_cells(full))
    return with_settings(full, **unset)
