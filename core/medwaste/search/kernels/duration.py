"""All arithmetic of time in the search. A route's duration is that of its segments, joined in order."""

from typing import NamedTuple

from medwaste.compiling import inlined
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.instance import Instance, Record
from medwaste.search.kernels.state import SHIFT, State


class DurationSegment(NamedTuple):
    """Consecutive places of a route, and the minutes from reaching the first to leaving the last."""

    first: int
    last: int
    minutes: float


@inlined
def segment(first: int, last: int, minutes: float) -> DurationSegment:
    """Going through a kernel widens the integers, so that all segments have one type."""
    return DurationSegment(first, last, minutes)


@inlined
def passing(place: int) -> DurationSegment:
    """A place at which no time is spent: a base, a center, or a stop that the truck is just leaving."""
    return segment(place, place, 0.0)


@inlined
def serving(instance: Instance, place: int) -> DurationSegment:
    """A stop with its service time."""
    return segment(place, place, instance.service_min[place])


@inlined
def join(instance: Instance, before: DurationSegment, after: DurationSegment) -> DurationSegment:
    """One segment, the drive to the other, and the other."""
    minutes = before.minutes + (instance.minutes[before.last, after.first] + after.minutes)
    return segment(before.first, after.last, minutes)


@inlined
def drive(instance: Instance, start: int, end: int) -> DurationSegment:
    """One leg."""
    return join(instance, passing(start), passing(end))


@inlined
def via(instance: Instance, start: int, stop: int, end: int) -> DurationSegment:
    """Two legs, and the service at the stop between them."""
    return join(instance, join(instance, passing(start), serving(instance, stop)), passing(end))


@inlined
def overtime_penalty(state: State, vehicle: Record, minutes: float) -> float:
    """The penalty of a route that takes so long."""
    return state.limits[SHIFT].penalty * excess_over(minutes, vehicle.shift_min)


@inlined
def added_overtime_penalty(state: State, vehicle: Record, route: Record, added: float) -> float:
    """The further penalty if a route takes `added` minutes more."""
    return state.limits[SHIFT].penalty * added_excess(route.minutes, added, vehicle.shift_min)
