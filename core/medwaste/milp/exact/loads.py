"""What a truck could collect on a day, and in how many ways."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from medwaste.plan.feasibility.pickup_intervals import PickupInterval
from medwaste.plan.feasibility.route_bounds import centers_for
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Scenario, Vehicle


class Departure(NamedTuple):
    """A row of vehicles on a day, with the intervals that it could collect and the centers open to it."""

    day: int
    vehicle: Vehicle
    waiting: list[int]
    centers: list[Center]


class Load(NamedTuple):
    """Pickup intervals that fit one trip. `facilities` has a bit for the place of each."""

    pickups: frozenset[int]
    kg: float
    facilities: int


def departures(scenario: Scenario, choices: Sequence[PickupInterval]) -> Iterator[Departure]:
    """Each day and row of vehicles that has a truck, and a center to unload at."""
    possible = _within_visit_counts(scenario, choices)
    for day in scenario.days:
        for vehicle in scenario.vehicles.values():
            kind = vehicle.waste_type
            waiting = [at for at in possible if (choices[at].day, choices[at].waste_type) == (day, kind)]
            centers = [center for center in centers_for(scenario, kind) if center.is_open_on(day)]
            if vehicle.count and centers:
                yield Departure(day, vehicle, waiting, centers)


def _within_visit_counts(scenario: Scenario, choices: Sequence[PickupInterval]) -> list[int]:
    """The intervals that leave enough batches for min_visits, and no batch if max_visits is 1."""
    batches = defaultdict[tuple[str, str], set[int]](set)
    for interval in choices:
        batches[interval.facility, interval.waste_type].update(interval.batches)
    possible = []
    for at, interval in enumerate(choices):
        facility = scenario.facilities[interval.facility]
        left = len(batches[interval.facility, interval.waste_type]) - len(interval.batches)
        if 1 + left >= facility.min_visits and 1 + bool(left) <= facility.max_visits:
            possible.append(at)
    return possible


def loads(scenario: Scenario, choices: Sequence[PickupInterval], departure: Departure) -> Iterator[Load]:
    """Each set of intervals that fits the truck, one at most from a facility; smallest first."""
    capacity = allowed(scenario.settings.usable(departure.vehicle.capacity_kg))
    bits = {at: 1 << scenario.places["facility", choices[at].facility] for at in departure.waiting}
    level = [Load(frozenset(), 0.0, 0)]
    while level:
        larger = []
        for pickups, kg, facilities in level:
            for at, bit in bits.items():
                # Adding only later facilities reaches each set once.
                if bit > facilities and kg + choices[at].kg <= capacity:
                    larger.append(Load(pickups | {at}, kg + choices[at].kg, facilities | bit))
                    yield larger[-1]
        level = larger


def ways_to_load(scenario: Scenario, choices: Sequence[PickupInterval], most: int) -> int:
    """The sets of trips that one truck could drive on one day, in any order. Counting ends above `most`."""
    ways = 0
    for departure in departures(scenario, choices):
        fitting = Counter(load.facilities for load in islice(loads(scenario, choices, departure), most + 1))
        trips = [(facilities, count * len(departure.centers)) for facilities, count in fitting.items()]
        for more in _sets_of_trips(trips, departure.vehicle.max_trips):
            ways += more
            if ways > most:
                return ways
    return ways


def _sets_of_trips(trips: list[tuple[int, int]], max_trips: float) -> Iterable[int]:
    """Counts that add up to the sets of trips that share no facility. `trips` are facilities and a count."""
    yield sum(count for _, count in trips)
    if max_trips > 1:
        for index, (facilities, count) in enumerate(trips, 1):
            rest = [other for other in trips[index:] if not other[0] & facilities]
            yield from (count * more for more in _sets_of_trips(rest, max_trips - 1))
