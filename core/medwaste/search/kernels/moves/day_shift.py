"""Move a trip to another day with its stops in order, which removing and inserting them would not keep."""

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.destroy.removal import list_as_removed, remove
from medwaste.search.kernels.fleet import has_spare_truck
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.routes import link, list_stops, mark_changed, start_route, unlink
from medwaste.search.kernels.state import State
from medwaste.search.kernels.stock import are_allowed, change_days, has_day
from medwaste.search.kernels.truck_days import refresh_changed


@inlined
def _shifted(instance: Instance, days: int, moving: int, shift: int) -> int:
    """`days` as bits, with those among `moving` so many days later in the cycle."""
    moved, cycle = days & moving, (1 << instance.days) - 1
    return days & ~moving | (moved << shift | moved >> (instance.days - shift)) & cycle


@kernel
def shift_trip(instance: Instance, state: State, rng: Generator, index: int) -> None:
    """Shift the trip's visits, or all visits of its streams. Streams that cannot follow choose new days."""
    route, days = state.routes[index], instance.days
    row, center, own_day, size = route.vehicle, route.center, route.day, list_stops(state, route)
    moving = (1 << days) - 1 if rng.random() < 0.5 else 1 << own_day
    leading, shift = state.items[random_index(rng, size)] // days, 0
    for _ in range(days):
        shift = 1 + random_index(rng, days - 1)
        if are_allowed(instance, leading, _shifted(instance, state.schedules[leading].days, moving, shift)):
            break
    state.move.frees_siblings = False
    for visit in state.items[:size]:
        stream = visit // days
        shifted = _shifted(instance, state.schedules[stream].days, moving, shift)
        if not are_allowed(instance, stream, shifted):
            remove(instance, state, rng, visit)
            continue
        for day in range(days):
            other = stream * days + day
            if state.nodes[other].route != NONE:
                mark_changed(state, state.nodes[other].route)  # its kg may change
                if not has_day(shifted, day):
                    unlink(instance, state, other)
        change_days(instance, state, stream, shifted)
    refresh_changed(instance, state)

    for day in range(days):
        after, spare = NONE, has_spare_truck(instance, state, day, row)
        for visit in state.items[:size]:
            shifted_visit = visit - own_day + day
            if (
                not has_day(state.schedules[visit // days].days, day)
                or state.nodes[shifted_visit].route != NONE
            ):
                continue
            if not spare:
                list_as_removed(state, shifted_visit, rng.random())
                continue
            if after == NONE:
                after = state.routes[start_route(instance, state, day, row, center)].head
            link(instance, state, shifted_visit, after)
            after = shifted_visit
