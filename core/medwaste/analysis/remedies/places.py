"""Remedies for facilities whose position is in doubt: moving them to their town, or leaving them out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from medwaste.analysis.remedies.remedy import Remedy
from medwaste.analysis.remedies.remedy_search import Allowance
from medwaste.analysis.wording import sentence, uncapitalised
from medwaste.checklist.positions import DoubtfulPlace, without_facilities
from medwaste.checklist.towns import at_towns, towns_of_addresses
from medwaste.errors import ImpossibleError, NoPlanFoundError
from medwaste.plan.plan import Plan
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import listed

_MOST_NAMED = 4


def without(scenario: Scenario, places: Sequence[DoubtfulPlace]) -> Scenario:
    return build_scenario(without_facilities(scenario.tables, [place.id for place in places]))


def leaving_out(
    scenario: Scenario, rest: Scenario, places: Sequence[DoubtfulPlace], then: Plan | Remedy
) -> Remedy:
    """`rest` is the scenario without the places. `then` is a plan for it, or what it still needs for one."""
    words = f"leave out {listed([place.name for place in places], most=_MOST_NAMED)}"
    replaced = _changed_tables(scenario, rest)
    if isinstance(then, Plan):
        return Remedy(sentence(words), (sentence(words),), (), then, replaced)
    return replace(
        then,
        sentence=sentence(f"{words}, and {uncapitalised(then.sentence).rstrip('.')}"),
        steps=(sentence(words), *then.steps),
        replaced={**replaced, **then.replaced},
    )


def moving_to_towns(scenario: Scenario, places: Sequence[DoubtfulPlace], effort: Allowance) -> Remedy | None:
    """None unless the address of each names a town near the other facilities, and there is a plan then."""
    towns = towns_of_addresses(scenario, places)
    if len(towns) == len(places):
        moved = build_scenario(at_towns(scenario.tables, towns))
        steps = [f"{place.name} to the middle of {towns[place.id].name}" for place in places]
        words = sentence(f"move {listed(steps, most=_MOST_NAMED)}, as the address says")
        each = tuple(sentence(f"move {step}") for step in steps)
        with suppress(ImpossibleError, NoPlanFoundError):
            return Remedy(words, each, (), effort.search(moved), _changed_tables(scenario, moved))
    return None


def _changed_tables(before: Scenario, after: Scenario) -> Tables:
    old = before.tables
    return {name: new for name, new in after.tables.items() if name not in old or not new.equals(old[name])}
