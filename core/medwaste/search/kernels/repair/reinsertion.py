"""Put the removed visits back, one at a time (the paper's O9 and O10)."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import sort_by
from medwaste.search.kernels.deltas import Pickup
from medwaste.search.kernels.instance import Instance
from medwaste.search.kernels.repair.insertion import find_insertion, insert
from medwaste.search.kernels.repair.pickup_days import schedule_stream
from medwaste.search.kernels.state import State
from medwaste.search.kernels.truck_days import refresh_changed


@kernel
def reinsert(instance: Instance, state: State, rng: Generator) -> None:
    """Insert each removed visit at its best position (O9), or at a random one (O10) if `move.at_random`."""
    move = state.move
    refresh_changed(instance, state)
    sort_by(state.removed, state.removed_keys, move.removed)
    for visit in state.removed[: move.removed]:
        stream, day = visit // instance.days, visit % instance.days
        if state.schedules[stream].days == 0:
            schedule_stream(instance, state, rng, stream)
        else:
            pickup = Pickup(stream, day, state.nodes[visit].kg)
            insert(instance, state, pickup, find_insertion(instance, state, rng, pickup), True)
        move.fresh_route = False
    move.removed = 0
