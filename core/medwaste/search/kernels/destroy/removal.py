"""Take visits off their routes, and list them for the repair. Every destroy operator ends here."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import unlink
from medwaste.search.kernels.state import State
from medwaste.search.kernels.stock import change_days

SHUFFLED, HEAVY_FIRST, FAR_FIRST, NEAR_FIRST = range(4)


@kernel
def begin_move(state: State, rng: Generator) -> None:
    """Reset the move's options, and draw its order of insertion with SISR's odds of 4:4:2:1."""
    move, draw = state.move, 11 * rng.random()
    move.order = SHUFFLED if draw < 4 else HEAVY_FIRST if draw < 8 else FAR_FIRST if draw < 10 else NEAR_FIRST
    move.frees_days = move.frees_siblings = move.at_random = move.fresh_route = False
    move.banned_day = move.favoured_day = move.only_row = NONE


@kernel
def list_as_removed(state: State, visit: int, key: float) -> None:
    """Add a visit to those that the repair puts back, in order of rising key."""
    state.removed[state.move.removed], state.removed_keys[state.move.removed] = visit, key
    state.move.removed += 1


@kernel
def remove(instance: Instance, state: State, rng: Generator, visit: int) -> None:
    """Remove a visit or, in a move that frees days, all visits of its stream or facility."""
    node, move = state.nodes[visit], state.move
    if node.route == NONE:
        return
    km = instance.legs[node.place, instance.centers[state.routes[node.route].center].place].km
    key = (rng.random(), -node.kg, -km, km)[move.order]
    if not move.frees_days:
        unlink(instance, state, visit)
        list_as_removed(state, visit, key)
        return
    stream = visit // instance.days
    source = instance.streams[stream]
    for sibling in range(source.first_sibling, source.end_sibling):
        if (sibling == stream or move.frees_siblings) and state.schedules[sibling].days != 0:
            for other in range(sibling * instance.days, (sibling + 1) * instance.days):
                if state.nodes[other].route != NONE:
                    unlink(instance, state, other)
            change_days(instance, state, sibling, 0)
            list_as_removed(
                state, sibling * instance.days, key if sibling == stream else key + rng.random() - 0.5
            )


@kernel
def remove_route(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """Remove all visits of a route."""
    while route.size > 0:
        remove(instance, state, rng, state.nodes[route.head].next)
