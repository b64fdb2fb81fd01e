"""The answer to a what-if, in three parts: the edit's own cost, replanning's gain, and the search's luck."""

from dataclasses import dataclass, replace
from functools import cache

from medwaste.analysis.choose import cheapest_below, cycles_per_year, risk_price
from medwaste.analysis.plan_changes import PlanChanges, plan_changes
from medwaste.analysis.replan import UNWATCHED, Effort, Watch, replan_front
from medwaste.analysis.what_if.effect import Effect
from medwaste.analysis.what_if.plan_transfer import (
    Carry,
    carry_over,
    feasible_transfers,
    transfer_plans,
    with_plans,
)
from medwaste.analysis.what_if.repair import Repair, repair_plan
from medwaste.analysis.what_if.successor import CLEARLY, successor_of, with_pick
from medwaste.analysis.wording import percent
from medwaste.plan.front import Front
from medwaste.plan.pareto import same, ties, weakly_dominates
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted

# A quick repair's time grows with the facilities, so a large scenario gets fewer of them.
_REPAIRS_TIMES_FACILITIES, _LEAST_REPAIRS = 12_000, 5


@dataclass(frozen=True)
class WhatIf:
    """What a change of scenario does to one plan, and to the front.

    `repair` is the edit's own cost. `plan` is the plan to go on with: the repaired one or, if that is clearly
    beaten, its successor, to which `replanning` leads. `front` is the changed scenario's. `original` is the
    original's front with the better plans that this search found for it too; `gain` says what it gained.
    """

    repair: Repair
    plan: PricedPlan
    replanning: PlanChanges | None
    front: Front
    original: Front
    gain: str = ""

    @property
    def number(self) -> int | None:
        """That of `plan` in `front`. None if a plan there beats it, but too narrowly to change for."""
        return self.front.plans.index(self.plan) + 1 if self.plan in self.front.plans else None

    @property
    def effect(self) -> Effect:
        return Effect(self.original, self.front)

    def replanning_sentence(self) -> str:
        base = f"plan {self.repair.number}" if self.repair.holds else "the repaired plan"
        if self.replanning is None:
            return f"Replanning found nothing that beats {base} by more than {percent(CLEARLY)}."
        decisions = self.replanning.decisions() or "only regroups trips"
        return f"Replanning gives a plan that {self.replanning.figures()}, against {base}. It {decisions}."

    def sentence(self) -> str:
        """The edit's own cost, replanning's gain, and how much of that is not due to the edit."""
        return " ".join(filter(None, [self.repair.sentence(), self.replanning_sentence(), self.gain]))


def try_change(
    front: Front, number: int, scenario: Scenario, effort: Effort, watch: Watch = UNWATCHED
) -> WhatIf:
    """Solve `scenario` from `front`, and weigh the change for the plan with this `number`."""
    outcome = replan_front(scenario, front, effort, watch.part(0, 1, "Solving"))
    if outcome.verdict == "not found":
        outcome = outcome.with_front(transfer_plans([front, outcome.front])[1])
    found = outcome.solved()
    # A search that was stopped still reports what it has.
    unstoppable = Watch(watch.on_progress)
    repair = repair_plan(front, number, scenario, effort, unstoppable, known=found.plans)
    answer = weigh_change(front, repair, found)
    return replace(answer, gain=gain_sentence(front, answer.original, number))


def weigh_change(before: Front, repair: Repair, found: Front) -> WhatIf:
    """Set a repaired plan beside what a search `found`, and share the search's gains with `before`."""
    original, front = share_gains(before, with_plans(found, [repair.plan, *found]))
    # A repair may add much risk. Its successor goes back to the risk that the planner had chosen.
    chosen = repair.changes.risk_per_year[0] / cycles_per_year(front.scenario)
    plan, replanning = successor_of(front, repair.plan, chosen), None
    if plan is not repair.plan:
        front, _ = with_pick(front, plan)  # its days may have been rotated
        replanning = plan_changes(front.scenario, repair.plan, front.scenario, plan)
    return WhatIf(repair, plan, replanning, front, original)


def share_gains(before: Front, after: Front) -> tuple[Front, Front]:
    """Both fronts, once each has the other's plans that are good in its scenario, repaired if need be.

    Without the repairs, all that one search gained anywhere in a plan would pass for the effect of a limit
    that the plan happens to use.
    """
    carry = cache(carry_over)  # both steps price the same plans, which is most of their time
    before, after = _with_repairs(before, after, carry), _with_repairs(after, before, carry)
    original, changed = transfer_plans([before, after], carry=carry)
    return original, changed


def _with_repairs(front: Front, other: Front, carry: Carry) -> Front:
    """The front with quick repairs of the other's plans that break its rules, but might improve it."""
    from medwaste.search.least_change.engine import EarlierPlan, quickly_repaired

    scenario = front.scenario
    if len(scenario.days) != len(other.scenario.days):
        return front
    unfit, own_plans = [], {priced.plan for priced in front}
    for number, priced in enumerate(other, 1):
        if priced.plan in own_plans:
            continue
        carried = carry(scenario, priced.plan)
        if not carried.feasible and not any(weakly_dominates(own, carried) for own in front):
            unfit.append(EarlierPlan(priced, risk_price(other, number)))
    most = max(_REPAIRS_TIMES_FACILITIES // max(len(scenario.facilities), 1), _LEAST_REPAIRS)
    if len(unfit) > most:
        unfit = [unfit[index * (len(unfit) - 1) // (most - 1)] for index in range(most)]
    repaired = feasible_transfers(
        scenario, quickly_repaired(scenario, unfit, other.scenario) if unfit else ()
    )
    return with_plans(front, [*front, *repaired])


def gain_sentence(before: Front, improved: Front, number: int) -> str:
    """What the original's front has gained, also at the risk of its plan `number`; empty if nothing."""
    gained = sum(not any(ties(new, old) for old in before) for new in improved)
    if not gained:
        return ""
    picked = before[number - 1]
    cost = improved[(cheapest_below(improved, picked.risk) or len(improved)) - 1].cost
    words = f"The search also found {counted(gained, 'new plan')} for the original scenario"
    if not same(cost, picked.cost):
        words += f", where the risk of plan {number} can be had for {percent(1 - cost / picked.cost)} less"
    return f"{words}. That gain is the search's, not the edit's."
