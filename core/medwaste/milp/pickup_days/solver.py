"""Stage 1: on which days each store is emptied. It only seeds the search, so it has a gap and a budget."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from medwaste.highs import Matrix, SolverLimits, SolverResult, solve_matrix
from medwaste.milp.matrix import compile_model, load_values, values_of
from medwaste.milp.parts import chosen_days
from medwaste.milp.pickup_days.construction import construct_schedule
from medwaste.milp.pickup_days.model import pickup_model, set_start
from medwaste.milp.pickup_days.restricted_mip import solve_restricted_mip
from medwaste.milp.pickup_days.visit_costs import visit_costs
from medwaste.plan.feasibility.pickup_intervals import least_stocks, pickup_intervals
from medwaste.plan.run import Budget, PickupSchedule
from medwaste.scenario.model import Scenario

GAP = 0.01

# Neither building the model nor HiGHS's root node can be cut short at will, so each is begun only if the
# budget can afford it. Their work grows with the intervals.
_INTERVALS_PER_SECOND = 12_000
_ITERATIONS_PER_INTERVAL = 50
_LEAST_INTERVALS = 1_000
_ROOT_TIMES_DEARER = 10
_ITERATIONS_PER_NODE = 20_000


def schedule_pickups(
    scenario: Scenario, budget: Budget, *, seed: int = 0, should_stop: Callable[[], bool] | None = None
) -> PickupSchedule:
    """The MILP's visit days, or constructed ones if it has no answer in `budget`.

    `budget.seconds` includes building the model. `budget.iterations` are the search's: they limit the size of
    the model and HiGHS's nodes, and no clock is read. With neither, HiGHS runs until the gap is 1%.
    """
    deadline = None if budget.seconds is None else time.monotonic() + budget.seconds
    nodes = None if budget.iterations is None else 1 + budget.iterations // _ITERATIONS_PER_NODE
    limits = SolverLimits(GAP, deadline, nodes, seed, should_stop)

    def affordable_intervals() -> float:
        if budget.iterations is not None:
            return max(budget.iterations / _ITERATIONS_PER_INTERVAL, _LEAST_INTERVALS)
        return limits.seconds_left() * _INTERVALS_PER_SECOND

    costs = visit_costs(scenario)
    constructed = PickupSchedule(construct_schedule(scenario, costs), "constructed")
    batches, most = _batches(scenario), affordable_intervals()
    choices = list(
        islice(pickup_intervals(scenario), None if math.isinf(most) else int(max(most, batches)) + 1)
    )
    if len({(interval.facility, interval.waste_type, interval.first) for interval in choices}) < batches:
        return constructed  # too many intervals, or a store that no schedule can serve
    if len(choices) == batches:
        return PickupSchedule(constructed.visit_days, "milp", 0.0)  # the only schedule that there is
    if len(choices) > most or limits.is_spent():
        return constructed

    model = pickup_model(scenario, choices, costs)
    set_start(model, scenario, choices, constructed.visit_days)
    matrix, variables, _ = compile_model(model)
    outcome = solve_restricted_mip(matrix, limits, values_of(variables))
    is_open = outcome.status != "infeasible" and (outcome.gap is None or outcome.gap > GAP)
    if is_open and len(choices) * _ROOT_TIMES_DEARER <= affordable_intervals():
        outcome = _improved(matrix, limits, outcome)
    if outcome.values is None:
        return constructed
    load_values(variables, outcome.values)
    taken = (
        interval for interval, chosen in zip(choices, model.interval.values(), strict=True) if chosen.value
    )
    return PickupSchedule(chosen_days(taken), "milp", outcome.gap)


def _batches(scenario: Scenario) -> int:
    stocks = (least_stocks(scenario, facility) for facility in scenario.facilities.values())
    return sum(len(stock.visit_days) for own in stocks for stock in own.values())


def _improved(matrix: Matrix, limits: SolverLimits, first: SolverResult) -> SolverResult:
    """Try to improve `first` by branch and bound on the whole model."""
    whole = solve_matrix(matrix, limits, first.values)
    return (
        replace(whole, bound=max(whole.bound, first.bound)) if whole.objective <= first.objective else first
    )
