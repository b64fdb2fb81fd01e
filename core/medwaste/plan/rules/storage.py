"""The storage rules: all waste is collected (2), fits its store (3) and leaves in time (4).

Each limit is tested once, by `is_never_emptied` or an `..._excess` function. The evaluator words the answer
as a violation, and `feasibility/checks.py` as a proof that no plan exists.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from medwaste.plan.cache import scenario_cache
from medwaste.plan.priced import Violation
from medwaste.plan.rules.visits import visit_count_rules, visit_day_rules
from medwaste.plan.stock import Stock, Stocks
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount, figure, named, overfull, spoken


class Excess(NamedTuple):
    """A broken storage limit: the peak, in kg or days, and the first day on which it is reached."""

    day: int
    peak: float
    limit: float


def is_never_emptied(scenario: Scenario, stock: Stock) -> bool:
    """Rule 2: whether waste is left that no visit collects, in this cycle or the next."""
    return bool(stock.overnight[-1]) and (scenario.settings.cycle == "empty" or not stock.visit_days)


def type_store_excess(scenario: Scenario, facility: Facility, waste_type: str, stock: Stock) -> Excess | None:
    """Rule 3: the kg of one waste type, if they overfill that type's own store."""
    return _excess(stock.before, scenario.settings.usable(facility.type_storage_kg[waste_type]))


def shared_store_excess(scenario: Scenario, facility: Facility, stocks: Iterable[Stock]) -> Excess | None:
    """Rule 3: the kg of all waste types together, if they overfill `storage_kg`."""
    daily = [sum(kg) for kg in zip(*[stock.before for stock in stocks], strict=True)]
    return _excess(daily, scenario.settings.usable(facility.storage_kg))


def storage_time_excess(
    scenario: Scenario, facility: Facility, waste_type: str, stock: Stock
) -> Excess | None:
    """Rule 4: the age of the oldest waste in days, if it is above the storage time that holds there."""
    return _excess(stock.age, scenario.max_storage_days(facility, waste_type))


def _excess(daily: Sequence[float], limit: float) -> Excess | None:
    peak = max(daily, default=0.0)
    return Excess(daily.index(peak) + 1, peak, limit) if exceeds(peak, limit) else None


def stock_rules(scenario: Scenario, facility: Facility, waste_type: str, stock: Stock) -> Iterator[Violation]:
    """Rules 1 to 4, as far as they concern one waste type at one facility."""
    yield from visit_day_rules(facility, waste_type, stock)
    if is_never_emptied(scenario, stock):
        left = f"{amount(stock.overnight[-1])} kg of {spoken(waste_type)} waste"
        yield Violation(2, f"{named(facility)} is left with {left}, never collected")
    if excess := type_store_excess(scenario, facility, waste_type, stock):
        store_kg = facility.type_storage_kg[waste_type]
        held = overfull(excess.peak, f"{waste_type}_storage_kg", store_kg, scenario.settings)
        yield Violation(3, f"on day {excess.day}, {named(facility)} holds {held}")
    if excess := storage_time_excess(scenario, facility, waste_type, stock):
        own = waste_type in (facility.type_storage_days or ())
        column = f"its {waste_type}_storage_days" if own else "max_storage_days"
        yield Violation(
            4,
            f"on day {excess.day}, {spoken(waste_type)} waste at {named(facility)} has been "
            f"in store for {excess.peak} days; {column} is {figure(excess.limit)}",
        )


def store_rules(scenario: Scenario, stocks: Stocks) -> Iterator[Violation]:
    """Rules 1 to 4 at every facility."""
    by_facility: dict[str, dict[str, Stock]] = {key: {} for key in scenario.facilities}
    for (key, waste_type), stock in stocks.items():
        by_facility[key][waste_type] = stock
    known: dict[object, list[Violation]] = scenario_cache(scenario, "stores")
    for key, own in by_facility.items():
        visits = (key, *own, *[stock.visit_days for stock in own.values()])
        found = known.get(visits)
        if found is None:
            found = known[visits] = list(_facility_rules(scenario, scenario.facilities[key], own))
        yield from found


def _facility_rules(scenario: Scenario, facility: Facility, own: Mapping[str, Stock]) -> Iterator[Violation]:
    for waste_type, stock in own.items():
        yield from stock_rules(scenario, facility, waste_type, stock)
        yield from visit_count_rules(facility, waste_type, stock)
    if excess := shared_store_excess(scenario, facility, own.values()):
        held = overfull(excess.peak, "storage_kg", facility.storage_kg, scenario.settings)
        yield Violation(3, f"on day {excess.day}, {named(facility)} holds {held}")
