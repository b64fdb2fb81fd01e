"""Operators that open and close centers: the paper's O1 to O3, and a swap of any two."""

import math

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.destroy.removal import remove, remove_route
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.moves.disposal import site_is_free
from medwaste.search.kernels.moves.reroute import reroute
from medwaste.search.kernels.objective import finish_totals, is_idle, list_centers
from medwaste.search.kernels.routes import routes_of
from medwaste.search.kernels.state import State
from medwaste.search.kernels.undo_log import set_open

NEGLIGIBLE = 0.05  # in units of `scale`
NEARBY_DRAWS = 3  # a replacement is the nearest of up to so many random candidates


@kernel
def _least_loaded(instance: Instance, state: State, rng: Generator) -> int:
    """An open center that may close, most often one with little load."""
    chosen, least = NONE, math.inf
    for center in range(len(instance.centers)):
        if state.centers[center].open and not instance.centers[center].must_open:
            load = 0.0
            for day in range(instance.days):
                load += state.intake[day, center]
            key = (load if load > 0 else _mean_intake(instance, state)) * rng.random()
            if key < least:
                chosen, least = center, key
    return chosen


@kernel
def _mean_intake(instance: Instance, state: State) -> float:
    total = 0.0
    for source in instance.streams:
        total += source.kg
    return total / max(1, state.totals.treating)


@kernel
def _random_closed(instance: Instance, state: State, rng: Generator, like: int, recycling: bool) -> int:
    """A closed center that does the work of `like` (NONE: any work); a recycling one if asked."""
    chosen, seen = NONE, 0
    for center in range(len(instance.centers)):
        candidate = instance.centers[center]
        if state.centers[center].open or (recycling and not candidate.recycling):
            continue
        if like == NONE or _do_like_work(instance, center, like):
            seen += 1
            if random_index(rng, seen) == 0:
                chosen = center
    return chosen


@kernel
def _do_like_work(instance: Instance, one: int, other: int) -> bool:
    for waste_type in range(instance.waste_types):
        if instance.treatments[one, waste_type].accepted and instance.treatments[other, waste_type].accepted:
            return True
    return instance.centers[one].disposal and instance.centers[other].disposal


@kernel
def _open(instance: Instance, state: State, center: int) -> None:
    """Open a center in place of any other on its site."""
    for other in range(len(instance.centers)):
        if state.centers[other].open and instance.centers[other].site == instance.centers[center].site:
            set_open(state, other, False)
    set_open(state, center, True)


@kernel
def _serve_every_type(instance: Instance, state: State, rng: Generator) -> bool:
    """Open a random center for each waste type that has none left; False if one cannot be found."""
    for waste_type in range(instance.waste_types):
        chosen, seen, served = NONE, 0, False
        for center in range(len(instance.centers)):
            if instance.treatments[center, waste_type].accepted:
                served |= state.centers[center].open
                if not served and site_is_free(instance, state, center, NONE):
                    seen += 1
                    if random_index(rng, seen) == 0:
                        chosen = center
        if not served:
            if chosen == NONE:
                return False
            set_open(state, chosen, True)
    return True


@kernel
def adapt_routes(instance: Instance, state: State, rng: Generator, whole: bool) -> None:
    """After centers changed, empty the routes to closed ones or, if `whole`, let every route choose again."""
    list_centers(instance, state)
    for stranded in (True, False):
        for group in range(len(state.group_sizes)):
            for index in routes_of(instance, state, group):
                route = state.routes[index]
                if route.size > 0 and state.centers[route.center].open != stranded:
                    if whole:
                        reroute(instance, state, rng, index, True, NONE)
                    elif stranded:
                        remove_route(instance, state, rng, route)


@kernel
def _remove_nearer_visits(instance: Instance, state: State, rng: Generator, center: int) -> None:
    """Remove the visits that lie nearer to this center than to their own."""
    place = instance.centers[center].place
    for visit in range(len(instance.streams) * instance.days):
        node = state.nodes[visit]
        if node.route != NONE:
            route, legs = state.routes[node.route], instance.legs[node.place]
            accepted = instance.treatments[center, instance.vehicles[route.vehicle].waste_type].accepted
            if accepted and legs[place].km < legs[instance.centers[route.center].place].km:
                remove(instance, state, rng, visit)


@kernel
def _change(instance: Instance, state: State, rng: Generator, leaving: int, joining: int) -> bool:
    if leaving == joining:
        return False
    if leaving != NONE:
        set_open(state, leaving, False)
    if joining != NONE:
        _open(instance, state, joining)
    if not _serve_every_type(instance, state, rng):
        return False
    treats = not instance.centers[leaving if joining == NONE else joining].disposal
    whole = treats and not state.settings.paper_rules and rng.random() < 0.5
    adapt_routes(instance, state, rng, whole)
    if joining != NONE and not whole:
        _remove_nearer_visits(instance, state, rng, joining)
    return True


@kernel
def close_center(instance: Instance, state: State, rng: Generator) -> bool:
    """O1: close a center. These operators return whether they made a change; if not, undo the move."""
    return _change(instance, state, rng, _least_loaded(instance, state, rng), NONE)


@kernel
def open_center(instance: Instance, state: State, rng: Generator) -> bool:
    """O2: open a center. On a site that is in use, this changes the technology."""
    return _change(instance, state, rng, NONE, _random_closed(instance, state, rng, NONE, False))


@kernel
def swap_for_recycling(instance: Instance, state: State, rng: Generator) -> bool:
    """O3: replace a treating center by a recycling one."""
    leaving = state.treating[random_index(rng, state.totals.treating)]
    joining = _random_closed(instance, state, rng, NONE, True)
    if joining == NONE or instance.centers[leaving].must_open or instance.centers[leaving].recycling:
        return False
    return _change(instance, state, rng, leaving, joining)


@kernel
def swap_center(instance: Instance, state: State, rng: Generator) -> bool:
    """Replace a center, disposal ones too, by another that does like work, most often a near one."""
    leaving, joining, nearest = _least_loaded(instance, state, rng), NONE, math.inf
    if leaving == NONE:
        return False
    for _ in range(1 + random_index(rng, NEARBY_DRAWS)):
        drawn = _random_closed(instance, state, rng, leaving, False)
        if drawn != NONE:
            km = instance.legs[instance.centers[leaving].place, instance.centers[drawn].place].km
            if km < nearest:
                joining, nearest = drawn, km
    return joining != NONE and _change(instance, state, rng, leaving, joining)


@kernel
def close_idle_centers(instance: Instance, state: State) -> None:
    """Close the centers that nothing reaches. Nearly free ones stay open, for later moves to use."""
    closed, settings = False, state.settings
    negligible = 0.0 if settings.paper_rules else NEGLIGIBLE * settings.scale
    for center in range(len(instance.centers)):
        is_costly = settings.cost_weight * instance.centers[center].fixed_cost >= negligible
        if state.centers[center].open and is_costly and is_idle(instance, state, center):
            set_open(state, center, False)
            closed = True
    if closed:
        list_centers(instance, state)
        finish_totals(instance, state)
