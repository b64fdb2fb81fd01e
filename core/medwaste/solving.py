"""From a scenario to a verified front: checks, stage 1, the search or the exact model, and the evaluator."""

import logging
import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from medwaste.errors import ImpossibleError, InputError, NoPlanFoundError, Problem
from medwaste.network.legs import legs_of
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.front import Front
from medwaste.plan.pareto import nondominated
from medwaste.plan.plan import Plan
from medwaste.plan.run import Budget, Method, Objective, Progress, Run, Stage
from medwaste.scenario.model import Scenario
from medwaste.search.parameters import SearchParameters
from medwaste.stopping import stoppable

if TYPE_CHECKING:
    from medwaste.search.useful_range import Points

DEFAULT_SECONDS = 10.0
MOST_DEFAULT_WORKERS = 8
STAGE_1_SHARE = 0.05
PREPARING_SHARE = 0.4  # of the time, at most, goes to the legs, stage 1 and loading what was compiled before
MOST_DEFAULT_PLANS = 100
STOCK_ROWS = 100_000  # of all plans together, for as long as that leaves `FEW_PLANS`
FEW_PLANS, FEWEST_PLANS = 20, 10
MOST_STOCK_ROWS = 500_000  # likewise, down to `FEWEST_PLANS`

logger = logging.getLogger(__name__)


def solve(
    scenario: Scenario,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    method: Method = "boalns",
    objective: Objective = "both",
    max_plans: int | None = None,
    start: Front | Iterable[Plan] | None = None,
    parameters: SearchParameters | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Front:
    """Find the front of cost against risk. Every plan in it has passed the evaluator.

    The budget is `seconds` or `iterations`; with neither, the search takes 10 s and the exact method runs
    to its proofs. With `iterations`, the same `seed` and `workers` give the same plans.
    `max_plans` is by default 100, falling to 10 as scenarios grow.
    `start` holds earlier plans to go on from, which may be another scenario's. When `should_stop` turns true,
    or on Ctrl-C, the plans so far are returned and `run.interrupted` is set.

    Raises `InputError` for a bad argument, `ImpossibleError` if it is proved that no plan exists, and
    `NoPlanFoundError` if the budget ends without one.
    """
    if seconds is None and iterations is None and method != "exact":
        seconds = DEFAULT_SECONDS
    workers = _default_workers() if workers is None else workers
    run = Run(method, objective, seed, workers, Budget(seconds, iterations))
    max_plans = _default_plans(scenario) if max_plans is None else max_plans
    _check_arguments(run, max_plans)
    if method == "exact":
        _check_size(scenario)
    earlier = [priced.plan for priced in start] if isinstance(start, Front) else list(start or ())
    stages = _Stages(on_progress or (lambda progress: None), should_stop or (lambda: False))
    try:
        with stages.timed("legs"):
            run = replace(run, notes=stoppable(lambda: legs_of(scenario), stages.should_stop).notes)
            if causes := stoppable(lambda: plain_causes(scenario), stages.should_stop):
                raise ImpossibleError(causes)
        if method == "exact":
            front = _prove(scenario, run, max_plans, stages)
        else:
            front = _search(scenario, run, max_plans, earlier, parameters or SearchParameters(), stages)
    except KeyboardInterrupt:
        raise NoPlanFoundError(interrupted=True) from None
    seconds_spent = sum(spent for stage, spent in stages.seconds.items() if stage != "compiling")
    return replace(front, run=replace(front.run, seconds=seconds_spent, stage_seconds=stages.seconds))


def warm_up(method: Method = "boalns", should_stop: Callable[[], bool] | None = None) -> None:
    """Import and compile all that a solve needs, so that the next one starts at once.

    Raises `stopping.Stopped` if `should_stop` turns true long before that is done.
    """
    _load(method, should_stop, stage_1=True)


def _load(method: Method, should_stop: Callable[[], bool] | None, *, stage_1: bool) -> None:
    def load() -> None:
        if stage_1:
            import medwaste.milp.pickup_days.solver  # noqa: F401
        from medwaste.search.engine import compile_kernels

        compile_kernels(Run(method))

    stoppable(load, should_stop)


class _Stages:
    def __init__(self, report: Callable[[Progress], None], should_stop: Callable[[], bool]) -> None:
        self.report, self._should_stop, self._stopped = report, should_stop, False
        self.seconds: dict[str, float] = {}

    def should_stop(self) -> bool:
        self._stopped = self._stopped or bool(self._should_stop())
        return self._stopped

    def was_stopped(self) -> bool:
        """For other threads: the caller's own `should_stop` is asked only on the caller's thread."""
        return self._stopped

    @contextmanager
    def timed(self, stage: Stage, done: float = 0.0, *, announced: bool = True) -> Iterator[None]:
        if announced:
            self.report(Progress(stage, done))
        began = time.perf_counter()
        yield
        self.seconds[stage] = time.perf_counter() - began
        logger.info("%s took %.2f s", stage, self.seconds[stage])


def _default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_DEFAULT_WORKERS)


def _default_plans(scenario: Scenario) -> int:
    """Fewer for a large scenario, so that verifying and writing them stay short beside the search."""
    rows = max(len(scenario.facilities) * len(scenario.waste_types) * scenario.settings.days, 1)
    at_least = max(min(MOST_STOCK_ROWS // rows, FEW_PLANS), FEWEST_PLANS)
    return min(max(STOCK_ROWS // rows, at_least), MOST_DEFAULT_PLANS)


def _check_arguments(run: Run, max_plans: int) -> None:
    seconds, iterations = run.budget.seconds, run.budget.iterations
    rules = {
        "Give a time or a number of iterations, not both.": seconds is None or iterations is None,
        "The time must be a number of seconds above 0.": seconds is None or 0 < seconds < float("inf"),
        "The number of iterations must be at least 1.": iterations is None or iterations >= 1,
        "The seed must not be negative.": run.seed >= 0,
        "The number of workers must be from 1 to 64.": 1 <= run.workers <= 64,
        "The number of plans must be at least 1.": max_plans >= 1,
        f"The method must be one of {', '.join(get_args(Method))}.": run.method in get_args(Method),
        f"The objective must be one of {', '.join(get_args(Objective))}.": run.objective
        in get_args(Objective),
    }
    if broken := [Problem(rule) for rule, holds in rules.items() if not holds]:
        raise InputError(broken)


def _check_size(scenario: Scenario) -> None:
    from medwaste.milp.exact.route_columns import size_fault

    if fault := size_fault(scenario):
        raise fault


def _prove(scenario: Scenario, run: Run, max_plans: int, stages: _Stages) -> Front:
    from medwaste.milp.exact.front import ExactInterrupt, solve_exact

    with stages.timed("search"):
        try:
            pairs = solve_exact(
                scenario,
                objective=run.objective,
                budget=run.budget,
                max_plans=max_plans,
                seed=run.seed,
                on_progress=stages.report,
                should_stop=stages.should_stop,
            )
            interrupted = stages.should_stop()
        except ExactInterrupt as interrupt:
            if not interrupt.plans:
                raise
            pairs, interrupted = interrupt.plans, True
    plans, proofs = zip(*pairs, strict=True)
    return Front(scenario, plans, replace(run, proofs=proofs, interrupted=interrupted))


def _pickup_days(scenario: Scenario, run: Run, stages: _Stages) -> Run:
    from medwaste.milp.pickup_days.solver import schedule_pickups

    budget = run.budget if run.budget.seconds is None else Budget(STAGE_1_SHARE * run.budget.seconds)
    with stages.timed("pickup days"):
        schedule = stoppable(
            lambda: schedule_pickups(scenario, budget, seed=run.seed, should_stop=stages.was_stopped),
            stages.should_stop,
        )
    return replace(run, pickup_schedule=schedule)


def _search(
    scenario: Scenario,
    run: Run,
    max_plans: int,
    earlier: list[Plan],
    parameters: SearchParameters,
    stages: _Stages,
) -> Front:
    with stages.timed("compiling", announced=False):
        from medwaste.search import engine

        if not (is_compiled := engine.is_compiled(run)):
            stages.report(Progress("compiling", 0.0))
        _load(run.method, stages.should_stop, stage_1=not earlier)
    run = replace(run, warm_started=True) if earlier else _pickup_days(scenario, run, stages)
    budget = run.budget
    if budget.seconds is not None:
        stage_1 = stages.seconds.get("pickup days", 0.0)
        loading = stages.seconds["legs"] + is_compiled * stages.seconds["compiling"]
        left = budget.seconds - max(stage_1, min(stage_1 + loading, PREPARING_SHARE * budget.seconds))
        # However long stage 1 overran, the search must have some time.
        budget = Budget(max(left, budget.seconds / 2))
    visit_days = run.pickup_schedule.visit_days if run.pickup_schedule else {}

    def watch(done: float, points: "Points") -> bool:
        stages.report(Progress("search", done, tuple(map(tuple, points.tolist()))))
        return stages.should_stop()

    with stages.timed("search"):
        request = engine.SearchRequest(run, budget, parameters, max_plans, visit_days, earlier)
        plans, feasible, run = engine.search(scenario, request, watch)
    with stages.timed("verifying", 1.0):
        priced = [evaluate(scenario, plan) for plan in plans]
    if feasible and (rejected := [plan for plan in priced if not plan.feasible]):
        note = (
            f"This is a fault in medwaste: {len(rejected)} of the search's {len(priced)} plans failed "
            f"verification and were left out. The first breaks {rejected[0].violations[0]}."
        )
        logger.error(note)
        run = replace(run, notes=(*run.notes, note))
    if not (verified := nondominated(priced)):
        broken = [violation.message for plan in priced[:1] for violation in plan.violations]
        raise NoPlanFoundError(broken, interrupted=run.interrupted)
    return Front(scenario, verified, run)
