"""The jobs that every page can start: solving a scenario, and explaining why it has no plan."""

from typing import TYPE_CHECKING, Any, NamedTuple

from medwaste.analysis.replan import Effort, Watch
from medwaste.analysis.what_if.repair import Repair, repair_plan
from medwaste.analysis.what_if.successor import nearest_in_risk
from medwaste.errors import NoPlanFoundError
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Progress
from medwaste.scenario.model import Scenario
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.jobs.following import picked_in, save_following
from medwaste_dashboard.store import Store
from medwaste_dashboard.store.transfer import back_up

if TYPE_CHECKING:
    from medwaste.analysis.remedies.diagnosis import Diagnosis

_STAGES = {
    "legs": "Measuring distances and the people along them",
    "compiling": "Compiling the search. This happens once, and takes a minute or two",
    "pickup days": "Choosing pickup days",
    "search": "Searching for plans",
    "verifying": "Checking every plan against the rules",
}
# If no plan lies near the picked one, the solve that follows is the better way to find one.
_LAST_RESORT = Effort(iterations=2000, workers=1)


class RepairedPlan(NamedTuple):
    """The first answer to an edit: the picked plan, repaired for the scenario with this `fingerprint`."""

    fingerprint: str
    priced: PricedPlan
    sentence: str = ""  # empty while the repair is still being brought closer to the plan


def solve_and_save(
    job: JobContext,
    *,
    scenario_id: str,
    scenario: Scenario,
    name: str,
    start_run_id: str | None,
    options: dict[str, Any],
    baseline_run_id: str | None = None,
) -> str:
    """Solves, saves the front and returns the run's id. It needs no open tab, and outlives the server.

    After an edit, its preview is a `RepairedPlan`.
    """
    from medwaste.solving import solve

    def report(progress: Progress) -> None:
        if progress.stage == "verifying" and job.is_replaced():
            raise NoPlanFoundError(interrupted=True)  # a later edit is waiting for its answer
        job.report(progress.done, _STAGES[progress.stage], progress.points)

    store = Store()
    baseline = store.run(baseline_run_id) if baseline_run_id else None
    start = store.front(start_run_id) if start_run_id else None
    earlier, repair = [priced.plan for priced in start or ()], None
    if start and start_run_id and start.scenario.fingerprint != scenario.fingerprint:
        repair = _repair(job, start, picked_in(store.run(start_run_id), start), scenario)
    earlier = [*options.pop("start", earlier), *([repair.plan.plan] if repair else [])]
    try:
        front = solve(scenario, start=earlier, **options, on_progress=report, should_stop=job.should_stop)
    except NoPlanFoundError:
        if repair is None or job.is_replaced():
            raise
        front = repair.front
    name = f"{name}, stopped early" if front.run.interrupted or job.should_stop() else name
    if start and start_run_id:
        # The chart keeps the points that the search last reported.
        points = tuple((priced.cost, priced.risk) for priced in front)
        watch = Watch(lambda _, doing: job.report(1.0, doing, points), job.should_stop)
        start_run = store.run(start_run_id)
        run_id = save_following(
            scenario_id, front, name, start_run, start, watch, baseline=baseline, repair=repair
        )
    elif baseline:
        before = store.front(baseline.id)
        picked = nearest_in_risk(front, before[picked_in(baseline, before) - 1].risk)
        run_id = store.add_run(scenario_id, front, name, picked=picked)
    else:
        run_id = store.add_run(scenario_id, front, name)
    back_up(store)
    return run_id


def _repair(job: JobContext, start: Front, number: int, scenario: Scenario) -> Repair | None:
    job.report(0.0, "Repairing the picked plan")
    try:
        repair = repair_plan(
            start,
            number,
            scenario,
            _LAST_RESORT,
            Watch(should_stop=job.should_stop),
            on_draft=lambda draft: job.preview(RepairedPlan(scenario.fingerprint, draft)),
        )
    except NoPlanFoundError:
        return None
    job.preview(RepairedPlan(scenario.fingerprint, repair.plan, repair.sentence()))
    return repair


def remedy_job(snapshot: str) -> str:
    """The key under which `explain` runs for a version of the tables."""
    return f"why-not:{snapshot}"


def explain(job: JobContext, *, scenario: Scenario) -> "Diagnosis":
    """Looks for the causes and remedies of a scenario that has no plan."""
    from medwaste.analysis.remedies.diagnosis import diagnose  # it brings Pyomo, which the pages do without

    return diagnose(scenario, on_progress=job.report, should_stop=job.should_stop)
