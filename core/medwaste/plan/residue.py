"""The cheapest residue shipments for given routes: one transportation problem a day."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from medwaste.network.legs import legs_of
from medwaste.plan.itinerary import pickups
from medwaste.plan.plan import Plan, Route, Shipment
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
        by_day = in_driving_order(scenario, by_day)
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
    shipments = []
    for day in scenario.days:
        flow = _cheapest_flow(np.array([made[source][day - 1] for source in sources]), capacity, unit_cost)
        shipments += [
            Shipment(day, sources[source], targets[target].id, flow.item(source, target))
            for source, target in zip(*flow.nonzero(), strict=True)
        ]
    return Plan(opened, by_day, tuple(shipments))


def _cheapest_flow(supply: Floats, capacity: Floats, unit_cost: Floats) -> Floats:
    """The kg from each source to each target, in the shape of `unit_cost`: (sources, targets)."""
    flow = np.zeros_like(unit_cost)
    flow[np.arange(len(supply)), unit_cost.argmin(axis=1)] = supply
    if len(capacity) == 1 or not capacity.any() or (flow.sum(axis=0) <= capacity * (1 + _NOISE)).all():
        return flow
    needed = supply.sum() * (1 + _NOISE)
    if capacity.sum() < needed:
        capacity = capacity * (needed / capacity.sum())
    solved = _solve_transportation(supply, capacity, unit_cost)
    solved[solved <= 10 * _NOISE * supply[:, None]] = 0.0
    # Every source ships exactly what it made, whatever the solver's own tolerance left over.
    shipped = solved.sum(axis=1)
    exact = shipped > 0
    flow[exact] = solved[exact] * (supply[exact] / shipped[exact])[:, None]
    return flow


def _solve_transportation(supply: Floats, capacity: Floats, unit_cost: Floats) -> Floats:
    """Solve the transportation LP as a matrix: Pyomo would take longer to build it than HiGHS to solve it."""
    # Imported late: few plans need an LP, and opening a result should not load SciPy or HiGHS.
    from scipy import sparse

    from medwaste.highs import Matrix, solve_small_lp

    sources, targets = unit_cost.shape
    rows = np.column_stack(
        [np.repeat(np.arange(sources), targets), sources + np.tile(np.arange(targets), sources)]
    )
    matrix = Matrix(
        offset=0.0,
        cost=(unit_cost / (unit_cost.max() or 1.0)).ravel(),
        lower=np.zeros(unit_cost.size),
        upper=np.full(unit_cost.size, np.inf),
        integer=np.zeros(unit_cost.size, bool),
        rows=sparse.csc_array(
            (np.ones(rows.size), rows.ravel(), np.arange(0, rows.size + 1, 2)),
            shape=(sources + targets, unit_cost.size),
        ),
        row_lower=np.concatenate([supply, np.zeros(targets)]),
        row_upper=np.concatenate([supply, capacity]),
    )
    flow = solve_small_lp(
        matrix, presolve="off", primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10
    )
    return np.zeros_like(unit_cost) if flow is None else flow.reshape(unit_cost.shape)
