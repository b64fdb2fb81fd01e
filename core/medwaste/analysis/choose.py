"""Picking a plan from a front. Plans are named by their number, from 1 by rising cost."""

from itertools import pairwise
from typing import NamedTuple

from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.plan.pareto import SAME, at_most
from medwaste.plan.yearly import co2_tonnes_per_year as co2_tonnes_per_year
from medwaste.plan.yearly import cycles_per_year as cycles_per_year

_NEAR = 3  # plans on either side


def cheapest(front: Front) -> int:
    return 1


def safest(front: Front) -> int:
    return len(front)


def knee(front: Front) -> int | None:
    """The plan furthest below the line between the two ends, or None if the front does not bend that way.

    With cost and risk each scaled to the front's range, that is the plan with the least sum of the two.
    """
    if len(front) < 3:
        return None
    first, last = front[0], front[-1]
    sums = [
        (plan.cost - first.cost) / (last.cost - first.cost)
        + (plan.risk - last.risk) / (first.risk - last.risk)
        for plan in front
    ]
    return sums.index(min(sums)) + 1 if min(sums) < 1 - SAME else None


def landmarks(front: Front) -> dict[str, int]:
    """The numbers of the `cheapest` plan, the `knee` if there is one, and the `safest`."""
    marks = {"cheapest": cheapest(front), "knee": knee(front), "safest": safest(front)}
    return {name: number for name, number in marks.items() if number}


def plan_number(front: Front, name: int | str) -> int:
    """The number of the plan that the user names. On a front with no knee, `knee` is the cheapest plan."""
    numbers = {"knee": 1} | landmarks(front) | {str(number): number for number in range(1, len(front) + 1)}
    if (key := str(name).strip().lower()) not in numbers:
        raise InputError(
            f"There is no plan {name}: give a number from 1 to {len(front)}, cheapest, knee or safest."
        )
    return numbers[key]


def choose(front: Front, *, budget: float | None = None, risk_cap: float | None = None) -> int | None:
    """The number of the safest plan within `budget`, the cheapest within `risk_cap`, or else of the knee.

    `budget` is per cycle. With both limits it is the safest plan within both. None if no plan is within them.
    """
    if any(limit is not None and not limit >= 0 for limit in (budget, risk_cap)):
        raise InputError("A budget or a risk cap must be a number of 0 or more.")
    last = len(front) if budget is None else safest_within(front, budget)
    first = 1 if risk_cap is None else cheapest_below(front, risk_cap)
    if last is None or first is None or first > last:
        return None
    return last if budget is not None else first if risk_cap is not None else knee(front) or 1


def risk_price(front: Front, number: int) -> float:
    """What the front's plans near this one pay for a unit less of risk."""
    near = front.plans[max(number - 1 - _NEAR, 0) : number + _NEAR]
    if len(near) > 1:
        return (near[-1].cost - near[0].cost) / (near[0].risk - near[-1].risk)
    return near[0].cost / near[0].risk if near[0].risk and front.run.objective != "cost" else 0.0


def safest_within(front: Front, budget: float) -> int | None:
    """The safest plan that costs at most `budget` per cycle, if any does."""
    return max((number for number, plan in enumerate(front, 1) if at_most(plan.cost, budget)), default=None)


def cheapest_below(front: Front, risk_cap: float) -> int | None:
    """The cheapest plan whose risk is at most `risk_cap`, if any is."""
    return min((number for number, plan in enumerate(front, 1) if at_most(plan.risk, risk_cap)), default=None)


class Step(NamedTuple):
    """The trade-off in going from plan number `plan - 1` to `plan`.

    `risk_share` is `risk_saved` over the cheapest plan's risk.
    """

    plan: int
    extra_cost: float
    extra_cost_per_year: float
    risk_saved: float
    risk_share: float
    opens: tuple[str, ...]
    closes: tuple[str, ...]

    @property
    def cost_per_point(self) -> float:
        """The extra cost per cycle for each 1% of the cheapest plan's risk that this step removes."""
        return self.extra_cost / (100 * self.risk_share)


def steps(front: Front) -> tuple[Step, ...]:
    """What each step down in risk costs."""
    yearly = cycles_per_year(front.scenario)
    return tuple(
        Step(
            plan=number,
            extra_cost=after.cost - before.cost,
            extra_cost_per_year=(after.cost - before.cost) * yearly,
            risk_saved=before.risk - after.risk,
            risk_share=(before.risk - after.risk) / front[0].risk,
            opens=tuple(key for key in after.plan.open_centers if key not in before.plan.open_centers),
            closes=tuple(key for key in before.plan.open_centers if key not in after.plan.open_centers),
        )
        for number, (before, after) in enumerate(pairwise(front), 2)
    )


class CenterVerdicts(NamedTuple):
    """Center ids by whether they are open in every plan, some or none. `plans` gives the plans' numbers."""

    every: tuple[str, ...]
    some: tuple[str, ...]
    none: tuple[str, ...]
    plans: dict[str, tuple[int, ...]]


def center_verdicts(front: Front) -> CenterVerdicts:
    """The siting decisions that hold whichever plan is chosen, and those that do not."""
    plans = {
        key: tuple(number for number, priced in enumerate(front, 1) if key in priced.plan.open_centers)
        for key in front.scenario.centers
    }
    return CenterVerdicts(
        every=tuple(key for key, numbers in plans.items() if len(numbers) == len(front)),
        some=tuple(key for key, numbers in plans.items() if 0 < len(numbers) < len(front)),
        none=tuple(key for key, numbers in plans.items() if not numbers),
        plans=plans,
    )
