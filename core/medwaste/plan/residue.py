"""The cheapest residue shipments for given routes: one transportation problem a day."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from medwaste.network.legs import legs_of
from medwaste.plan.itinerary import pickups
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.road_choice import on_known_roads
from medwaste.plan.stock import known_routes, plan_stock
from medwaste.plan.truck_days import in_driving_order
from medwaste.plan.usage import residue_made
from medwaste.scenario.model import Scenario

Floats = NDArray[np.float64]

_NOISE = 1e-12  # relative: what sums of floats may be off by


def complete_plan(scenario: Scenario, routes: Iterable[Route], open_centers: Iterable[str]) -> Plan:
    """The plan with its cheapest shipments, centers in table order and routes by day and truck.

    Where disposal is short the plan overfills it or ships nothing, and `evaluate` says so.
    """
    order = {center: index for index, center in enumerate(scenario.centers)}
    opened = tuple(sorted(set(open_centers), key=lambda center: (order.get(center, -1), center)))
    by_day = tuple(sorted(routes, key=lambda route: route.day))
    known = known_routes(scenario, by_day)
    if len(known) == len(by_day):
        known = by_day = on_known_roads(scenario, in_driving_order(scenario, by_day))
    made = residue_made(scenario, known, map(sum, pickups(scenario, known, plan_stock(scenario, known))))
    targets = [scenario.centers[key] for key in opened if key in order and scenario.centers[key].is_disposal]
    if not made or not targets:
        return Plan(opened, by_day)

    sources = sorted(made, key=order.__getitem__)
    starts = [scenario.places["center", source] for source in sources]
    ends = [scenario.places["center", target.id] for target in targets]
    unit_cost = legs_of(scenario).km[np.ix_(starts, ends)] * scenario.settings.residue_cost_per_kg_km
    unit_cost += [scenario.cost_per_kg(target) for target in targets]
    capacity = np.array([scenario.settings.usable(target.capacity_kg_day) for target in targets], float)
    flow = _cheapest_flows(np.array([made[source] for source in sources]).T, capacity, unit_cost)
    shipments = (
        Shipment(day + 1, sources[source], targets[target].id, flow.item(day, source, target))
        for day, source, target in np.argwhere(flow).tolist()
    )
    return Plan(opened, by_day, tuple(shipments))


def _cheapest_flows(supply: Floats, capacity: Floats, unit_cost: Floats) -> Floats:
    """The kg as (days, sources, targets), for a `supply` of (days, sources)."""
    flow = np.zeros((len(supply), *unit_cost.shape))
    flow[:, np.arange(len(unit_cost)), unit_cost.argmin(axis=1)] = supply
    short = (flow.sum(axis=1) > capacity * (1 + _NOISE)).any(axis=1)
    if len(capacity) == 1 or not capacity.any() or not short.any():
        return flow
    supply = supply[short]
    stretch = np.maximum(supply.sum(axis=1, keepdims=True) * (1 + _NOISE) / capacity.sum(), 1.0)
    solved = _solve_transportation(supply, capacity * stretch, unit_cost)
    solved[solved <= 10 * _NOISE * supply[..., None]] = 0.0
    # Every source ships exactly what it made, whatever the solver's own tolerance left over.
    shipped = solved.sum(axis=2)
    exact = shipped > 0
    solved[exact] *= (supply[exact] / shipped[exact])[:, None]
    flow[short] = np.where(exact[..., None], solved, flow[short])
    return flow


def _solve_transportation(supply: Floats, capacity: Floats, unit_cost: Floats) -> Floats:
    """Solve several days as one LP, given as a matrix: to set one up takes longer than to solve it."""
    # Imported late: few plans need an LP, and opening a result should not load SciPy or HiGHS.
    from scipy import sparse

    from medwaste.highs import Matrix, solve_small_lp

    shape = len(supply), *unit_cost.shape
    day, source, target = np.indices(shape).reshape(3, -1)
    rows = np.column_stack([day * shape[1] + source, supply.size + day * shape[2] + target])
    matrix = Matrix(
        offset=0.0,
        cost=unit_cost[source, target] / (unit_cost.max() or 1.0),
        lower=np.zeros(len(day)),
        upper=np.full(len(day), np.inf),
        integer=np.zeros(len(day), bool),
        rows=sparse.csc_array(
            (np.ones(rows.size), rows.ravel(), np.arange(0, rows.size + 1, 2)),
            shape=(supply.size + capacity.size, len(day)),
        ),
        row_lower=np.append(supply, np.zeros(capacity.size)),
        row_upper=np.append(supply, capacity),
    )
    flow = solve_small_lp(
        matrix, presolve="off", primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10
    )
    return np.zeros(shape) if flow is None else flow.reshape(shape)
