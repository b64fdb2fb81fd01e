"""One move of the search: destroy part of the working plan, and repair it."""

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels import operator_table as table
from medwaste.search.kernels.destroy import centers, days, stops, trucks
from medwaste.search.kernels.destroy.removal import begin_move, remove
from medwaste.search.kernels.destroy.seeds import emptiest_route, seed_visit
from medwaste.search.kernels.destroy.strings import remove_strings
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.moves.day_shift import shift_trip
from medwaste.search.kernels.moves.disposal import fit_disposal
from medwaste.search.kernels.moves.reroute import reroute
from medwaste.search.kernels.moves.tail_exchange import exchange_tails
from medwaste.search.kernels.moves.trip_exchange import detach_trucks
from medwaste.search.kernels.moves.unloading import move_unloading
from medwaste.search.kernels.objective import finish_totals
from medwaste.search.kernels.repair.reinsertion import reinsert
from medwaste.search.kernels.state import State
from medwaste.search.kernels.truck_days import refresh_changed

SIBLINGS_SHARE = 0.15  # of moves that free days: those of the facility's other waste types too
REROUTE_BEFORE, REROUTE_AFTER = 0.3, 0.5  # of moves: their routes choose center, truck and direction again
OTHER_BASE_SHARE = 0.25  # of moves that share out trips: they leave the center of one of them
FREED_SHARE = 0.25  # a freed stream is several visits, so fewer are removed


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


@inlined
def _reroute_changed(instance: Instance, state: State, rng: Generator, avoided_center: int) -> None:
    """`reroute` each trip whose stops the move has changed, without rotating them."""
    refresh_changed(instance, state)
    for index in state.logged_routes[: state.move.routes]:
        if state.routes[index].changed:
            reroute(instance, state, rng, index, False, avoided_center)


@inlined
def _destroy(instance: Instance, state: State, rng: Generator, operator: Record) -> None:
    """Apply a destroy operator of the default search that leaves the centers as they are."""
    move, number = state.move, operator.number
    move.frees_siblings = move.frees_days and rng.random() < SIBLINGS_SHARE
    seed = seed_visit(instance, state, rng)
    index = state.nodes[seed].route
    route, with_strings = state.routes[index], False
    reroutes, avoided_center = rng.random() < REROUTE_BEFORE, NONE
    if operator.removes_stops:
        _remove_stops(instance, state, rng, operator, index)
    elif number == table.ROUTE_DAY:
        days.move_route_to_another_day(instance, state, rng, seed)
    elif number == table.NEIGHBOUR_DAYS:
        days.move_neighbours_together(instance, state, rng, seed)
    elif number == table.FACILITY_DAYS:
        move.frees_siblings = True
        remove(instance, state, rng, seed)
    elif number == table.SHIFT_TRIP:
        shift_trip(instance, state, rng, index)
        reroutes = True
    elif number == table.TAILS or number == table.TAILS_AND_STRINGS:
        exchange_tails(instance, state, rng, seed)
        with_strings = number == table.TAILS_AND_STRINGS
    elif number == table.UNLOADING:
        move_unloading(instance, state, rng, index)
        with_strings = rng.random() < 0.5
    elif number == table.SHARE_TRIPS:
        detach_trucks(instance, state, rng, index)
        reroutes, avoided_center = True, route.center if rng.random() < OTHER_BASE_SHARE else NONE
    elif number == table.REMOVE_TRUCK:
        move.frees_days = instance.days_are_free and rng.random() < 0.5
        trucks.remove_truck(instance, state, rng, route)
    elif number == table.OTHER_ROW:
        trucks.change_truck(instance, state, rng, seed)
        with_strings, reroutes = True, False
    elif number == table.REGION:
        move.frees_days = instance.days_are_free and rng.random() < 0.7
        trucks.remove_region(instance, state, rng, seed)
    else:
        if number == table.OTHER_CENTER:
            reroute(instance, state, rng, index, True, route.center if rng.random() < 0.7 else NONE)
            route.changed = True
        move.fresh_route, with_strings = number == table.NEW_ROUTE, True
    if with_strings:
        removals = state.settings.removals * (FREED_SHARE if move.frees_days else 1.0)
        remove_strings(instance, state, rng, seed, removals)
    if reroutes:
        _reroute_changed(instance, state, rng, avoided_center)


@kernel
def propose(instance: Instance, state: State, rng: Generator, destroy: Record, repair: Record) -> bool:
    """Turn the plan into a neighbour, or return False. Either way `keep` or `undo` must follow."""
    move, settings = state.move, state.settings
    begin_move(state, rng)
    move.at_random = repair.number == table.RANDOM_INSERTION
    may_free = instance.days_are_free and destroy.removes_stops and rng.random() < 0.5
    move.frees_days = destroy.frees_days or may_free
    if destroy.changes_centers:
        if not _change_centers(instance, state, rng, destroy):
            return False
    elif settings.paper_rules:
        for waste_type in range(instance.waste_types):
            _remove_stops(instance, state, rng, destroy, emptiest_route(instance, state, rng, waste_type))
    else:
        _destroy(instance, state, rng, destroy)
    reinsert(instance, state, rng)
    if not settings.paper_rules and (instance.mixed_fleet or rng.random() < REROUTE_AFTER):
        _reroute_changed(instance, state, rng, NONE)
    if move.centers_changed:
        fit_disposal(instance, state, False)
    finish_totals(instance, state)
    if not settings.centers_locked and (move.centers_changed or state.totals.idle_cost > 0):
        centers.close_idle_centers(instance, state)
    return True
