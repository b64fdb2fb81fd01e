"""The elastic model: the least that limits must give for all waste to be stored, carried and treated.

It decides pickup days, centers and flows, but no routes. With no limit free to give, it is a relaxation of
the planning problem, so if it has no solution then no plan exists. Its changes are necessary, but a real plan
may need more: `analysis.remedies` checks them with the search. Hours and the margin, where they are free,
give in full and at no penalty.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Any as AnyKey
from pyomo.core import ConcreteModel, NonNegativeIntegers, NonNegativeReals, Objective, Var

from medwaste.highs import SolverLimits, SolverResult
from medwaste.milp.centers import add_centers
from medwaste.milp.matrix import solve_model
from medwaste.milp.parts import (
    Terms,
    add_constraint,
    choose_intervals,
    stock_terms,
    terms_by_key,
    total,
    visit_terms,
)
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.limit_changes import Cell, LimitChange
from medwaste.plan.feasibility.pickup_intervals import PickupInterval, pickup_intervals
from medwaste.plan.feasibility.reach import reaches
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Scenario, Vehicle

_MOST_INTERVALS = 40_000
_NOISE = 1e-6  # HiGHS's feasibility tolerance

# A change weighs as its share of the old figure; these have no figure.
_WEIGHTS = {"status": 0.5, "pickup days": 0.2, "gate days": 0.2}

_Output = tuple[float, Mapping[str, float]]
"""What one truck does in a day, and what one more of each of its columns adds to that."""


class LeastChanges(NamedTuple):
    """The solver's result for the elastic model, and the changes of limits that it chose."""

    outcome: SolverResult
    changes: tuple[LimitChange, ...] = ()


def least_changes(
    scenario: Scenario, free: Sequence[LimitChange], loose: Scenario, limits: SolverLimits
) -> LeastChanges:
    """The smallest changes of limits with which the elastic model has a solution.

    `free` are the `utmost_changes` that may be made in part, and `loose` is the scenario with them made in
    full. `plain_causes(loose)` must be empty.
    """
    choices = list(islice(pickup_intervals(loose), _MOST_INTERVALS + 1))
    if len(choices) > _MOST_INTERVALS:
        return LeastChanges(SolverResult("unknown"))
    elastic = ElasticModel(scenario, free, loose, choices)
    outcome = solve_model(elastic.model, limits)
    return LeastChanges(outcome, elastic.changes() if outcome.solved else ())


class ElasticModel:
    """The MILP in which each free limit may be exceeded, by its `model.extra`, at a penalty.

    `loose` supplies the choices; the rows here hold them to `scenario`'s limits plus that extra.
    """

    def __init__(
        self,
        scenario: Scenario,
        free: Sequence[LimitChange],
        loose: Scenario,
        choices: Sequence[PickupInterval],
    ) -> None:
        self._scenario, self._loose, self._intervals = scenario, loose, choices
        self._free = {change.cell: change for change in free}
        self._usable = loose.settings.usable
        self.model = ConcreteModel("elastic")
        self.model.extra = Var(AnyKey, dense=False, domain=NonNegativeReals, doc="By how much a limit gives")
        choose_intervals(self.model, loose, choices)
        self._pickups: dict[tuple[str, int], list[tuple[PickupInterval, Any]]] = {}
        for interval, chosen in zip(choices, self.model.interval.values(), strict=True):
            self._pickups.setdefault((interval.waste_type, interval.day), []).append((interval, chosen))
        self._add_stores()
        self._add_visit_counts()
        self._add_single_pickups()
        self._add_fleet()
        self._add_centers()
        weighed = [(self._weight(self._free[key[:3]]), extra) for key, extra in self.model.extra.items()]
        self.model.change = Objective(expr=total(weighed), doc="The changes, each as a share of its limit")

    def changes(self) -> tuple[LimitChange, ...]:
        made: dict[Cell, LimitChange] = {}
        for (table, key, column, day), extra in self.model.extra.items():
            if (extra.value or 0) > _NOISE:
                change = self._free[table, key, column]
                if isinstance(change.before, frozenset):
                    days = (*made.get(change.cell, change).days, day)
                    change = replace(change, after=change.before | set(days), days=days)
                elif not isinstance(change.before, str):
                    change = change.to(change.before + change.sign * extra.value)
                made[change.cell] = change
        return tuple(made.values())

    @staticmethod
    def _weight(change: LimitChange) -> float:
        if isinstance(change.before, str | frozenset):
            return 100 * _WEIGHTS[change.lever]
        return 100 / max(change.before, 1.0)

    def _gives(self, cell: Cell, times: float = 1.0, day: int = 0) -> Terms:
        """The slack term to add to a row that this limit bounds; nothing if the limit is not free."""
        if cell not in self._free or not times:
            return []
        extra = self.model.extra[*cell, day]
        if self._free[cell].is_whole or self._free[cell].lever in _WEIGHTS:
            extra.domain = NonNegativeIntegers
        return [(-times, extra)]

    def _add_stores(self) -> None:
        rows = {}
        for (key, day), terms in stock_terms(self.model, self._scenario, self._intervals).items():
            if gives := self._gives(("facilities", key, "storage_kg"), self._usable(1)):
                room = self._usable(self._scenario.facilities[key].storage_kg)
                rows[key, day] = total(terms + gives) <= allowed(room)
        add_constraint(self.model, "store_gives", "All waste types together fit the enlarged store.", rows)

    def _add_visit_counts(self) -> None:
        rows = {}
        for (key, kind), terms in visit_terms(self.model, self._intervals).items():
            facility = self._scenario.facilities[key]
            if gives := self._gives(("facilities", key, "max_visits")):
                rows[key, kind, "max"] = total(terms + gives) <= facility.max_visits
            if gives := self._gives(("facilities", key, "min_visits"), -1):
                rows[key, kind, "min"] = total(terms + gives) >= facility.min_visits
        add_constraint(self.model, "visit_counts_give", "Visits are within the widened counts.", rows)

    def _add_single_pickups(self) -> None:
        scenario, needs, usable = self._scenario, terms_by_key(), self._usable
        largest = {}
        for kind, day in self._pickups:
            truck = max(self._fleet(kind), key=lambda vehicle: vehicle.capacity_kg)
            centers = (scenario.centers[key] for key in self._gates(kind, day))
            largest[kind, day] = truck, max(centers, key=lambda center: center.capacity_kg_day)
        for interval, chosen in zip(self._intervals, self.model.interval.values(), strict=True):
            facility, kind = scenario.facilities[interval.facility], interval.waste_type
            truck, center = largest[kind, interval.day]
            key = facility.id, kind, interval.day
            for cell, limit in (
                (("facilities", facility.id, f"{kind}_storage_kg"), facility.type_storage_kg[kind]),
                (("vehicles", truck.id, "capacity_kg"), truck.capacity_kg),
                (("centers", center.id, "capacity_kg_day"), center.capacity_kg_day),
            ):
                if exceeds(interval.kg, usable(limit)):
                    needs[*cell, *key].append((interval.kg / usable(1) - limit, chosen))
            if interval.day not in facility.pickup_days:
                needs["facilities", facility.id, "pickup_days", *key].append((1, chosen))
            if (longer := len(interval.stock) - scenario.max_storage_days(facility, kind)) > 0:
                if kind in (facility.type_storage_days or ()):
                    needs["facilities", facility.id, f"{kind}_storage_days", *key].append((longer, chosen))
                else:
                    needs["waste_types", kind, "max_storage_days", *key].append((longer, chosen))
        add_constraint(
            self.model,
            "limit_gives_for_pickup",
            "Each pickup fits its store, its storage time, a pickup day, and the largest truck and center.",
            {
                key: total(terms + self._gives(key[:3], day=key[-1] if key[2] == "pickup_days" else 0)) <= 0
                for key, terms in needs.items()
            },
        )

    def _fleet(self, waste_type: str) -> list[Vehicle]:
        return [self._scenario.vehicles[each.id] for each in vehicles_for(self._loose, waste_type)]

    def _gates(self, waste_type: str, day: int) -> list[str]:
        return [center.id for center in centers_for(self._loose, waste_type) if center.is_open_on(day)]

    def _add_fleet(self) -> None:
        scenario, loose = self._scenario, self._loose
        arriving = legs_of(scenario).least_minutes[:, : len(scenario.facilities)].copy()
        np.fill_diagonal(arriving, np.inf)
        stop_minutes = {
            key: facility.service_min + nearest
            for (key, facility), nearest in zip(
                scenario.facilities.items(), arriving.min(axis=0).tolist(), strict=True
            )
        }
        carried, timed, bulky = {}, {}, {}
        for (kind, day), pickups in self._pickups.items():
            fleet = self._fleet(kind)
            if any(math.isinf(vehicle.count) for vehicle in fleet):
                continue
            loads = [(interval.kg, chosen) for interval, chosen in pickups]
            carried[kind, day] = self._fits(fleet, loads, self._kg_a_day)
            largest = allowed(self._usable(max(loose.vehicles[vehicle.id].capacity_kg for vehicle in fleet)))
            if all(math.isfinite(self._minutes_a_day(vehicle)[0]) for vehicle in fleet):
                unloading = min(loose.centers[key].unload_min for key in self._gates(kind, day)) / largest
                stops = [(stop_minutes[each.facility] + unloading * each.kg, x) for each, x in pickups]
                timed[kind, day] = self._fits(fleet, stops, self._minutes_a_day)
            if terms := [(1.0, chosen) for interval, chosen in pickups if interval.kg > largest / 2]:
                bulky[kind, day] = self._fits(fleet, terms, lambda each: (each.max_trips, {"max_trips": 1}))
        add_constraint(self.model, "fleet_gives_kg", "A day's pickups fit the enlarged fleet.", carried)
        add_constraint(
            self.model,
            "fleet_gives_minutes",
            "A day's stops, each reached by its shortest leg, and their unloading fit all trucks' days.",
            timed,
        )
        add_constraint(
            self.model, "fleet_gives_trucks", "Pickups above half the largest truck get a trip each.", bulky
        )
        self._reach_every_facility()

    def _kg_a_day(self, vehicle: Vehicle) -> _Output:
        load = self._usable(vehicle.capacity_kg)
        gains = {"capacity_kg": self._usable(vehicle.max_trips), "max_trips": load}
        return allowed(load) * vehicle.max_trips, gains

    def _minutes_a_day(self, vehicle: Vehicle) -> _Output:
        hours = self._loose.vehicles[vehicle.id]
        between = allowed(hours.latest_end) - (hours.earliest_start or 0.0)
        shift = allowed(vehicle.max_shift_min)
        return (shift, {"max_shift_min": 1}) if shift < between else (between, {})

    def _fits(self, fleet: list[Vehicle], terms: Terms, output: Callable[[Vehicle], _Output]) -> Any:
        """The use is at most count × a truck's output, over the fleet. Any one factor may give."""
        most = 0.0
        for vehicle in fleet:
            each, gains = output(vehicle)
            most += vehicle.count * each
            terms += self._gives(("vehicles", vehicle.id, "count"), each)
            for column, gain in gains.items():
                terms += self._gives(("vehicles", vehicle.id, column), gain * (vehicle.count or 1))
        return total(terms) <= most

    def _reach_every_facility(self) -> None:
        """The shift of the vehicle that comes nearest gives enough for a route to each facility."""
        if not any(change.lever == "shift" for change in self._free.values()):
            return
        for kind in sorted({interval.waste_type for interval in self._intervals}):
            fleet, found = self._fleet(kind), reaches(self._loose, kind, short_cuts=True)
            least = np.array([np.where(each.overrun, np.inf, each.minutes).min(axis=0) for each in found])
            shifts = np.array([[vehicle.max_shift_min] for vehicle in fleet])
            short = np.subtract(least, shifts, out=np.full_like(least, np.inf), where=np.isfinite(least))
            for at, facility in enumerate(self._scenario.facilities.values()):
                nearest = int(short[:, at].argmin())
                if any(facility.waste[kind]) and 0 < short[nearest, at] < np.inf:
                    for _, extra in self._gives(("vehicles", fleet[nearest].id, "max_shift_min")):
                        extra.setlb(max(extra.lb, short.item(nearest, at)))

    def _add_centers(self) -> None:
        model, outlets = self.model, {}
        ways = [(key, kind, day) for kind, day in self._pickups for key in self._gates(kind, day)]
        model.treated = Var(
            ways, domain=NonNegativeReals, doc="The kg of a waste type that a center takes on a day"
        )
        for key, pickups in self._pickups.items():
            outlets[key] = [(-interval.kg, chosen) for interval, chosen in pickups]
        for gate, kind, day in ways:
            outlets[kind, day].append((1, model.treated[gate, kind, day]))
        add_constraint(
            model,
            "pickups_are_treated",
            "A day's pickups go to centers that accept them.",
            {key: total(terms) == 0 for key, terms in outlets.items()},
        )
        everything = sum(sum(kg) for each in self._loose.facilities.values() for kg in each.waste.values())
        intake = add_centers(model, self._loose, [(*way, 1, model.treated[way]) for way in ways])
        capacities, gates, statuses = {}, {}, {}
        for (key, day), terms in intake.items():
            center = self._scenario.centers[key]
            if gives := self._gives(("centers", key, "capacity_kg_day"), self._usable(1)):
                capacities[key, day] = total(terms + gives) <= allowed(self._usable(center.capacity_kg_day))
            if not center.is_disposal and not center.is_open_on(day):
                gates[key, day] = (
                    total(terms + self._gives(("centers", key, "open_days"), everything, day)) <= 0
                )
        for key, opens in model.opens.items():
            if gives := self._gives(("centers", key, "status")):
                closed = self._scenario.centers[key].status == "closed"
                statuses[key] = (
                    total([(1, opens), *gives]) <= 0 if closed else total([(-1, opens), *gives]) <= -1
                )
        add_constraint(model, "center_gives", "A day's intake fits the enlarged center.", capacities)
        add_constraint(model, "gate_gives", "Trucks unload on open days, or on added ones.", gates)
        add_constraint(model, "status_gives", "A center keeps its status, unless that is changed.", statuses)
