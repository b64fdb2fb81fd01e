"""Choose each leg's road, by the load on board and the chain's weights.

All other kernels see one road for a leg: the quicker, with the people of the one that passes fewer. That
guides insertions well at both ends of the front, and a day that keeps its limits at all keeps them so. What
the chosen roads add to that is worked out here, whenever a truck's day is refreshed.
"""

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.deltas import leg_rates
from medwaste.search.kernels.duration import DurationSegment, join, leaving, returned, segment, stop_segment
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import place_after
from medwaste.search.kernels.state import ORDINARY, SAFE, UNDECIDED, State

TINY = 1e-100  # orders a road that is wanted for no gain behind all others


@inlined
def _detour(instance: Instance, state: State, route: Record, index: int) -> Record:
    """The slower road of the leg that leaves a node. It adds nothing where the leg has only one."""
    node = state.nodes[index]
    return instance.detours[instance.detour_of[node.place, place_after(instance, state, route, node)]]


@inlined
def _is_taken(state: State, index: int, detour: Record) -> bool:
    return bool((state.roads[index] == SAFE) == detour.is_safe)


@inlined
def _set_taken(state: State, index: int, detour: Record, taken: bool) -> None:
    state.roads[index] = SAFE if taken == detour.is_safe else ORDINARY


@kernel
def _take_gainful(instance: Instance, state: State, trip: int, vehicle: Record) -> bool:
    """Take each detour that pays, whatever the time, and note its gain a minute. True if there is any."""
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    per_minute, found = state.settings.cost_weight * vehicle.cost_per_min, False
    while trip != NONE:
        route = state.routes[trip]
        index = route.head
        for _ in range(route.size + 1):
            detour, load = _detour(instance, state, route, index), state.nodes[index].load
            delta = per_km * detour.km + per_minute * detour.minutes
            delta += load * (per_kg_km * detour.km + per_kg_person * detour.people)
            if state.move.keeps_roads and state.roads[index] != UNDECIDED:
                taken = detour.exists and _is_taken(state, index, detour)
            else:
                taken = delta < 0 or (delta == 0 and load * detour.people < 0)
            _set_taken(state, index, detour, taken)
            state.road_gains[index] = max(-delta, TINY) / (detour.minutes + TINY) if taken else 0.0
            found |= taken
            index = state.nodes[index].next
        trip = route.later
    return found


@kernel
def _timed_day(instance: Instance, state: State, trip: int, vehicle: Record, base: int) -> DurationSegment:
    """The whole day on the roads that are now taken."""
    day = leaving(vehicle, base)
    while trip != NONE:
        route = state.routes[trip]
        index = route.head
        for _ in range(route.size + 1):
            detour, node = _detour(instance, state, route, index), state.nodes[index]
            minutes = day.minutes + detour.minutes * _is_taken(state, index, detour)
            day = segment(day.first, day.last, minutes, day.warp, day.earliest, day.latest)
            day = join(instance, day, stop_segment(instance, place_after(instance, state, route, node)))
            index = node.next
        trip = route.later
    return returned(instance, vehicle, day, base)


@inlined
def _fits(vehicle: Record, day: DurationSegment, quickest: DurationSegment) -> bool:
    return day.minutes <= max(vehicle.shift_min, quickest.minutes) and day.warp <= quickest.warp


@kernel
def _most_gainful(instance: Instance, state: State, trip: int, give_up: bool) -> int:
    """The node whose untried detour gains most a minute, or NONE. With `give_up`, none is taken any more."""
    chosen, most = NONE, 0.0
    while trip != NONE:
        route = state.routes[trip]
        index = route.head
        for _ in range(route.size + 1):
            if give_up:
                _set_taken(state, index, _detour(instance, state, route, index), False)
            if state.road_gains[index] > most:
                chosen, most = index, state.road_gains[index]
            index = state.nodes[index].next
        trip = route.later
    return chosen


@inlined
def _fit_in_time(instance: Instance, state: State, first: int, base: int, quickest: DurationSegment) -> float:
    """Keep the detours that fit the shift and the hours, best first. Returns the minutes that they add."""
    vehicle = instance.vehicles[state.routes[first].vehicle]
    day = _timed_day(instance, state, first, vehicle, base)
    if _fits(vehicle, day, quickest):
        return day.minutes - quickest.minutes
    index, minutes = _most_gainful(instance, state, first, True), quickest.minutes
    while index != NONE:
        detour = _detour(instance, state, state.routes[state.nodes[index].route], index)
        state.road_gains[index] = 0.0
        if instance.has_hours or minutes + detour.minutes <= vehicle.shift_min:
            _set_taken(state, index, detour, True)
            day = _timed_day(instance, state, first, vehicle, base)
            if _fits(vehicle, day, quickest):
                minutes = day.minutes
            else:
                _set_taken(state, index, detour, False)
        index = _most_gainful(instance, state, first, False)
    return minutes - quickest.minutes


@kernel
def choose_roads(instance: Instance, state: State, first: int, base: int, quickest: DurationSegment) -> None:
    """Choose the roads of a measured truck's day, and set each trip's `road_cost` and `road_risk`."""
    vehicle, trip, wages = instance.vehicles[state.routes[first].vehicle], first + 0, 0.0
    if _take_gainful(instance, state, first, vehicle) and instance.timed:
        wages = vehicle.cost_per_min * _fit_in_time(instance, state, first, base, quickest)
    while trip != NONE:
        route = state.routes[trip]
        index, cost, kg_people = route.head, wages if trip == first else 0.0, 0.0
        for _ in range(route.size + 1):
            detour, node = _detour(instance, state, route, index), state.nodes[index]
            if _is_taken(state, index, detour):
                cost += detour.km * (vehicle.cost_per_km + vehicle.cost_per_kg_km * node.load)
                kg_people += node.load * max(detour.people, 0.0)
            else:
                kg_people += node.load * max(-detour.people, 0.0)
            index = node.next
        route.road_cost, route.road_risk = cost, vehicle.risk_weight * kg_people
        trip = route.later
