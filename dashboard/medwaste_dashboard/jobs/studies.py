"""The jobs behind the what-if, stress and why-not pages."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from medwaste.analysis.replan import Effort, Watch
from medwaste.analysis.stress.margin import Margin, solve_with_margin
from medwaste.analysis.stress.outage import outages
from medwaste.analysis.stress.surge import plan_for_surge
from medwaste.analysis.what_if import sweep as sweeping
from medwaste.analysis.what_if.parameters import Figure, Value
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario
from medwaste_dashboard.findings import Findings, SavedSweep, Trial
from medwaste_dashboard.jobs.context import JobContext

if TYPE_CHECKING:
    from medwaste.analysis.remedies.diagnosis import Diagnosis


def sweep(
    job: JobContext,
    *,
    scenario_id: str,
    scenario: Scenario,
    figure: Figure,
    values: Sequence[Value],
    rows: Sequence[str],
    start: Front | None,
    effort: Effort,
) -> None:
    done = sweeping.sweep(scenario, figure, values, rows=rows, start=start, effort=effort, watch=_watch(job))
    if done.points:
        SavedSweep.of(done, scenario).save(scenario_id)


def lose_each(job: JobContext, *, findings: Findings, effort: Effort) -> None:
    trials = outages(findings.scenario, findings.picked, effort, _watch(job))
    for coping in trials:
        findings.add_trial("outages", Trial.of(coping, findings.scenario))


def surge(job: JobContext, *, findings: Findings, growth: float, effort: Effort) -> None:
    watch = _watch(job)
    coping = plan_for_surge(findings.scenario, findings.picked, growth, effort, watch)
    if not watch.should_stop():
        findings.add_trial("surges", Trial.of(coping, findings.scenario))


def margin(job: JobContext, *, findings: Findings, front: Front, share: float, effort: Effort) -> Margin:
    found = solve_with_margin(front, share, effort, _watch(job))
    if not job.should_stop():
        trial = Trial(found.event, found.effect is not None, found.answer(findings.picked.risk))
        findings.add_trial("margins", trial)
    return found


def explain(job: JobContext, *, scenario: Scenario) -> "Diagnosis":
    from medwaste.analysis.remedies.diagnosis import diagnose  # it brings Pyomo, which the pages do without

    return diagnose(scenario, on_progress=job.report, should_stop=job.should_stop)


def _watch(job: JobContext) -> Watch:
    return Watch(job.report, job.should_stop)
