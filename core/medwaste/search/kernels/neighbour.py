"""One move of the search: destroy part of the working plan, and repair it."""

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels import operator_table as table
from medwaste.search.kernels.destroy import centers, days, stops
from medwaste.search.kernels.destroy.removal import begin_move, remove
from medwaste.search.kernels.destroy.seeds import emptiest_route, seed_visit
from medwaste.search.kernels.destroy.strings import remove_strings
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.moves.disposal import fit_disposal
from medwaste.search.kernels.moves.reroute import reroute, reroute_changed
from medwaste.search.kernels.moves.tail_exchange import exchange_tails
from medwaste.search.kernels.objective import finish_totals
from medwaste.search.kernels.repair.reinsertion import reinsert
from medwaste.search.kernels.routes import refresh
from medwaste.search.kernels.state import State

SIBLINGS_SHARE = 0.3  # of moves that free days: those of the facility's other waste types too
REROUTE_BEFORE, REROUTE_AFTER = 0.3, 0.5  # of moves: their routes choose center, truck and direction again
FREED_SHARE = 0.32  # a freed stream is several visits, so fewer are removed


@kernel
def _remove_stops(instance: Instance, state: State, rng: Generator, operator: Record, index: int) -> None:
    route = state.routes[index]
    if operator.number == table.RANDOM_STOPS:
        stops.remove_random_stops(instance, state, rng, route)
    elif operator.number == table.WHOLE_ROUTE:
        stops.remove_whole_route(instance, state, rng, route)
    elif operator.number == table.DISTANT_STOPS:
        stops.remove_distant_stops(instance, state, rng, route)
    elif operator.number == table.RELATED_STOPS:
        stops.remove_related_stops(instance, state, rng, route)
    else:
        stops.remove_worst_stop(instance, state, rng, route)


@kernel
def _change_centers(instance: Instance, state: State, rng: Generator, operator: Record) -> bool:
    """Apply an operator that opens or closes centers, and return whether it found a change to make."""
    if operator.number == table.CLOSE_CENTER:
        return centers.close_center(instance, state, rng)
    if operator.number == table.OPEN_CENTER:
        return centers.open_center(instance, state, rng)
    if operator.number == table.SWAP_FOR_RECYCLING:
        return centers.swap_for_recycling(instance, state, rng)
    return centers.swap_center(instance, state, rng)


@kernel
def _destroy(instance: Instance, state: State, rng: Generator, operator: Record) -> None:
    """Apply a destroy operator that leaves the centers as they are."""
    move, settings = state.move, state.settings
    may_free = instance.days_are_free and operator.removes_stops and rng.random() < 0.5
    move.frees_days = operator.frees_days or may_free
    if settings.paper_rules:
        for waste_type in range(instance.waste_types):
            _remove_stops(instance, state, rng, operator, emptiest_route(instance, state, rng, waste_type))
        return
    move.frees_siblings = move.frees_days and rng.random() < SIBLINGS_SHARE
    seed = seed_visit(instance, state, rng)
    index = state.nodes[seed].route
    if operator.removes_stops:
        _remove_stops(instance, state, rng, operator, index)
    elif operator.number == table.ROUTE_DAY:
        days.move_route_to_another_day(instance, state, rng, seed)
    elif operator.number == table.NEIGHBOUR_DAYS:
        days.move_neighbours_together(instance, state, rng, seed)
    elif operator.number == table.FACILITY_DAYS:
        move.frees_siblings = True
        remove(instance, state, rng, seed)
    elif operator.number == table.TAILS:
        exchange_tails(instance, state, rng, seed)
    else:
        if operator.number == table.TAILS_AND_STRINGS:
            exchange_tails(instance, state, rng, seed)
        if operator.number == table.OTHER_CENTER:
            reroute(instance, state, index, True, state.routes[index].center if rng.random() < 0.7 else NONE)
        move.fresh_route = operator.number == table.NEW_ROUTE
        remove_strings(
            instance, state, rng, seed, settings.removals * (FREED_SHARE if move.frees_days else 1.0)
        )


@kernel
def propose(instance: Instance, state: State, rng: Generator, destroy: Record, repair: Record) -> bool:
    """Turn the plan into a neighbour, or return False. Either way `keep` or `undo` must follow."""
    begin_move(state, rng)
    state.move.at_random = repair.number == table.RANDOM_INSERTION
    if not destroy.changes_centers:
        _destroy(instance, state, rng, destroy)
    elif not _change_centers(instance, state, rng, destroy):
        return False
    if not destroy.changes_centers and not state.settings.paper_rules and rng.random() < REROUTE_BEFORE:
        for index in state.logged_routes[: state.move.routes]:
            refresh(instance, state, state.routes[index])
        reroute_changed(instance, state)
    reinsert(instance, state, rng)
    if not state.settings.paper_rules and rng.random() < REROUTE_AFTER:
        reroute_changed(instance, state)
    if state.move.centers_changed:
        fit_disposal(instance, state, False)
    finish_totals(instance, state)
    if not state.settings.centers_locked and (state.move.centers_changed or state.totals.idle_cost > 0):
        centers.close_idle_centers(instance, state)
    return True
