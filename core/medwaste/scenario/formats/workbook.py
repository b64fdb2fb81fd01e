"""Tables as an `.xlsx` workbook, with the schema's help and drop-down lists."""

import io
from typing import Any

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.numbers import number_text, readings
from medwaste.reading.sheet import column_letter
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.spelling import HELP_SHEET
from medwaste.scenario.schema import SETTINGS, TABLES, Column, columns_of, declared

_EXCEL_ROWS = 1_048_575
_EXCEL_CELL = 32_767
_EXCEL_LIST = 255
_SPARE_ROWS = 2_000
"""Drop-down lists reach this far below a table, for the rows that will be added."""


class _Exact(float):
    """A number that is written with all its digits.

    XlsxWriter formats numbers to 16 digits, one too few to read every number back.
    """

    def __format__(self, _: str) -> str:
        return number_text(float(self))


def workbook_bytes(tables: Tables) -> bytes:
    """Tables as a workbook, with a sheet for each.

    Text is written as text, so none of it is ever a formula, and `007` stays `007` when it is edited.
    """
    import xlsxwriter

    _check_fits(tables)
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        styles = {
            "text": book.add_format({"num_format": "@"}),
            "wrapped": book.add_format({"text_wrap": True, "valign": "top"}),
            "optional": book.add_format({"bg_color": "#E8EEF4", "bottom": 1}),
            "required": book.add_format({"bg_color": "#CFE0F0", "bottom": 1, "bold": True}),
        }
        for name, frame in tables.items():
            _write_table(book.add_worksheet(name), name, frame, tables, styles)
        _write_help(book.add_worksheet(HELP_SHEET), tables, styles)
    return out.getvalue()


def _check_fits(tables: Tables) -> None:
    advice = "more than a workbook can hold; save the scenario as a zip or a folder"
    for name, frame in tables.items():
        if len(frame) > _EXCEL_ROWS:
            raise InputError([Problem(f"its {len(frame):,} rows are {advice}", name)])
        for column, cells in frame.items():
            if len(long := cells[cells.str.len() > _EXCEL_CELL]):
                raise InputError([Problem(f"this text is {advice}", name, int(long.index[0]), str(column))])


def write_text(sheet: Any, row: int, index: int, text: str) -> None:
    """Write a cell as text, never as a formula."""
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(row, index, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, index, text)


def _write_table(sheet: Any, name: str, frame: pd.DataFrame, tables: Tables, styles: dict[str, Any]) -> None:
    schema = {column.name: column for column in columns_of(name, tables)} if name in TABLES else {}
    sheet.freeze_panes(1, 0)
    for index, header in enumerate(frame.columns):
        column, cells = schema.get(header), frame[header].tolist()
        numeric = column is not None and column.is_numeric
        width = max(len(text) for text in [header, *cells[:200]])
        sheet.set_column(
            index, index, min(max(width, 10), 45) + 2, styles["text"] if column and not numeric else None
        )
        write_text(sheet, 0, index, header)
        for row, cell in enumerate(cells, 1):
            if numeric and "," not in cell and (value := readings(cell).get(".")) is not None:
                sheet.write_number(row, index, _Exact(value))
            elif cell:
                write_text(sheet, row, index, cell)
        if column:
            sheet.write_string(0, index, header, styles["required" if column.required else "optional"])
            if (name, header) != ("settings", "value"):
                last = min(len(frame) + _SPARE_ROWS, _EXCEL_ROWS)
                sheet.data_validation(1, index, last, index, _guidance(column, tables))
    if name == "settings" and {"key", "value"} <= set(frame):
        index = list(frame.columns).index("value")
        for row, (key, cell) in enumerate(zip(frame["key"], frame["value"], strict=True), 1):
            if setting := SETTINGS.get(key):
                sheet.data_validation(row, index, row, index, _guidance(setting, tables))
                if setting.is_numeric and "," not in cell and (value := readings(cell).get(".")) is not None:
                    sheet.write_number(row, index, _Exact(value), styles["wrapped"])


def _guidance(column: Column, tables: Tables) -> dict[str, Any]:
    """The help that a selected cell shows, and its drop-down list."""
    title = f"{column.label} ({column.unit})" if column.unit else column.label
    empty = f" Empty: {column.default_text}." if column.default_text else ""
    guidance = {"validate": "any", "input_title": title[:32], "input_message": (column.help + empty)[:255]}
    source: str | list[str] = list(SETTINGS) if column.name == "key" else list(column.choices)
    if column.refers in TABLES:
        key, frame = TABLES[column.refers].key[0], tables.get(column.refers, pd.DataFrame())
        names = list(declared(column.refers, tables))
        if column.refers != "technologies" and key in frame and (len(frame) or not names):
            letter = column_letter(list(frame.columns).index(key))
            source = f"={column.refers}!${letter}$2:${letter}${len(frame) + 100}"
        elif (
            all(name.replace(" ", "_").isidentifier() for name in names)
            and len(",".join(names)) <= _EXCEL_LIST
        ):
            source = names
    return guidance | {"validate": "list", "source": source, "error_type": "warning"} if source else guidance


def _write_help(sheet: Any, tables: Tables, styles: dict[str, Any]) -> None:
    def describe(column: Column) -> list[str]:
        return [
            "",
            column.name,
            column.unit,
            "required" if column.required else column.default_text,
            column.help,
        ]

    for index, width in enumerate((14, 28, 18, 28, 80)):
        sheet.set_column(index, index, width, styles["wrapped"])
    rows = [(["Sheet", "Column or setting", "Unit", "If empty", "Meaning"], styles["required"])]
    for name, table in TABLES.items():
        rows.append(([name, "", "", "required" if table.required else "", table.help], styles["optional"]))
        columns = SETTINGS.values() if name == "settings" else columns_of(name, tables)
        rows += [(describe(column), styles["wrapped"]) for column in columns]
    for row, (cells, style) in enumerate(rows):
        for index, cell in enumerate(cells):
            sheet.write_string(row, index, cell, style)
    sheet.freeze_panes(1, 0)
