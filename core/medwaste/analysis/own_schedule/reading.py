"""Reading a planner's own schedule, or an exported one, as a plan."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from medwaste.analysis.own_schedule.places import Place, PlaceFinder
from medwaste.analysis.own_schedule.rows import Row, ScheduleRows, schedule_rows
from medwaste.analysis.own_schedule.trucks import ListedTrip, joined
from medwaste.errors import InputError, Problem
from medwaste.export.labels import days_meant
from medwaste.network.legs import legs_of
from medwaste.plan.evaluate import evaluate
from medwaste.plan.plan import Route
from medwaste.plan.priced import PricedPlan
from medwaste.plan.residue import complete_plan
from medwaste.plan.road_choice import on_known_roads
from medwaste.reading.names import fold, quoted, suggestion
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed, named

T = TypeVar("T")

_MOST_PROBLEMS = 50


class Schedule(NamedTuple):
    """One plan read from a file, and evaluated.

    `label` is the file's `plan` cell, if it has one. `notes` say what was assumed to evaluate it.
    """

    label: str
    priced: PricedPlan
    notes: tuple[str, ...]


def read_schedules(scenario: Scenario, name: str, data: bytes) -> tuple[Schedule, ...]:
    """The file's plans, evaluated with the cheapest residue shipments. A plan may break rules.

    A route is a row for each stop, or one row whose `stops` cell lists them. What cannot be read at all,
    such as an unknown place, is an InputError that lists every such cell.
    """
    table = schedule_rows(name, data)
    reader = _Reader(scenario, table)
    plans: dict[str, list[list[Row]]] = {}
    for rows in table.routes:
        plans.setdefault(rows[0].plan, []).append(rows)
    read = {label: reader.plan(routes) for label, routes in plans.items()}
    if problems := sorted(dict.fromkeys(reader.problems), key=lambda problem: problem.row or 0):
        more = [Problem(f"and {len(problems) - _MOST_PROBLEMS:,} more", table.sheet)]
        raise InputError(problems[:_MOST_PROBLEMS] + more * (len(problems) > _MOST_PROBLEMS))
    return tuple(_evaluated(scenario, label, *parts) for label, parts in read.items())


def priced_schedule(scenario: Scenario, routes: Iterable[Route], centers: Iterable[str]) -> PricedPlan:
    """The routes evaluated with their cheapest shipments. Trucks keep the names that the planner knows."""
    by_day = tuple(sorted(routes, key=lambda route: route.day))
    return evaluate(scenario, replace(complete_plan(scenario, by_day, centers), routes=by_day))


class _Reader:
    """Turns rows into routes, and collects the cells that it cannot read."""

    def __init__(self, scenario: Scenario, table: ScheduleRows) -> None:
        self.scenario, self.table, self.places = scenario, table, PlaceFinder(scenario)
        self.problems: list[Problem] = []

    def plan(self, route_rows: list[list[Row]]) -> tuple[list[Route], list[str], list[str]]:
        """Routes (with no center where none is given), the centers stated to be open, and notes."""
        notes = [str(note) for note in self.table.notes]
        trips = [trip for rows in route_rows for trip in self._trips(rows)]
        routes = list(joined(self.scenario, trips, notes))
        stated = [
            self._cell(row, "open_centers", self.places.one, key.strip(), "center")
            for rows in route_rows
            for row in rows
            if row.open_centers
            for line in csv.reader(io.StringIO(row.open_centers, newline=""), delimiter="|")
            for key in line
            if key.strip()
        ]
        return routes, [place[1] for place in stated if place], notes

    def _trips(self, rows: list[Row]) -> Iterator[ListedTrip]:
        first, known_problems = rows[0], len(self.problems)
        days = self._cell(first, "day", days_meant, first.day, self.scenario.settings.days)
        vehicle = self._cell(first, "vehicle", self._vehicle, first.vehicle)
        places = [(row, place) for row in rows for place in self._places(row) if place]
        if unloading := next((row for row in reversed(rows) if row.center), None):
            center = self._cell(unloading, "center", self.places.one, unloading.center, "center")
            if unloading.id and not self.table.lists_stops:  # its road leads to the row's own stop
                unloading = unloading._replace(road="")
            places += [(unloading, center)] if center else []
        if not days or not vehicle or len(self.problems) > known_problems:
            return
        trips: list[tuple[Row, tuple[str, ...], str, tuple[int, ...]]] = []
        stops, safe = list[str](), list[int]()
        for row, (kind, key) in places:
            if row.takes_safe_road and (kind == "facility" or (kind == "center" and stops)):
                safe.append(len(stops))
            if kind == "facility":
                stops.append(key)
            elif kind == "center" and stops:
                trips.append((row, tuple(stops), key, tuple(safe)))
                stops, safe = [], []
        if stops:
            safe += [len(stops)] * (rows[-1].takes_safe_road and self.table.lists_stops)
            trips.append((rows[-1], tuple(stops), "", tuple(safe)))
        if not trips:
            self.problems.append(Problem("this route visits no facility", self.table.sheet, first.number))
        for day in days:
            for last, visited, unloads, safe_legs in trips:
                # Rows that share only a trip's number may be those of different trucks.
                route = Route(day, vehicle, visited, unloads, safe_legs=safe_legs)
                yield ListedTrip(route, last if first.trip else first)

    def _places(self, row: Row) -> Iterator[Place | None]:
        kind = fold(row.kind).replace("centre", "center")
        kind = kind if kind in ("facility", "center", "depot") else ""
        if not row.id and not row.center:
            self.problems.append(
                Problem("it is empty", self.table.sheet, row.number, self.table.headers["id"])
            )
        for text in self.places.split(row.id):
            # With a column of its own for the center, an id that both tables have is the facility's.
            plain_stop = "center" in self.table.headers and self.places.is_facility(text)
            yield self._cell(row, "id", self.places.one, text, kind or ("facility" if plain_stop else ""))

    def _vehicle(self, text: str) -> str:
        """`Van 2`, as a route sheet calls it, is one of the row `van`."""
        vehicles = self.scenario.vehicles
        found = [text] if text in vehicles else []
        for spelling in (fold(text), re.sub(r"_\d+$", "", fold(text))):
            found = found or [key for key in vehicles if fold(key) == spelling]
        if len(found) != 1:
            hint = suggestion(text, vehicles) or f", which has {listed(list(vehicles))}"
            raise ValueError(f"{quoted(text)} is not in vehicles{hint}")
        return found[0]

    def _cell(self, row: Row, role: str, parse: Callable[..., T], *arguments: object) -> T | None:
        try:
            return parse(*arguments)
        except ValueError as error:
            cause = str(error) if arguments[0] else "it is empty"
            self.problems.append(Problem(cause, self.table.sheet, row.number, self.table.headers[role]))
            return None


def _evaluated(
    scenario: Scenario, label: str, routes: list[Route], stated: list[str], notes: list[str]
) -> Schedule:
    centers = {*stated, *(route.center for route in routes if route.center)}
    centers |= {key for key, center in scenario.centers.items() if center.status == "open"}
    guessed = sum(not route.center for route in routes)
    for index, route in enumerate(routes):
        if not route.center:
            routes[index] = replace(route, center=_nearest_center(scenario, route, centers))
            centers.add(routes[index].center)
    if guessed:
        notes.append(
            f"No center is given for {guessed} of {len(routes)} routes. They are taken to unload at the "
            "nearest one that accepts their waste, a center in use if there is one."
        )
    driven = on_known_roads(scenario, tuple(routes))
    if lacking := sum(
        len(old.safe_legs) - len(new.safe_legs) for old, new in zip(routes, driven, strict=True)
    ):
        notes.append(
            f"For {counted(lacking, 'leg')} marked safe there is no safe road, so the usual one is taken."
        )
    priced = priced_schedule(scenario, driven, centers)
    if not stated:
        priced = _with_disposal(scenario, priced)
        if added := [named(scenario.centers[key]) for key in priced.plan.open_centers if key not in centers]:
            notes.append(
                f"No disposal center is given. Residue is taken to go to {listed(added)}, the cheapest."
            )
    return Schedule(label, priced, tuple(dict.fromkeys(notes)))


def _nearest_center(scenario: Scenario, route: Route, in_use: set[str]) -> str:
    waste_type, km = scenario.vehicles[route.vehicle].waste_type, legs_of(scenario).km
    taken = {scenario.centers[key].site for key in in_use}
    last = scenario.places["facility", route.stops[-1]]
    return min(
        scenario.centers.values(),
        key=lambda center: (
            waste_type not in center.accepts,
            center.status == "closed",
            not center.is_open_on(route.day),
            center.id not in in_use,
            center.site in taken and center.id not in in_use,
            km[last, scenario.places["center", center.id]],
        ),
    ).id


def _with_disposal(scenario: Scenario, priced: PricedPlan) -> PricedPlan:
    """Open disposal centers one at a time, the most helpful first, until the residue has somewhere to go."""
    while _residue_faults(priced):
        opened: Sequence[str] = priced.plan.open_centers
        taken = {scenario.centers[key].site for key in opened}
        options = [
            priced_schedule(scenario, priced.plan.routes, [*opened, key])
            for key, center in scenario.centers.items()
            if center.is_disposal and center.status == "candidate" and center.site not in taken
        ]
        if not options:
            break
        priced = min(options, key=lambda option: (_residue_faults(option), option.cost))
    return priced


def _residue_faults(priced: PricedPlan) -> int:
    return sum(violation.rule == 7 for violation in priced.violations)
