"""The stress tests as jobs. Each saves what it finds with the plan's `StressResults`."""

from medwaste.analysis.replan import Effort, Watch
from medwaste.analysis.stress.margin import Margin, solve_with_margin
from medwaste.analysis.stress.outage import outages
from medwaste.analysis.stress.surge import plan_for_surge
from medwaste.plan.front import Front
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.state.studies import StressResults, Trial


def try_outages(job: JobContext, *, results: StressResults, effort: Effort) -> None:
    """Plans again without each open center in turn, and without a truck of each kind."""
    trials = outages(results.scenario, results.picked, effort, _watch(job))
    for contingency in trials:
        results.add_trial("outages", Trial.of(contingency, results.scenario))


def surge(job: JobContext, *, results: StressResults, growth: float, effort: Effort) -> None:
    """Plans again for more waste with the same centers. A `growth` of 0.3 is 30% more."""
    watch = _watch(job)
    contingency = plan_for_surge(results.scenario, results.picked, growth, effort, watch)
    if not watch.should_stop():
        results.add_trial("surges", Trial.of(contingency, results.scenario))


def margin(job: JobContext, *, results: StressResults, front: Front, share: float, effort: Effort) -> Margin:
    """Solves for plans that still hold with a further `share` of waste."""
    found = solve_with_margin(front, share, effort, _watch(job))
    if not job.should_stop():
        trial = Trial(found.event, found.effect is not None, found.answer(results.picked.risk))
        results.add_trial("margins", trial)
    return found


def _watch(job: JobContext) -> Watch:
    return Watch(job.report, job.should_stop)
