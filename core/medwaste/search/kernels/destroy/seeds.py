"""Choose the visit or route at which a destroy operator begins."""

import math

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import group_of, list_stops, routes_of
from medwaste.search.kernels.state import State
from medwaste.search.kernels.stock import has_day

SEED_DRAWS = 2
VIOLATION_SEED_SHARE = 0.3  # of moves on a plan that exceeds a limit


@kernel
def visit_of(instance: Instance, state: State, rng: Generator, stream: int) -> int:
    """One of a stream's visits, at random."""
    while True:
        day = random_index(rng, instance.days)
        if has_day(state.schedules[stream].days, day):
            return stream * instance.days + day


@kernel
def random_visit(instance: Instance, state: State, rng: Generator) -> int:
    return visit_of(instance, state, rng, random_index(rng, len(instance.streams)))


@kernel
def _costly_visit(instance: Instance, state: State, rng: Generator) -> int:
    """One of a few random visits, drawn in proportion to the objective for each stop of its route."""
    chosen, total, settings = NONE, 0.0, state.settings
    for _ in range(SEED_DRAWS):
        visit = random_visit(instance, state, rng)
        route = state.routes[state.nodes[visit].route]
        per_stop = (settings.cost_weight * route.cost + settings.risk_weight * route.risk) / route.size
        total += per_stop
        if rng.random() * total <= per_stop:
            chosen = visit
    return chosen


@kernel
def _exceeds_a_limit(instance: Instance, state: State, visit: int) -> bool:
    route = state.routes[state.nodes[visit].route]
    vehicle = instance.vehicles[route.vehicle]
    return bool(
        route.load > vehicle.capacity
        or route.minutes > vehicle.shift_min
        or route.warp > 0
        or state.intake[route.day, route.center] > instance.capacities[route.day, route.center]
        or state.days[route.day].unshipped > 0
        or state.schedules[instance.streams[visit // instance.days].first_sibling].overflow > 0
    )


@kernel
def seed_visit(instance: Instance, state: State, rng: Generator) -> int:
    """A random visit, drawn more often from the parts of the plan that are costly or exceed a limit."""
    visit, excess = _costly_visit(instance, state, rng), 0.0
    for limit in state.limits:
        excess += limit.accepted_excess
    if excess > 0 and rng.random() < VIOLATION_SEED_SHARE:
        for _ in range(len(instance.streams)):
            if _exceeds_a_limit(instance, state, visit):
                break
            visit = random_visit(instance, state, rng)
    return visit


@kernel
def random_stop(state: State, rng: Generator, route: Record) -> int:
    return state.items[random_index(rng, list_stops(state, route))]


@kernel
def emptiest_route(instance: Instance, state: State, rng: Generator, waste_type: int) -> int:
    """The paper's choice: the route with most room, on a day drawn in proportion to its waste."""
    chosen, total = NONE, 0.0
    for day in range(instance.days):
        emptiest, room, kg = NONE, -math.inf, 0.0
        for index in routes_of(instance, state, group_of(instance, day, waste_type)):
            route = state.routes[index]
            if route.size > 0:
                kg += route.load
                if instance.vehicles[route.vehicle].capacity - route.load > room:
                    emptiest, room = index, instance.vehicles[route.vehicle].capacity - route.load
        total += kg
        if rng.random() * total < kg:
            chosen = emptiest
    return chosen
