"""Share out the trips of one or two trucks again, each trip whole."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.routes import group_of, routes_of, withdraw
from medwaste.search.kernels.state import State


@kernel
def _detach_trips(instance: Instance, state: State, index: int) -> None:
    index = state.routes[index].first_trip
    while index != NONE:
        route = state.routes[index]
        withdraw(instance, state, index)
        index, route.earlier, route.later = route.later, NONE, NONE
        route.changed, route.stale = True, False


@kernel
def detach_trucks(instance: Instance, state: State, rng: Generator, index: int) -> None:
    """Take all trips off a route's truck, and perhaps off another. Each of them then needs a `reroute`."""
    day, waste_type = state.routes[index].day, instance.vehicles[state.routes[index].vehicle].waste_type
    _detach_trips(instance, state, index)
    chosen, seen = NONE, 0
    for other in routes_of(instance, state, group_of(instance, day, waste_type)):
        if state.routes[other].load > 0:
            seen += 1
            if random_index(rng, seen) == 0:
                chosen = other
    if chosen != NONE and rng.random() < 0.6:
        _detach_trips(instance, state, chosen)
    logged = state.logged_routes
    for position in range(1, state.move.routes):
        swapped = random_index(rng, position + 1)
        logged[position], logged[swapped] = logged[swapped], logged[position]
