"""Choose a stream's visit days again, as a shortest path over days.

An arc is a pickup: a day, and the days since the one before. Its length is its best insertion, the holding
cost of its nights and what it overflows. Days do not share routes, so the arcs' lengths add up. Where
the number of visits is limited, a node also counts the visits that lead to it.
"""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.deltas import Pickup, insertion_at, least_unloading_rate, no_insertion
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.repair.insertion import find_insertion, insert, same_position
from medwaste.search.kernels.state import BIAS, STORAGE, State
from medwaste.search.kernels.stock import change_days, has_day, room_left

WRONG_COUNT = 1e100  # finite, so that a stream gets days even if no number of visits is right


@inlined
def _day_of(instance: Instance, count: int) -> int:
    return count - instance.days if count >= instance.days else count + instance.days if count < 0 else count


@inlined
def _waiting_delta(instance: Instance, state: State, stream: int, day: int, gap: int) -> float:
    """The delta of the nights before a pickup: holding cost, overflow, and the move's bias for its day."""
    delta = state.settings.cost_weight * instance.pickups[stream, day, gap].holding_cost
    if instance.streams[stream].shared_storage < math.inf:
        for back in range(gap):
            earlier = _day_of(instance, day - back)
            stock = instance.pickups[stream, earlier, gap - back].kg
            delta += state.limits[STORAGE].penalty * excess_over(
                stock, room_left(instance, state, stream, earlier)
            )
    if day == state.move.banned_day:
        delta += BIAS * state.settings.scale
    if day == state.move.favoured_day:
        delta -= BIAS * state.settings.scale
    return delta


@inlined
def _evaluate_arc(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, arc: Record, lighter: Record
) -> None:
    insertion, as_it_is = no_insertion(math.inf), lighter.center == NONE and lighter.vehicle == NONE
    if lighter.known and as_it_is and not state.move.at_random:
        insertion = same_position(instance, state, rng, pickup, lighter.after)
    if insertion.after == NONE:
        insertion = find_insertion(instance, state, rng, pickup)
    arc.delta, arc.after, arc.vehicle, arc.center, arc.earlier, arc.later = insertion
    arc.known = True


@inlined
def _shortest_path(
    instance: Instance, state: State, rng: Generator, stream: int, start: int, counted: int
) -> None:
    """Fill `state.steps`: the cheapest ways from an empty store after `start` to each later day.

    Visits are counted up to `counted`. A pickup is never cheaper to insert than a lighter one on its day, so
    many arcs need not be evaluated.
    """
    steps, per_kg = state.steps, least_unloading_rate(instance, state, stream)
    for step in range(instance.days + 1):
        for visits in range(counted + 1):
            steps[step, visits].delta = math.inf
    steps[0, 0].delta = 0.0
    for step in range(1, instance.days + 1):
        day, detour, lighter = _day_of(instance, start + step), 0.0, 0
        for gap in range(1, step + 1):
            option, arc = instance.pickups[stream, day, gap], state.arcs[day, gap]
            if not option.allowed:
                continue
            for visits in range(counted + 1):
                delta = steps[step - gap, visits].delta + arc.waiting_delta
                reached = steps[step, min(visits + 1, counted)]
                if not arc.known:
                    bound = 0.0 if state.move.at_random else detour + per_kg * option.kg
                    if delta + bound >= reached.delta:
                        continue
                    pickup = Pickup(stream, day, option.kg)
                    _evaluate_arc(instance, state, rng, pickup, arc, state.arcs[day, lighter])
                if delta + arc.delta < reached.delta:
                    reached.delta, reached.gap, reached.visits_before = delta + arc.delta, gap, visits
            if arc.known:
                detour, lighter = arc.delta - per_kg * option.kg, gap


@inlined
def _cheapest_days(instance: Instance, state: State, rng: Generator, stream: int) -> int:
    """The best days, as bits. A repeating cycle is cut open behind each day in turn."""
    for day in range(instance.days):
        for gap in range(instance.days + 1):
            arc = state.arcs[day, gap]
            arc.known = False
            if instance.pickups[stream, day, gap].allowed:
                arc.waiting_delta = _waiting_delta(instance, state, stream, day, gap)
    source, best, chosen = instance.streams[stream], math.inf, 0
    counted = source.max_visits + 1 if source.max_visits < instance.days else source.min_visits + 0
    shortest = instance.days if instance.repeats else source.last_waste_day + 1
    for start in range(NONE, instance.days - 1 if instance.repeats else 0):
        _shortest_path(instance, state, rng, stream, start, counted)
        for end in range(shortest, instance.days + 1):
            for count in range(counted + 1):
                delta = state.steps[end, count].delta
                delta += 0.0 if source.min_visits <= count <= source.max_visits else WRONG_COUNT
                if delta < best:
                    best, chosen, step, visits = delta, 0, end, count
                    while step > 0:
                        chosen |= 1 << _day_of(instance, start + step)
                        reached = state.steps[step, visits]
                        step, visits = step - reached.gap, reached.visits_before
    return chosen


@kernel
def schedule_stream(instance: Instance, state: State, rng: Generator, stream: int) -> None:
    """Choose the days of a stream that has none, and insert its visits."""
    days, is_first = _cheapest_days(instance, state, rng, stream), True
    change_days(instance, state, stream, days)
    for day in range(instance.days):
        if has_day(days, day):
            gap = 1
            while (instance.repeats or gap <= day) and not has_day(days, _day_of(instance, day - gap)):
                gap += 1
            arc = state.arcs[day, gap]
            insertion = insertion_at(arc.delta, arc.after, arc.vehicle, arc.center, arc.earlier, arc.later)
            # Days do share the fleet, so a later change of trucks may differ from its prediction.
            exact = is_first or (arc.vehicle == NONE and arc.center == NONE)
            insert(instance, state, Pickup(stream, day, state.stock[stream, day]), insertion, exact)
            is_first = False
