"""Find the best truck, place in its day and center for a trip whose stops are given."""

from typing import NamedTuple

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.deltas import Insertion, leg_rates, no_insertion, on_new_trip
from medwaste.search.kernels.duration import (
    DurationSegment,
    day_objective,
    join,
    leaving,
    onward,
    stop_segment,
    time_objective,
    until,
)
from medwaste.search.kernels.fleet import fleet_delta, has_spare_truck
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.routes import base_of, group_of, routes_of
from medwaste.search.kernels.state import LOAD, State
from medwaste.search.kernels.truck_days import first_stop


class LoneTrip(NamedTuple):
    """Stops in order, without a truck or a center. The sums run from the first stop to the last."""

    day: int
    waste_type: int
    load: float
    km: float
    kg_km: float
    kg_people: float
    duration: DurationSegment


@inlined
def _beside_other_trips(
    instance: Instance, state: State, trip: LoneTrip, row: int, center: int, flat: float, best: Insertion
) -> Insertion:
    """Try the trip before each trip of the row's trucks, and after their last. `flat` is its own delta."""
    vehicle, legs, end = instance.vehicles[row], instance.legs, instance.centers[center].place
    per_km, start = state.settings.cost_weight * vehicle.cost_per_km, trip.duration.first
    unloaded = join(instance, trip.duration, stop_segment(instance, end))
    for index in routes_of(instance, state, group_of(instance, trip.day, trip.waste_type)):
        route = state.routes[index]
        if route.vehicle != row or route.load == 0 or route.trips >= vehicle.max_trips:
            continue
        for is_last in range(1 + route.ends_day):
            head = state.nodes[route.head]
            before = route.ends_at if is_last else head.place
            after = route.resumes_at if is_last else first_stop(state, route)
            delta = flat + per_km * (
                instance.legs_in[start, before].km + legs[end, after].km - legs[before, after].km
            )
            if is_last and vehicle.keeps_center:
                delta += fleet_delta(instance, state, trip.day, row, route.center, row, center)
            if delta < best.delta and instance.timed:
                if is_last:
                    base, first = base_of(vehicle, end), state.routes[route.first_trip]
                    day, middle = (
                        leaving(vehicle, base),
                        onward(instance, state, first, first.head, first_stop(state, first)),
                    )
                    rest = unloaded
                else:
                    base, day, middle = route.base, until(instance, state, route.head), unloaded
                    rest = onward(instance, state, route, route.head, after)
                day = join(instance, join(instance, day, middle), rest)
                delta += day_objective(instance, state, vehicle, day, base)
                delta -= time_objective(state, vehicle, route.minutes, route.warp)
            if delta < best.delta:
                earlier = index if is_last else route.earlier
                best = on_new_trip(delta, row, center, earlier, NONE if is_last else index)
    return best


@inlined
def _on_own_truck(
    instance: Instance, state: State, trip: LoneTrip, row: int, center: int, flat: float, best: Insertion
) -> Insertion:
    """Try the trip as a further truck's whole day."""
    vehicle, end = instance.vehicles[row], instance.centers[center].place
    base = base_of(vehicle, end)
    empty_km = instance.legs_in[trip.duration.first, base].km + instance.legs[end, base].km
    delta = flat + state.settings.cost_weight * vehicle.cost_per_km * empty_km
    if delta < best.delta:
        delta += fleet_delta(instance, state, trip.day, NONE, NONE, row, center)
    if delta < best.delta and instance.timed:
        day = join(
            instance, join(instance, leaving(vehicle, base), trip.duration), stop_segment(instance, end)
        )
        delta += day_objective(instance, state, vehicle, day, base)
    return on_new_trip(delta, row, center, NONE, NONE) if delta < best.delta else best


@kernel
def place_trip(
    instance: Instance, state: State, rng: Generator, trip: LoneTrip, at_random: bool, best: Insertion
) -> Insertion:
    """The better of `best` and the best place for the trip. `set_unloading_deltas` must have been run for it.

    `at_random` makes the choice of row and center a noisy one, among the move's `only_row` if it has one.
    A center is passed over if the trip's own km and minutes cost more than `best`.
    """
    lowest, legs, only_row = best.delta, instance.legs[trip.duration.last], state.move.only_row
    minutes_from = instance.minutes[trip.duration.last]
    for row in range(len(instance.vehicles)):
        vehicle, spare = instance.vehicles[row], has_spare_truck(instance, state, trip.day, row)
        if vehicle.waste_type != trip.waste_type or not (spare or vehicle.max_trips > 1):
            continue
        if at_random and only_row != NONE and row != only_row:
            continue
        per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
        per_minute = state.settings.cost_weight * vehicle.cost_per_min
        driving = state.settings.cost_weight * vehicle.cost_per_trip + per_km * trip.km
        driving += per_kg_km * trip.kg_km + per_kg_person * trip.kg_people
        driving += state.limits[LOAD].penalty * excess_over(trip.load, vehicle.capacity)
        for center in state.treating[: state.totals.treating]:
            noise = 0.25 + rng.random() if at_random else 1.0
            flat = driving + state.centers[center].unloading_delta
            if flat * noise >= lowest:
                continue
            end = instance.centers[center].place
            leg = legs[end]
            flat += per_km * leg.km + trip.load * (per_kg_km * leg.km + per_kg_person * leg.people)
            minutes = trip.duration.minutes + minutes_from[end] + instance.calls[end].minutes
            if (flat + per_minute * minutes) * noise >= lowest:
                continue
            found = no_insertion(lowest / noise)
            if vehicle.max_trips > 1:
                found = _beside_other_trips(instance, state, trip, row, center, flat, found)
            if spare:
                found = _on_own_truck(instance, state, trip, row, center, flat, found)
            if found.vehicle != NONE:
                lowest, best = found.delta * noise, found
    return best
