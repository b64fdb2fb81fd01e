"""The usable rows of a list, each with an id, a name and a position; and what became of the others."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.locality import locality_columns
from medwaste.importer.columns.roles import LOCALITY_ROLES, Columns, ListKind, choose_columns
from medwaste.importer.geocoding.placing import Geocoded, Geocoding, geocode
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import match
from medwaste.importer.positions.locate import NO_POSITION, Located, locate
from medwaste.importer.positions.surroundings import km_to_nearest, outliers
from medwaste.importer.rows.filters import BoxFilter, Circle, Condition, filtered
from medwaste.reading.limits import MAX_PLACES
from medwaste.reading.names import names_a_total, quoted
from medwaste.scenario import approximate
from medwaste.scenario.wording import counted

_DECIMALS = 7  # of a degree: a centimetre
_MOST_OUTLIERS_NAMED = 20


@dataclass(frozen=True)
class Choices:
    """What the user says about a list. `columns` gives headers by role, over those that are detected.

    With no `geocoding`, rows without a position are not placed by their town or postcode.
    """

    columns: Columns = field(default_factory=dict)
    where: Sequence[Condition] = ()
    area: Circle | BoxFilter | None = None
    epsg: int | None = None
    swap: bool | None = None
    skip_hidden: bool = False
    geocoding: Geocoding | None = field(default_factory=Geocoding)


class AmountWarning(Problem):
    """A note that the amounts may be wrong, which the user should see before accepting them."""


@dataclass(frozen=True, eq=False)
class Selection:
    """The usable rows of a list, and what became of the others.

    `places` has id, name, lat and lon for the rows of `listing`, which are the usable ones of `total`.
    `faults` are the rows that cannot be used. `notes` tell what was changed, was left out or looks wrong.
    `geocoded` is there if rows lack a position; `places` then also has the marks on approximate ones.
    """

    listing: Listing
    columns: Columns
    places: pd.DataFrame
    total: int
    faults: tuple[Problem, ...]
    notes: tuple[Problem, ...]
    geocoded: Geocoded | None = None

    @property
    def positions(self) -> NDArray[np.float64]:
        return self.places[["lon", "lat"]].to_numpy(float)

    def noting(self, *causes: str) -> "Selection":
        return replace(self, notes=(*self.notes, *(Problem(cause, self.listing.source) for cause in causes)))

    def with_warnings(self, *causes: str) -> "Selection":
        """A copy with these warnings about the amounts among the notes."""
        return replace(
            self, notes=(*self.notes, *(AmountWarning(cause, self.listing.source) for cause in causes))
        )

    def only(self, kept: NDArray[np.bool_]) -> "Selection":
        return replace(self, listing=self.listing.only(self.places.index[kept]), places=self.places[kept])

    def refusing(self, causes: dict[int, str]) -> "Selection":
        """A copy with these rows among the faults."""
        names = self.places["name"]
        faults = [
            Problem(f"{quoted(names[row])}: {cause}" if names[row] else cause, self.listing.source, row)
            for row, cause in causes.items()
        ]
        rest = self.only(~self.places.index.isin(list(causes)))
        return replace(rest, faults=tuple(sorted((*self.faults, *faults), key=lambda fault: fault.row or 0)))


def select(whole: Listing, kind: ListKind, choices: Choices) -> Selection:
    """Choose the columns, apply the user's filters, and keep the rows that have a usable position."""
    chosen = {role: header for role, header in choices.columns.items() if role not in LOCALITY_ROLES}
    columns = choose_columns(whole, kind, chosen)
    shown = whole.only(whole.frame.index.difference(whole.hidden_rows)) if choices.skip_hidden else whole
    if shown.frame.empty:
        raise InputError([Problem("all of its rows are hidden", whole.source)])
    listing = filtered(shown, choices.where)
    frame = listing.frame
    if len(frame) > MAX_PLACES * (10 if choices.area else 1):
        cause = f"it has {len(frame):,} rows, and a scenario at most {MAX_PLACES:,} places; filter it"
        raise InputError([Problem(cause, whole.source)])
    located = _located(listing, columns, choices)
    places = pd.DataFrame(
        {role: frame[columns[role]] if role in columns else "" for role in ("id", "name")}, frame.index
    )
    places["name"] = places["name"].str.replace(r"\s+", " ", regex=True).str.normalize("NFC")
    places[["lon", "lat"]] = located.lonlat.round(_DECIMALS)

    selection = Selection(listing, columns, places, len(whole.frame), (), (*whole.notes, *located.notes))
    if unseen := len(whole.frame) - len(shown.frame):
        selection = selection.noting(f"rows that are hidden in the workbook are left out: {unseen:,}")
    if len(hidden := listing.hidden_rows):
        selection = selection.with_warnings(
            f"{counted(len(hidden), 'row is', 'rows are')} hidden in the workbook, as by a filter "
            f"({some_rows(hidden)}); hidden rows are kept, unless you leave them out (--skip-hidden-rows)"
        )
    if left_out := len(shown.frame) - len(frame):
        selection = selection.noting(
            f"the filter {' and '.join(map(str, choices.where))} leaves out {left_out:,} of the rows"
        )
    overlong = [row for row in whole.grid.overlong if row in frame.index]
    shifted = dict.fromkeys(overlong, "it has more cells than the header, so they may be out of place")
    selection = _without_sums_and_rules(selection, located.faults)
    selection, faults = _with_approximate_positions(selection, located, choices)
    faults |= shifted
    selection = selection.refusing({row: faults[row] for row in faults if row in selection.places.index})
    if choices.area is not None and len(selection.places):
        inside = choices.area.contains(selection.positions)
        if not inside.any():
            raise InputError([Problem("no row lies in the area", whole.source)])
        selection = selection.only(inside).noting(f"the area leaves out {(~inside).sum():,} of the rows")
    return selection


def _located(listing: Listing, columns: Columns, choices: Choices) -> Located:
    if columns.keys() & {"lat", "lon", "point"} or not choices.geocoding:
        return locate(listing, columns, epsg=choices.epsg, swap=choices.swap)
    if not locality_columns(listing, choices.columns).keys() & {"town", "postcode"}:
        cause = (
            "no columns with positions were found; name those of latitude and longitude, the one that has "
            f"both, or that of the town. It has {', '.join(listing.frame.columns[:40])}"
        )
        raise InputError([Problem(cause, listing.source)])
    rows = listing.frame.index.tolist()
    nowhere = np.full((len(rows), 2), np.nan)
    return Located(nowhere, np.zeros(len(rows)), faults=dict.fromkeys(rows, NO_POSITION), absent=set(rows))


def _with_approximate_positions(
    selection: Selection, located: Located, choices: Choices
) -> tuple[Selection, dict[int, str]]:
    """Places rows by their town or postcode, and returns the faults that remain too."""
    listing, places, faults = selection.listing, selection.places.copy(), dict(located.faults)
    marks = pd.Series("", places.index, dtype="str")
    if approximate.COLUMN in listing.frame:  # the table of an earlier import
        earlier = places.assign(**{approximate.COLUMN: listing.frame[approximate.COLUMN]})
        marks = earlier[approximate.COLUMN].where(np.array(approximate.bases(earlier), str) != "", "")
    if choices.geocoding and (absent := located.absent.intersection(places.index)):
        columns = locality_columns(listing, choices.columns)
        geocoded = geocode(listing, columns, selection.positions, absent, choices.geocoding)
        selection = replace(selection, geocoded=geocoded).noting(*geocoded.notes)
        faults = {
            row: cause for row, cause in (faults | {**geocoded.faults}).items() if row not in geocoded.placed
        }
        if rows := list(geocoded.placed):
            places.loc[rows, ["lon", "lat"]] = [each[:2] for each in geocoded.placed.values()]
            cells = [approximate.mark(basis, lat, lon) for lon, lat, basis in geocoded.placed.values()]
            marks[rows] = pd.Series(cells, rows, dtype="str")
    if marks.ne("").any():
        places[approximate.COLUMN] = marks
    return replace(selection, places=places), faults


def _without_sums_and_rules(selection: Selection, faults: dict[int, str]) -> Selection:
    """Leaves out rows of totals and of dashes. Only one with no position, or the last, can be such a row."""
    frame, rows = selection.listing.frame, []
    for row in sorted({*faults, *frame.index[-1:]}):
        cells = [cell for cell in frame.loc[[row]].to_numpy()[0].tolist() if cell]
        labels = [*cells[:1], selection.places["name"][row]]
        if any(map(names_a_total, labels)) or not any(letter.isalnum() for letter in "".join(cells)):
            rows.append(row)
    if not rows:
        return selection
    note = f"totals and lines of dashes are no places, and are left out ({some_rows(pd.Index(rows))})"
    return selection.only(~frame.index.isin(rows)).noting(note)


def with_unique_ids(selection: Selection, prefix: str) -> Selection:
    """Give every row an id of its own.

    A missing id becomes the prefix and the row's number; a repeated one gets -2, -3 and so on.
    """
    given: list[str] = selection.places["id"].tolist()
    taken, seen, copies, ids = set(given), set[str](), dict[str, int](), []
    for row, own in zip(selection.places.index, given, strict=True):
        key = base = own or f"{prefix}{row}"
        if not own or own in seen:
            while key in taken:
                copies[base] = copies.get(base, 1) + 1
                key = f"{base}-{copies[base]}"
        seen.add(own)
        taken.add(key)
        ids.append(key)
    changed = [(own, key) for own, key in zip(given, ids, strict=True) if own != key]
    notes = []
    if made := [key for own, key in changed if not own]:
        notes.append(f"{_rows(len(made))} no id, and got one from the row's number, such as {made[0]}")
    if repeated := [key for own, key in changed if own]:
        notes.append(f"{_rows(len(repeated))} an earlier row's id, and got a suffix, such as {repeated[0]}")
    return replace(selection, places=selection.places.assign(id=ids)).noting(*notes)


def with_row_warnings(selection: Selection) -> Selection:
    """Notes the rows that are kept though they look wrong."""
    places, positions, notes = selection.places, selection.positions, []
    strays = outliers(positions)
    km = km_to_nearest(positions[strays], positions[~strays]) if strays.any() else np.empty(0)
    for index, away in sorted(
        zip(np.flatnonzero(strays).tolist(), km, strict=True), key=lambda pair: -pair[1]
    ):
        place = places.iloc[index]
        cause = (
            f"{quoted(place['name'] or place['id'])} lies {away:,.0f} km from the rest, and is kept; "
            "check its position"
        )
        notes.append(Problem(cause, selection.listing.source, int(places.index[index])))
    more = [f"{len(notes) - _MOST_OUTLIERS_NAMED:,} more rows lie far from the rest"] * (
        len(notes) > _MOST_OUTLIERS_NAMED
    )
    selection = replace(selection, notes=(*selection.notes, *notes[:_MOST_OUTLIERS_NAMED])).noting(*more)

    shared = places.duplicated(["lat", "lon"]) & pd.Series(approximate.bases(places), places.index).eq("")
    twice = places.duplicated(["lat", "lon", "name"]) & (places["name"] != "")
    for rows, what in (
        (places.index[twice], "an earlier row's name and position, and may be listed twice"),
        (places.index[shared & ~twice], "an earlier row's position"),
    ):
        if len(rows):
            selection = selection.noting(f"{_rows(len(rows))} {what} ({some_rows(rows)}); all are kept")
    return selection


def closed_rows(listing: Listing) -> tuple[str, "pd.Series[bool]"] | None:
    """The column that calls some rows closed, and those rows."""
    for header in listing.frame.columns:
        if match(header, "status"):
            cells = listing.frame[header]
            closed = cells.isin([cell for cell in cells.unique().tolist()[:50] if match(cell, "closed")])
            if closed.any():
                return header, closed
    return None


def some_rows(rows: "pd.Index[int] | Sequence[int]") -> str:
    """Name a few of these rows, for a message."""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:5]))}{', …' * (len(rows) > 5)}"


def _rows(count: int) -> str:
    return "1 row has" if count == 1 else f"{count:,} rows have"
