"""C_sp of equation 28, which the paper leaves open: what one more visit to a facility costs."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import row_blocks
from medwaste.network.legs import legs_of
from medwaste.plan.cache import scenario_cache
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.scenario.model import Facility, Scenario

_NEIGHBOURS = 3


class _Distances(NamedTuple):
    """For each source of a waste type: a detour to it, and the way from it to the nearest center."""

    detour: NDArray[np.float64]
    to_center: NDArray[np.float64]


class Workload(NamedTuple):
    """Estimated minutes: those that a visit adds to a trip, by facility, and those of a trip without any."""

    visits: Mapping[str, float]
    trip: float


def visit_costs(scenario: Scenario) -> Mapping[tuple[str, str], float]:
    """By (facility, waste type): a detour by a half-full truck, or a trip of its own if that is cheaper.

    Both are priced by their km, CO2 included, and by their hours. Hauling the waste itself to a center costs
    the same whichever days are chosen, and is left out.
    """
    costs: dict[tuple[str, str], float] = {}
    for waste_type in scenario.waste_types:
        sources = _sources(scenario, waste_type)
        centers, vehicles = centers_for(scenario, waste_type), vehicles_for(scenario, waste_type)
        cost = np.zeros(len(sources))
        if sources and centers and vehicles:
            km = _distances(scenario, waste_type, "km")
            is_hourly = any(truck.cost_per_hour for truck in vehicles)
            minutes = _distances(scenario, waste_type, "minutes") if is_hourly else _Distances(cost, cost)
            service = np.array([facility.service_min for facility in sources])
            alone = 2 * minutes.to_center + service + least_unloading(scenario, waste_type)
            mean_kg = sum(sum(facility.waste[waste_type]) for facility in sources) / scenario.settings.days
            ways = []
            for truck in vehicles:
                load = min(scenario.settings.usable(truck.capacity_kg), mean_kg) / 2
                per_km, per_minute = scenario.cost_per_km(truck), truck.cost_per_hour / 60
                driving = km.detour * (per_km + truck.cost_per_kg_km * load)
                ways.append(driving + (minutes.detour + service) * per_minute)
                ways.append(truck.cost_per_trip + 2 * km.to_center * per_km + alone * per_minute)
            cost = np.min(ways, axis=0)
        costs |= {(each.id, waste_type): price for each, price in zip(sources, cost.tolist(), strict=True)}
    return costs


def workload(scenario: Scenario, waste_type: str) -> Workload:
    """How long visits and trips take. The waste must have a source and a center."""
    minutes = _distances(scenario, waste_type, "minutes")
    detours = zip(_sources(scenario, waste_type), minutes.detour.tolist(), strict=True)
    return Workload(
        {facility.id: facility.service_min + detour for facility, detour in detours},
        2 * float(minutes.to_center.mean()) + least_unloading(scenario, waste_type),
    )


def least_unloading(scenario: Scenario, waste_type: str) -> float:
    """The minutes that every trip with this waste spends at a center."""
    return min((center.unload_min for center in centers_for(scenario, waste_type)), default=0.0)


def _sources(scenario: Scenario, waste_type: str) -> list[Facility]:
    return [facility for facility in scenario.facilities.values() if any(facility.waste[waste_type])]


def _distances(scenario: Scenario, waste_type: str, figure: Literal["km", "minutes"]) -> _Distances:
    """The detour is the mean leg to the nearest few places on routes of that waste type."""
    known: dict[object, _Distances] = scenario_cache(scenario, "detours")
    if (waste_type, figure) not in known:
        legs = getattr(legs_of(scenario), figure)
        sources = [scenario.places["facility", facility.id] for facility in _sources(scenario, waste_type)]
        centers = [scenario.places["center", center.id] for center in centers_for(scenario, waste_type)]
        to_center, detour = legs[np.ix_(sources, centers)].min(axis=1), np.empty(len(sources))
        for rows in row_blocks(len(sources)):
            around = np.column_stack([legs[sources[rows]].take(sources, axis=1), to_center[rows]])
            around.partition(min(_NEIGHBOURS, len(sources)), axis=1)
            detour[rows] = np.sort(around[:, : _NEIGHBOURS + 1])[:, 1:].mean(axis=1)  # the nearest is itself
        known[waste_type, figure] = _Distances(detour, to_center)
    return known[waste_type, figure]
