"""The search as `solve` sees it: plans in, plans out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import moocore
import numpy as np

from medwaste.compiling import is_cached, stoppable_compilation
from medwaste.errors import NoPlanFoundError
from medwaste.plan.plan import Plan
from medwaste.plan.run import Budget, HistoryPoint, Run, VisitDays
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.model import Scenario
from medwaste.search import boalns, paper, warm_start
from medwaste.search.arrays import names_of, problem_of
from medwaste.search.candidate import Candidate, Centers
from medwaste.search.center_sets import completed, serves_all
from medwaste.search.crew import Crew, Watcher
from medwaste.search.kernels.anneal import anneal
from medwaste.search.kernels.paper_loop import wander
from medwaste.search.lane import Setup
from medwaste.search.parameters import SearchParameters
from medwaste.search.pool import CAPACITY
from medwaste.search.thinning import spread, without_twins
from medwaste.search.translation import candidate_of, plan_of, unrouted, without_routes
from medwaste.stopping import stoppable

LANE_ARCHIVE = 64
MENDING_SHARE = 0.08
REFERENCE_POINT = 1.1


@dataclass(frozen=True)
class Request:
    """`run` says how to search. The search starts from the `earlier` plans, or else from `visit_days`."""

    run: Run
    budget: Budget
    parameters: SearchParameters
    max_plans: int
    visit_days: VisitDays
    earlier: Sequence[Plan] = ()


def search(scenario: Scenario, request: Request, watch: Watcher) -> tuple[list[Plan], Run]:
    """The plans found, or failing any the nearest miss, none of them verified yet; and the run's record."""
    names, run = names_of(scenario), request.run
    if not names.streams:
        return [Plan(tuple(center.id for center in names.centers if center.status == "open"), ())], run
    problem = stoppable(lambda: problem_of(scenario, names), lambda: watch(0.0, np.empty((0, 2))))
    setup = Setup(problem, request.parameters, _archive_capacity(run))
    crew = Crew(setup, request.budget, run.seed, run.workers, watch)

    def with_room(is_open: Centers) -> Centers:
        chosen = completed(problem, crew.rng, is_open)
        if chosen is None:
            raise NoPlanFoundError(["No choice of one center for each site takes every waste type."])
        return chosen

    earlier = [candidate_of(problem, names, plan) for plan in request.earlier]
    earlier = [
        plan if serves_all(problem, plan.is_open) else _reopened(plan, with_room(plan.is_open))
        for plan in earlier
    ]
    if earlier:
        warm_start.adopt(crew, run.objective, earlier, MENDING_SHARE)
        first = earlier[0]
    else:
        first = Candidate(
            unrouted(problem, names, request.visit_days), with_room(problem.centers["must_open"])
        )
    if run.method == "boalns":
        boalns.search(crew, run.objective, None if earlier else first)
    else:
        paper.search(crew, run.method, run.objective, first)

    found = [plan_of(scenario, names, candidate) for candidate in _chosen(crew, request)]
    return found, replace(
        run,
        iterations=crew.meter.iterations,
        interrupted=crew.stopped,
        history=_history(crew),
        operators=crew.operator_uses(),
    )


def _reopened(plan: Candidate, is_open: Centers) -> Candidate:
    """The plan with more centers; if some had to make way, all its visits are routed afresh."""
    return Candidate(plan.links if (is_open >= plan.is_open).all() else without_routes(plan.links), is_open)


def _archive_capacity(run: Run) -> int:
    if run.method == "alns" or (run.method == "boalns" and run.objective != "both"):
        return 0
    return LANE_ARCHIVE if run.method == "boalns" else CAPACITY


def _chosen(crew: Crew, request: Request) -> list[Candidate]:
    pool = crew.pool
    if not pool.plans:
        return [] if pool.nearest is None else [pool.nearest]
    if request.run.objective != "both":
        return [pool.plans[0 if request.run.objective == "cost" else -1]]
    distinct = without_twins(pool.points)
    return [pool.plans[distinct[index]] for index in spread(pool.points[distinct], request.max_plans)]


def _history(crew: Crew) -> tuple[HistoryPoint, ...]:
    final = crew.pool.points
    if not len(final):
        return ()
    low = final.min(axis=0)
    span = np.where(np.ptp(final, axis=0) > 0, np.ptp(final, axis=0), np.maximum(low, 1.0))
    return tuple(
        HistoryPoint(
            done, float(moocore.hypervolume((points - low) / span, ref=REFERENCE_POINT)), len(points)
        )
        for done, points in crew.history
        if len(points)
    )


def is_compiled(run: Run) -> bool:
    return is_cached(anneal if run.method == "boalns" else wander)


def compile_kernels(run: Run) -> None:
    """Compile the method's kernels, or load them from the cache, by searching the smallest of scenarios."""
    if (anneal if run.method == "boalns" else wander).signatures:  # type: ignore[attr-defined]
        return
    place: dict[str, object] = {"x": 0, "y": 0}
    technologies = ("incineration", "sterilization", "disposal")
    rows: dict[str, list[dict[str, object]]] = {
        "facilities": [place | {"id": "F", "hazardous_kg_day": 1}],
        "centers": [place | {"id": name, "technology": name} for name in technologies],
        "vehicles": [{"id": "V", "waste_type": "hazardous", "capacity_kg": 10}],
    }
    request = Request(Run(run.method, "cost"), Budget(iterations=200), SearchParameters(), 1, {})
    scenario = build_scenario(tables_from(rows))
    with stoppable_compilation():
        search(scenario, request, lambda done, points: False)
