"""Every truck's day that an optimal plan may need, as columns for the exact model.

Once it is fixed which pickup intervals a trip collects, the load on each leg is known. Dynamic programming
then orders the stops of each trip, chooses their roads, and joins trips into days. A day is dropped only for
another that takes the same pickups to the same centers, from the same base if bases are fixed, at no more
cost and risk.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from medwaste.errors import InputError, NoPlanFoundError
from medwaste.milp.exact.labels import Label, is_dominated, joined, nondominated_labels
from medwaste.milp.exact.loads import Departure, departures, loads, ways_to_load
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.pickup_intervals import PickupInterval, pickup_intervals
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Facility, Scenario

MAX_FACILITIES = 20
MAX_LOADS = 60_000
"""Of day, vehicle row, and set of trips, each a set of pickups that fits the truck and a center."""

MAX_LABELS = 10_000_000
MAX_COLUMNS = 1_000_000
"""These two bound the memory. How many orders of stops are worth keeping shows only as they are built."""

_CHECK_EVERY = 1_000
_ADVICE = "Use the default method, or fewer facilities, days, centers or trips."
TOO_MANY_ORDERS = f"This scenario has more orders of stops than the exact method can hold. {_ADVICE}"


class TooManyOrdersError(NoPlanFoundError):
    """Building the columns has met `MAX_LABELS` or `MAX_COLUMNS`."""


class TripColumn(NamedTuple):
    """`pickups` index the pickup intervals, in the order of the stops. `safe_legs` are as in a `Route`."""

    pickups: tuple[int, ...]
    center: str
    safe_legs: tuple[int, ...] = ()


_SAFE_ROAD = -1  # in the path of a trip's label: the next leg takes its safe road


def _trip_column(path: tuple[int, ...], center: str) -> TripColumn:
    if _SAFE_ROAD not in path:
        return TripColumn(path, center)
    marks = [at for at, step in enumerate(path) if step == _SAFE_ROAD]
    pickups = tuple(step for step in path if step != _SAFE_ROAD)
    return TripColumn(pickups, center, tuple(at - before for before, at in enumerate(marks)))


class TruckDayColumn(NamedTuple):
    """A candidate truck's day, with its cost and risk on the road.

    `base` is the center that the truck must keep for the whole cycle, and empty if there is none to keep.
    """

    day: int
    vehicle: str
    base: str
    trips: tuple[TripColumn, ...]
    cost: float
    risk: float


class _State(NamedTuple):
    """What some trips have done: each pickup with its center, the facilities as bits, and where they end."""

    delivered: frozenset[tuple[int, str]]
    facilities: int
    center: str


_Labels = dict[_State, list[Label]]


def size_fault(scenario: Scenario) -> InputError | None:
    """Why the scenario is too large for the exact model, if it is. This is quick at any size."""
    count = sum(any(map(any, facility.waste.values())) for facility in scenario.facilities.values())
    if count > MAX_FACILITIES:
        return InputError(
            f"The exact method takes at most {MAX_FACILITIES} facilities with waste, and this scenario has "
            f"{count:,}. {_ADVICE}"
        )
    if ways_to_load(scenario, list(pickup_intervals(scenario)), MAX_LOADS) > MAX_LOADS:
        return InputError(
            f"The exact method takes at most {MAX_LOADS:,} ways to load a truck (a day, a vehicle row, and "
            f"the pickups and center of each trip), and this scenario has more. {_ADVICE}"
        )
    return None


def route_columns(
    scenario: Scenario, choices: Sequence[PickupInterval], checkpoint: Callable[[], None] = lambda: None
) -> list[TruckDayColumn]:
    """The nondominated trucks' days over the pickups in `choices`.

    `checkpoint` is called now and then, and may raise to end the work. Raises `TooManyOrdersError`.
    """
    columns: list[TruckDayColumn] = []
    for departure in departures(scenario, choices):
        columns += _ColumnBuilder(scenario, choices, departure, checkpoint).columns()
        if len(columns) > MAX_COLUMNS:
            raise TooManyOrdersError
    return columns


class _ColumnBuilder:
    """Builds the columns of one row of vehicles on one day."""

    def __init__(
        self,
        scenario: Scenario,
        choices: Sequence[PickupInterval],
        departure: Departure,
        checkpoint: Callable[[], None],
    ) -> None:
        self.scenario, self.choices, self.departure = scenario, choices, departure
        self.vehicle, self.legs, self.checkpoint = departure.vehicle, legs_of(scenario), checkpoint
        self.loads = list(loads(scenario, choices, departure))
        self.facilities = {at: scenario.facilities[choices[at].facility] for at in departure.waiting}
        self.shift = allowed(self.vehicle.max_shift_min)
        self.per_km = scenario.cost_per_km(self.vehicle)
        self.weight = scenario.waste_types[self.vehicle.waste_type].risk_weight
        # Times that cannot bind are left out of the labels, of which fewer then survive. If nothing closes,
        # a late start avoids all waiting.
        places: list[Facility | Center] = [*self.facilities.values(), *departure.centers]
        self.has_hours = math.isfinite(min(self.vehicle.latest_end, *(place.closes for place in places)))
        self.is_timed = self.has_hours or math.isfinite(self.shift)
        # A minute saved may be lost in a later wait, so with hours the pay is added only to a whole day.
        per_minute = self.vehicle.cost_per_hour / 60
        self.leg_per_minute, self.day_per_minute = (0.0, per_minute) if self.has_hours else (per_minute, 0.0)
        self.later_trips: dict[str, dict[int, _Labels]] = {}
        self.labels_held, self.next_check = 0, _CHECK_EVERY

    def columns(self) -> Iterator[TruckDayColumn]:
        vehicle, places = self.vehicle, self.scenario.places
        keeps_base = vehicle.depot is None and self.scenario.settings.truck_bases == "fixed"
        days: dict[tuple[str, frozenset[tuple[int, str]]], list[Label]] = defaultdict(list)
        for last_centers in (
            [self.departure.centers] if vehicle.depot else [[center] for center in self.departure.centers]
        ):
            base = places["depot", vehicle.depot] if vehicle.depot else places["center", last_centers[0].id]
            home = {
                center.id: self._leg(places["center", center.id], base, 0.0, closes=vehicle.latest_end)
                for center in last_centers
            }
            for state, labels in self._days_from(base, last_centers):
                if state.center in home:
                    days[state.center if keeps_base else "", state.delivered] += [
                        Label(day.cost + day.duration * self.day_per_minute, day.risk, 0.0, day.path)
                        for day in joined(labels, home[state.center], self.shift)
                    ]
        for (kept_base, _), labels in days.items():
            for day in nondominated_labels(labels):
                yield TruckDayColumn(self.departure.day, vehicle.id, kept_base, day.path, day.cost, day.risk)

    def _days_from(self, base: int, last_centers: list[Center]) -> Iterator[tuple[_State, list[Label]]]:
        """The days of one trip, then of two and so on, without the way home."""
        most = int(min(self.vehicle.max_trips, len(self.facilities)))
        level = self._trips_from(base, self.departure.centers if most > 1 else last_centers)
        yield from level.items()
        with_fewer_trips: _Labels = defaultdict(list)
        for trips in range(2, most + 1):
            for state, labels in level.items():
                with_fewer_trips[state] += labels
            ends = {center.id for center in (self.departure.centers if trips < most else last_centers)}
            level = self._with_another_trip(level, ends, with_fewer_trips)
            yield from level.items()

    def _with_another_trip(self, level: _Labels, ends: set[str], with_fewer_trips: _Labels) -> _Labels:
        longer: _Labels = {}
        for before, labels in level.items():
            for facilities, trips in self._trips_after(before.center).items():
                if facilities & before.facilities:
                    continue
                for trip, orders in trips.items():
                    if trip.center not in ends:
                        continue
                    state = _State(
                        before.delivered | trip.delivered, before.facilities | facilities, trip.center
                    )
                    shorter = with_fewer_trips.get(state, [])
                    found = [
                        label
                        for order in orders
                        for label in joined(labels, order, self.shift)
                        if not is_dominated(label, shorter)
                    ]
                    if found:
                        known = longer.get(state, [])
                        self.labels_held -= len(known)
                        longer[state] = self._held(known + found)
        return longer

    def _trips_after(self, center: str) -> dict[int, _Labels]:
        """The trips that start from an unloading at this center, by the facilities that they visit."""
        if center not in self.later_trips:
            grouped = self.later_trips[center] = defaultdict(dict)
            start = self.scenario.places["center", center]
            for state, labels in self._trips_from(start, self.departure.centers).items():
                grouped[state.facilities][state] = labels
        return self.later_trips[center]

    def _trips_from(self, start: int, centers: list[Center]) -> _Labels:
        """The best orders of each load, from the place `start` to the end of unloading at each center."""
        places, usable = self.scenario.places, self.scenario.settings.usable
        earliest = (self.vehicle.earliest_start or 0.0) if self.has_hours else 0.0
        trips: _Labels = {}
        # For each set of intervals: its kg, and the best orders by the place where they end.
        paths = {
            frozenset[int](): (0.0, {start: [Label(self.vehicle.cost_per_trip, 0.0, 0.0, (), earliest)]})
        }
        for pickups, kg, facilities in self.loads:
            ends = {}
            for last in sorted(pickups):
                facility, (kg_before, before) = self.facilities[last], paths[pickups - {last}]
                here = places["facility", facility.id]
                ends[here] = self._calling(before, here, kg_before, facility, facility.service_min, (last,))
            paths[pickups] = (kg, ends)
            for center in centers:
                if kg <= allowed(usable(center.capacity_kg_day)) and (
                    orders := self._calling(ends, places["center", center.id], kg, center, center.unload_min)
                ):
                    state = _State(frozenset((at, center.id) for at in pickups), facilities, center.id)
                    trips[state] = [
                        order._replace(path=(_trip_column(order.path, center.id),)) for order in orders
                    ]
        self.labels_held -= sum(len(labels) for _, ends in paths.values() for labels in ends.values())
        return trips

    def _calling(
        self,
        before: dict[int, list[Label]],
        end: int,
        kg: float,
        place: Facility | Center,
        spent: float,
        path: tuple[int, ...] = (),
    ) -> list[Label]:
        """The best ways to go on, from labels by the place where they end, to a visit or an unloading."""
        found = []
        for start, labels in before.items():
            if labels:
                for road in [(), (_SAFE_ROAD,)] if (start, end) in self.legs.safe else [()]:
                    leg = self._leg(start, end, kg, place.opens, place.closes, spent, road + path)
                    found += joined(labels, leg, self.shift)
        return self._held(found)

    def _leg(
        self,
        start: int,
        end: int,
        kg: float,
        opens: float = 0.0,
        closes: float = math.inf,
        spent: float = 0.0,
        path: tuple[int, ...] = (),
    ) -> Label:
        """A leg with `kg` on board, and the call at its end."""
        km, driven, people = self.legs.driven(start, end, _SAFE_ROAD in path)
        cost = km * (self.per_km + self.vehicle.cost_per_kg_km * kg)
        cost += (driven + spent) * self.leg_per_minute
        risk = people * self.weight * kg
        if self.has_hours:
            return Label(cost, risk, driven + spent, path, opens + spent, closes - driven)
        return Label(cost, risk, driven + spent if self.is_timed else 0.0, path)

    def _held(self, labels: list[Label]) -> list[Label]:
        """The nondominated labels, which count against `MAX_LABELS`."""
        kept = nondominated_labels(labels)
        self.labels_held += len(kept)
        if self.labels_held > MAX_LABELS:
            raise TooManyOrdersError
        self.next_check -= 1
        if self.next_check < 0:
            self.next_check = _CHECK_EVERY
            self.checkpoint()
        return kept
