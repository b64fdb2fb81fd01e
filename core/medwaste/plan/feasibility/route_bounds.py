"""Which centers a plan could use, and how short a route to each facility could be."""

import numpy as np
from numpy.typing import NDArray

from medwaste.network.legs import legs_of
from medwaste.plan.cache import scenario_cache
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Scenario, Vehicle

Floats = NDArray[np.float64]


def openable_centers(scenario: Scenario) -> list[Center]:
    """The centers that are not closed, and not on a site where another center must open."""
    taken = {center.site for center in scenario.centers.values() if center.status == "open"}
    return [
        center
        for center in scenario.centers.values()
        if center.status == "open" or (center.status == "candidate" and center.site not in taken)
    ]


def centers_for(scenario: Scenario, waste_type: str) -> list[Center]:
    """The openable centers that can take any of this waste."""
    return [
        center
        for center in openable_centers(scenario)
        if waste_type in center.accepts and center.capacity_kg_day
    ]


def unloading_days(scenario: Scenario, waste_type: str) -> frozenset[int]:
    """The days on which a center that can take this waste is open.

    Having no such center is a cause of its own, and rules out no day.
    """
    known: dict[object, frozenset[int]] = scenario_cache(scenario, "unloading days")
    if waste_type not in known:
        centers = centers_for(scenario, waste_type)
        known[waste_type] = frozenset(
            day for day in scenario.days if not centers or any(center.is_open_on(day) for center in centers)
        )
    return known[waste_type]


def vehicles_for(scenario: Scenario, waste_type: str) -> list[Vehicle]:
    """The rows that carry this waste and have a truck."""
    return [each for each in scenario.vehicles.values() if each.waste_type == waste_type and each.count]


def least_minutes(scenario: Scenario, vehicle: Vehicle) -> Floats:
    """For each facility, the minutes to hold against this vehicle's shift to tell if it can be reached.

    Where the direct route fits the shift, these are its minutes. Elsewhere they are a lower bound that allows
    for short cuts through other facilities, as given legs need not obey the triangle inequality.
    """
    minutes, count = legs_of(scenario).minutes, len(scenario.facilities)
    facilities = scenario.facilities.values()
    service = np.array([facility.service_min for facility in facilities])
    visitable = np.array([any(facility.waste[vehicle.waste_type]) for facility in facilities], bool)
    centers = [scenario.places["center", center.id] for center in centers_for(scenario, vehicle.waste_type)]
    if not centers:
        return np.full(count, np.inf)
    if vehicle.depot is None:
        tours = [(minutes[center, :count], minutes[:count, center]) for center in centers]
    else:
        depot = scenario.places["depot", vehicle.depot]
        tours = [(minutes[depot, :count], (minutes[:count, centers] + minutes[centers, depot]).min(axis=1))]
    least: Floats = np.min([out + service + back for out, back in tours], axis=0)
    between, passing = minutes[:count, :count], np.where(visitable, service, np.inf)
    for out, back in tours:
        if (least[visitable] <= allowed(vehicle.max_shift_min)).all():
            break
        shortest = _shortened(out, between, passing) + service + _shortened(back, between.T, passing)
        least = np.minimum(least, shortest)
    return least


def _shortened(direct: Floats, between: Floats, passing: Floats) -> Floats:
    """Bellman-Ford: the least minutes to each facility, where passing through one takes `passing`."""
    best, changed = direct, np.ones(len(direct), bool)
    while changed.any():
        through = ((best + passing)[changed, None] + between[changed]).min(axis=0)
        best, changed = np.minimum(best, through), through < best
    return best
