"""Opening hours, from a column each for opening and closing, or from one with `8:00-16:00`."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import WHOLE_HEADER, match
from medwaste.reading.names import fold
from medwaste.scenario.parsing.times import MINUTES_A_DAY, parse_time, time_text

HOUR_ROLES = {"opens": "Opens", "closes": "Closes", "hours": "Opening hours in one cell"}

_UNTIL = re.compile(r"\s*[-–—~]\s*|\s+(?:to|until|bis|à|a|alle|tot)\s+", re.I)
_NO_LIMIT = re.compile(r"|n_?a|none|null|unknown|not_available|always(_open)?|(open_)?24_?(7|h|hrs|hours)")
_NOON = MINUTES_A_DAY / 2


class ListedHours(NamedTuple):
    """The columns `opens` and `closes`, and the rows that cannot be used.

    `unread` are the rows whose one cell says more than one span, such as weekdays or a lunch break.
    """

    table: pd.DataFrame
    faults: dict[int, str]
    unread: list[int]


def hours_score(role: str, header: str, cells: list[str]) -> float:
    """Score a column for one of `HOUR_ROLES`. `Visiting hours` and `Opens (Sunday)` are not plain enough."""
    score = match(header, role)
    return score if score > WHOLE_HEADER and holds_hours(role, cells) else 0


def holds_hours(role: str, cells: list[str]) -> bool:
    """Whether at least half of the cells that set a limit can be read for this role."""
    given = [cell for cell in cells if not _NO_LIMIT.fullmatch(fold(cell))]
    read = sum((_span(cell) if role == "hours" else _time(cell)) is not None for cell in given)
    return read > 0 and 2 * read >= len(given)


def listed_hours(listing: Listing, columns: Mapping[str, str]) -> ListedHours:
    """Read the hours in the chosen columns. A column for opening or closing holds over that for both."""
    frame, faults, unread = listing.frame, dict[int, str](), list[int]()
    headers = {role: columns[role] for role in HOUR_ROLES if role in columns}
    if not headers:
        return ListedHours(pd.DataFrame(index=frame.index), faults, unread)
    rows = []
    for row, *cells in frame[list(headers.values())].itertuples():
        times: dict[str, float] = {}
        for role, cell in reversed(list(zip(headers, cells, strict=True))):
            if _NO_LIMIT.fullmatch(fold(cell)):
                continue
            if role != "hours":
                try:
                    times[role] = _closing(parse_time(cell)) if role == "closes" else parse_time(cell)
                except ValueError as error:
                    faults[row] = f"{headers[role]}: {error}"
            elif span := _span(cell):
                times["opens"], times["closes"] = span
            else:
                unread.append(row)
        rows.append({role: time_text(minutes) for role, minutes in times.items()})
        if times.get("closes", MINUTES_A_DAY) < times.get("opens", 0):
            faults[row] = (
                f"it closes at {rows[-1]['closes']}, before it opens at {rows[-1]['opens']}; hours lie "
                "within one day, which ends at 24:00"
            )
    return ListedHours(pd.DataFrame(rows, frame.index, ["opens", "closes"]).fillna(""), faults, unread)


def _time(cell: str) -> float | None:
    try:
        return parse_time(cell)
    except ValueError:
        return None


def _closing(minutes: float) -> float:
    return minutes or MINUTES_A_DAY


def _span(cell: str) -> tuple[float, float] | None:
    ends = _UNTIL.split(cell[:80])
    if len(ends) != 2 or (opens := _time(ends[0])) is None or (closes := _time(ends[1])) is None:
        return None
    if "p" in ends[1].casefold() and not re.search("[ap]", ends[0], re.I) and opens + _NOON < closes:
        opens += _NOON  # 1-5pm
    return (opens, _closing(closes)) if opens < _closing(closes) else None
