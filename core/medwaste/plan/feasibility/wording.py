"""Phrases that several proofs share."""

from collections.abc import Iterable

from medwaste.plan.feasibility.pickup_intervals import collection_days
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import days_named, figure, over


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


def kg_limit(scenario: Scenario, limit_kg: float, against: float) -> str:
    """Such as "120", or "120, or 100 with the 20% margin"."""
    usable = figure(scenario.settings.usable(limit_kg), against)
    return f"{figure(limit_kg)}, or {usable}{margin}" if (margin := with_margin(scenario)) else usable


def overfull(scenario: Scenario, kg: float, column: str, limit_kg: float) -> str:
    """Say by how much `kg` exceed what a plan may use of a store."""
    usable, margin = scenario.settings.usable(limit_kg), scenario.settings.margin_percent
    if not margin:
        return over(kg, usable, "kg", f"its {column}")
    whole = f"{figure(limit_kg)} before the {figure(margin)}% margin"
    return f"{over(kg, usable, 'kg', f'its usable {column}')} ({whole})"
