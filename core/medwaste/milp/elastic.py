"""The elastic model: the least that limits must give for all waste to be stored, carried and treated.

It decides pickup days, centers and flows, but no routes. With no limit free to give, it is a relaxation of
the planning problem, so if it has no solution then no plan exists. Its changes are necessary, but a real plan
may need more: `analysis.remedies` checks them with the search.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Any as AnyKey
from pyomo.core import ConcreteModel, NonNegativeIntegers, NonNegativeReals, Objective, Var

from medwaste.highs import SolverLimits, SolverResult
from medwaste.milp.centers import add_centers
from medwaste.milp.matrix import solve_model
from medwaste.milp.parts import Terms, add_constraint, choose_intervals, stock_terms, terms_by_key, total
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.limit_changes import Cell, LimitChange, round_up
from medwaste.plan.feasibility.pickup_intervals import PickupInterval, pickup_intervals
from medwaste.plan.feasibility.route_bounds import centers_for, least_minutes, vehicles_for
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Scenario, Vehicle

_MOST_INTERVALS = 40_000
_NOISE = 1e-6  # HiGHS's feasibility tolerance

# A change weighs as its share of the old figure; these have no figure.
_WEIGHTS = {"status": 0.5, "pickup days": 0.2}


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
        self.model = ConcreteModel("elastic")
        self.model.extra = Var(AnyKey, dense=False, domain=NonNegativeReals, doc="By how much a limit gives")
        choose_intervals(self.model, loose, choices)
        self._pickups: dict[tuple[str, int], list[tuple[PickupInterval, Any]]] = {}
        for interval, chosen in zip(choices, self.model.interval.values(), strict=True):
            self._pickups.setdefault((interval.waste_type, interval.day), []).append((interval, chosen))
        self._add_stores()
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
                    change = replace(change, after=round_up(column, change.before + extra.value))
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
        if self._free[cell].lever in ("trucks", "storage time", *_WEIGHTS):
            extra.domain = NonNegativeIntegers
        return [(-times, extra)]

    def _add_stores(self) -> None:
        rows = {}
        for (key, day), terms in stock_terms(self.model, self._scenario, self._intervals).items():
            if gives := self._gives(("facilities", key, "storage_kg")):
                rows[key, day] = total(terms + gives) <= allowed(self._scenario.facilities[key].storage_kg)
        add_constraint(self.model, "store_gives", "All waste types together fit the enlarged store.", rows)

    def _add_single_pickups(self) -> None:
        scenario, needs = self._scenario, terms_by_key()
        largest = {}
        for kind, _ in self._pickups:
            truck = max(self._fleet(kind), key=lambda vehicle: vehicle.capacity_kg)
            centers = (scenario.centers[center.id] for center in centers_for(self._loose, kind))
            largest[kind] = truck, max(centers, key=lambda center: center.capacity_kg_day)
        for interval, chosen in zip(self._intervals, self.model.interval.values(), strict=True):
            facility, kind = scenario.facilities[interval.facility], interval.waste_type
            truck, center = largest[kind]
            for cell, use, limit in (
                (
                    ("facilities", facility.id, f"{kind}_storage_kg"),
                    interval.kg,
                    facility.type_storage_kg[kind],
                ),
                (("facilities", facility.id, "pickup_days"), 1, interval.day in facility.pickup_days),
                (
                    ("waste_types", kind, "max_storage_days"),
                    len(interval.stock),
                    scenario.waste_types[kind].max_storage_days,
                ),
                (("vehicles", truck.id, "capacity_kg"), interval.kg, truck.capacity_kg),
                (("centers", center.id, "capacity_kg_day"), interval.kg, center.capacity_kg_day),
            ):
                if exceeds(use, limit):
                    needs[*cell, facility.id, kind, interval.day].append((use - limit, chosen))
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

    def _add_fleet(self) -> None:
        scenario = self._scenario
        arriving = legs_of(scenario).minutes[:, : len(scenario.facilities)].copy()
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
            if all(math.isfinite(vehicle.count) for vehicle in fleet):
                carried[kind, day] = self._fits(
                    fleet, "capacity_kg", [(interval.kg, chosen) for interval, chosen in pickups]
                )
                if all(math.isfinite(vehicle.max_shift_min) for vehicle in fleet):
                    terms = [(stop_minutes[interval.facility], chosen) for interval, chosen in pickups]
                    timed[kind, day] = self._fits(fleet, "max_shift_min", terms)
                half = allowed(max(self._loose.vehicles[vehicle.id].capacity_kg for vehicle in fleet)) / 2
                if terms := [(1.0, chosen) for interval, chosen in pickups if interval.kg > half]:
                    more = [
                        term for vehicle in fleet for term in self._gives(("vehicles", vehicle.id, "count"))
                    ]
                    bulky[kind, day] = total(terms + more) <= sum(vehicle.count for vehicle in fleet)
        add_constraint(self.model, "fleet_gives_kg", "A day's pickups fit the enlarged fleet.", carried)
        add_constraint(
            self.model,
            "fleet_gives_minutes",
            "A day's stops, each reached by its shortest leg, fit all shifts.",
            timed,
        )
        add_constraint(
            self.model, "fleet_gives_trucks", "Pickups above half the largest truck get one each.", bulky
        )
        self._reach_every_facility()

    def _fits(self, fleet: list[Vehicle], column: str, terms: Terms) -> Any:
        """The use is at most count × the column's figure, over the fleet. Either factor may give."""
        for vehicle in fleet:
            terms += self._gives(("vehicles", vehicle.id, "count"), getattr(vehicle, column))
            terms += self._gives(("vehicles", vehicle.id, column), vehicle.count or 1)
        return total(terms) <= sum(vehicle.count * allowed(getattr(vehicle, column)) for vehicle in fleet)

    def _reach_every_facility(self) -> None:
        """The shift of the vehicle that comes nearest gives enough for a route to each facility."""
        for kind in sorted({interval.waste_type for interval in self._intervals}):
            fleet = self._fleet(kind)
            short = np.array([least_minutes(self._loose, each) - each.max_shift_min for each in fleet])
            for at, facility in enumerate(self._scenario.facilities.values()):
                nearest = int(short[:, at].argmin())
                if any(facility.waste[kind]) and short[nearest, at] > 0:
                    for _, extra in self._gives(("vehicles", fleet[nearest].id, "max_shift_min")):
                        extra.setlb(max(extra.lb, short.item(nearest, at)))

    def _add_centers(self) -> None:
        model, outlets = self.model, {}
        ways = [
            (center.id, kind, day) for kind, day in self._pickups for center in centers_for(self._loose, kind)
        ]
        model.treated = Var(
            ways, domain=NonNegativeReals, doc="The kg of a waste type that a center takes on a day"
        )
        for key, pickups in self._pickups.items():
            outlets[key] = [(-interval.kg, chosen) for interval, chosen in pickups]
        for center, kind, day in ways:
            outlets[kind, day].append((1, model.treated[center, kind, day]))
        add_constraint(
            model,
            "pickups_are_treated",
            "A day's pickups go to centers that accept them.",
            {key: total(terms) == 0 for key, terms in outlets.items()},
        )
        intake = add_centers(model, self._loose, [(*way, 1, model.treated[way]) for way in ways])
        capacities, statuses = {}, {}
        for (key, day), terms in intake.items():
            if gives := self._gives(("centers", key, "capacity_kg_day")):
                capacities[key, day] = total(terms + gives) <= allowed(
                    self._scenario.centers[key].capacity_kg_day
                )
        for key, opens in model.opens.items():
            if gives := self._gives(("centers", key, "status")):
                closed = self._scenario.centers[key].status == "closed"
                statuses[key] = (
                    total([(1, opens), *gives]) <= 0 if closed else total([(-1, opens), *gives]) <= -1
                )
        add_constraint(model, "center_gives", "A day's intake fits the enlarged center.", capacities)
        add_constraint(model, "status_gives", "A center keeps its status, unless that is changed.", statuses)
