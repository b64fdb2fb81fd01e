"""Remove strings of adjacent stops from neighbouring routes (SISR; Christiaens and Vanden Berghe, 2020)."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.destroy.removal import remove
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.routes import list_stops
from medwaste.search.kernels.state import State

SPLIT_SHARE = 0.5
SPLIT_ENDS = 0.1  # the chance that the stops spared inside a split string grow no longer


@kernel
def _remove_string(instance: Instance, state: State, rng: Generator, visit: int, longest: float) -> None:
    size, position = list_stops(state, state.routes[state.nodes[visit].route]), 0
    while state.items[position] != visit:
        position += 1
    length, spared = min(size, int(1 + rng.random() * min(size, longest))), 0
    if 1 < length < size and rng.random() < SPLIT_SHARE:
        spared = 1
        while length + spared < size and rng.random() > SPLIT_ENDS:
            spared += 1
    span = length + spared
    earliest, latest = max(0, position - span + 1), min(position, size - span)
    start = earliest + random_index(rng, latest - earliest + 1)
    gap = start + 1 + random_index(rng, length - 1)
    for index in range(start, start + span):
        if not gap <= index < gap + spared:
            remove(instance, state, rng, state.items[index])


@kernel
def remove_strings(instance: Instance, state: State, rng: Generator, seed: int, removals: float) -> None:
    """Remove about `removals` visits around the visit `seed`, one string from each route."""
    day, own = seed % instance.days, state.nodes[seed].route
    size = state.routes[own].size if own != NONE else state.settings.string_length
    longest = min(state.settings.string_length, removals, size)
    strings = int(1 + rng.random() * max(1.0, 4 * removals / (1 + longest) - 1))
    cut = 0
    for neighbour in instance.neighbours[seed // instance.days]:
        if neighbour == NONE or cut == strings:
            break
        visit = neighbour * instance.days + day
        index = state.nodes[visit].route
        if index != NONE and (cut == 0 or not state.routes[index].changed):
            _remove_string(instance, state, rng, visit, longest)
            cut += 1
