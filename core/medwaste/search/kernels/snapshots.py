"""Plans in a compact form: a link for each visit, and a flag for each center."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from medwaste.compiling import kernel
from medwaste.search.kernels.destroy.removal import begin_move, list_as_removed
from medwaste.search.kernels.instance import NONE, Instance, Records, fields
from medwaste.search.kernels.objective import is_idle, list_centers
from medwaste.search.kernels.repair.reinsertion import reinsert
from medwaste.search.kernels.routes import link, start_route
from medwaste.search.kernels.state import UNDECIDED, State
from medwaste.search.kernels.stock import set_days
from medwaste.search.kernels.truck_days import follow, refresh_changed
from medwaste.search.kernels.undo_log import keep

# `next` is the truck's next visit, or one of these. A trip's first visit names its center, and a truck's
# first visit its vehicle row; others have NONE. `road_out` is the road of the leg that leaves the visit, and
# `road_in` that of the leg to a trip's first visit.
LINK = fields(next="i4", vehicle="i2", center="i2", road_in="i1", road_out="i1")
LAST, ABSENT, UNROUTED = -1, -2, -3
NO_VISIT = (ABSENT, NONE, NONE, UNDECIDED, UNDECIDED)


@kernel
def save(instance: Instance, state: State, links: Records, is_open: NDArray[np.bool_]) -> None:
    """Write the working plan to `links` and `is_open`, without its idle centers."""
    for visit in range(len(links)):
        node, entry = state.nodes[visit], links[visit]
        entry.next, entry.vehicle, entry.center = ABSENT, NONE, NONE
        entry.road_in = entry.road_out = UNDECIDED
        if node.route != NONE:
            route = state.routes[node.route]
            entry.next = node.next
            if node.next == route.head:
                entry.next = LAST if route.later == NONE else state.nodes[state.routes[route.later].head].next
            if node.previous == route.head:
                entry.vehicle, entry.center = route.vehicle if route.earlier == NONE else NONE, route.center
            if len(state.roads):
                entry.road_in, entry.road_out = state.roads[node.previous], state.roads[visit]
    for center in range(len(is_open)):
        is_open[center] = state.centers[center].open and not is_idle(instance, state, center)


@kernel
def restore(
    instance: Instance, state: State, rng: Generator, links: Records, is_open: NDArray[np.bool_]
) -> None:
    """Load a plan into a cleared state. Unrouted visits are inserted, and streams with none get days."""
    begin_move(state, rng)
    for center in range(len(is_open)):
        state.centers[center].open = is_open[center]
    list_centers(instance, state)
    for stream in range(len(instance.streams)):
        days, first = 0, stream * instance.days
        for day in range(instance.days):
            days |= (links[first + day].next != ABSENT) << day
            if links[first + day].next == UNROUTED:
                list_as_removed(state, first + day, -instance.streams[stream].kg * (0.5 + rng.random()))
        set_days(instance, state, stream, days)
        if days == 0:
            list_as_removed(state, first, rng.random())
    for first in range(len(links)):
        if links[first].vehicle != NONE:
            day, row, visit, trip, after = first % instance.days, links[first].vehicle, first, NONE, NONE
            while visit != LAST:
                if links[visit].center != NONE:
                    earlier, trip = trip, start_route(instance, state, day, row, links[visit].center)
                    follow(state, earlier, trip)
                    after = state.routes[trip].head
                    if len(state.roads):
                        state.roads[after] = links[visit].road_in
                link(instance, state, visit, after)
                if len(state.roads):
                    state.roads[visit] = links[visit].road_out
                after, visit = visit, links[visit].next
    state.move.keeps_roads = True
    refresh_changed(instance, state)
    state.move.keeps_roads = False
    reinsert(instance, state, rng)
    keep(instance, state)
