"""The jobs that every page can start: solving a scenario, and explaining why it has no plan."""

from typing import TYPE_CHECKING, Any

from medwaste.analysis.replan import Watch
from medwaste.plan.run import Progress
from medwaste.scenario.model import Scenario
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.jobs.following import save_following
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


def solve_and_save(
    job: JobContext,
    *,
    scenario_id: str,
    scenario: Scenario,
    name: str,
    start_run_id: str | None,
    options: dict[str, Any],
) -> str:
    """Solves, saves the front and returns the run's id. It needs no open tab, and outlives the server."""
    from medwaste.solving import solve

    def report(progress: Progress) -> None:
        job.report(progress.done, _STAGES[progress.stage], progress.points)

    store = Store()
    start = store.front(start_run_id) if start_run_id else None
    front = solve(scenario, **{"start": start, **options}, on_progress=report, should_stop=job.should_stop)
    name = f"{name}, stopped early" if front.run.interrupted else name
    if start and start_run_id:
        # The chart keeps the points that the search last reported.
        points = tuple((priced.cost, priced.risk) for priced in front)
        watch = Watch(lambda _, doing: job.report(1.0, doing, points), job.should_stop)
        run_id = save_following(scenario_id, front, name, store.run(start_run_id), start, watch)
    else:
        run_id = store.add_run(scenario_id, front, name)
    back_up(store)
    return run_id


def explain(job: JobContext, *, scenario: Scenario) -> "Diagnosis":
    """Looks for the causes and remedies of a scenario that has no plan."""
    from medwaste.analysis.remedies.diagnosis import diagnose  # it brings Pyomo, which the pages do without

    return diagnose(scenario, on_progress=job.report, should_stop=job.should_stop)
