"""A set of changes that makes a plan possible, in a planner's words."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from medwaste.analysis.remedies.cautions import caution_about
from medwaste.analysis.wording import sentence
from medwaste.plan.feasibility.limit_changes import TIMES, LimitChange, with_changes
from medwaste.plan.plan import Plan
from medwaste.plan.truck_days import fleets, truck_days
from medwaste.plan.usage import trucks_by_day
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.times import time_text
from medwaste.scenario.wording import counted, figure, listed, named, spoken, weekdays_named

_MOST_STEPS_SAID = 4


@dataclass(frozen=True)
class Remedy:
    """Changes that make a plan possible, with the `plan` that passes the evaluator once they are made.

    `sentence` sums up `steps`, which say them all. `replaced` has the tables that gain, lose or move
    rows, before the `changes` of limits are made.
    """

    sentence: str
    steps: tuple[str, ...]
    changes: tuple[LimitChange, ...]
    plan: Plan
    replaced: Tables = field(default_factory=dict, compare=False)

    @property
    def caution(self) -> str:
        """Why it would be hard to adopt; empty if nothing speaks against it."""
        return caution_about(self.changes)

    def apply(self, tables: Tables) -> Tables:
        return with_changes({**tables, **self.replaced}, self.changes)


def remedy_of(scenario: Scenario, changes: Iterable[LimitChange], plan: Plan) -> Remedy:
    """Put the changes that `plan` needs into a planner's words."""
    changes = tuple(changes)
    alike: dict[str, list[LimitChange]] = {}
    steps = []
    for change in changes:
        if shared := _shared_step(scenario, change):
            alike.setdefault(shared, []).append(change)
        else:
            steps.append(_step(scenario, change, plan))
    for shared, group in alike.items():
        names = [named(scenario.facilities[change.id]) for change in group]
        where = "every facility" if len(names) == len(scenario.facilities) > 1 else listed(names, most=4)
        is_lone_time = len(group) == 1 and group[0].column in TIMES
        steps.append(_step(scenario, group[0], plan) if is_lone_time else shared.format(where))
    said = steps
    if len(steps) > _MOST_STEPS_SAID:
        said = [*steps[: _MOST_STEPS_SAID - 1], f"make {len(steps) - _MOST_STEPS_SAID + 1} more changes"]
    return Remedy(sentence(listed(said)), tuple(map(sentence, steps)), changes, plan)


def _shared_step(scenario: Scenario, change: LimitChange) -> str | None:
    """The words for a change that is said once for all facilities that have it, with `{}` for them."""
    if change.lever == "pickup days":
        return f"allow pickups {weekdays_named(change.days, scenario.settings.days)} at {{}}"
    if change.lever == "opening hours" and isinstance(change.before, float) and change.after != math.inf:
        assert isinstance(change.after, float)
        moved = f"{figure(abs(change.after - change.before))} min"
        return f"open {{}} {moved} earlier" if change.sign < 0 else f"close {{}} {moved} later"
    return None


def _step(scenario: Scenario, change: LimitChange, plan: Plan) -> str:
    if change.lever == "cycle":
        return "set the cycle to repeat, so that stores need not all be empty after the last day"
    if change.lever == "truck bases":
        return "set truck bases to daily, so that a truck may change its base overnight"
    if change.lever == "gate days":
        when = weekdays_named(change.days, scenario.settings.days)
        return f"let trucks unload at {named(scenario.centers[change.id])} {when}"
    if change.lever == "status":
        center = named(scenario.centers[change.id])
        return f"allow {center} to open" if change.before == "closed" else f"allow {center} to stay closed"
    assert isinstance(change.before, float) and isinstance(change.after, float)
    if change.column in TIMES:
        return _hours_step(scenario, change, change.before, change.after)
    more = change.after - change.before
    figures = f"from {figure(change.before)} to {figure(change.after, change.before)}"
    match change.lever:
        case "trucks":
            return f"run {_more_trucks(scenario, change.id, plan)} ({figures})"
        case "truck size":
            return f"give each {spoken(change.id)} {figure(more, 0)} kg more capacity ({figures})"
        case "trips":
            return f"let each {spoken(change.id)} drive {counted(int(more), 'more trip')} a day ({figures})"
        case "margin":
            return f"lower the safety margin from {figure(change.before)}% to {figure(change.after)}%"
        case "visit counts":
            visits = counted(abs(int(more)), "more visit" if more > 0 else "fewer visit")
            verb, place = "allow" if more > 0 else "require", named(scenario.facilities[change.id])
            return f"{verb} {visits} in a cycle at {place} ({figures})"
        case "shift":
            return f"lengthen the shift of {spoken(change.id)} by {figure(more, 0)} min ({figures})"
        case "center capacity":
            center = named(scenario.centers[change.id])
            return f"give {center} {figure(more, 0)} kg a day more capacity ({figures})"
        case "storage time":
            longer = f"{counted(int(more), 'day')} longer ({figures})"
            if change.table == "waste_types":
                return f"let {spoken(change.id)} waste stay in store {longer}"
            waste = spoken(change.column.removesuffix("_storage_days"))
            return f"let {waste} waste stay in store at {named(scenario.facilities[change.id])} {longer}"
    kind = change.column.removesuffix("storage_kg").removesuffix("_")
    store = f"storage for {spoken(kind)} waste" if kind else "storage"
    return f"add {figure(more, 0)} kg of {store} at {named(scenario.facilities[change.id])} ({figures})"


def _hours_step(scenario: Scenario, change: LimitChange, before: float, after: float) -> str:
    if change.table == "vehicles":
        subject = f"let each {spoken(change.id)} {'leave' if change.sign < 0 else 'come back'}"
    else:
        place = (scenario.facilities if change.table == "facilities" else scenario.centers)[change.id]
        gate = "the gate of " if change.table == "centers" else ""
        subject = f"{'open' if change.sign < 0 else 'close'} {gate}{named(place)}"
    if math.isinf(after):
        return f"{subject} after midnight (from {time_text(before)} to no limit)"
    moved = f"{figure(abs(after - before))} min {'earlier' if change.sign < 0 else 'later'}"
    return f"{subject} {moved} (from {time_text(before)} to {time_text(after)})"


def _more_trucks(scenario: Scenario, vehicle: str, plan: Plan) -> str:
    """Such as "1 more van on Friday", or "up to 2 more vans every day"."""
    owned, name = int(scenario.vehicles[vehicle].count), spoken(vehicle)
    daily = enumerate(trucks_by_day(scenario, plan)[vehicle], 1)
    extra = {day: trucks - owned for day, trucks in daily if trucks > owned}
    most = fleets(scenario, truck_days(scenario, plan.routes))[vehicle] - owned
    plural = "s" if most > 1 and name[-1].islower() and name[-1] != "s" else ""
    if most > max(extra.values(), default=0):
        return f"{most} more {name}{plural}, as each keeps its base"
    lead = "up to " if min(extra.values()) < most else ""
    return f"{lead}{most} more {name}{plural} {weekdays_named(extra, scenario.settings.days)}"
