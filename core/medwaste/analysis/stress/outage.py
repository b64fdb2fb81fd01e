"""Losing each open center in turn, or one truck, for a whole cycle."""

import math

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, Watch
from medwaste.analysis.stress.contingency import Contingency, plan_contingency, standby_centers
from medwaste.analysis.summary import trucks_needed
from medwaste.analysis.what_if.changes import keep_centers
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.build import build_scenario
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
        build_scenario(tables),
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
    """Whether the other trucks are enough. A row with no `count` has just the trucks that the plan needs."""
    needed = trucks_needed(picked.plan)
    tables = keep_centers(scenario, picked.plan)
    for key, row in scenario.vehicles.items():
        owned = needed.get(key, 0) if math.isinf(row.count) else int(row.count)
        tables = with_cells(tables, "vehicles", [key], count=owned - (key == vehicle))
    return plan_contingency(
        f"With one {spoken(vehicle)} fewer", picked, build_scenario(tables), effort, watch, standby=[]
    )


def outages(
    scenario: Scenario, picked: PricedPlan, effort: Effort = DEFAULT_EFFORT, watch: Watch = UNWATCHED
) -> tuple[Contingency, ...]:
    """The contingency for losing each open center, then one truck of each row in use.

    If stopped, it returns those that were finished.
    """
    centers, vehicles = picked.plan.open_centers, tuple(trucks_needed(picked.plan))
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
