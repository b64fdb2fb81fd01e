"""Move several streams to another day together, which none of them would do alone."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.destroy.removal import remove, remove_route
from medwaste.search.kernels.destroy.seeds import visit_of
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.state import State


@kernel
def _another_day(instance: Instance, rng: Generator, day: int) -> int:
    return (day + 1 + random_index(rng, instance.days - 1)) % instance.days


@kernel
def move_route_to_another_day(instance: Instance, state: State, rng: Generator, seed: int) -> None:
    """Remove the seed's route, and bar its day when its streams choose again."""
    route, move = state.routes[state.nodes[seed].route], state.move
    move.banned_day = route.day
    if rng.random() < 0.5:
        move.favoured_day = _another_day(instance, rng, route.day)
    remove_route(instance, state, rng, route)


@kernel
def move_neighbours_together(instance: Instance, state: State, rng: Generator, seed: int) -> None:
    """Free the days of a stream and its nearest neighbours, with one day favoured or barred for all."""
    day, move, draw = seed % instance.days, state.move, rng.random()
    if draw < 0.5:
        move.favoured_day = _another_day(instance, rng, day)
    if 0.25 < draw < 0.75:
        move.banned_day = day
    for neighbour in instance.neighbours[
        seed // instance.days, : 1 + random_index(rng, int(state.settings.removals))
    ]:
        if neighbour != NONE and state.schedules[neighbour].days != 0:
            remove(instance, state, rng, visit_of(instance, state, rng, neighbour))
