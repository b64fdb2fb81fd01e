"""All arithmetic of time in the search: duration segments (Vidal et al., 2013).

The length of a truck's day, and how late it runs, follow from its segments joined in order. A truck that is
late "warps" back to closing time, and the warped minutes are penalised.
"""

import math
from typing import NamedTuple

from medwaste.compiling import inlined
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.instance import Instance, Record
from medwaste.search.kernels.state import LATENESS, SHIFT, State


class DurationSegment(NamedTuple):
    """Consecutive places of a truck's day.

    `minutes` run from beginning at the first to leaving the last, with waiting. They and the `warp` are the
    least possible, which takes a beginning between the times of day `earliest` and `latest`.
    """

    first: int
    last: int
    minutes: float
    warp: float
    earliest: float
    latest: float


@inlined
def segment(
    first: int, last: int, minutes: float, warp: float, earliest: float, latest: float
) -> DurationSegment:
    """Going through a kernel widens the integers, so that all segments have one type."""
    return DurationSegment(first, last, minutes, warp, earliest, latest)


@inlined
def stop_segment(instance: Instance, place: int) -> DurationSegment:
    """A visit or an unloading."""
    call = instance.calls[place]
    return segment(place, place, call.minutes, 0.0, call.opens, call.closes)


@inlined
def leaving(vehicle: Record, base: int) -> DurationSegment:
    """The start of a truck's day."""
    return segment(base, base, 0.0, 0.0, vehicle.earliest_start, math.inf)


@inlined
def join(instance: Instance, before: DurationSegment, after: DurationSegment) -> DurationSegment:
    """One segment, the drive to the other, and the other."""
    reached = before.minutes + instance.minutes[before.last, after.first]
    if not instance.has_hours:
        return segment(before.first, after.last, reached + after.minutes, 0.0, 0.0, math.inf)
    offset = reached - before.warp
    wait = excess_over(after.earliest - offset, before.latest)
    warp = excess_over(before.earliest + offset, after.latest)
    earliest, latest = after.earliest - offset, after.latest - offset
    return segment(
        before.first,
        after.last,
        reached + wait + after.minutes,
        before.warp + warp + after.warp,
        (earliest if earliest > before.earliest else before.earliest) - wait,
        (latest if latest < before.latest else before.latest) + warp,
    )


@inlined
def returned(instance: Instance, vehicle: Record, day: DurationSegment, base: int) -> DurationSegment:
    """A day that has reached its last unloading, and the way home."""
    return join(instance, day, segment(base, base, 0.0, 0.0, 0.0, vehicle.latest_end))


@inlined
def until(instance: Instance, state: State, index: int) -> DurationSegment:
    """The truck's day from its base until it leaves a node. Its `first` is not kept."""
    node = state.nodes[index]
    if not instance.has_hours:
        return segment(0, node.place, node.minutes_done, 0.0, 0.0, math.inf)
    kept = state.segments[index]
    return segment(0, node.place, node.minutes_done, kept.warp, kept.earliest, kept.latest)


@inlined
def onward(instance: Instance, state: State, route: Record, index: int, following: int) -> DurationSegment:
    """The truck's day from the place `following` a node of this route, through its last unloading."""
    if not instance.has_hours:
        node = state.nodes[index]
        left = route.minutes_unloaded - node.minutes_done - instance.minutes[node.place, following]
        return segment(following, route.ends_at, left, 0.0, 0.0, math.inf)
    kept = state.segments[index]
    return segment(
        following, route.ends_at, kept.rest_minutes, kept.rest_warp, kept.rest_earliest, kept.rest_latest
    )


@inlined
def time_objective(state: State, vehicle: Record, minutes: float, warp: float) -> float:
    """What a truck's day adds to the objective by its wages, its overtime and its lateness."""
    return float(
        state.settings.cost_weight * vehicle.cost_per_min * minutes
        + state.limits[SHIFT].penalty * excess_over(minutes, vehicle.shift_min)
        + state.limits[LATENESS].penalty * warp
    )


@inlined
def day_objective(
    instance: Instance, state: State, vehicle: Record, day: DurationSegment, base: int
) -> float:
    """The `time_objective` of a day that has reached its last unloading."""
    whole = returned(instance, vehicle, day, base)
    return time_objective(state, vehicle, whole.minutes, whole.warp)
