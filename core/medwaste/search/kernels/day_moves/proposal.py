"""Propose that a stream gains, loses or shifts a visit, or takes a neighbour's days.

Where that would overfill a store, another waste type of the facility may change its days too.
"""

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.day_moves.estimates import (
    OWN,
    SIBLING,
    new_visits_delta,
    overflow_delta,
    present_visits_delta,
    start_trial,
)
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.objective import IMPROVEMENT
from medwaste.search.kernels.routes import link, mark_changed, unlink
from medwaste.search.kernels.state import State
from medwaste.search.kernels.stock import are_allowed, change_days, has_day
from medwaste.search.kernels.truck_days import refresh_changed

TOGGLING, SHIFTING, ROTATING = 0.3, 0.4, 0.1  # of proposals; the others copy a neighbour
NEIGHBOURS = 6
DRAWS, SIBLING_DRAWS = 4, 3
SIBLING_SHARE = 0.6  # of proposals that would overfill a store


@kernel
def _other_days(instance: Instance, state: State, rng: Generator, stream: int) -> int:
    """Allowed days, as bits, that are one change from the stream's own; 0 if a few draws find none."""
    own, cycle = state.schedules[stream].days + 0, instance.days
    for _ in range(DRAWS):
        kind, day = rng.random(), random_index(rng, cycle)
        if kind < TOGGLING:
            days = own ^ (1 << day)
        elif kind < TOGGLING + SHIFTING:
            days = own ^ (1 << day) ^ (1 << (day + 1 if day + 1 < cycle else 0))
        elif kind < TOGGLING + SHIFTING + ROTATING and instance.repeats:
            days = (own << day | own >> (cycle - day)) & ((1 << cycle) - 1)
        else:
            neighbour = instance.neighbours[stream, 1 + random_index(rng, NEIGHBOURS)]
            days = own if neighbour == NONE else state.schedules[neighbour].days + 0
        if days != own and days != 0 and are_allowed(instance, stream, days):
            return days
    return 0


@inlined
def _days_to_make_room(
    instance: Instance, state: State, rng: Generator, stream: int, sibling: int
) -> tuple[int, float]:
    """Other days for a sibling, or 0, and the delta of its holding cost and of the store's penalty."""
    days, delta = 0, 0.0
    for _ in range(SIBLING_DRAWS):
        days = _other_days(instance, state, rng, sibling)
        if days == 0:
            break
        holding = start_trial(instance, state, sibling, days, SIBLING)
        overflow = overflow_delta(instance, state, stream, sibling)
        delta = holding + overflow
        if overflow <= 0:
            break
    return days, delta


@inlined
def _added_visits(instance: Instance, state: State, stream: int, days: int) -> int:
    added = 0
    for day in range(instance.days):
        added += int(has_day(days, day)) - int(has_day(state.schedules[stream].days, day))
    return added


@kernel
def _adopt(instance: Instance, state: State, stream: int, days: int, trial: int) -> None:
    first = stream * instance.days
    for day in range(instance.days):
        node = state.nodes[first + day]
        if node.route != NONE and not has_day(days, day):
            unlink(instance, state, first + day)
        elif node.route != NONE and node.kg != state.trials[trial, day].stock:
            mark_changed(state, node.route)
    change_days(instance, state, stream, days)
    for day in range(instance.days):
        if has_day(days, day) and state.nodes[first + day].route == NONE:
            link(instance, state, first + day, state.trials[trial, day].after)


@kernel
def propose_days(instance: Instance, state: State, rng: Generator, stream: int, threshold: float) -> bool:
    """Give a stream other days if their estimate is below `threshold`. Then `keep` or `undo` must follow."""
    days, source = _other_days(instance, state, rng, stream), instance.streams[stream]
    if days == 0:
        return False
    delta, added = (
        start_trial(instance, state, stream, days, OWN),
        _added_visits(instance, state, stream, days),
    )
    in_store, sibling, sibling_days = overflow_delta(instance, state, stream, NONE), NONE, 0
    if in_store > 0 and rng.random() < SIBLING_SHARE:
        sibling = source.first_sibling + random_index(rng, source.end_sibling - source.first_sibling - 1)
        sibling += sibling >= stream
        sibling_days, in_store = _days_to_make_room(instance, state, rng, stream, sibling)
        if sibling_days == 0:
            return False
        delta += present_visits_delta(instance, state, sibling, sibling_days, SIBLING)
        added += _added_visits(instance, state, sibling, sibling_days)
    if added > 0:
        # A further visit must pay, or trucks would call wherever they pass for free.
        threshold = -IMPROVEMENT * state.settings.scale
    delta += in_store + present_visits_delta(instance, state, stream, days, OWN)
    if delta < threshold:
        delta += new_visits_delta(instance, state, stream, days, OWN, threshold - delta)
    if delta < threshold and sibling != NONE:
        delta += new_visits_delta(instance, state, sibling, sibling_days, SIBLING, threshold - delta)
    if delta >= threshold:
        return False
    _adopt(instance, state, stream, days, OWN)
    if sibling != NONE:
        _adopt(instance, state, sibling, sibling_days, SIBLING)
    refresh_changed(instance, state)
    return True
