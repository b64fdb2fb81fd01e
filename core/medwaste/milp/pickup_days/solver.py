"""Stage 1: on which days each store is emptied. It only seeds the search, so it has a gap and a budget.

Facilities share nothing but the fleet. So a large scenario is solved in blocks of facilities, each with the
others' days fixed, and every block starts from the schedule so far.
"""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from medwaste.highs import Matrix, SolverLimits, SolverResult, solve_matrix
from medwaste.milp.matrix import compile_model, load_values, values_of
from medwaste.milp.parts import chosen_days
from medwaste.milp.pickup_days.construction import construct_schedule
from medwaste.milp.pickup_days.model import pickup_model, set_start
from medwaste.milp.pickup_days.restricted_mip import solve_restricted_mip
from medwaste.milp.pickup_days.visit_costs import visit_costs
from medwaste.plan.feasibility.pickup_intervals import (
    PickupInterval,
    largest_trucks,
    least_stocks,
    stock_on,
    store_intervals,
)
from medwaste.plan.run import Budget, PickupSchedule, VisitDays
from medwaste.scenario.model import Scenario

GAP = 0.01
BLOCK_INTERVALS = 4_000  # about 120 facilities over five days, and a quarter of a second

# Neither building a model nor HiGHS's root node can be cut short at will, so the root node of a whole model
# is begun only if the budget can afford it. The work grows with the intervals.
_ROOT_INTERVALS_PER_SECOND = 1_200
_ITERATIONS_PER_INTERVAL, _ITERATIONS_PER_ROOT_INTERVAL = 50, 500
_ITERATIONS_PER_NODE = 20_000


def schedule_pickups(
    scenario: Scenario, budget: Budget, *, seed: int = 0, should_stop: Callable[[], bool] | None = None
) -> PickupSchedule:
    """The MILP's visit days, or constructed ones if it has none.

    The first block is solved whatever the budget, and further ones while it lasts. `budget.iterations` are
    the search's: they limit the intervals and HiGHS's nodes, and no clock is read. With no budget at all,
    HiGHS works on the whole model until the gap is 1%.
    """
    deadline = None if budget.seconds is None else time.monotonic() + budget.seconds
    nodes = None if budget.iterations is None else 1 + budget.iterations // _ITERATIONS_PER_NODE
    limits = SolverLimits(GAP, deadline, nodes, seed, should_stop)
    costs = visit_costs(scenario)
    days = dict(construct_schedule(scenario, costs))
    affordable = math.inf if budget.iterations is None else budget.iterations / _ITERATIONS_PER_INTERVAL
    solved, gap = 0, None
    for block in _blocks(scenario, math.inf if budget == Budget() else BLOCK_INTERVALS):
        if should_stop and should_stop():
            break
        chosen, gap = _solve_block(scenario, block, costs, days, budget, limits)
        days |= chosen
        solved, affordable = solved + len(chosen), affordable - len(block)
        if limits.is_spent() or affordable <= 0:
            break
    if days and not solved:
        return PickupSchedule(days, "constructed")
    return PickupSchedule(days, "milp", gap if days else 0.0, solved if solved < len(days) else None)


def _blocks(scenario: Scenario, most: float) -> Iterator[list[PickupInterval]]:
    """The intervals of ever smaller facilities, since the days of the largest matter most.

    A facility that no schedule can serve is left out.
    """
    largest, block = largest_trucks(scenario), list[PickupInterval]()
    for facility in sorted(
        scenario.facilities.values(), key=lambda each: -sum(map(sum, each.waste.values()))
    ):
        least = least_stocks(scenario, facility)
        own = [
            each for kind in least for each in store_intervals(scenario, facility, kind, least, largest[kind])
        ]
        batches = sum(len(stock.visit_days) for stock in least.values())
        if len({(interval.waste_type, interval.first) for interval in own}) < batches:
            continue
        if block and len(block) + len(own) > most:
            yield block
            block = []
        block += own
    if block:
        yield block


def _solve_block(
    scenario: Scenario,
    intervals: list[PickupInterval],
    costs: Mapping[tuple[str, str], float],
    days: VisitDays,
    budget: Budget,
    limits: SolverLimits,
) -> tuple[VisitDays, float | None]:
    """The days of the block's facilities, or none; and the gap, if the block is the whole model."""
    free = {interval.facility for interval in intervals}
    fixed = {
        (key, kind): stock_on(scenario, scenario.facilities[key], kind, visits)
        for key, own in days.items()
        if key not in free
        for kind, visits in own.items()
    }
    if len(intervals) == len({(each.facility, each.waste_type, each.first) for each in intervals}):
        return chosen_days(intervals), None if fixed else 0.0  # the only schedule that there is
    model = pickup_model(scenario, intervals, costs, fixed)
    set_start(model, scenario, intervals, days, fixed)
    matrix, variables, _ = compile_model(model)
    # The trips for the other facilities are in the objective too, and would hide a gap in this block.
    outcome = solve_restricted_mip(
        matrix, replace(limits, gap=GAP * len(free) / len(days)), values_of(variables)
    )
    is_open = outcome.status != "infeasible" and (outcome.gap is None or outcome.gap > GAP)
    if is_open and not fixed and len(intervals) <= _affordable_at_root(budget, limits):
        outcome = _improved(matrix, limits, outcome)
    if outcome.values is None:
        return {}, None
    load_values(variables, outcome.values)
    taken = (each for each, chosen in zip(intervals, model.interval.values(), strict=True) if chosen.value)
    return chosen_days(taken), None if fixed else outcome.gap


def _affordable_at_root(budget: Budget, limits: SolverLimits) -> float:
    if budget.iterations is None:
        return limits.seconds_left() * _ROOT_INTERVALS_PER_SECOND
    return max(budget.iterations / _ITERATIONS_PER_ROOT_INTERVAL, 100)


def _improved(matrix: Matrix, limits: SolverLimits, first: SolverResult) -> SolverResult:
    """Try to improve `first` by branch and bound on the whole model."""
    whole = solve_matrix(matrix, limits, first.values)
    return (
        replace(whole, bound=max(whole.bound, first.bound)) if whole.objective <= first.objective else first
    )
