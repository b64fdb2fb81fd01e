"""The exact front of a small scenario, by the ε-constraint method.

Both ends come first. Then the widest stretch of the front that is still unknown is halved in risk, and the
cheapest plan below that cap is sought. So a front that is cut short by its budget is evenly spread.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from medwaste.errors import ImpossibleError, InputError, NoPlanFoundError
from medwaste.milp.exact.route_columns import TOO_MANY_ORDERS, TooManyOrdersError, size_fault
from medwaste.milp.exact.solver import UNPROVEN, Answer, ExactSolver, Goal
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.pareto import nondominated, weakly_dominates
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Budget, Objective, Progress, Proof
from medwaste.scenario.model import Scenario

RISK_STEP = 1e-5
"""Plans whose risks differ by less than this share count as one point."""

_TIME_SHARE = 0.4  # of what is left, for one solve

PROVED_BY_MODEL = "The exact model proves that the limits cannot all be kept together."


ProvenPlans = tuple[tuple[PricedPlan, Proof], ...]


class ExactInterrupt(KeyboardInterrupt):
    """Ctrl-C, with the plans found before it."""

    def __init__(self, plans: ProvenPlans) -> None:
        super().__init__()
        self.plans = plans


@dataclass(frozen=True)
class _Stretch:
    """The unexplored part of the front between two known plans.

    Up to the risk `floor`, nothing is cheaper than the safer of them.
    """

    safer: Answer
    cheaper: Answer
    floor: float

    @property
    def ceiling(self) -> float:
        return self.cheaper.priced.risk * (1 - RISK_STEP)

    @property
    def is_open(self) -> bool:
        return self.ceiling > self.floor and self.safer.priced.cost > self.cheaper.priced.cost

    @property
    def area(self) -> float:
        return (self.ceiling - self.floor) * (self.safer.priced.cost - self.cheaper.priced.cost)


def solve_exact(
    scenario: Scenario,
    *,
    objective: Objective = "both",
    budget: Budget | None = None,
    max_plans: int = 100,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> ProvenPlans:
    """Plans by rising cost, each with whether it is proven cheapest at its risk, or else its gap.

    `budget.iterations` limits the nodes of each solve. With no budget it runs until the front is complete or
    has `max_plans`. Raises `InputError` if the scenario is too large, `ImpossibleError` if no plan exists,
    and `NoPlanFoundError`. Once `should_stop` is true, it returns the plans so far.
    """
    if fault := size_fault(scenario):
        raise fault
    if causes := plain_causes(scenario):
        raise ImpossibleError(causes)
    budget, found = budget or Budget(), list[Answer]()
    try:
        solver = ExactSolver(scenario, budget, seed=seed, should_stop=should_stop)
    except TooManyOrdersError:
        raise InputError(TOO_MANY_ORDERS) from None

    try:
        for answer in _answers(solver, objective if max_plans > 1 or objective == "risk" else "cost"):
            found.append(answer)  # kept if Ctrl-C comes in the next solve
            found[-1] = solver.with_fewest_trucks(answer)
            points = tuple(
                (priced.cost, priced.risk) for priced in nondominated(each.priced for each in found)
            )
            if on_progress:
                spent = 1 - solver.seconds_left() / budget.seconds if budget.seconds else 0.0
                on_progress(Progress("search", max(spent, len(points) / max_plans), points))
            if len(points) >= max_plans:
                break
    except KeyboardInterrupt:
        if found:
            raise ExactInterrupt(_front(found)) from None
        raise
    return _front(found)


def _answers(solver: ExactSolver, objective: Objective) -> Iterator[Answer]:
    first = solver.any_plan()
    if first is None and solver.infeasible:
        raise ImpossibleError([PROVED_BY_MODEL])
    if first is None:
        raise NoPlanFoundError(interrupted=solver.stopped)
    if objective != "both":
        yield _end(solver, objective, first, 1.0)
        return
    yield (safest := _end(solver, "risk", first, _TIME_SHARE))
    yield (
        cheapest := _end(
            solver, "cost", min(first, safest, key=lambda answer: answer.priced.cost), _TIME_SHARE
        )
    )
    stretches = [_Stretch(safest, cheapest, safest.priced.risk)]
    while not solver.is_spent() and (stretches := [each for each in stretches if each.is_open]):
        stretches.sort(key=lambda each: each.area)
        answer, rest = _split(solver, stretches.pop())
        stretches += rest
        if answer:
            yield answer


def _end(solver: ExactSolver, goal: Goal, start: Answer, share: float) -> Answer:
    """The best plan for one objective and, among its equals, for the other."""
    other: Goal = "risk" if goal == "cost" else "cost"
    best = solver.least(goal, start=start, share=share) or replace(start, proof=UNPROVEN)
    refined = solver.least(other, cap=getattr(best.priced, goal), start=best, share=share)
    if goal == "risk" and best.proof.proven:  # being safest does not yet make it the cheapest at its risk
        return refined or replace(best, proof=UNPROVEN)
    return replace(refined or best, proof=best.proof)


def _split(solver: ExactSolver, stretch: _Stretch) -> tuple[Answer | None, list[_Stretch]]:
    """Ask half way up the stretch; or, if its lower part has been found empty, just below its top."""
    safer, untouched = stretch.safer, stretch.floor == stretch.safer.priced.risk
    cap = (stretch.floor + stretch.ceiling) / 2 if untouched else stretch.ceiling
    answer = solver.least("cost", cap=cap, start=safer, share=_TIME_SHARE)
    if answer is None or answer.priced.risk >= stretch.cheaper.priced.risk:
        return None, []
    if weakly_dominates(safer.priced, answer.priced):
        return answer, [replace(stretch, floor=cap)]
    return answer, [_Stretch(safer, answer, stretch.floor), _Stretch(answer, stretch.cheaper, cap)]


def _front(found: list[Answer]) -> ProvenPlans:
    """The nondominated plans, each with the best proof of any plan that it weakly dominates."""
    front = []
    for priced in nondominated(answer.priced for answer in found):
        proofs = [answer.proof for answer in found if weakly_dominates(priced, answer.priced)]
        best = min(proofs, key=lambda proof: (not proof.proven, math.inf if proof.gap is None else proof.gap))
        front.append((priced, best))
    return tuple(front)
