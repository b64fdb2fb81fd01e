"""The quickest day in which a truck could serve each facility, held against the hours and the shift.

Every truck's day that visits a facility has three calls: that visit, its last unloading, and the return. With
the least minutes between them and nothing else to do, none is later and the day is no longer.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Scenario, Vehicle

Floats = NDArray[np.float64]


class Reach(NamedTuple):
    """One row of vehicles. Each array is (centers, facilities), by the center of the day's last unloading.

    `visit`, `unloading` and `end` are the earliest times of day, and `minutes` is the shortest day. `overrun`
    sums the minutes by which they pass their limits.
    """

    vehicle: Vehicle
    centers: Sequence[Center]
    visit: Floats
    unloading: Floats
    end: Floats
    minutes: Floats
    overrun: Floats

    @property
    def reached(self) -> NDArray[np.bool_]:
        """For each facility, whether a day that serves it keeps all limits."""
        return np.asarray((self.overrun == 0).any(axis=0))


def reaches(scenario: Scenario, waste_type: str, *, short_cuts: bool = False) -> list[Reach]:
    """The reach of each row that carries this waste, which a center must accept.

    Given legs need not obey the triangle inequality, so a row's figures allow for short cuts through other
    places if there is a facility that no row as large reaches directly. With `short_cuts` they always do.
    """
    centers, vehicles = centers_for(scenario, waste_type), vehicles_for(scenario, waste_type)
    idle = np.array([not any(facility.waste[waste_type]) for facility in scenario.facilities.values()])
    direct = [reach_of(scenario, vehicle, centers, short_cuts=short_cuts) for vehicle in vehicles]
    found = []
    for own in direct:
        served = [each.reached for each in direct if each.vehicle.capacity_kg >= own.vehicle.capacity_kg]
        enough = short_cuts or np.any([idle, *served], axis=0).all()
        found.append(own if enough else reach_of(scenario, own.vehicle, centers, short_cuts=True))
    return found


def reach_of(
    scenario: Scenario, vehicle: Vehicle, centers: Sequence[Center], *, short_cuts: bool = False
) -> Reach:
    """Without `short_cuts`, the figures are exactly those of a trip to one facility alone."""
    facilities = scenario.facilities.values()
    out, onward, home = _driving(scenario, vehicle, centers, short_cuts)
    service = np.array([facility.service_min for facility in facilities])
    closes = np.array([allowed(facility.closes) for facility in facilities])
    gate_opens = _by_center(center.opens for center in centers)
    finishing = _by_center(center.unload_min for center in centers) + home

    visit = np.maximum((vehicle.earliest_start or 0.0) + out, [facility.opens for facility in facilities])
    unloading = np.maximum(visit + service + onward, gate_opens)
    end = unloading + finishing
    # A later start saves any waiting, but for that between the facility's closing and the gate's opening.
    minutes = out + np.maximum(service + onward, gate_opens - closes) + finishing
    limited = (
        (visit, closes),
        (unloading, _by_center(allowed(center.closes) for center in centers)),
        (end, allowed(vehicle.latest_end)),
        (minutes, allowed(vehicle.max_shift_min)),
    )
    overrun = np.sum([np.maximum(figures - limit, 0.0) for figures, limit in limited], axis=0)
    return Reach(vehicle, centers, visit, unloading, end, minutes, overrun)


def _by_center(figures: Iterable[float]) -> Floats:
    return np.array(list(figures), float)[:, None]


def _driving(
    scenario: Scenario, vehicle: Vehicle, centers: Sequence[Center], short_cuts: bool
) -> tuple[Floats, Floats, Floats]:
    """By center: the minutes from the base to each facility, from there to the center, and on to the base."""
    minutes, count = legs_of(scenario).least_minutes, len(scenario.facilities)
    gates = [scenario.places["center", center.id] for center in centers]
    bases = gates if vehicle.depot is None else [scenario.places["depot", vehicle.depot]] * len(gates)
    out, onward = minutes[bases], minutes[:, gates].T
    if short_cuts:
        passing = np.full(len(minutes), np.inf)
        for at, facility in enumerate(scenario.facilities.values()):
            if any(facility.waste[vehicle.waste_type]):
                passing[at] = facility.service_min
        if vehicle.max_trips > 1:
            passing[gates] = [center.unload_min for center in centers]
        from_base = {base: _shortened(minutes[base], minutes, passing) for base in set(bases)}
        out = np.array([from_base[base] for base in bases])
        onward = np.array([_shortened(direct, minutes.T, passing) for direct in onward])
    return out[:, :count], onward[:, :count], minutes[gates, bases][:, None]


def _shortened(direct: Floats, between: Floats, passing: Floats) -> Floats:
    """Bellman-Ford: the least minutes to each place, where passing through one takes `passing`."""
    best, changed = direct, np.ones(len(direct), bool)
    while changed.any():
        through = ((best + passing)[changed, None] + between[changed]).min(axis=0)
        best, changed = np.minimum(best, through), through < best
    return best
