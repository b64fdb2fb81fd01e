"""One plan in a changed scenario, with the fewest changes that make it keep the rules."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from medwaste.analysis.choose import risk_price
from medwaste.analysis.plan_changes import PlanChanges, plan_changes
from medwaste.analysis.replan import UNWATCHED, Effort, Watch, replan
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.errors import ImpossibleError, NoPlanFoundError
from medwaste.network.legs import legs_of
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Run
from medwaste.plan.yearly import period_days
from medwaste.scenario.model import Scenario

LAST_RESORT = Effort(iterations=60_000, workers=1)

logger = logging.getLogger("medwaste.solving")  # where plans that fail verification are reported


@dataclass(frozen=True)
class Repair:
    """What a change of scenario does to one plan.

    `plan` is plan `number` of the original front, repaired, and `front` holds it alone. It `holds` if the
    plan kept the rules as it was. `changes` lead from that plan to this one.
    """

    number: int
    front: Front
    holds: bool
    changes: PlanChanges

    @property
    def plan(self) -> PricedPlan:
        return self.front[0]

    def sentence(self) -> str:
        """What the edit itself costs. It names centers, so it holds the user's text."""
        figures = self.changes.figures()
        if self.holds:
            return f"Plan {self.number} still keeps the rules as it is. It {figures}."
        decisions = self.changes.decisions() or "keeps centers, pickup days and routes"
        return (
            f"Plan {self.number} no longer keeps the rules. Its repair {decisions}. "
            f"The repaired plan {figures}."
        )


def repair_plan(
    front: Front,
    number: int,
    scenario: Scenario,
    effort: Effort = LAST_RESORT,
    watch: Watch = UNWATCHED,
    *,
    known: Sequence[PricedPlan] = (),
    on_draft: Callable[[PricedPlan], None] | None = None,
) -> Repair:
    """Fit a plan of `front` to `scenario`: keep its centers if possible, then its days, then its routes.

    If no plan is found near it, the repair works back from the most similar of the `known` plans of
    `scenario`. With none given, a search with `effort` must find some. Raises `ImpossibleError` or
    `NoPlanFoundError` as `solve` does. `on_draft` may get an early plan, which keeps the rules too.
    """
    picked = front[number - 1]
    as_driven = _repeated(front.scenario, picked.plan, scenario)

    def changes_to(priced: PricedPlan) -> PlanChanges:
        return plan_changes(front.scenario, picked, scenario, priced, as_driven)

    def nearest(start: Plan | None = None) -> PricedPlan | None:
        return _least_changed(front, number, as_driven, scenario, effort.seed, watch, start, on_draft)

    repaired: PricedPlan | None = evaluate(scenario, as_driven)
    holds = bool(repaired and repaired.feasible)
    if not holds:
        repaired = carry_over(scenario, as_driven)
        if not repaired.feasible:
            if causes := plain_causes(scenario):
                raise ImpossibleError(causes)
            repaired = nearest()
    if repaired is None:
        found = known or replan(scenario, [as_driven], effort, watch.part(0, 1, "Searching")).solved().plans
        similar = min(found, key=lambda priced: changes_to(priced).size)
        repaired = nearest(similar.plan) or similar
    run = Run(seed=effort.seed, warm_started=True, notes=legs_of(scenario).notes)
    return Repair(number, Front(scenario, (repaired,), run), holds, changes_to(repaired))


def _repeated(scenario: Scenario, plan: Plan, other: Scenario) -> Plan:
    """The plan driven as often as it fits into the other scenario's cycle, and at least once."""
    days, length = scenario.settings.days, other.settings.days
    period = days if length % days == 0 else period_days(scenario)
    shifts = range(0, max(length - days, 0) + 1, period)
    return Plan(
        plan.open_centers,
        tuple(replace(route, day=route.day + shift) for shift in shifts for route in plan.routes),
        tuple(replace(each, day=each.day + shift) for shift in shifts for each in plan.shipments),
    )


def _least_changed(
    front: Front,
    number: int,
    plan: Plan,
    scenario: Scenario,
    seed: int,
    watch: Watch,
    start: Plan | None,
    on_draft: Callable[[PricedPlan], None] | None,
) -> PricedPlan | None:
    from medwaste.search.least_change.engine import EarlierPlan, least_changed

    watch.on_progress(0, f"Repairing plan {number}")
    earlier = EarlierPlan(replace(front[number - 1], plan=plan), risk_price(front, number))

    def offer(draft: Plan) -> None:
        if on_draft and (priced := evaluate(scenario, draft)).feasible:
            on_draft(priced)

    try:
        found = least_changed(
            scenario, earlier, front.scenario, seed, watch.should_stop, start, offer if on_draft else None
        )
    except KeyboardInterrupt:
        raise NoPlanFoundError(interrupted=True) from None
    priced = None if found is None else evaluate(scenario, found)
    if priced and not priced.feasible:
        logger.error("This is a fault in medwaste: a repaired plan breaks %s.", priced.violations[0])
        return None
    return priced
