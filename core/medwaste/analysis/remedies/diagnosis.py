"""Why a scenario has no plan, and the smallest changes that would give it one."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, get_args

from medwaste.analysis.remedies import places
from medwaste.analysis.remedies.long_haul import long_haul_remedy
from medwaste.analysis.remedies.remedy import Remedy, remedy_of
from medwaste.analysis.remedies.remedy_search import Allowance, Fix, attempt, closing_alike, find_fix, shrink
from medwaste.checklist.positions import DoubtfulPlace, doubtful_places
from medwaste.errors import ImpossibleError, NoPlanFoundError
from medwaste.milp.elastic import least_changes
from medwaste.milp.exact.front import PROVED_BY_MODEL
from medwaste.milp.exact.route_columns import size_fault
from medwaste.milp.exact.solver import ExactSolver
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.feasibility.doubtful_positions import doubtful_and_unreached, doubtful_cause
from medwaste.plan.feasibility.limit_changes import Lever, LimitChange, utmost_changes
from medwaste.plan.plan import Plan
from medwaste.plan.run import Budget
from medwaste.scenario.model import Scenario
from medwaste.solving import warm_up
from medwaste.stopping import Stopped

Verdict = Literal["possible", "impossible", "unknown"]

DEFAULT_SECONDS = 20.0

_SEARCHES = 30  # about so many fit the budget
_FIRST_SEARCH_TIMES = 4
_MOST_SECONDS_A_STORE = 0.02
_VERDICT_SHARE = 0.4
_SHRINKING_SHARE = 0.85  # the rest is for a long-haul truck
_EXACT_NODES = 5_000
_TRUCKS_TIME = ("shift", "working hours")  # a far place often needs both, and nothing else
_NEVER_MIXED = ("margin", "trips")  # larger limits in kg, and more trucks, can do all that these do

_HEADLINES = {
    "possible": "A plan exists.",
    "impossible": "No plan exists: that is proved.",
    "unknown": "No plan was found in the time, and it is not proved that none exists.",
}
_PROVED_BY_TOTALS = (
    "No choice of pickup days and centers keeps within the stores, the fleet and the centers at once."
)


@dataclass(frozen=True)
class Diagnosis:
    """Whether a scenario has a plan and, if not, what would give it one.

    `causes` prove "impossible", `plan` proves "possible", and `broken` is what the nearest plan breaks. The
    `remedies` are alternatives: each is enough alone, and those with a caution come last. `doubtful` are the
    facilities whose position may be to blame.
    """

    verdict: Verdict
    causes: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    broken: tuple[str, ...] = ()
    plan: Plan | None = None
    doubtful: tuple[DoubtfulPlace, ...] = ()

    @property
    def suspicions(self) -> tuple[str, ...]:
        """What to say first of doubtful places that no cause names: there is a plan without them."""
        unnamed = [place for place in self.doubtful if doubtful_cause(place) not in self.causes]
        told = [f"{place.name} {place.reason}. Its position may be wrong." for place in unnamed]
        return (*told, f"Without {'them' if told[1:] else 'it'} there is a plan.") if told else ()

    @property
    def headline(self) -> str:
        return _HEADLINES[self.verdict]


def diagnose(
    scenario: Scenario,
    *,
    budget: Budget | None = None,
    seed: int = 0,
    on_progress: Callable[[float, str], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Diagnosis:
    """Settle whether a plan exists and, unless one is found, look for a remedy of each kind.

    `budget.seconds` is for the whole; `budget.iterations` is for each search, and no clock is read.
    `on_progress` gets the share done and what is being tried.
    """
    report = on_progress or (lambda done, text: None)
    report(0.0, "Looking for a plan, or a proof that there is none")
    with suppress(Stopped):
        warm_up(should_stop=should_stop)  # compiling the search is no part of the budget
    effort = _effort(scenario, budget or Budget(), seed, should_stop)
    diagnosis = _verdict(scenario, effort.part(_VERDICT_SHARE))
    if diagnosis.verdict == "possible":
        return diagnosis

    unreached = doubtful_and_unreached(scenario)
    far = [place for place in doubtful_places(scenario) if place.km_away]
    if (suspects := tuple(unreached or far)) and not effort.is_spent():
        report(0.1, "Trying without the places whose position is doubtful")
        rest = places.without(scenario, suspects)
        of_rest = _verdict(rest, effort.part(0.2))
        if not of_rest.plan and unreached:  # they are to blame, but not they alone
            of_rest = _with_remedies(rest, of_rest, effort, report)
            further: Sequence[Plan | Remedy] = [of_rest.plan] if of_rest.plan else of_rest.remedies
            both = (places.leaving_out(scenario, rest, suspects, each) for each in further)
            return replace(diagnosis, remedies=tuple(both), doubtful=suspects)
        if of_rest.plan:
            moved = places.moving_to_towns(scenario, suspects, effort)
            first = filter(None, [moved, places.leaving_out(scenario, rest, suspects, of_rest.plan)])
            diagnosis = replace(diagnosis, remedies=tuple(first), doubtful=suspects)
    return _with_remedies(scenario, diagnosis, effort, report)


def _with_remedies(
    scenario: Scenario, diagnosis: Diagnosis, effort: Allowance, report: Callable[[float, str], None]
) -> Diagnosis:
    """The diagnosis with a change of each kind of limit that helps; or "possible", if a plan turns up."""
    utmost = utmost_changes(scenario)
    kinds = {lever: [change for change in utmost if change.lever == lever] for lever in get_args(Lever)}
    kinds = {lever: free for lever, free in kinds.items() if free}
    fixes: list[Fix] = []
    for done, (lever, free) in enumerate(kinds.items()):
        report(0.2 + 0.4 * done / len(kinds), f"Trying changes to {lever}")
        # Most kinds are ruled out at once, so each may take more than an equal share.
        if not effort.is_spent() and (fix := find_fix(scenario, free, effort.part(0.35))):
            fixes.append(closing_alike(scenario, fix, effort.part(0.6)) or fix)
    if not fixes and len(kinds) > 1 and not effort.is_spent():
        report(0.6, "Trying changes of several kinds together")
        mixed = [change for change in utmost if change.lever not in _NEVER_MIXED]
        of_time = [change for change in mixed if change.lever in _TRUCKS_TIME]
        both = {change.lever for change in of_time} == set(_TRUCKS_TIME) and len(of_time) < len(mixed)
        fix = find_fix(scenario, of_time, effort.part(0.4)) if both else None
        fixes += filter(None, [fix or find_fix(scenario, mixed, effort.part(0.7))])
    tried = (attempt(scenario, [change], effort) for change in _switches(scenario) if not effort.is_spent())
    switched = list(filter(None, tried))
    if needless := [fix for fix in switched if not fix.changes]:
        return Diagnosis("possible", plan=needless[0].plan)
    for done, fix in enumerate(fixes):
        report(0.7 + 0.3 * done / len(fixes), "Making the changes smaller")
        fixes[done] = shrink(scenario, fix, effort.part(_SHRINKING_SHARE / (len(fixes) - done)))
        if not fixes[done].changes:
            return Diagnosis("possible", plan=fixes[done].plan)
    fixes.sort(key=lambda fix: len(fix.changes))
    found = [
        long_haul_remedy(scenario, fix, effort) or remedy_of(scenario, fix.changes, fix.plan)
        for fix in [*fixes, *switched]
    ]
    remedies = sorted([*diagnosis.remedies, *found], key=lambda remedy: bool(remedy.caution))
    return replace(diagnosis, remedies=tuple(remedies))


def _switches(scenario: Scenario) -> Iterator[LimitChange]:
    """The settings that have a looser choice."""
    is_counted = any(each.depot is None and math.isfinite(each.count) for each in scenario.vehicles.values())
    if scenario.settings.days > 1:
        if scenario.settings.truck_bases == "fixed" and is_counted:
            yield LimitChange("settings", "", "truck_bases", "fixed", "daily")
        if scenario.settings.cycle == "empty":
            yield LimitChange("settings", "", "cycle", "empty", "repeat")


def _effort(
    scenario: Scenario, budget: Budget, seed: int, should_stop: Callable[[], bool] | None
) -> Allowance:
    if budget.iterations is not None:
        return Allowance(budget, None, seed, should_stop)
    seconds = DEFAULT_SECONDS if budget.seconds is None else budget.seconds
    stores = len(scenario.facilities) * len(scenario.waste_types)
    each = min(seconds / _SEARCHES, 0.1 + _MOST_SECONDS_A_STORE * stores)
    return Allowance(Budget(seconds=each), time.monotonic() + seconds, seed, should_stop)


def _verdict(scenario: Scenario, effort: Allowance) -> Diagnosis:
    if causes := plain_causes(scenario):
        return Diagnosis("impossible", tuple(causes))
    seconds, iterations = effort.each.seconds, effort.each.iterations
    longer = Budget(
        seconds and seconds * _FIRST_SEARCH_TIMES, iterations and iterations * _FIRST_SEARCH_TIMES
    )
    try:
        return Diagnosis("possible", plan=replace(effort, each=longer).search(scenario))
    except ImpossibleError as error:
        return Diagnosis("impossible", error.causes)
    except NoPlanFoundError as error:
        broken = error.broken
    if least_changes(scenario, [], scenario, effort.limits()).outcome.status == "infeasible":
        return Diagnosis("impossible", (_PROVED_BY_TOTALS,), broken=broken)
    if not size_fault(scenario) and not effort.is_spent():
        left = (
            Budget(iterations=_EXACT_NODES)
            if effort.deadline is None
            else Budget(effort.deadline - time.monotonic())
        )
        try:
            solver = ExactSolver(scenario, left, seed=effort.seed, should_stop=effort.should_stop)
        except NoPlanFoundError:
            return Diagnosis("unknown", broken=broken)
        if answer := solver.any_plan():
            return Diagnosis("possible", plan=answer.priced.plan)
        if solver.infeasible:
            return Diagnosis("impossible", (PROVED_BY_MODEL,), broken=broken)
    return Diagnosis("unknown", broken=broken)
