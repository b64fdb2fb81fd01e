"""When a truck's day starts, and when each of its calls begins (rule 8)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from medwaste.scenario.model import Vehicle

USUAL_START = 8 * 60.0


class Call(NamedTuple):
    """A visit, an unloading or the return, in minutes: the drive to it, its hours, and the time it takes."""

    driven: float
    opens: float
    closes: float
    spent: float


def best_start(vehicle: Vehicle, calls: Sequence[Call]) -> float:
    """The start that makes the day shortest and keeps the hours, if any does.

    Of equally good starts it is the one nearest `earliest_start`, or 8:00 if the row has none.
    """
    earliest, latest = vehicle.earliest_start or 0.0, math.inf
    for call in reversed(calls):
        latest = min(call.closes, latest - call.spent) - call.driven
    without_waiting = earliest + sum(waited for _, waited in arrivals(earliest, calls))
    usual = USUAL_START if vehicle.earliest_start is None else earliest
    return max(earliest, min(latest, max(usual, without_waiting)))


def arrivals(start: float, calls: Sequence[Call]) -> list[tuple[float, float]]:
    """For each call, the minutes from `start` to the truck's arrival, and the minutes that it then waits."""
    elapsed, found = 0.0, []
    for call in calls:
        elapsed += call.driven
        early = call.opens - (start + elapsed)
        waited = early if early > 0 else 0.0
        found.append((elapsed, waited))
        elapsed += waited + call.spent
    return found
