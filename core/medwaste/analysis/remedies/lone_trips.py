"""The trips that show how far hours must give for facilities that are out of reach."""

from collections.abc import Iterator

import numpy as np

from medwaste.plan.feasibility.pickup_intervals import least_stocks
from medwaste.plan.feasibility.reach import reach_of
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.plan.plan import Route
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.model import Scenario


def nearest_misses(scenario: Scenario, loose: Scenario) -> Iterator[Route]:
    """For each store that no trip of its own serves in time, the nearest miss of those that `loose` allows.

    Their day means nothing.
    """
    least = [least_stocks(loose, facility) for facility in loose.facilities.values()]
    for kind in scenario.waste_types:
        fleet, gates = vehicles_for(loose, kind), centers_for(loose, kind)
        if not fleet or not gates:
            continue
        as_given = [scenario.centers[center.id] for center in gates]
        overruns = np.array(
            [
                np.where(
                    reach_of(loose, vehicle, gates).overrun,
                    np.inf,
                    reach_of(scenario, scenario.vehicles[vehicle.id], as_given).overrun,
                )
                for vehicle in fleet
            ]
        )
        for at, (key, stocks) in enumerate(zip(scenario.facilities, least, strict=True)):
            if kind in stocks:
                kg = max(stocks[kind].collected)
                too_small = [[exceeds(kg, loose.settings.usable(each.capacity_kg))] for each in fleet]
                own = np.where(too_small, np.inf, overruns[:, :, at])
                if 0 < own.min() < np.inf:
                    row, gate = divmod(int(own.argmin()), len(gates))
                    yield Route(1, fleet[row].id, (key,), gates[gate].id)
