"""Choose a stream's visit days again, as a shortest path over days.

An arc is a pickup: a day, and the days since the one before. Its length is its best insertion, the holding
cost of its nights and what it overflows. Days do not share routes, so the arcs' lengths add up.
"""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.deltas import Pickup, insertion_at, least_unloading_rate
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.repair.insertion import find_insertion, insert, same_position
from medwaste.search.kernels.state import STORAGE, State
from medwaste.search.kernels.stock import change_days, has_day, room_left

BIAS = 1e3  # in units of `scale`: enough to decide, where there is a choice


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
    if lighter.known and lighter.after != NONE and lighter.center == NONE and not state.move.at_random:
        insertion = same_position(instance, state, rng, pickup, lighter.after)
    else:
        insertion = find_insertion(instance, state, rng, pickup)
    arc.delta, arc.after, arc.vehicle, arc.center = insertion
    arc.known = True


@kernel
def _shortest_path(instance: Instance, state: State, rng: Generator, stream: int, start: int) -> None:
    """Fill `state.steps`: step n is the cheapest way from an empty store after `start` to n days later.

    A pickup is never cheaper to insert than a lighter one on its day, so many arcs need not be evaluated.
    """
    steps, per_kg = state.steps, least_unloading_rate(instance, state, stream)
    steps[0].delta = 0.0
    for step in range(1, instance.days + 1):
        day, reached = _day_of(instance, start + step), steps[step]
        reached.delta, detour, lighter = math.inf, 0.0, 0
        for gap in range(1, step + 1):
            option, arc = instance.pickups[stream, day, gap], state.arcs[day, gap]
            if not option.allowed:
                continue
            delta = steps[step - gap].delta + arc.waiting_delta
            if not arc.known:
                bound = 0.0 if state.move.at_random else detour + per_kg * option.kg
                if delta + bound >= reached.delta:
                    continue
                _evaluate_arc(
                    instance, state, rng, Pickup(stream, day, option.kg), arc, state.arcs[day, lighter]
                )
            detour, lighter = arc.delta - per_kg * option.kg, gap
            if delta + arc.delta < reached.delta:
                reached.delta, reached.gap = delta + arc.delta, gap


@kernel
def _cheapest_days(instance: Instance, state: State, rng: Generator, stream: int) -> int:
    """The best days, as bits. A repeating cycle is cut open behind each day in turn."""
    for day in range(instance.days):
        for gap in range(instance.days + 1):
            arc = state.arcs[day, gap]
            arc.known = False
            if instance.pickups[stream, day, gap].allowed:
                arc.waiting_delta = _waiting_delta(instance, state, stream, day, gap)
    best, chosen = math.inf, 0
    shortest = instance.days if instance.repeats else instance.streams[stream].last_waste_day + 1
    for start in range(NONE, instance.days - 1 if instance.repeats else 0):
        _shortest_path(instance, state, rng, stream, start)
        for end in range(shortest, instance.days + 1):
            if state.steps[end].delta < best:
                best, chosen, step = state.steps[end].delta, 0, end
                while step > 0:
                    chosen |= 1 << _day_of(instance, start + step)
                    step -= state.steps[step].gap
    return chosen


@kernel
def schedule_stream(instance: Instance, state: State, rng: Generator, stream: int) -> None:
    """Choose the days of a stream that has none, and insert its visits."""
    days = _cheapest_days(instance, state, rng, stream)
    change_days(instance, state, stream, days)
    for day in range(instance.days):
        if has_day(days, day):
            gap = 1
            while (instance.repeats or gap <= day) and not has_day(days, _day_of(instance, day - gap)):
                gap += 1
            arc = state.arcs[day, gap]
            insertion = insertion_at(arc.delta, arc.after, arc.vehicle, arc.center)
            insert(instance, state, Pickup(stream, day, state.stock[stream, day]), insertion)
