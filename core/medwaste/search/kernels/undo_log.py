"""Keep or undo a move, from the log of what it changed."""

from medwaste.compiling import kernel
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.objective import list_centers
from medwaste.search.kernels.routes import update_totals
from medwaste.search.kernels.state import State
from medwaste.search.kernels.stock import set_days


@kernel
def set_open(state: State, center: int, is_open: bool) -> None:
    """Open or close a center, logged. `list_centers` must follow."""
    if not state.move.centers_changed:
        state.move.centers_changed = True
        for site in state.centers:
            site.saved_open = site.open
    state.centers[center].open = is_open


@kernel
def keep(instance: Instance, state: State) -> None:
    """Accept the current move."""
    for limit in state.limits:
        limit.accepted_excess = limit.excess
    _clear_log(instance, state)


@kernel
def undo(instance: Instance, state: State) -> None:
    """Restore the plan. Its totals are whole again after the next `finish_totals`."""
    nodes, logged = state.nodes, state.logged_routes[: state.move.routes]
    for index in logged:
        route = state.routes[index]
        update_totals(instance, state, route, -1.0)
        node = route.head
        for _ in range(route.size):
            node = nodes[node].next
            nodes[node].route = NONE
    for index in logged:
        state.routes[index] = state.saved_routes[index]
        route = state.routes[index]
        update_totals(instance, state, route, 1.0)
        node = route.head
        for _ in range(route.size + 1):
            nodes[node] = state.saved_nodes[node]
            if instance.has_hours:
                state.segments[node] = state.saved_segments[node]
            if len(state.roads):
                state.roads[node] = state.saved_roads[node]
            node = nodes[node].next
    for stream in state.logged_streams[: state.move.streams]:
        set_days(instance, state, stream, state.schedules[stream].saved_days)
    if state.move.centers_changed:
        for site in state.centers:
            site.open = site.saved_open
        list_centers(instance, state)
    _clear_log(instance, state)


@kernel
def _clear_log(instance: Instance, state: State) -> None:
    move, sizes = state.move, state.group_sizes
    for index in state.logged_routes[: move.routes]:
        state.routes[index].logged = state.routes[index].changed = False
    for group in range(len(sizes)):
        while (
            sizes[group] > 0 and state.routes[group * instance.routes_per_group + sizes[group] - 1].size == 0
        ):
            sizes[group] -= 1
    for stream in state.logged_streams[: move.streams]:
        state.schedules[stream].logged = False
    move.routes = move.streams = 0
    move.centers_changed = False
