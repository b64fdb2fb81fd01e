"""Single solves of the exact model: the least of one objective, with a cap on the other."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from medwaste.errors import NoPlanFoundError
from medwaste.highs import Floats, Mask, Matrix, SolverLimits, SolverResult, solve_matrix
from medwaste.milp.exact.model import exact_model, has_free_trucks, plan_of
from medwaste.milp.exact.reduced_cost_fixing import solve_with_fixing
from medwaste.milp.exact.route_columns import route_columns
from medwaste.milp.matrix import compile_model, load_values
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.pickup_intervals import pickup_intervals
from medwaste.plan.pareto import weakly_dominates
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Budget, Proof
from medwaste.scenario.model import Scenario

Goal = Literal["cost", "risk"]

PROOF_GAP = 1e-8
"""A plan is proven when no plan can be better by more than this share."""

UNPROVEN = Proof(False, None)

_SCALE = 1e3  # rows and objectives are brought to this size, where HiGHS's absolute tolerances are harmless
_LARGEST = 1e12
_ROOM = 1e-9  # relative: a plan stays within a cap that was set to its own figure
_TIE_NODES = 200


@dataclass(frozen=True, eq=False)
class Answer:
    """A verified plan, what was proven of it, and the variables' values to start from it again."""

    priced: PricedPlan
    proof: Proof
    values: Floats


class ExactSolver:
    """Solves the exact model of one scenario many times, having built it once.

    `stopped` stays true once `should_stop` has been.
    """

    def __init__(
        self,
        scenario: Scenario,
        budget: Budget,
        *,
        seed: int = 0,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        """The scenario must have no `size_fault` and no `plain_causes`. Raises `NoPlanFoundError`."""
        deadline = None if budget.seconds is None else time.monotonic() + budget.seconds
        self._limits = SolverLimits(PROOF_GAP, deadline, budget.iterations, seed, should_stop)
        self._scenario, self._intervals = scenario, list(pickup_intervals(scenario))
        self.stopped = self.infeasible = False
        self._columns = route_columns(scenario, self._intervals, self._raise_if_spent)
        self._model = exact_model(scenario, self._intervals, self._columns)
        self._matrix, self._variables, objectives = compile_model(self._model)
        self._objectives = dict(zip(get_args(Goal), objectives, strict=True))
        self._is_route = self._columns_of(self._model.drives)

    def _columns_of(self, variable: Any) -> Mask:
        return np.array([each.parent_component() is variable for each in self._variables], bool)

    def is_spent(self) -> bool:
        self.stopped |= bool(self._limits.should_stop and self._limits.should_stop())
        return self.stopped or not self.seconds_left()

    def _raise_if_spent(self) -> None:
        if self.is_spent():
            raise NoPlanFoundError(interrupted=self.stopped)

    def seconds_left(self) -> float:
        return self._limits.seconds_left()

    def any_plan(self) -> Answer | None:
        """The first plan that HiGHS meets. If it proves that there is none, `infeasible` turns true."""
        outcome = solve_with_fixing(self._matrix, self._is_route, replace(self._limits, gap=1.0))
        self.infeasible = outcome.status == "infeasible"
        answer = self._answer(outcome)
        return answer and replace(answer, proof=UNPROVEN)

    def least(
        self, goal: Goal, *, cap: float | None = None, start: Answer, share: float = 1.0
    ) -> Answer | None:
        """The plan with the least cost or risk, or None if none is found in `share` of the time left.

        `cap` bounds the other objective; `start` must be within it.
        """
        if self.is_spent():
            return None
        limits = self._limits
        if limits.deadline is not None:
            limits = replace(limits, deadline=time.monotonic() + share * limits.seconds_left())
        matrix = self._matrix._replace(
            cost=self._objectives[goal] * _SCALE / (getattr(start.priced, goal) or _SCALE)
        )
        if cap is not None:
            matrix = _capped(matrix, self._objectives["risk" if goal == "cost" else "cost"], cap)
        return self._answer(solve_with_fixing(matrix, self._is_route, limits, start.values))

    def with_fewest_trucks(self, answer: Answer) -> Answer:
        """The same pickups, taken to the same centers at no more cost or risk, by a smaller fleet if any."""
        if not has_free_trucks(self._scenario) or answer.priced.trucks <= 1 or self.is_spent():
            return answer
        delivered = self._columns_of(self._model.delivered) & (answer.values > 0.5)
        matrix = self._matrix._replace(
            cost=self._columns_of(self._model.fleet).astype(float),
            lower=np.where(delivered, 1.0, self._matrix.lower),
        )
        for objective in self._objectives.values():
            matrix = _capped(matrix, objective, float(objective @ answer.values.clip(0)))
        found = self._answer(solve_matrix(matrix, replace(self._limits, nodes=_TIE_NODES), answer.values))
        if not found or found.priced.trucks >= answer.priced.trucks:
            return answer
        return replace(found, proof=answer.proof) if weakly_dominates(found.priced, answer.priced) else answer

    def _answer(self, outcome: SolverResult) -> Answer | None:
        self.stopped |= outcome.interrupted
        if outcome.values is None:
            return None
        load_values(self._variables, outcome.values)
        priced = evaluate(
            self._scenario, plan_of(self._model, self._scenario, self._intervals, self._columns)
        )
        if not priced.feasible:
            return None  # it leans on HiGHS's tolerance
        proven = outcome.status == "optimal"
        return Answer(priced, Proof(proven, 0.0 if proven else outcome.gap), outcome.values)


def _capped(matrix: Matrix, objective: Floats, cap: float) -> Matrix:
    scale = _SCALE / (cap or objective[objective > 0].min(initial=_SCALE))
    # A column that alone is far beyond the cap keeps a coefficient that HiGHS accepts.
    return matrix.with_row(np.minimum(objective * scale, _LARGEST), cap * scale * (1 + _ROOM))
