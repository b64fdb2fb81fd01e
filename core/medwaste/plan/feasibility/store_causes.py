"""Proofs that no choice of visit days keeps one facility's stores, storage times and visit counts."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from medwaste.plan.feasibility.pickup_intervals import collection_days, largest_trucks
from medwaste.plan.feasibility.visit_counts import fewest_visits, most_visited
from medwaste.plan.feasibility.wording import even_so, kg_limit, with_margin
from medwaste.plan.rules.storage import (
    is_never_emptied,
    shared_store_excess,
    storage_time_excess,
    type_store_excess,
)
from medwaste.plan.stock import Stock
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount, counted, days_named, figure, listed, named, overfull, spoken


def store_causes(scenario: Scenario, facility: Facility, least: Mapping[str, Stock]) -> list[str]:
    """`least` are the facility's least stocks. Visit counts are looked at only if those keep every limit."""
    return list(_stock_causes(scenario, facility, least)) or list(_count_causes(scenario, facility, least))


def _stock_causes(scenario: Scenario, facility: Facility, least: Mapping[str, Stock]) -> Iterator[str]:
    place = named(facility)
    for waste_type, stock in least.items():
        if is_never_emptied(scenario, stock):
            yield _never_emptied(scenario, facility, waste_type, stock)
            continue
        if excess := type_store_excess(scenario, facility, waste_type, stock):
            limit = facility.type_storage_kg[waste_type]
            held = overfull(excess.peak, f"{waste_type}_storage_kg", limit, scenario.settings)
            yield f"{even_so(scenario, facility, [waste_type])} {place} holds {held}, on day {excess.day}."
        if excess := storage_time_excess(scenario, facility, waste_type, stock):
            yield (
                f"{even_so(scenario, facility, [waste_type])} {spoken(waste_type)} waste at {place} has been "
                f"in store for {excess.peak} days on day {excess.day}; "
                f"{_storage_time_column(facility, waste_type)} is {figure(excess.limit)}."
            )
    if excess := shared_store_excess(scenario, facility, least.values()):
        held = overfull(excess.peak, "storage_kg", facility.storage_kg, scenario.settings)
        yield f"{even_so(scenario, facility, least)} {place} holds {held}, on day {excess.day}."


def _storage_time_column(facility: Facility, waste_type: str) -> str:
    is_own = waste_type in (facility.type_storage_days or ())
    return f"its {waste_type}_storage_days" if is_own else "max_storage_days"


def _never_emptied(scenario: Scenario, facility: Facility, waste_type: str, stock: Stock) -> str:
    last = max(collection_days(scenario, facility, waste_type), default=0)
    arises = f"{amount(stock.overnight[-1])} kg of {spoken(waste_type)} waste arise at {named(facility)}"
    if shut := sorted(day for day in facility.pickup_days if day > last):
        when = f" after day {last}" if last else ""
        which = f"its {'later ' if last else ''}pickup {days_named(shut)}"
        cause, advice = f"{when}, but no center for it is open on {which}", "Add to a center's open_days"
    else:
        cause, advice = f" after day {last}, its last pickup day", "Add a pickup day"
    return (
        f"{arises}{cause}, so its store is never emptied. {advice}{', or set cycle to repeat' * bool(last)}."
    )


def _count_causes(scenario: Scenario, facility: Facility, least: Mapping[str, Stock]) -> Iterator[str]:
    place, largest = named(facility), largest_trucks(scenario)
    for waste_type, stock in least.items():
        if len(stock.visit_days) < facility.min_visits:
            days = collection_days(scenario, facility, waste_type)
            if len(stock.visit_days) < len(days):
                why = "since a visit must find waste to collect"
            elif len(days) < len(facility.pickup_days):
                why = f"since a center for it is open only on its pickup {days_named(days)}"
            else:
                why = f"on its pickup {days_named(days)}"
            yield (
                f"{place} can have at most {counted(len(stock.visit_days), 'visit')} for its "
                f"{spoken(waste_type)} waste, {why}; its min_visits is {figure(facility.min_visits)}."
            )
    limited = [kind for kind, stock in least.items() if len(stock.visit_days) > facility.max_visits]
    if not limited or any(exceeds(max(least[kind].collected), largest[kind]) for kind in limited):
        return  # a pickup that fits no truck is a cause of its own
    most = f"its max_visits is {figure(facility.max_visits)}"
    fewest = {kind: fewest_visits(scenario, facility, kind, largest[kind]) for kind in limited}
    too_many = {kind: visits for kind, visits in fewest.items() if visits > facility.max_visits}
    for kind, visits in too_many.items():
        why = f" to keep within {_forcing(scenario, facility, kind, visits)}" if visits > 1 else ""
        yield f"{place} needs at least {counted(visits, 'visit')} for its {spoken(kind)} waste{why}; {most}."
    if not too_many and most_visited(scenario, facility) is None:
        yield (
            f"On whichever days {place} is visited, its {listed([spoken(kind) for kind in least])} waste "
            f"together overfill its storage_kg of {kg_limit(scenario, facility.storage_kg)}, "
            f"since {most}."
        )


def _forcing(scenario: Scenario, facility: Facility, waste_type: str, visits: int) -> str:
    """The limit that alone takes so many visits, or else all of them."""
    unlimited = dict.fromkeys(scenario.waste_types, math.inf)
    free = replace(facility, storage_kg=math.inf, type_storage_kg=unlimited, type_storage_days=unlimited)
    own_kg = facility.type_storage_kg[waste_type]
    days, truck_kg = scenario.max_storage_days(facility, waste_type), largest_trucks(scenario)[waste_type]
    limits = [
        (
            f"{_storage_time_column(facility, waste_type)} of {figure(days)}",
            days,
            replace(free, type_storage_days=facility.type_storage_days),
        ),
        (
            f"its {waste_type}_storage_kg of {kg_limit(scenario, own_kg)}",
            own_kg,
            replace(free, type_storage_kg=facility.type_storage_kg),
        ),
        (
            f"its storage_kg of {kg_limit(scenario, facility.storage_kg)}",
            facility.storage_kg,
            replace(free, storage_kg=facility.storage_kg),
        ),
    ]
    for words, _, alone in limits:
        if fewest_visits(scenario, alone, waste_type, math.inf) == visits:
            return words
    truck = f"the largest truck's {amount(truck_kg)} kg{with_margin(scenario)}"
    if fewest_visits(scenario, free, waste_type, truck_kg) == visits:
        return truck
    return listed([*(words for words, limit, _ in limits if math.isfinite(limit)), truck])
