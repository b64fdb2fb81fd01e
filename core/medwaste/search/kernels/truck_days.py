"""Link routes into trucks' days, and bring a whole day up to date after any of its trips changed."""

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.duration import DurationSegment, join, leaving, returned, stop_segment
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.roads import choose_roads
from medwaste.search.kernels.routes import (
    base_of,
    driving_cost,
    log_route,
    measure,
    measure_leg,
    update_totals,
    withdraw,
)
from medwaste.search.kernels.state import State


@kernel
def follow(state: State, earlier: int, later: int) -> None:
    """Let one trip follow another, either of which may be NONE. They then need a `refresh`."""
    if earlier != NONE:
        log_route(state, earlier)
        state.routes[earlier].later, state.routes[earlier].stale = later, True
    if later != NONE:
        log_route(state, later)
        state.routes[later].earlier, state.routes[later].stale = earlier, True


@inlined
def _withdraw_day(instance: Instance, state: State, index: int) -> tuple[int, int, int]:
    """Withdraw a truck's trips and drop the empty ones. Returns the first, the last and how many are left."""
    routes = state.routes
    while routes[index].earlier != NONE:
        index = routes[index].earlier
    first, last, trips, row = NONE, NONE, 0, routes[index].vehicle
    while index != NONE:
        route = routes[index]
        withdraw(instance, state, index)
        later, route.later, route.earlier, route.stale = route.later, NONE, NONE, False
        if route.size > 0:
            if last == NONE:
                first = index
            else:
                routes[last].later = index
            trips += 1
            route.earlier, route.first_trip, route.trip, route.vehicle = last, first, trips, row
            last = index
        index = later
    return first, last, trips


@inlined
def _keep_until(instance: Instance, state: State, index: int, day: DurationSegment) -> None:
    state.nodes[index].minutes_done = day.minutes
    if instance.has_hours:
        kept = state.segments[index]
        kept.warp, kept.earliest, kept.latest = day.warp, day.earliest, day.latest


@inlined
def _time_forwards(instance: Instance, state: State, index: int, day: DurationSegment) -> DurationSegment:
    """Keep the segment `until` each node from this trip on, and return that through the last unloading."""
    while index != NONE:
        route = state.routes[index]
        node = route.head
        for _ in range(route.size + 1):
            _keep_until(instance, state, node, day)
            node = state.nodes[node].next
            place = instance.centers[route.center].place if node == route.head else state.nodes[node].place
            day = join(instance, day, stop_segment(instance, place))
        index = route.later
    return day


@kernel
def _time_backwards(instance: Instance, state: State, index: int) -> None:
    """Keep the segment `onward` from each node, from the truck's last trip back."""
    rest = stop_segment(instance, instance.centers[state.routes[index].center].place)
    while index != NONE:
        route = state.routes[index]
        node = route.head
        for _ in range(route.size + 1):
            node = state.nodes[node].previous
            kept = state.segments[node]
            kept.rest_minutes, kept.rest_warp = rest.minutes, rest.warp
            kept.rest_earliest, kept.rest_latest = rest.earliest, rest.latest
            rest = join(instance, stop_segment(instance, state.nodes[node].place), rest)
        index = route.earlier


@inlined
def first_stop(state: State, route: Record) -> int:
    """The place of a route's first visit."""
    return state.nodes[state.nodes[route.head].next].place


@kernel
def refresh(instance: Instance, state: State, index: int) -> None:
    """Bring a route's truck up to date: the paper's repairs R1 and R2. Its first trip decides its row."""
    routes = state.routes
    first, last, trips = _withdraw_day(instance, state, index)
    if trips == 0:
        return
    vehicle, end = instance.vehicles[routes[first].vehicle], instance.centers[routes[last].center].place
    base = start = base_of(vehicle, end)
    index = first
    while index != NONE:
        route = routes[index]
        head = state.nodes[route.head]
        if head.place != start:
            head.place = start
            measure_leg(instance, state, route, head)
        measure(instance, state, route)
        start, index = instance.centers[route.center].place, route.later

    unloaded = whole = leaving(vehicle, base)
    if instance.timed:
        unloaded = _time_forwards(instance, state, first, unloaded)
        whole = returned(instance, vehicle, unloaded, base)
        if instance.has_hours:
            _time_backwards(instance, state, last)
    if len(state.roads):
        choose_roads(instance, state, first, base, whole)
    resumes_at = first_stop(state, routes[first]) if vehicle.depot == NONE else base
    index = last
    while index != NONE:
        route = routes[index]
        route.trips, route.base, route.ends_at, route.resumes_at = trips, base, end, resumes_at
        route.minutes, route.warp, route.minutes_unloaded = whole.minutes, whole.warp, unloaded.minutes
        route.ends_day = index == last
        route.km_home = instance.legs[end, base].km if index == last else 0.0
        route.cost = driving_cost(vehicle, route) + vehicle.cost_per_min * whole.minutes / trips
        update_totals(instance, state, route, 1.0)
        resumes_at, index = first_stop(state, route), route.earlier


@kernel
def refresh_changed(instance: Instance, state: State) -> None:
    """`refresh` each truck that needs it."""
    for index in state.logged_routes[: state.move.routes]:
        if state.routes[index].stale:
            refresh(instance, state, index)


@kernel
def change_row(instance: Instance, state: State, index: int, row: int) -> None:
    """Give a route's whole day to a truck of another row. It then needs a `refresh`."""
    first = state.routes[index].first_trip
    withdraw(instance, state, first)
    state.routes[first].vehicle = row
