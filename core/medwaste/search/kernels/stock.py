"""A stream's visit days, and the stock, pickups and holding cost that follow from them."""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.instance import Instance
from medwaste.search.kernels.state import STORAGE, State


@inlined
def has_day(days: int, day: int) -> bool:
    return (days >> day) & 1 == 1


@kernel
def are_allowed(instance: Instance, stream: int, days: int) -> bool:
    """Whether these days, of which there must be some, keep the stream's own rules."""
    source, gap, visits = instance.streams[stream], 1, 0
    while instance.repeats and not has_day(days, instance.days - gap):
        gap += 1
    for day in range(instance.days):
        if not has_day(days, day):
            gap += 1
        elif instance.pickups[stream, day, gap].allowed:
            gap, visits = 1, visits + 1
        else:
            return False
    emptied = instance.repeats or days >> source.last_waste_day != 0
    return bool(emptied and source.min_visits <= visits <= source.max_visits)


@kernel
def change_days(instance: Instance, state: State, stream: int, days: int) -> None:
    """`set_days`, logged so that it can be undone."""
    schedule = state.schedules[stream]
    if not schedule.logged:
        schedule.logged, schedule.saved_days = True, schedule.days
        state.logged_streams[state.move.streams] = stream
        state.move.streams += 1
    set_days(instance, state, stream, days)


@kernel
def set_days(instance: Instance, state: State, stream: int, days: int) -> None:
    """Recompute stock and pickups: the paper's repair R3. With no days, stock is the least it can be."""
    schedule, gap, holding_cost = state.schedules[stream], 1, 0.0
    if instance.repeats and days != 0:
        while not has_day(days, instance.days - gap):
            gap += 1
    for day in range(instance.days):
        pickup = instance.pickups[stream, day, gap]
        state.stock[stream, day] = pickup.kg
        if has_day(days, day):
            state.nodes[stream * instance.days + day].kg = pickup.kg
            holding_cost += pickup.holding_cost
            gap = 1
        elif days != 0:
            gap += 1
    state.totals.cost += holding_cost - schedule.holding_cost
    schedule.days, schedule.holding_cost = days, holding_cost

    source = instance.streams[stream]
    if source.shared_storage < math.inf:
        overflow = 0.0
        for day in range(instance.days):
            overflow += excess_over(state.stock[stream, day], room_left(instance, state, stream, day))
        first_sibling = state.schedules[source.first_sibling]
        state.limits[STORAGE].excess += overflow - first_sibling.overflow
        first_sibling.overflow = overflow


@inlined
def room_left(instance: Instance, state: State, stream: int, day: int) -> float:
    """The room that the facility's other waste types leave in its store."""
    source = instance.streams[stream]
    room = source.shared_storage
    for sibling in range(source.first_sibling, source.end_sibling):
        if sibling != stream:
            room -= state.stock[sibling, day]
    return room
