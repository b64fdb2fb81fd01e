"""One plan as a formatted workbook."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from medwaste.export.labels import COST_LINES, RISK_LINES
from medwaste.export.workbook_tables import workbook_tables
from medwaste.network.straight_legs import straight_legs
from medwaste.plan.front import Front
from medwaste.plan.yearly import co2_tonnes_per_year, cycles_per_year
from medwaste.scenario.formats.workbook import write_text
from medwaste.scenario.validation.warnings import placeholder_warning

_HEADER = {"bold": True, "bg_color": "#CFE0F0", "bottom": 1}
_RIGHT = {"align": "right", "indent": 2}  # clear of a header's filter button, and of text in the next column
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15},
    "header": _HEADER,
    "text header": _HEADER,
    "amount header": _HEADER | _RIGHT,
    "count header": _HEADER | {"align": "center"},
    "figure": {"num_format": "#,##0.00"},
    "whole": {"num_format": "#,##0"},
    "warning": {"bold": True, "font_color": "#B45309"},
    "share": {"num_format": "0%"},
    "total": {"num_format": "#,##0.00", "bold": True, "top": 1},
    "amount": {"num_format": "#,##0.0"} | _RIGHT,
    "count": {"align": "center"},
    "text": {"num_format": "@"},
    "rule": {"top": 1},
}
_WIDEST = 45


def plan_workbook(front: Front, number: int, headline: Sequence[str] = ()) -> bytes:
    """A summary under the `headline` sentences, the trucks, a pickup calendar and the result tables.

    Text is written as text, so none of it is ever a formula.
    """
    import xlsxwriter

    sheets = workbook_tables(front, number)
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        _write_summary(book.add_worksheet("summary"), front, number, headline, styles)
        for name, frame in sheets.items():
            _write_table(book.add_worksheet(name), frame, styles)
        new_route = {"type": "formula", "criteria": "=$D2<>$D1", "format": styles["rule"]}
        book.get_worksheet_by_name("schedule").conditional_format(
            1, 0, *_corner(sheets["schedule"]), new_route
        )
    return out.getvalue()


def _write_summary(
    sheet: Any, front: Front, number: int, headline: Sequence[str], styles: dict[str, Any]
) -> None:
    priced, settings = front[number - 1], front.scenario.settings
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, 1, 22)
    sheet.set_row(0, 24, styles["title"])
    for row, line in enumerate([f"{settings.name or 'Scenario'}: plan {number} of {len(front)}", *headline]):
        write_text(sheet, row, 0, line)
    row = len(headline) + 1
    if invented := placeholder_warning(front.scenario):
        sheet.write_string(row, 0, invented, styles["warning"])
        row += 1
    if straight := straight_legs(front.scenario).summary:
        write_text(sheet, row, 0, straight)
        row += 1
    for label, value, style in _key_figures(front, number):
        row += 1
        sheet.write_string(row, 0, label)
        sheet.write_number(row, 1, value, styles[style])
    row += 2
    for title, unit, labels, lines in (
        ("Cost per cycle", settings.currency, COST_LINES, priced.cost_lines._asdict()),
        ("Risk per cycle", "person·kg", RISK_LINES, priced.risk_lines._asdict()),
    ):
        total = sum(lines.values())
        for column, header in enumerate([f"{title} ({unit})" if unit else title, "", ""]):
            sheet.write_string(row, column, header, styles["header"])
        for line, value in lines.items():
            row += 1
            sheet.write_string(row, 0, labels[line])
            sheet.write_number(row, 1, value, styles["figure"])
            sheet.write_number(row, 2, value / total if total else 0, styles["share"])
        sheet.write_row(row + 1, 0, ["Total", total, None], styles["total"])
        row += 3


def _key_figures(front: Front, number: int) -> Iterator[tuple[str, float, str]]:
    """The label, value and style of each."""
    scenario, priced = front.scenario, front[number - 1]
    currency = f" ({scenario.settings.currency})" if scenario.settings.currency else ""
    yield f"Cost per year{currency}", priced.cost * cycles_per_year(scenario), "whole"
    yield "Risk (person·kg)", priced.risk, "whole"
    if (tonnes := co2_tonnes_per_year(scenario, priced)) is not None:
        yield "CO2 per year (tonnes)", tonnes, "figure"
    yield "Trucks", priced.trucks, "whole"


def _write_table(sheet: Any, frame: pd.DataFrame, styles: dict[str, Any]) -> None:
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, *_corner(frame))
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for index, (header, cells) in enumerate(frame.items()):
        is_text, is_float = not pd.api.types.is_numeric_dtype(cells), pd.api.types.is_float_dtype(cells)
        filled = [
            (row, cell) for row, cell in enumerate(cells.tolist(), 1) if not pd.isna(cell) and cell != ""
        ]
        longest = max((len(cell if is_text else f"{cell:,.1f}") for _, cell in filled), default=0)
        kind = "text" if is_text else "amount" if is_float else "count"
        sheet.set_column(index, index, min(max(longest, len(str(header))), _WIDEST) + 5, styles[kind])
        sheet.write_string(0, index, header, styles[f"{kind} header"])
        for row, cell in filled:
            if is_text:
                write_text(sheet, row, index, cell)
            else:
                sheet.write_number(row, index, cell)


def _corner(frame: pd.DataFrame) -> tuple[int, int]:
    return max(len(frame), 1), len(frame.columns) - 1
