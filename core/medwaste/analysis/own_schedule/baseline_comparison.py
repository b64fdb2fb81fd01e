"""Comparing a planner's own schedule, the baseline, with a front."""

from medwaste.analysis.choose import co2_tonnes_per_year, cycles_per_year
from medwaste.analysis.summary import describe_fleet
from medwaste.analysis.wording import cost_change, money, risk_change
from medwaste.plan.front import Front
from medwaste.plan.pareto import dominates, same, ties
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted


def plans_that_beat(front: Front, own: PricedPlan) -> tuple[int, ...]:
    """The numbers of the plans that are no dearer and no riskier than `own`, and not merely its equal."""
    return tuple(number for number, plan in enumerate(front, 1) if dominates(plan, own))


def describe_needs(scenario: Scenario, own: PricedPlan) -> str:
    """A sentence on a schedule's trucks and, if the scenario has figures for it, its CO2."""
    tonnes = co2_tonnes_per_year(scenario, own)
    emits = "" if tonnes is None else f" and emits {amount(tonnes)} t of CO2 a year"
    return f"It needs {describe_fleet(scenario, own)}{emits}."


def describe_baseline(front: Front, own: PricedPlan) -> str:
    """Sentences on how many plans dominate a schedule, naming the cheapest and the safest of them."""
    better = plans_that_beat(front, own)
    if not better:
        twin = next((number for number, plan in enumerate(front, 1) if ties(plan, own)), None)
        if twin:
            return f"It has the cost and risk of plan {twin}."
        unfair = "" if own.feasible else ", but it breaks rules that they all keep"
        return f"No plan beats it on both cost and risk{unfair}."
    sentences = []
    for number in dict.fromkeys((better[0], better[-1])):
        plan = front[number - 1]
        saving = money(
            (own.cost - plan.cost) * cycles_per_year(front.scenario), front.scenario.settings.currency
        )
        yearly = "" if same(own.cost, plan.cost) else f" ({saving} a year)"
        cost, risk = cost_change(own.cost, plan.cost), risk_change(own.risk, plan.risk)
        sentences.append(f"Plan {number} is {cost}{yearly} with {risk}.")
    return " ".join([f"It is beaten on both cost and risk by {counted(len(better), 'plan')}.", *sentences])
