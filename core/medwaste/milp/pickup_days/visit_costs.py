"""C_sp of equation 28, which the paper leaves open: what one more visit to a facility costs."""

from collections.abc import Mapping

import numpy as np

from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.scenario.model import Scenario

_NEIGHBOURS = 3


def visit_costs(scenario: Scenario) -> Mapping[tuple[str, str], float]:
    """By (facility, waste type): a detour by a half-full truck, or a trip of its own if that is cheaper.

    The detour is the mean km to the nearest few places on routes of that waste type. Hauling the waste
    itself to a center costs the same whichever days are chosen, and is left out.
    """
    km, keys = legs_of(scenario).km, list(scenario.facilities)
    costs: dict[tuple[str, str], float] = {}
    for waste_type in scenario.waste_types:
        sources = [index for index, key in enumerate(keys) if any(scenario.facilities[key].waste[waste_type])]
        centers = [scenario.places["center", center.id] for center in centers_for(scenario, waste_type)]
        vehicles = vehicles_for(scenario, waste_type)
        cost = np.zeros(len(sources))
        if sources and centers and vehicles:
            to_center = km[np.ix_(sources, centers)].min(axis=1)
            around = np.sort(np.column_stack([km[np.ix_(sources, sources)], to_center]), axis=1)
            detour = around[:, 1 : _NEIGHBOURS + 1].mean(axis=1)  # the nearest of all is the facility itself
            mean_kg = sum(sum(scenario.facilities[keys[index]].waste[waste_type]) for index in sources)
            mean_kg /= scenario.settings.days
            ways = []
            for truck in vehicles:
                load = min(truck.capacity_kg, mean_kg) / 2
                ways.append(detour * (truck.cost_per_km + truck.cost_per_kg_km * load))
                ways.append(truck.cost_per_trip + 2 * to_center * truck.cost_per_km)
            cost = np.min(ways, axis=0)
        costs |= {(keys[index], waste_type): each for index, each in zip(sources, cost.tolist(), strict=True)}
    return costs
