"""Phrases that several proofs share."""

from collections.abc import Iterable

from medwaste.plan.feasibility.pickup_intervals import collection_days
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount, days_named, figure


def even_so(scenario: Scenario, facility: Facility, waste_types: Iterable[str]) -> str:
    """The lead of a proof that rests on the least stock. It names the gate days if they cost a visit."""
    days = {collection_days(scenario, facility, waste_type) for waste_type in waste_types}
    if days == {tuple(sorted(facility.pickup_days))}:
        return "Even with a visit on every pickup day,"
    which = f" ({days_named(*days)})" if len(days) == 1 and all(days) else ""
    return f"Even with a visit on every pickup day that the centers' open_days allow{which},"


def with_margin(scenario: Scenario) -> str:
    """Words to follow a figure that the safety margin has lowered."""
    margin = scenario.settings.margin_percent
    return f" with the {figure(margin)}% margin" if margin else ""


def usable_figure(scenario: Scenario, kg: float, against: float | None = None) -> str:
    """A limit in full, as the user wrote it, or rounded if it is what the margin leaves of one."""
    return (amount if scenario.settings.margin_percent else figure)(kg, against)


def kg_limit(scenario: Scenario, limit_kg: float, against: float | None = None) -> str:
    """Such as "120", or "120 (100 with the 20% margin)"."""
    usable = usable_figure(scenario, scenario.settings.usable(limit_kg), against)
    return f"{figure(limit_kg)} ({usable}{margin})" if (margin := with_margin(scenario)) else usable
