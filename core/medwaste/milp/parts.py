"""What the models share: named constraints, linear sums, and the choice of spans."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pyomo.core import Binary, Constraint, Var
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from medwaste.milp.matrix import Model
from medwaste.plan.feasibility.pickup_intervals import Span
from medwaste.plan.run import VisitDays
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Scenario

Terms = list[tuple[float, Any]]
"""Coefficients and variables."""


def total(terms: Iterable[tuple[float, Any]]) -> Any:
    """Their sum, without the cost of Pyomo's operator overloading."""
    return LinearExpression([MonomialTermExpression(term) for term in terms])


def add_constraint(model: Model, name: str, description: str, rows: Mapping[Any, Any]) -> None:
    """One family of constraints, with a row for each key of `rows`."""
    constraint = Constraint(list(rows), doc=description)
    model.add_component(name, constraint)
    for key, row in rows.items():
        constraint[key] = row


def terms_by_key() -> defaultdict[Any, Terms]:
    return defaultdict(list)


def choose_spans(model: Model, scenario: Scenario, spans: Sequence[Span]) -> None:
    """`model.span[i]` is 1 if `spans[i]` is a pickup. Rules 1 to 4 hold, as far as the spans obey them."""
    model.span = Var(range(len(spans)), domain=Binary, doc="Whether this span of waste is one pickup")
    batches = terms_by_key()
    for span, chosen in zip(spans, model.span.values(), strict=True):
        for batch in span.batches:
            batches[span.facility, span.waste_type, batch].append((1, chosen))
    add_constraint(
        model,
        "waste_collected_once",
        "Each day's waste leaves in exactly one pickup (rules 1, 2 and 4, equations 7 and 8).",
        {key: total(terms) == 1 for key, terms in batches.items()},
    )
    add_constraint(
        model,
        "store_holds_stock",
        "All waste types together fit storage_kg (rule 3, equations 9 and 10).",
        {
            (key, day): total(terms) <= allowed(scenario.facilities[key].storage_kg)
            for (key, day), terms in stock_terms(model, scenario, spans).items()
        },
    )


def stock_terms(model: Model, scenario: Scenario, spans: Sequence[Span]) -> dict[tuple[str, int], Terms]:
    """The stock of each (facility, day) on which the spans could overfill storage_kg."""
    stores = terms_by_key()
    fullest: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    for span, chosen in zip(spans, model.span.values(), strict=True):
        for day, kg in span.stock_by_day(scenario.settings.days):
            stores[span.facility, day].append((kg, chosen))
            most = fullest[span.facility, day]
            most[span.waste_type] = max(kg, most.get(span.waste_type, 0.0))
    return {
        (key, day): terms
        for (key, day), terms in stores.items()
        if exceeds(sum(fullest[key, day].values()), scenario.facilities[key].storage_kg)
    }


def chosen_days(spans: Iterable[Span]) -> VisitDays:
    days: dict[str, dict[str, tuple[int, ...]]] = {}
    for span in spans:
        own = days.setdefault(span.facility, {})
        own[span.waste_type] = tuple(sorted((*own.get(span.waste_type, ()), span.day)))
    return days
