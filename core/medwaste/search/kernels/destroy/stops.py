"""The paper's operators O4 to O8, which remove stops of one route or near it."""

import math

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index, sort_by
from medwaste.search.kernels.deltas import leg_rates
from medwaste.search.kernels.destroy.removal import remove, remove_route
from medwaste.search.kernels.destroy.seeds import random_stop
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import list_stops, place_after
from medwaste.search.kernels.state import State


@kernel
def _remove_lowest_keys(instance: Instance, state: State, rng: Generator, listed: int, most: int) -> None:
    sort_by(state.items, state.keys, listed)
    for visit in state.items[: 1 + random_index(rng, min(listed, most))]:
        remove(instance, state, rng, visit)


@kernel
def _most_removed(instance: Instance, state: State) -> int:
    return len(instance.streams) if state.settings.paper_rules else int(state.settings.removals)


@kernel
def remove_random_stops(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """O4: random stops of the route."""
    size = list_stops(state, route)
    for position in range(size):
        state.keys[position] = rng.random()
    _remove_lowest_keys(instance, state, rng, size, _most_removed(instance, state))


@kernel
def remove_whole_route(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """O5: all its stops."""
    remove_route(instance, state, rng, route)


@kernel
def remove_distant_stops(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """O6: the stops with the longest way in and out."""
    size = list_stops(state, route)
    for position in range(size):
        node = state.nodes[state.items[position]]
        state.keys[position] = -(state.nodes[node.previous].leg_km + node.leg_km)
    _remove_lowest_keys(instance, state, rng, size, _most_removed(instance, state))


@kernel
def remove_related_stops(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """O7 (Shaw): stops of the same day that are near one of the route's, and like it in amount."""
    seed = random_stop(state, rng, route)
    origin, listed = state.nodes[seed], 0
    most = route.size if state.settings.paper_rules else int(1.5 * state.settings.removals)
    for neighbour in instance.neighbours[seed // instance.days]:
        if neighbour == NONE or listed == 3 * most:
            break
        visit = neighbour * instance.days + route.day
        node = state.nodes[visit]
        if node.route != NONE:
            unlike = abs(node.kg - origin.kg) / (node.kg + origin.kg)
            state.items[listed], state.keys[listed] = visit, listed / most + 2 * unlike
            listed += 1
    _remove_lowest_keys(instance, state, rng, listed, most)


@kernel
def remove_worst_stop(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """O8: the stop whose removal lowers the objective most."""
    per_km, per_kg_km, per_kg_person = leg_rates(state, instance.vehicles[route.vehicle])
    worst, most = NONE, -math.inf
    for visit in state.items[: list_stops(state, route)]:
        node = state.nodes[visit]
        before = state.nodes[node.previous]
        shortcut = instance.legs[before.place, place_after(instance, state, route, node)]
        saved = (per_km + per_kg_km * before.load) * (before.leg_km + node.leg_km - shortcut.km)
        saved += per_kg_person * before.load * (before.leg_people + node.leg_people - shortcut.people)
        saved += node.kg * per_kg_km * (route.km - before.km_done)
        saved += node.kg * per_kg_person * (route.people - before.people_done)
        if saved > most:
            worst, most = visit, saved
    remove(instance, state, rng, worst)
