"""Where a schedule of the planner's own stands against a front."""

from medwaste.analysis.choose import cycles_per_year
from medwaste.analysis.wording import at_most, cost_change, money, risk_change, same
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.wording import counted


def plans_that_beat(front: Front, own: PricedPlan) -> tuple[int, ...]:
    """The numbers of the plans that are no dearer and no riskier than `own`, and not merely its equal."""
    return tuple(
        number
        for number, plan in enumerate(front, 1)
        if at_most(plan.cost, own.cost) and at_most(plan.risk, own.risk) and not _level(plan, own)
    )


def describe_standing(front: Front, own: PricedPlan) -> str:
    """The plans that beat a schedule on both counts, with the cheapest and the safest of them."""
    better = plans_that_beat(front, own)
    if not better:
        twin = next((number for number, plan in enumerate(front, 1) if _level(plan, own)), None)
        if twin:
            return f"It has the cost and risk of plan {twin}."
        unfair = "" if own.feasible else ", but it breaks rules that they all keep"
        return f"No plan beats it on both cost and risk{unfair}."
    offers = []
    for number in dict.fromkeys((better[0], better[-1])):
        plan = front[number - 1]
        saving = money(
            (own.cost - plan.cost) * cycles_per_year(front.scenario), front.scenario.settings.currency
        )
        yearly = "" if same(own.cost, plan.cost) else f" ({saving} a year)"
        cost, risk = cost_change(own.cost, plan.cost), risk_change(own.risk, plan.risk)
        offers.append(f"Plan {number} is {cost}{yearly} with {risk}.")
    return " ".join([f"It is beaten on both cost and risk by {counted(len(better), 'plan')}.", *offers])


def _level(one: PricedPlan, other: PricedPlan) -> bool:
    return same(one.cost, other.cost) and same(one.risk, other.risk)
