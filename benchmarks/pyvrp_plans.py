"""PyVRP on the instances with time windows, and its solutions as plans that medwaste can price."""

from math import inf
from pathlib import Path

import numpy as np
import pyvrp
import vrplib
from public_instances import MAX_TRIPS
from pyvrp.stop import MaxRuntime

import medwaste


def time_windows_data(path: Path) -> pyvrp.ProblemData:
    """In thousandths. Driving times are rounded up, so that a solution also holds with unrounded ones."""
    durations = np.ceil(1000 * vrplib.read_instance(path)["edge_weight"]).astype(np.int64)
    return pyvrp.read(path, round_func="exact").replace(duration_matrices=[durations])


def multi_trip_data(path: Path) -> pyvrp.ProblemData:
    """In tenths, without release times."""
    data = pyvrp.read(path, round_func="dimacs")
    kept = ("location", "delivery", "service_duration", "tw_early", "tw_late")
    return data.replace(
        clients=[pyvrp.Client(**{key: getattr(client, key) for key in kept}) for client in data.clients()],
        vehicle_types=[kind.replace(max_reloads=MAX_TRIPS - 1) for kind in data.vehicle_types()],
    )


def pyvrp_cost(scenario: medwaste.Scenario, data: pyvrp.ProblemData, seconds: float, seed: int) -> float:
    """What PyVRP's best solution costs in `scenario`. Infinite if it finds no feasible one."""
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    if not best.is_feasible():
        return inf
    priced = medwaste.evaluate(scenario, plan_of(best))
    if not priced.feasible:
        raise SystemExit(f"The two solvers were given different problems: {priced.violations[0]}")
    return priced.cost


def plan_of(solution: pyvrp.Solution) -> medwaste.Plan:
    """With the ids that `public_instances` gives. Each return to a depot ends a trip."""
    routes = []
    for truck, day in enumerate(solution.routes(), 1):
        vehicle, stops, trip = f"V{day.start_depot() + 1}", [], 0
        for activity in day:
            if activity.is_client():
                stops.append(f"F{activity.idx + 1}")
            elif stops:
                trip += 1
                center = f"C{activity.idx + 1}"
                routes.append(medwaste.Route(1, vehicle, tuple(stops), center, f"{vehicle} {truck}", trip))
                stops = []
    return medwaste.Plan(tuple(sorted({route.center for route in routes})), tuple(routes))
