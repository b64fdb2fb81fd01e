"""The rows of a schedule file, under the names of the exported columns."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.header import Grid
from medwaste.reading.names import closest, fold, names_a_total, quoted
from medwaste.reading.numbers import readings
from medwaste.reading.sources import read_sheets
from medwaste.scenario.formats.csv_text import text_table


def _numbered(*names: str) -> tuple[str, ...]:
    return tuple(name + ending for ending in ("", "_no", "_nr", "_number") for name in names)


_SPELLINGS = {
    "plan": ("plan",),
    "day": ("day", "days", "weekday"),
    "route": _numbered("route", "tour", "round"),
    "vehicle": ("vehicle", "vehicle_type", "truck_type", "truck", "vehicle_id"),
    "truck": (*_numbered("truck", "plate"), "number_plate", "licence_plate", "license_plate", "registration"),
    "trip": _numbered("trip"),
    "time": ("time", "start", "start_time", "departure"),
    "stop": _numbered("stop", "order", "sequence"),
    "kind": ("kind",),
    "id": ("id", "stops", "facility", "facilities", "place", "name"),
    "center": ("center", "centre", "unload_at", "unloads_at"),
    "open_centers": ("open_centers", "open_centres"),
    "road": ("road",),
}
_KNOWN = {spelling for spellings in _SPELLINGS.values() for spelling in spellings}
_REQUIRED = {"day": "day", "vehicle": "vehicle", "id": "stops"}


class Row(NamedTuple):
    """One row of a schedule file, with its number there."""

    number: int
    plan: str
    day: str
    route: str
    vehicle: str
    truck: str
    trip: str
    time: str
    stop: str
    kind: str
    id: str
    center: str
    open_centers: str
    road: str

    @property
    def takes_safe_road(self) -> bool:
        """Any other text under `road`, such as a street, is the planner's own."""
        return fold(self.road).removesuffix("_road") in ("safe", "safer", "safest")


class ScheduleRows(NamedTuple):
    """A schedule file's rows, grouped into `routes` in driving order.

    `headers` are the file's names of the columns.
    """

    sheet: str
    headers: dict[str, str]
    routes: list[list[Row]]
    notes: tuple[Problem, ...]

    @property
    def lists_stops(self) -> bool:
        return _lists_stops(self.headers)


def schedule_rows(name: str, data: bytes) -> ScheduleRows:
    """Read a schedule's rows. Of several sheets or files, take the one with the most of its columns."""
    grids = [text_table(sheet, lambda cell: fold(cell) in _KNOWN) for sheet in read_sheets(name, data)]
    grids = [grid for grid in grids if len(grid.frame.columns)]
    if not grids:
        raise InputError([Problem("it holds no table", name)])
    grid = max(grids, key=lambda grid: (len(_headers(grid).keys() & _REQUIRED), len(_headers(grid))))
    sheet, headers = grid.sheet.name, _headers(grid)
    if problems := [*_column_problems(grid, headers), *_overlong(grid)]:
        raise InputError(problems)
    frame = pd.DataFrame({role: grid.frame[header] for role, header in headers.items()})
    frame = frame.reindex(columns=list(_SPELLINGS), fill_value="")
    totals = frame["id"].eq("") & grid.frame.iloc[:, 0].map(names_a_total).astype(bool)
    frame = frame[~totals]
    if frame.empty:
        raise InputError([Problem("it has no rows", sheet)])
    rows = list(_filled_down(map(Row._make, frame.itertuples(name=None))))
    return ScheduleRows(sheet, headers, _by_route(rows, _lists_stops(headers)), grid.notes)


def _lists_stops(headers: dict[str, str]) -> bool:
    """Whether a row is a whole route, and not one stop."""
    return fold(headers["id"]) in ("stops", "facilities")


def label_key(label: str) -> str:
    """What the spellings of a truck or a trip share: `AB 123` is `ab123`, and `01` and `1.0` are `1`."""
    folded = fold(re.sub(r"(?<=\d)[.,]0+$", "", label))
    return "_".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\d_]+", folded))


def _filled_down(rows: Iterable[Row]) -> Iterator[Row]:
    """Rows with the values of merged cells, or those written once for their block.

    A truck and a trip may also be left out, so they go no further than their vehicle's or route's block.
    """
    above = None
    for written in rows:
        row = written
        if above is not None:
            blocks = ("plan", "day", "route", "vehicle")
            row = row._replace(**{role: getattr(row, role) or getattr(above, role) for role in blocks})
            same_route = all(getattr(row, role) == getattr(above, role) for role in blocks)
            if not row.truck and (not written.vehicle or (same_route and row.route)):
                row = row._replace(truck=above.truck)
            if not row.trip and same_route and row.truck == above.truck:
                row = row._replace(trip=above.trip)
        yield (above := row)


def _headers(grid: Grid) -> dict[str, str]:
    written = {fold(str(column)): str(column) for column in grid.frame.columns}
    headers: dict[str, str] = {}
    for role, spellings in _SPELLINGS.items():
        found = [written[spelling] for spelling in spellings if spelling in written]
        if found := [header for header in found if header not in headers.values()]:
            headers[role] = found[0]
    if "id" not in headers and "stop" in written:
        headers["id"] = headers.pop("stop")
    return headers


def _column_problems(grid: Grid, headers: dict[str, str]) -> Iterator[Problem]:
    unused = [str(column) for column in grid.frame.columns if column not in headers.values()]
    for role, name in _REQUIRED.items():
        if role not in headers:
            near = closest(name, unused)
            hint = f"; is it {quoted(near)}?" if near else "; a schedule has day, route, vehicle and stops"
            yield Problem(f"the column {name} is missing{hint}", grid.sheet.name)
    for header in set(grid.repeats.values()) & set(headers.values()):
        yield Problem("there are two columns of this name", grid.sheet.name, column=header)


def _overlong(grid: Grid) -> Iterator[Problem]:
    for row in grid.overlong:
        yield Problem(
            "it has more cells than the header; put a list of stops in quotes", grid.sheet.name, row
        )


def _by_route(rows: list[Row], lists_stops: bool) -> list[list[Row]]:
    routes: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        trip = label_key(row.trip)
        label = row.route or trip or (str(row.number) if lists_stops else "")
        key = (row.plan, fold(row.day), label, fold(row.vehicle), label_key(row.truck), trip)
        routes.setdefault(key, []).append(row)
    for own in routes.values():
        order = [min(readings(row.stop).values(), default=None) for row in own]
        if None not in order and len(set(order)) == len(order):
            own[:] = [row for _, row in sorted(zip(order, own, strict=True))]
    return list(routes.values())
