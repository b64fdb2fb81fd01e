"""Give a route its best center, vehicle row, direction and first stop."""

import math
from typing import NamedTuple

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.deltas import (
    check_prediction,
    leg_rates,
    route_objective,
    set_unloading_deltas,
)
from medwaste.search.kernels.duration import DurationSegment, drive, join, overtime_penalty, passing, serving
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.repair.insertion import has_spare_truck
from medwaste.search.kernels.routes import base_of, list_stops, log_route, measure, measure_leg, update_totals
from medwaste.search.kernels.state import LOAD, State


class StopSequence(NamedTuple):
    """The stops in `state.items`, driven from index `start` in steps of +1 or -1, without base and center."""

    start: int
    step: int
    km: float
    kg_km: float
    kg_people: float
    duration: DurationSegment


@inlined
def _stop(state: State, size: int, start: int, offset: int) -> int:
    index = start + offset
    return state.items[index - size if index >= size else index + size if index < 0 else index]


@kernel
def _sequence(instance: Instance, state: State, size: int, start: int, step: int) -> StopSequence:
    node = state.nodes[state.items[start]]
    load = km = kg_km = kg_people = 0.0
    duration = serving(instance, node.place)
    for offset in range(1, size):
        following = state.nodes[_stop(state, size, start, offset * step)]
        leg = instance.legs[node.place, following.place]
        load += node.kg
        km += leg.km
        kg_km += load * leg.km
        kg_people += load * leg.people
        duration = join(instance, duration, serving(instance, following.place))
        node = following
    return StopSequence(start, step, km, kg_km, kg_people, duration)


@inlined
def _route_objective(
    instance: Instance, state: State, sequence: StopSequence, load: float, vehicle: Record, end: int
) -> float:
    base, last_leg = base_of(vehicle, end), instance.legs[sequence.duration.last, end]
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    km = (
        instance.legs[base, sequence.duration.first].km
        + sequence.km
        + last_leg.km
        + instance.legs[end, base].km
    )
    whole = join(instance, join(instance, passing(base), sequence.duration), drive(instance, end, base))
    total = state.settings.cost_weight * vehicle.cost_per_trip + per_km * km
    total += per_kg_km * (sequence.kg_km + load * last_leg.km)
    total += per_kg_person * (sequence.kg_people + load * last_leg.people)
    total += state.limits[LOAD].penalty * excess_over(load, vehicle.capacity)
    total += overtime_penalty(state, vehicle, whole.minutes)
    return total


@kernel
def reroute(instance: Instance, state: State, index: int, rotate: bool, avoided_center: int) -> None:
    """Rebuild a route, which must be up to date, in its best form. It leaves `avoided_center` if it can."""
    route = state.routes[index]
    size, waste_type = list_stops(state, route), instance.vehicles[route.vehicle].waste_type
    if size == 0:
        return
    log_route(state, index)
    update_totals(instance, state, route, -1.0)
    set_unloading_deltas(instance, state, route.day, waste_type, route.load)
    lowest, predicted, best = math.inf, 0.0, (0, 1)
    for turn in range(size if rotate else 1):
        for start, step in ((turn, 1), (size - 1 - turn, -1)):
            sequence = _sequence(instance, state, size, start, step)
            for row in range(len(instance.vehicles)):
                if not has_spare_truck(instance, state, route.day, waste_type, row):
                    continue
                for center in state.treating[: state.totals.treating]:
                    unloading = state.centers[center].unloading_delta
                    if unloading >= lowest:
                        continue
                    end = instance.centers[center].place
                    total = _route_objective(
                        instance, state, sequence, route.load, instance.vehicles[row], end
                    )
                    rank = 1e300 if center == avoided_center else total + unloading
                    if rank < lowest:
                        lowest, predicted, best = rank, total, (start, step)
                        route.vehicle, route.center = row, center
    _relink(instance, state, route, best[0], best[1])
    update_totals(instance, state, route, 1.0)
    if state.settings.debug:
        check_prediction(predicted, 0.0, route_objective(instance, state, route))


@kernel
def _relink(instance: Instance, state: State, route: Record, start: int, step: int) -> None:
    nodes, previous = state.nodes, route.head
    nodes[previous].place = base_of(instance.vehicles[route.vehicle], instance.centers[route.center].place)
    for offset in range(route.size + 1):
        visit = _stop(state, route.size, start, offset * step) if offset < route.size else route.head
        nodes[previous].next, nodes[visit].previous = visit, previous
        measure_leg(instance, state, route, nodes[previous])
        previous = visit
    measure(instance, state, route)


@kernel
def reroute_changed(instance: Instance, state: State) -> None:
    """`reroute` each route that the move has changed, without rotating its stops."""
    for index in state.logged_routes[: state.move.routes]:
        reroute(instance, state, index, False, NONE)
