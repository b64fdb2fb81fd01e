"""The search as `solve` sees it: plans in, plans out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import moocore
import numpy as np

from medwaste.compiling import is_cached, stoppable_compilation
from medwaste.errors import NoPlanFoundError
from medwaste.plan.plan import Plan
from medwaste.plan.run import Budget, HistoryPoint, Run, VisitDays
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.model import Scenario
from medwaste.search import boalns, paper_methods
from medwaste.search.archive import CAPACITY
from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.encoding.instance import instance_ids, instance_of
from medwaste.search.encoding.solutions import plan_of, solution_of, unrouted, without_routes
from medwaste.search.kernels.annealing_loop import anneal
from medwaste.search.kernels.paper_loop import run_paper_loop
from medwaste.search.parameters import SearchParameters
from medwaste.search.phases import warm_start
from medwaste.search.phases.center_selection.center_sets import completed, serves_all, with_spare_centers
from medwaste.search.phases.levelling import level_days
from medwaste.search.reach import with_centers_in_reach
from medwaste.search.scheduler import Scheduler, Watcher
from medwaste.search.solution import Centers, Solution
from medwaste.search.thinning import spread, without_near_duplicates
from medwaste.stopping import stoppable

CHAIN_ARCHIVE = 64
CHAIN_ARCHIVE_VISITS = 800_000  # of all its plans together
LEVELLING_SHARE, FEWEST_LEVELLING_ITERATIONS = 0.02, 2_000
REFERENCE_POINT = 1.1


@dataclass(frozen=True)
class SearchRequest:
    """`run` says how to search. The search starts from the `earlier` plans, or else from `visit_days`."""

    run: Run
    budget: Budget
    parameters: SearchParameters
    max_plans: int
    visit_days: VisitDays
    earlier: Sequence[Plan] = ()


class SearchResult(NamedTuple):
    """Plans that are not yet verified. Unless `feasible`, there is at most one: the nearest miss."""

    plans: list[Plan]
    feasible: bool
    run: Run


def search(scenario: Scenario, request: SearchRequest, watch: Watcher) -> SearchResult:
    """Search a scenario within the budget, telling `watch` of the progress."""
    names, run = instance_ids(scenario), request.run
    if not names.streams:
        return SearchResult(
            [Plan(tuple(center.id for center in names.centers if center.status == "open"), ())], True, run
        )
    instance = stoppable(lambda: instance_of(scenario, names), lambda: watch(0.0, np.empty((0, 2))))
    setup = SearchSetup(
        instance, request.parameters, _archive_capacity(run, len(names.streams) * instance.days)
    )
    levels, budget = run.method == "boalns" and setup.levels_days, request.budget
    if levels and budget.seconds is not None:
        budget = Budget((1 - LEVELLING_SHARE) * budget.seconds)
    scheduler = Scheduler(setup, budget, run.seed, run.workers, watch)

    def with_room(is_open: Centers) -> Centers:
        chosen = completed(instance, scheduler.rng, is_open)
        if chosen is None:
            raise NoPlanFoundError(["No choice of one center for each site takes every waste type."])
        return chosen

    def reopened(plan: Solution) -> Solution:
        """With the centers that it lacks; if some had to make way, all its visits are routed afresh."""
        is_open = plan.is_open if serves_all(instance, plan.is_open) else with_room(plan.is_open)
        is_open = with_centers_in_reach(instance, setup.in_reach, is_open)
        keeps_routes = (is_open >= plan.is_open).all()
        return Solution(plan.links if keeps_routes else without_routes(plan.links), is_open)

    if earlier := [reopened(solution_of(instance, names, plan)) for plan in request.earlier]:
        first = earlier[0]
        earlier = warm_start.load_earlier_plans(scheduler, run.objective, earlier)
    else:
        is_open = with_room(instance.centers["must_open"])
        if run.method == "boalns":
            is_open = with_spare_centers(instance, scheduler.rng, is_open)
            is_open = with_centers_in_reach(instance, setup.in_reach, is_open)
        first = Solution(unrouted(instance, names, request.visit_days), is_open)
    if run.method == "boalns":
        boalns.search(scheduler, run.objective, earlier or first)
    else:
        paper_methods.search(scheduler, run.method, run.objective, first)

    chosen = _chosen(scheduler, request)
    if levels and scheduler.archive.plans:
        chain = AnnealingChain(setup, scheduler.rng)
        chosen = level_days(chain, _levelling_budget(scheduler), chosen, run.objective)
        watch(scheduler.budget.done, np.array([(plan.cost, plan.risk) for plan in chosen]))
    found = [plan_of(scenario, names, solution) for solution in chosen]
    run = replace(
        run,
        iterations=scheduler.budget.iterations,
        interrupted=scheduler.stopped,
        history=_history(scheduler),
        operators=scheduler.operator_uses(),
    )
    return SearchResult(found, bool(scheduler.archive.plans), run)


def _levelling_budget(scheduler: Scheduler) -> SearchBudget:
    """Time was set aside for it. Iterations come on top, so that a short search is levelled too."""
    whole = scheduler.budget
    size = LEVELLING_SHARE * whole.size + (0 if whole.timed else FEWEST_LEVELLING_ITERATIONS)
    return SearchBudget(size, whole.timed, whole.should_stop)


def _archive_capacity(run: Run, visits: int) -> int:
    if run.method == "alns" or (run.method == "boalns" and run.objective != "both"):
        return 0
    return min(CHAIN_ARCHIVE, 1 + CHAIN_ARCHIVE_VISITS // visits) if run.method == "boalns" else CAPACITY


def _chosen(scheduler: Scheduler, request: SearchRequest) -> list[Solution]:
    archive = scheduler.archive
    if not archive.plans:
        return [] if archive.nearest is None else [archive.nearest]
    if request.run.objective != "both":
        return [archive.plans[0 if request.run.objective == "cost" else -1]]
    distinct = without_near_duplicates(archive.points)
    return [archive.plans[distinct[index]] for index in spread(archive.points[distinct], request.max_plans)]


def _history(scheduler: Scheduler) -> tuple[HistoryPoint, ...]:
    final = scheduler.archive.points
    if not len(final):
        return ()
    low = final.min(axis=0)
    span = np.where(np.ptp(final, axis=0) > 0, np.ptp(final, axis=0), np.maximum(low, 1.0))
    return tuple(
        HistoryPoint(
            done, float(moocore.hypervolume((points - low) / span, ref=REFERENCE_POINT)), len(points)
        )
        for done, points in scheduler.history
        if len(points)
    )


def is_compiled(run: Run) -> bool:
    """Whether the run's method can start without compiling."""
    return is_cached(anneal if run.method == "boalns" else run_paper_loop)


def compile_kernels(run: Run) -> None:
    """Compile the method's kernels, or load them from the cache, by searching the smallest of scenarios."""
    if (anneal if run.method == "boalns" else run_paper_loop).signatures:  # type: ignore[attr-defined]
        return
    place: dict[str, object] = {"x": 0, "y": 0}
    technologies = ("incineration", "sterilization", "disposal")
    rows: dict[str, list[dict[str, object]]] = {
        "facilities": [place | {"id": "F", "hazardous_kg_day": 1}],
        "centers": [place | {"id": name, "technology": name} for name in technologies],
        "vehicles": [{"id": "V", "waste_type": "hazardous", "capacity_kg": 10}],
    }
    request = SearchRequest(Run(run.method, "cost"), Budget(iterations=200), SearchParameters(), 1, {})
    scenario = build_scenario(tables_from(rows))
    with stoppable_compilation():
        search(scenario, request, lambda done, points: False)
