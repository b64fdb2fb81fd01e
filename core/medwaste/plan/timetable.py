"""When a truck's day starts, and when each of its calls begins (rule 8)."""

import math
from collections.abc import Sequence

from medwaste.scenario.model import Vehicle

USUAL_START = 8 * 60.0


Call = tuple[float, float, float, float]
"""A visit, an unloading or the return, in minutes: the drive to it, opening, closing, and its length."""


def timetable(vehicle: Vehicle, calls: Sequence[Call]) -> tuple[float, list[tuple[float, float]]]:
    """The start that makes the day shortest and keeps the hours, if any does; and its `arrivals`.

    Of equally good starts it is the one nearest `earliest_start`, or 8:00 if the row has none.
    """
    earliest, latest = vehicle.earliest_start or 0.0, math.inf
    for driven, _, closes, spent in reversed(calls):
        latest -= spent
        latest = (closes if closes < latest else latest) - driven
    found = arrivals(earliest, calls)
    waiting = sum([waited for _, waited in found])
    usual = USUAL_START if vehicle.earliest_start is None else earliest
    start = max(earliest, min(latest, max(usual, earliest + waiting)))
    return start, arrivals(start, calls) if waiting else found


def arrivals(start: float, calls: Sequence[Call]) -> list[tuple[float, float]]:
    """For each call, the minutes from `start` to the truck's arrival, and the minutes that it then waits."""
    elapsed, found = 0.0, []
    for driven, opens, _, spent in calls:
        elapsed += driven
        waited = opens - (start + elapsed) if opens > start + elapsed else 0.0
        found.append((elapsed, waited))
        elapsed += waited + spent
    return found
