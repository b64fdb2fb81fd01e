"""A set of changes that makes a plan possible, in a planner's words."""

from collections.abc import Iterable
from dataclasses import dataclass

from medwaste.analysis.wording import sentence
from medwaste.plan.feasibility.limit_changes import LimitChange, with_changes
from medwaste.plan.plan import Plan
from medwaste.plan.usage import trucks_by_day
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import counted, figure, listed, named, spoken, weekdays_named

_MOST_STEPS_SAID = 4


@dataclass(frozen=True)
class Remedy:
    """Changes that make a plan possible, with the `plan` that passes the evaluator once they are made.

    `sentence` sums up `steps`, which say them all.
    """

    sentence: str
    steps: tuple[str, ...]
    changes: tuple[LimitChange, ...]
    plan: Plan

    def apply(self, tables: Tables) -> Tables:
        return with_changes(tables, self.changes)


def remedy_of(scenario: Scenario, changes: Iterable[LimitChange], plan: Plan) -> Remedy:
    """Put the changes that `plan` needs into a planner's words."""
    changes = tuple(changes)
    steps = [_step(scenario, change, plan) for change in changes if change.lever != "pickup days"]
    places: dict[tuple[int, ...], list[str]] = {}
    for change in changes:
        if change.lever == "pickup days":
            places.setdefault(change.days, []).append(named(scenario.facilities[change.id]))
    for days, names in places.items():
        where = "every facility" if len(names) == len(scenario.facilities) > 1 else listed(names, most=4)
        steps.append(f"allow pickups {weekdays_named(days, scenario.settings.days)} at {where}")
    said = steps
    if len(steps) > _MOST_STEPS_SAID:
        said = [*steps[: _MOST_STEPS_SAID - 1], f"make {len(steps) - _MOST_STEPS_SAID + 1} more changes"]
    return Remedy(sentence(listed(said)), tuple(map(sentence, steps)), changes, plan)


def _step(scenario: Scenario, change: LimitChange, plan: Plan) -> str:
    if change.lever == "cycle":
        return "set the cycle to repeat, so that stores need not all be empty after the last day"
    if change.lever == "status":
        center = named(scenario.centers[change.id])
        return f"allow {center} to open" if change.before == "closed" else f"allow {center} to stay closed"
    assert isinstance(change.before, float) and isinstance(change.after, float)
    more = change.after - change.before
    figures = f"from {figure(change.before)} to {figure(change.after, change.before)}"
    match change.lever:
        case "trucks":
            return f"run {_more_trucks(scenario, change.id, plan)} ({figures})"
        case "truck size":
            return f"give each {spoken(change.id)} {figure(more, 0)} kg more capacity ({figures})"
        case "shift":
            return f"lengthen the shift of {spoken(change.id)} by {figure(more, 0)} min ({figures})"
        case "center capacity":
            center = named(scenario.centers[change.id])
            return f"give {center} {figure(more, 0)} kg a day more capacity ({figures})"
        case "storage time":
            return (
                f"let {spoken(change.id)} waste stay in store {counted(int(more), 'day')} longer ({figures})"
            )
    kind = change.column.removesuffix("storage_kg").removesuffix("_")
    store = f"storage for {spoken(kind)} waste" if kind else "storage"
    return f"add {figure(more, 0)} kg of {store} at {named(scenario.facilities[change.id])} ({figures})"


def _more_trucks(scenario: Scenario, vehicle: str, plan: Plan) -> str:
    """Such as "1 more van on Friday", or "up to 2 more vans every day"."""
    owned = int(scenario.vehicles[vehicle].count)
    daily = enumerate(trucks_by_day(scenario, plan)[vehicle], 1)
    extra = {day: trucks - owned for day, trucks in daily if trucks > owned}
    most, name = max(extra.values()), spoken(vehicle)
    plural = "s" if most > 1 and name[-1].islower() and name[-1] != "s" else ""
    lead = "up to " if min(extra.values()) < most else ""
    return f"{lead}{most} more {name}{plural} {weekdays_named(extra, scenario.settings.days)}"
