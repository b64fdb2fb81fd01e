"""From the elastic model's necessary changes to the smallest ones with which the search finds a plan."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from medwaste.analysis.remedies.lone_trips import nearest_misses
from medwaste.errors import ImpossibleError, InputError, NoPlanFoundError
from medwaste.highs import SolverLimits
from medwaste.milp.elastic import least_changes
from medwaste.milp.hours import least_hours
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.feasibility.limit_changes import (
    TIMES,
    LimitChange,
    changes_needed,
    margin_needed,
    with_changes,
)
from medwaste.plan.plan import Plan
from medwaste.plan.run import Budget
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import MINUTES_A_DAY
from medwaste.solving import solve

_GAP = 0.02
_NODES = 300
_MODEL_SHARE = 0.4  # of the time left
_MARGINS = (0.0, 0.03, 0.15)  # on top of the necessary changes, for what pickups lose by being indivisible
_WORKING_DAY = 480  # minutes, of which a time of day is widened by those shares
_MOST_GROUPS = 6
_HALVINGS = 6
_MOST_SINGLE_HOURS = 4
_LATER_CLOSINGS = (15, 30, 60, 120, 240)  # minutes


@dataclass(frozen=True)
class Allowance:
    """What one step may spend: `each` for a search, and until `deadline` for everything."""

    each: Budget
    deadline: float | None
    seed: int
    should_stop: Callable[[], bool] | None

    def is_spent(self) -> bool:
        late = self.deadline is not None and time.monotonic() >= self.deadline
        return late or bool(self.should_stop and self.should_stop())

    def part(self, share: float) -> "Allowance":
        if self.deadline is None:
            return self
        now = time.monotonic()
        return replace(self, deadline=now + max(self.deadline - now, 0) * share)

    def limits(self) -> SolverLimits:
        nodes = _NODES if self.deadline is None else None
        return SolverLimits(_GAP, self.part(_MODEL_SHARE).deadline, nodes, self.seed, self.should_stop)

    def search(self, scenario: Scenario, start: Plan | None = None) -> Plan:
        """Raises as `solve` does."""
        front = solve(
            scenario,
            seconds=self.each.seconds,
            iterations=self.each.iterations,
            seed=self.seed,
            objective="cost",
            start=[start] if start else None,
            should_stop=self.should_stop,
        )
        return front[0].plan


class Fix(NamedTuple):
    """Changes of limits, and a `plan` that is feasible with them.

    `necessary` is the least to try, such as what the elastic model asks for.
    """

    changes: tuple[LimitChange, ...]
    plan: Plan
    necessary: tuple[LimitChange, ...] = ()


def find_fix(scenario: Scenario, free: Sequence[LimitChange], effort: Allowance) -> Fix | None:
    """A fix that makes only some part of the changes `free`."""
    loose = changed(scenario, free)
    if loose is None or plain_causes(loose):
        return None
    outcome, necessary = least_changes(scenario, free, loose, effort.limits())
    if outcome.status == "infeasible":
        return None
    if any(change.column in TIMES for change in free):
        necessary += least_hours(scenario, free, list(nearest_misses(scenario, loose)))
    widened = [tuple(_widened(change, margin) for change in necessary) for margin in _MARGINS if necessary]
    for changes in dict.fromkeys([*widened, tuple(free)]):
        if fix := attempt(scenario, changes, effort):
            return fix._replace(necessary=necessary)
        if effort.is_spent():
            break
    return None


def closing_alike(scenario: Scenario, fix: Fix, effort: Allowance) -> Fix | None:
    """In place of new hours for many facilities, each its own: all close later by the same time."""
    if len(fix.changes) <= _MOST_SINGLE_HOURS or any(each.lever != "opening hours" for each in fix.changes):
        return None
    closing = {key: each.closes for key, each in scenario.facilities.items() if each.closes < MINUTES_A_DAY}
    for later in _LATER_CLOSINGS:
        changes = tuple(
            LimitChange("facilities", key, "closes", closes, min(closes + later, float(MINUTES_A_DAY)))
            for key, closes in closing.items()
        )
        if changes and not effort.is_spent() and (trial := changed(scenario, changes)):
            with suppress(ImpossibleError, NoPlanFoundError):
                return Fix(changes, effort.search(trial), necessary=changes)  # so they stay alike
    return None


def shrink(scenario: Scenario, fix: Fix, effort: Allowance) -> Fix:
    """Leave out changes, then halve those that remain, for as long as the search still finds a plan."""
    necessary = {change.cell: change for change in fix.necessary}
    cells = [change.cell for change in fix.changes if change.cell not in necessary]
    size = math.ceil(len(cells) / _MOST_GROUPS)
    while size:
        for first in range(0, len(cells), size):
            rest = [change for change in fix.changes if change.cell not in cells[first : first + size]]
            if 0 < len(rest) < len(fix.changes) and not effort.is_spent():
                fix = attempt(scenario, rest, effort, fix.plan) or fix
        cells, size = [change.cell for change in fix.changes if change.cell in cells], size // 4
    for cell in [change.cell for change in fix.changes]:
        for smaller in _halved(scenario, fix, cell, necessary.get(cell), effort):
            fix = smaller
    return fix


def _halved(
    scenario: Scenario, fix: Fix, cell: tuple[str, str, str], necessary: LimitChange | None, effort: Allowance
) -> Iterator[Fix]:
    too_tight = None
    for _ in range(_HALVINGS):
        change = next((change for change in fix.changes if change.cell == cell), None)
        if change is None or not isinstance(change.after, float) or effort.is_spent():
            return
        if too_tight is None:
            too_tight = necessary.after if necessary else change.before
        assert isinstance(too_tight, float)
        middle = change.to(_middle(change, too_tight, change.after))
        assert isinstance(middle.after, float)
        if change.sign * middle.after >= change.sign * change.after:
            return
        changes = [middle if each is change else each for each in fix.changes]
        if smaller := attempt(scenario, changes, effort, fix.plan):
            fix = smaller
            yield fix
        else:
            too_tight = middle.after


def _middle(change: LimitChange, too_tight: float, enough: float) -> float:
    if change.column in TIMES:
        return (min(too_tight, MINUTES_A_DAY) + min(enough, MINUTES_A_DAY)) / 2
    if change.sign < 0 or not too_tight:
        return (too_tight + enough) / 2
    # Halving the ratio, not the difference, comes down quickly from a limit that was lifted altogether.
    return math.sqrt(too_tight * enough)


def attempt(
    scenario: Scenario, changes: Sequence[LimitChange], effort: Allowance, start: Plan | None = None
) -> Fix | None:
    """Search with the changes made, and keep only as much of them as the plan needs."""
    trial = changed(scenario, changes)
    if trial is None:
        return None
    try:
        plan = effort.search(trial, start)
    except (ImpossibleError, NoPlanFoundError):
        return None
    needed = _needed(scenario, changes, plan)
    remedied = changed(scenario, needed)
    return Fix(needed, plan) if remedied and evaluate(remedied, plan).feasible else None


def _needed(scenario: Scenario, changes: Sequence[LimitChange], plan: Plan) -> tuple[LimitChange, ...]:
    """A setting is changed alone. Hours are settled first, since waiting for them lengthens the shifts."""
    if any(change.lever == "margin" for change in changes):
        return tuple(margin_needed(scenario, plan))
    if any(change.table == "settings" for change in changes):
        return () if evaluate(scenario, plan).feasible else tuple(changes)
    hours = least_hours(scenario, changes, plan.routes)
    return (*changes_needed(changed(scenario, hours) or scenario, plan), *hours)


def changed(scenario: Scenario, changes: Sequence[LimitChange]) -> Scenario | None:
    """The scenario with the changes made; None if the tables refuse them, as for a value out of range."""
    try:
        return build_scenario(with_changes(scenario.tables, changes)) if changes else scenario
    except InputError:
        return None


def _widened(change: LimitChange, margin: float) -> LimitChange:
    if not margin or not isinstance(change.after, float) or math.isinf(change.after):
        return change
    if change.column in TIMES:
        return change.to(change.after + change.sign * margin * _WORKING_DAY)
    return change.to(change.after * (1 + change.sign * margin))
