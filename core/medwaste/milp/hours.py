"""The least that opening and working hours must give for given routes to keep them: a linear program."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pyomo.core import Any as AnyKey
from pyomo.core import ConcreteModel, NonNegativeReals, Objective, Var

from medwaste.highs import SolverLimits
from medwaste.milp.matrix import solve_model
from medwaste.milp.parts import Terms, add_constraint, total
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.limit_changes import TIMES, Cell, LimitChange
from medwaste.plan.plan import Route
from medwaste.plan.truck_days import truck_days
from medwaste.scenario.model import Center, Facility, Scenario

_NOISE = 1e-6  # HiGHS's feasibility tolerance


def least_hours(
    scenario: Scenario, free: Sequence[LimitChange], routes: Sequence[Route]
) -> tuple[LimitChange, ...]:
    """The parts of the changes of hours in `free` that the routes need. None of them, if no part will do.

    A shift that is `free` counts as lengthened in full.
    """
    hours = {change.cell: change for change in free if change.column in TIMES}
    if not hours or not routes:
        return ()
    shifts = {key: vehicle.max_shift_min for key, vehicle in scenario.vehicles.items()}
    shifts |= {
        each.id: each.after for each in free if each.lever == "shift" and isinstance(each.after, float)
    }
    model, minutes, places = ConcreteModel("hours"), legs_of(scenario).least_minutes.item, scenario.places
    model.time = Var(AnyKey, dense=False, domain=NonNegativeReals, doc="When a call of a truck's day begins")
    model.extra = Var(AnyKey, dense=False, domain=NonNegativeReals, doc="The minutes by which a limit gives")
    rows: list[tuple[Terms, float]] = []

    def keep(call: tuple[int, int], cell: Cell, limit: float, sign: int) -> None:
        if math.isfinite(limit):
            gives = [(-1.0, model.extra[cell])] if cell in hours else []
            rows.append(([(sign, model.time[call]), *gives], sign * limit))

    for number, truck in enumerate(truck_days(scenario, routes)):
        vehicle, home = scenario.vehicles[truck.vehicle], places[truck.base]
        calls: list[tuple[int, float]] = [(home, 0.0)]
        keep((number, 0), ("vehicles", vehicle.id, "earliest_start"), vehicle.earliest_start or 0.0, -1)
        for table, place, index, spent in _calls(scenario, [routes[at] for at in truck.routes]):
            keep((number, len(calls)), (table, place.id, "opens"), place.opens, -1)
            keep((number, len(calls)), (table, place.id, "closes"), place.closes, 1)
            calls.append((index, spent))
        keep((number, len(calls)), ("vehicles", vehicle.id, "latest_end"), vehicle.latest_end, 1)
        times = [model.time[number, at] for at in range(len(calls) + 1)]
        for at, ((here, spent), (there, _)) in enumerate(pairwise([*calls, calls[0]])):
            rows.append(([(1, times[at]), (-1, times[at + 1])], -spent - minutes(here, there)))
        if math.isfinite(shifts[vehicle.id]):
            rows.append(([(1, times[-1]), (-1, times[0])], shifts[vehicle.id]))
    if not len(model.extra):
        return ()
    add_constraint(
        model,
        "day_keeps_hours",
        "Calls follow each other, begin within the widened hours, and fit the shift (rules 5 and 8).",
        {at: total(terms) <= most for at, (terms, most) in enumerate(rows)},
    )
    model.change = Objective(expr=total((1, extra) for extra in model.extra.values()), doc="Minutes given")
    if not solve_model(model, SolverLimits()).solved:
        return ()
    return tuple(
        change.to(change.before + change.sign * given)
        for cell, change in hours.items()
        if isinstance(change.before, float)
        and cell in model.extra
        and (given := model.extra[cell].value) > _NOISE
    )


def _calls(scenario: Scenario, trips: Sequence[Route]) -> Iterator[tuple[str, Facility | Center, int, float]]:
    """Each visit and unloading: its table, its place, the place's index, and the minutes that it takes."""
    for route in trips:
        for key in route.stops:
            facility = scenario.facilities[key]
            yield "facilities", facility, scenario.places["facility", key], facility.service_min
        center = scenario.centers[route.center]
        yield "centers", center, scenario.places["center", center.id], center.unload_min
