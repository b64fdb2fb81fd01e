"""What the models share: named constraints, linear sums, and the choice of intervals."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pyomo.core import Binary, Constraint, Var
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from medwaste.milp.matrix import Model
from medwaste.plan.feasibility.pickup_intervals import PickupInterval
from medwaste.plan.run import VisitDays
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Scenario

Terms = list[tuple[float, Any]]
"""Coefficients and variables."""


def total(terms: Iterable[tuple[float, Any]]) -> Any:
    """The sum of coefficient × variable, built without Pyomo's slow operator overloading."""
    return LinearExpression([MonomialTermExpression(term) for term in terms])


def add_constraint(model: Model, name: str, description: str, rows: Mapping[Any, Any]) -> None:
    """One family of constraints, with a row for each key of `rows`."""
    constraint = Constraint(list(rows), doc=description)
    model.add_component(name, constraint)
    for key, row in rows.items():
        constraint[key] = row


def terms_by_key() -> defaultdict[Any, Terms]:
    """An empty collection of linear terms, with a list for each row of a constraint."""
    return defaultdict(list)


def choose_intervals(model: Model, scenario: Scenario, intervals: Sequence[PickupInterval]) -> None:
    """Add the choice of pickups, and with it rules 1 to 4 as far as the intervals obey them.

    `model.interval[i]` is 1 if `intervals[i]` is a pickup.
    """
    model.interval = Var(
        range(len(intervals)), domain=Binary, doc="Whether this interval of waste is one pickup"
    )
    batches = terms_by_key()
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        for batch in interval.batches:
            batches[interval.facility, interval.waste_type, batch].append((1, chosen))
    add_constraint(
        model,
        "waste_collected_once",
        "Each day's waste leaves in exactly one pickup (rules 1, 2 and 4, equations 7 and 8).",
        {key: total(terms) == 1 for key, terms in batches.items()},
    )
    _count_visits(model, scenario, intervals)
    usable = scenario.settings.usable
    add_constraint(
        model,
        "store_holds_stock",
        "All waste types together fit storage_kg (rule 3, equations 9 and 10).",
        {
            (key, day): total(terms) <= allowed(usable(scenario.facilities[key].storage_kg))
            for (key, day), terms in stock_terms(model, scenario, intervals).items()
        },
    )


def _count_visits(model: Model, scenario: Scenario, intervals: Sequence[PickupInterval]) -> None:
    rows = {}
    for (key, waste_type), terms in visit_terms(model, intervals).items():
        facility = scenario.facilities[key]
        if facility.min_visits > 1:  # all waste is collected, so every store has one visit
            rows[key, waste_type, "min"] = total(terms) >= facility.min_visits
        if facility.max_visits < scenario.settings.days:
            rows[key, waste_type, "max"] = total(terms) <= facility.max_visits
    add_constraint(
        model, "visits_are_counted", "Each waste type gets from min_visits to max_visits (rule 1).", rows
    )


def visit_terms(model: Model, intervals: Sequence[PickupInterval]) -> dict[tuple[str, str], Terms]:
    """The number of visits to each (facility, waste type)."""
    visits = terms_by_key()
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        visits[interval.facility, interval.waste_type].append((1, chosen))
    return visits


def stock_terms(
    model: Model, scenario: Scenario, intervals: Sequence[PickupInterval]
) -> dict[tuple[str, int], Terms]:
    """The stock of each (facility, day) on which the intervals could overfill storage_kg."""
    stores = terms_by_key()
    fullest: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        for day, kg in interval.stock_by_day(scenario.settings.days):
            stores[interval.facility, day].append((kg, chosen))
            most = fullest[interval.facility, day]
            most[interval.waste_type] = max(kg, most.get(interval.waste_type, 0.0))
    return {
        (key, day): terms
        for (key, day), terms in stores.items()
        if exceeds(
            sum(fullest[key, day].values()), scenario.settings.usable(scenario.facilities[key].storage_kg)
        )
    }


def chosen_days(intervals: Iterable[PickupInterval]) -> VisitDays:
    """The visit days that these pickup intervals make, by facility and waste type."""
    days: dict[str, dict[str, tuple[int, ...]]] = {}
    for interval in intervals:
        own = days.setdefault(interval.facility, {})
        own[interval.waste_type] = tuple(sorted((*own.get(interval.waste_type, ()), interval.day)))
    return days
