"""Losing each open center in turn, or one truck, for a whole cycle."""

import math
from collections.abc import Mapping
from dataclasses import replace

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, Watch
from medwaste.analysis.stress.contingency import Contingency, plan_contingency, standby_centers
from medwaste.analysis.summary import fleet_of
from medwaste.analysis.what_if.changes import keep_centers
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import named, spoken


def center_outage(
    scenario: Scenario,
    picked: PricedPlan,
    center: str,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Contingency:
    """Whether the plan's other centers are enough. The lost center's fixed cost is still paid.

    Waste that did not go there gets no further trucks, unless there is no plan without them.
    """
    lost, vehicles = scenario.centers[center], scenario.vehicles
    unloaded = {vehicles[route.vehicle].waste_type for route in picked.plan.routes if route.center == center}
    untouched = scenario.waste_types.keys() - unloaded
    held = {
        key: trucks
        for key, trucks in fleet_of(scenario, picked.plan).items()
        if vehicles[key].waste_type in untouched
    }

    def cope(fleet: Mapping[str, int], watch: Watch) -> Contingency:
        return plan_contingency(
            f"Without {named(lost)}",
            picked,
            with_cells(_with_fleet(scenario, picked, fleet), "centers", [center], status="closed"),
            effort,
            watch,
            standby=standby_centers(scenario, picked),
            sunk_cost=lost.fixed_cost_day * scenario.settings.days,
            untouched=untouched,
        )

    first = cope(held, watch)
    return first if first.plan or first.outcome.interrupted or not held else cope({}, watch.part(1, 2))


def _with_fleet(scenario: Scenario, picked: PricedPlan, fleet: Mapping[str, int]) -> Tables:
    """The tables with just the picked plan's centers, and with these counts of trucks."""
    tables = keep_centers(scenario, picked.plan)
    for key, trucks in fleet.items():
        tables = with_cells(tables, "vehicles", [key], count=trucks)
    return tables


def truck_outage(
    scenario: Scenario,
    picked: PricedPlan,
    vehicle: str,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Contingency:
    """Whether the other trucks are enough. A row with no `count` has just the trucks that the plan needs.

    A spare of the same row steps in, if there is one. Otherwise the trucks that are left try first, and only
    then spares of other rows for that waste. The lost truck's fixed cost is then still paid.
    """
    needed, lost = fleet_of(scenario, picked.plan), scenario.vehicles[vehicle]
    spares = {
        key: int(row.count) - needed[key]
        for key, row in scenario.vehicles.items()
        if row.waste_type == lost.waste_type and needed[key] < row.count < math.inf
    }

    def cope(fleet: Mapping[str, int], watch: Watch) -> Contingency:
        tables = _with_fleet(scenario, picked, fleet)
        sunk_cost = 0.0 if vehicle in spares else lost.fixed_cost_day * scenario.settings.days
        others = scenario.waste_types.keys() - {lost.waste_type}
        event = f"With one {spoken(vehicle)} fewer"
        return plan_contingency(
            event, picked, tables, effort, watch, standby=[], sunk_cost=sunk_cost, untouched=others
        )

    if vehicle in spares:
        return replace(cope(needed, watch), uses_spares=True)
    left = needed | {vehicle: needed[vehicle] - 1}
    alone = cope(left, watch.part(0, 1 + bool(spares)))
    if alone.enough or alone.outcome.interrupted or not spares:
        return alone
    helped = cope({key: trucks + spares.get(key, 0) for key, trucks in left.items()}, watch.part(1, 2))
    return replace(helped, uses_spares=any(by > 0 for by in helped.fleet_changes().values()))


def outages(
    scenario: Scenario, picked: PricedPlan, effort: Effort = DEFAULT_EFFORT, watch: Watch = UNWATCHED
) -> tuple[Contingency, ...]:
    """The contingency for losing each open center, then one truck of each row in use.

    If stopped, it returns those that were finished.
    """
    centers = picked.plan.open_centers
    vehicles = tuple(key for key, trucks in fleet_of(scenario, picked.plan).items() if trucks)
    answers: list[Contingency] = []
    for index, key in enumerate(centers + vehicles):
        part = watch.part(index, len(centers + vehicles))
        if index < len(centers):
            contingency = center_outage(scenario, picked, key, effort, part)
        else:
            contingency = truck_outage(scenario, picked, key, effort, part)
        if contingency.outcome.interrupted or watch.should_stop():
            break
        answers.append(contingency)
    return tuple(answers)
