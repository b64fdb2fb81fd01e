"""Every operator, declared with its kind and properties. Nothing depends on the order of the declarations.

To add one: write its kernel, declare it here, and call it in `neighbour.py`.
"""

from typing import Any, NamedTuple

DESTROY, REPAIR = range(2)


class Operator(NamedTuple):
    """What the roulette and the moves need to know of an operator."""

    name: str
    kind: int
    odds: float  # the default search's prior weight; the paper's methods give 1 to each of theirs
    in_paper: bool = False
    changes_centers: bool = False
    removes_stops: bool = False  # of one route that is chosen for it, as the paper's O4 to O8 do
    frees_days: bool = False  # the streams that it removes choose their visit days again
    needs: str = ""  # a property of `SearchSetup`, without which it could change nothing


OPERATORS: list[Operator] = []


def _declare(name: str, kind: int, odds: float, **properties: Any) -> int:
    OPERATORS.append(Operator(name, kind, odds, **properties))
    return len(OPERATORS) - 1


CLOSE_CENTER = _declare("O1 close a center", DESTROY, 0.06, in_paper=True, changes_centers=True)
OPEN_CENTER = _declare("O2 open a center", DESTROY, 0.1, in_paper=True, changes_centers=True)
SWAP_FOR_RECYCLING = _declare("O3 swap for recycling", DESTROY, 0.015, in_paper=True, changes_centers=True)
SWAP_CENTER = _declare("swap a center", DESTROY, 0.15, changes_centers=True)
RANDOM_STOPS = _declare("O4 random stops", DESTROY, 0.5, in_paper=True, removes_stops=True)
WHOLE_ROUTE = _declare("O5 a whole route", DESTROY, 0.5, in_paper=True, removes_stops=True)
DISTANT_STOPS = _declare("O6 distant stops", DESTROY, 0.25, in_paper=True, removes_stops=True)
RELATED_STOPS = _declare("O7 related stops", DESTROY, 1, in_paper=True, removes_stops=True)
WORST_STOP = _declare("O8 the worst stop", DESTROY, 0.5, in_paper=True, removes_stops=True)
STRINGS = _declare("strings", DESTROY, 50)
NEW_ROUTE = _declare("strings and a new route", DESTROY, 3)
OTHER_CENTER = _declare("a route to another center", DESTROY, 1.5)
TAILS = _declare("exchange route ends", DESTROY, 20)
TAILS_AND_STRINGS = _declare("exchange route ends, then strings", DESTROY, 12)
DAY_STRINGS = _declare("strings with new days", DESTROY, 12, frees_days=True)
ROUTE_DAY = _declare("a route to another day", DESTROY, 0.3, frees_days=True)
NEIGHBOUR_DAYS = _declare("neighbours to another day", DESTROY, 2, frees_days=True)
FACILITY_DAYS = _declare("one facility with new days", DESTROY, 3, frees_days=True)
SHIFT_TRIP = _declare("a trip whole to another day", DESTROY, 1.5, frees_days=True)
UNLOADING = _declare("add, drop or shift an unloading", DESTROY, 8, needs="has_several_trips")
SHARE_TRIPS = _declare("trips to other trucks", DESTROY, 3, needs="has_several_trips")
REMOVE_TRUCK = _declare("a truck on its busiest days", DESTROY, 0.5, needs="minds_fleet_size")
OTHER_ROW = _declare("a truck of another row", DESTROY, 18, needs="has_several_rows")
REGION = _declare("a region with another row", DESTROY, 0.5, needs="has_several_rows")
GREEDY_INSERTION = _declare("O9 greedy insertion", REPAIR, 200, in_paper=True)
RANDOM_INSERTION = _declare("O10 random insertion", REPAIR, 1, in_paper=True)
