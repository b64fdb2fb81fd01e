"""Losing each open center in turn, or one truck, for a whole cycle."""

import math

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, Watch
from medwaste.analysis.stress.contingency import Contingency, plan_contingency, standby_centers
from medwaste.analysis.summary import fleet_of
from medwaste.analysis.what_if.changes import keep_centers
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import named, spoken


def center_outage(
    scenario: Scenario,
    picked: PricedPlan,
    center: str,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Contingency:
    """Whether the plan's other centers are enough. The lost center's fixed cost is still paid."""
    lost = scenario.centers[center]
    tables = with_cells(keep_centers(scenario, picked.plan), "centers", [center], status="closed")
    return plan_contingency(
        f"Without {named(lost)}",
        picked,
        tables,
        effort,
        watch,
        standby=standby_centers(scenario, picked),
        sunk_cost=lost.fixed_cost_day * scenario.settings.days,
    )


def truck_outage(
    scenario: Scenario,
    picked: PricedPlan,
    vehicle: str,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Contingency:
    """Whether the other trucks are enough. A row with no `count` has just the trucks that the plan needs.

    Unless a spare steps in, the lost truck's fixed cost is still paid.
    """
    needed = fleet_of(scenario, picked.plan)
    owned = {
        key: needed[key] if math.isinf(row.count) else int(row.count)
        for key, row in scenario.vehicles.items()
    }
    tables = keep_centers(scenario, picked.plan)
    for key, trucks in owned.items():
        tables = with_cells(tables, "vehicles", [key], count=trucks - (key == vehicle))
    has_spare = owned[vehicle] > needed[vehicle]
    return plan_contingency(
        f"With one {spoken(vehicle)} fewer",
        picked,
        tables,
        effort,
        watch,
        standby=[],
        sunk_cost=0.0 if has_spare else scenario.vehicles[vehicle].fixed_cost_day * scenario.settings.days,
    )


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
