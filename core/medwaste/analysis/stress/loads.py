"""Every limit in kg of a fixed plan, as a linear function of the waste that arises.

With visit days and routes fixed, each stock, truck load and intake is a weighted sum of daily amounts. The
surge and variation tests both rest on that. Limits are the true ones, not those less the safety margin.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from medwaste.plan.plan import Plan, Route
from medwaste.plan.stock import days_held, plan_stock
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed, named, spoken

Weights = dict[int, float]
"""By index into `Loads.waste`."""


class LoadLimit(NamedTuple):
    """A store, one trip's truck, or a center. `id` is that of its row; `name` is for the planner."""

    kind: Literal["store", "truck", "center"]
    id: str
    name: str
    capacity_kg: float


@dataclass(frozen=True)
class Loads:
    """`matrix @ waste` gives the kg held against `limits[i]` on `days[i]`. Unlimited things are left out.

    `waste` and `waste_days` are (amounts,): each kg that arises, and its day. `matrix` is (checks, amounts).
    """

    limits: tuple[LoadLimit, ...]
    days: tuple[int, ...]
    waste: NDArray[np.float64]
    waste_days: NDArray[np.int64]
    matrix: sparse.csr_array


def loads_of(scenario: Scenario, plan: Plan) -> Loads:
    """The plan's stocks, truck loads and intakes as linear functions of the daily waste."""
    waste: list[float] = []
    held: dict[tuple[str, str, int], Weights] = {}
    by_visits: dict[tuple[int, ...], list[list[int]]] = {}
    for (facility, waste_type), stock in plan_stock(scenario, plan.routes).items():
        first = len(waste) - 1
        waste += scenario.facilities[facility].waste[waste_type]
        if stock.visit_days not in by_visits:
            by_visits[stock.visit_days] = days_held(scenario, stock.visit_days)
        for day, since in enumerate(by_visits[stock.visit_days], 1):
            held[facility, waste_type, day] = {first + arisen: 1.0 for arisen in since}
    checks = [
        check
        for check in (*_stores(scenario, held), *_trucks_and_centers(scenario, plan, held))
        if math.isfinite(check[0].capacity_kg) and check[2]
    ]
    rows = [row for row, (_, _, weights) in enumerate(checks) for _ in weights]
    columns = [column for _, _, weights in checks for column in weights]
    values = [value for _, _, weights in checks for value in weights.values()]
    return Loads(
        limits=tuple(limit for limit, _, _ in checks),
        days=tuple(day for _, day, _ in checks),
        waste=np.array(waste, float),
        waste_days=np.arange(len(waste)) % scenario.settings.days + 1,
        matrix=sparse.csr_array((values, (rows, columns)), shape=(len(checks), len(waste)), dtype=float),
    )


def _stores(
    scenario: Scenario, held: Mapping[tuple[str, str, int], Weights]
) -> Iterator[tuple[LoadLimit, int, Weights]]:
    for key, facility in scenario.facilities.items():
        shared = LoadLimit("store", key, f"the store of {named(facility)}", facility.storage_kg)
        for day in scenario.days:
            together: Weights = {}
            for waste_type, capacity in facility.type_storage_kg.items():
                own = held.get((key, waste_type, day), {})
                together |= own
                name = f"the {spoken(waste_type)} store of {named(facility)}"
                yield LoadLimit("store", key, name, capacity), day, own
            yield shared, day, together


def _trip_name(route: Route, number: int) -> str:
    if route.truck:
        return f"trip {route.trip} of {spoken(route.truck)} (route {number})"
    return f"the {spoken(route.vehicle)} on route {number}"


def _trucks_and_centers(
    scenario: Scenario, plan: Plan, held: Mapping[tuple[str, str, int], Weights]
) -> Iterator[tuple[LoadLimit, int, Weights]]:
    intake: dict[tuple[str, int], Weights] = {}
    residue: dict[int, Weights] = {}
    for number, route in enumerate(plan.routes, 1):
        vehicle = scenario.vehicles[route.vehicle]
        load = {index: 1.0 for stop in route.stops for index in held[stop, vehicle.waste_type, route.day]}
        yield LoadLimit("truck", vehicle.id, _trip_name(route, number), vehicle.capacity_kg), route.day, load
        intake.setdefault((route.center, route.day), {}).update(load)
        if share := scenario.centers[route.center].accepts[vehicle.waste_type].residue_share:
            residue.setdefault(route.day, {}).update(dict.fromkeys(load, share))
    for (key, day), weights in intake.items():
        center = scenario.centers[key]
        yield LoadLimit("center", key, named(center), center.capacity_kg_day), day, weights
    # Residue can go to any open disposal center, so they overflow only together.
    landfills = [scenario.centers[key] for key in plan.open_centers if scenario.centers[key].is_disposal]
    disposal = LoadLimit(
        "center",
        "+".join(center.id for center in landfills),
        f"disposal at {listed([named(center) for center in landfills])}",
        sum(center.capacity_kg_day for center in landfills),
    )
    for day, weights in residue.items():
        yield disposal, day, weights
