"""The columns of a list that go into the scenario as they are, opening hours among them."""

import pandas as pd

from medwaste.importer.columns.amounts import own_columns
from medwaste.importer.columns.hours import HOUR_ROLES, holds_hours, listed_hours
from medwaste.importer.columns.roles import ListKind
from medwaste.importer.lists.vocabulary import match
from medwaste.importer.rows.selection import Selection, some_rows
from medwaste.importer.tables.placeholders import CYCLE_DAYS
from medwaste.reading.names import quoted
from medwaste.scenario.wording import listed


def taken_over(
    selection: Selection, kind: ListKind, others: tuple[str, ...]
) -> tuple[Selection, pd.DataFrame, dict[int, str]]:
    """The selection with its notes on hours, the table without `others`, and the rows that cannot be used."""
    table, faults = own_columns(selection.listing, kind, (*others, *HOUR_ROLES), CYCLE_DAYS)
    if "min_visits" in table and "max_visits" in table:
        least, most = (pd.to_numeric(table[name], errors="coerce") for name in ("min_visits", "max_visits"))
        for row in table.index[most < least]:
            faults[row] = f"max_visits, {most[row]:g}, is less than min_visits, {least[row]:g}"
    hours = listed_hours(selection.listing, selection.columns)
    if hours.unread:
        selection = selection.noting(
            f"{quoted(selection.columns['hours'])} is not one span such as 8:00-16:00 in "
            f"{some_rows(pd.Index(hours.unread))}, which counts as always open"
        )
    if selection.columns.keys().isdisjoint(HOUR_ROLES) and (unused := _possible_hours(selection)):
        option = "--column" if kind == "facilities" else "--centers-column"
        selection = selection.noting(
            f"these may be opening hours, and are not used: {listed(list(map(quoted, unused)), 4)}; if "
            f"trucks must keep to them, choose the columns ({option} opens=HEADER, closes=HEADER or "
            "hours=HEADER)"
        )
    return selection, pd.concat([table, hours.table], axis="columns"), faults | hours.faults


def _possible_hours(selection: Selection) -> list[str]:
    listing = selection.listing
    return [
        header
        for header in listing.frame.columns
        for role in HOUR_ROLES
        if match(header, role) > 1.5
        and (cells := listing.sample(header))
        and (holds_hours(role, cells) or (role == "hours" and any(":" in cell for cell in cells)))
    ]
