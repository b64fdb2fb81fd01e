"""Rule 1: when, and how often, a facility may be visited."""

from collections import Counter
from collections.abc import Iterator, Sequence

from medwaste.plan.plan import Route
from medwaste.plan.priced import Violation
from medwaste.plan.stock import Stock, stops_by_day
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import counted, figure, named, spoken


def visit_rules(scenario: Scenario, routes: Sequence[Route]) -> Iterator[Violation]:
    """Rule 1: at most one visit a day for each waste type."""
    for route in routes:
        if not route.stops:
            yield Violation(1, f"a route of {spoken(route.vehicle)} on day {route.day} visits no facility")
    for (day, waste_type), stops in stops_by_day(scenario, routes).items():
        for stop, times in Counter(stops).items():
            if times > 1:
                place = named(scenario.facilities[stop])
                yield Violation(
                    1, f"{place} is visited {times} times on day {day} for {spoken(waste_type)} waste"
                )


def visit_day_rules(facility: Facility, waste_type: str, stock: Stock) -> Iterator[Violation]:
    """Rule 1: a store is visited only on pickup days, and only when it holds waste."""
    for day in stock.visit_days:
        if day not in facility.pickup_days:
            yield Violation(
                1, f"{named(facility)} is visited on day {day}, which is not one of its pickup days"
            )
        if not stock.collected[day - 1]:
            yield Violation(
                1, f"{named(facility)} is visited on day {day} but has no {spoken(waste_type)} waste then"
            )


def visit_count_rules(facility: Facility, waste_type: str, stock: Stock) -> Iterator[Violation]:
    """Rule 1: a waste type that the facility has gets from `min_visits` to `max_visits` visits."""
    visits = len(stock.visit_days)
    if any(facility.waste[waste_type]) and not facility.min_visits <= visits <= facility.max_visits:
        column = "min_visits" if visits < facility.min_visits else "max_visits"
        yield Violation(
            1,
            f"{named(facility)} gets {counted(visits, 'visit')} for {spoken(waste_type)} waste; "
            f"its {column} is {figure(getattr(facility, column))}",
        )
