"""The job that sweeps a parameter and saves the result."""

from collections.abc import Sequence

from medwaste.analysis.replan import Effort, Watch
from medwaste.analysis.what_if import sweep as sweeping
from medwaste.analysis.what_if.parameters import Parameter, Value
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.state.studies import SavedSweep


def sweep(
    job: JobContext,
    *,
    scenario_id: str,
    scenario: Scenario,
    figure: Parameter,
    values: Sequence[Value],
    rows: Sequence[str],
    start: Front | None,
    picked: int | None,
    effort: Effort,
) -> None:
    """Solves the scenario at each of a parameter's `values`, and saves the result with it."""
    watch = Watch(job.report, job.should_stop)
    done = sweeping.sweep(
        scenario, figure, values, rows=rows, start=start, picked=picked, effort=effort, watch=watch
    )
    if done.points:
        SavedSweep.of(done, scenario).save(scenario_id)
