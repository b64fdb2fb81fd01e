"""The choices of when to empty a store.

A collection day is a pickup day on which a center takes the waste. Visiting on each of them gives the least
stock, the youngest waste and the smallest pickups that any plan can have. Call those pickups batches. Any
other pickup is a run of consecutive batches: a pickup interval. A store's schedule is a set of intervals that
holds each of its batches once.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from medwaste.plan.feasibility.route_bounds import unloading_days
from medwaste.plan.stock import Stock, stock_lookup, stock_since
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Facility, Scenario


class PickupInterval(NamedTuple):
    """Waste that gathers from day `first` and is collected on `day`, which may lie in the next cycle.

    `batches` names each batch by the day of its first waste. `stock` is the kg before the pickup on
    `first` and on each day after it.
    """

    facility: str
    waste_type: str
    first: int
    day: int
    batches: tuple[int, ...]
    stock: tuple[float, ...]

    @property
    def kg(self) -> float:
        return self.stock[-1]

    @property
    def kg_nights(self) -> float:
        return sum(self.stock[:-1])

    def stock_by_day(self, days: int) -> Iterator[tuple[int, float]]:
        return (((self.first + offset - 1) % days + 1, kg) for offset, kg in enumerate(self.stock))


def stock_on(scenario: Scenario, facility: Facility, waste_type: str, days: tuple[int, ...]) -> Stock:
    """The stock if the store is visited on those of `days` on which it holds anything."""
    waste, stock = facility.waste[waste_type], stock_lookup(scenario)
    collected = stock(waste, days).collected
    return stock(waste, tuple(day for day in days if collected[day - 1]))


def collection_days(scenario: Scenario, facility: Facility, waste_type: str) -> tuple[int, ...]:
    """The facility's pickup days on which a truck can also unload this waste."""
    return tuple(sorted(facility.pickup_days & unloading_days(scenario, waste_type)))


def least_stocks(scenario: Scenario, facility: Facility) -> dict[str, Stock]:
    """For each waste type that the facility generates, the stock if it is visited on every collection day."""
    return {
        kind: stock_on(scenario, facility, kind, collection_days(scenario, facility, kind))
        for kind, kg in facility.waste.items()
        if any(kg)
    }


def largest_trucks(scenario: Scenario) -> dict[str, float]:
    """The largest capacity_kg on the road for each waste type, less the margin; 0 with no truck."""
    largest = dict.fromkeys(scenario.waste_types, 0.0)
    for vehicle in scenario.vehicles.values():
        if vehicle.count:
            largest[vehicle.waste_type] = max(largest[vehicle.waste_type], vehicle.capacity_kg)
    return {kind: scenario.settings.usable(kg) for kind, kg in largest.items()}


def fleet_capacity(scenario: Scenario) -> dict[str, float]:
    """The kg of each waste type that all its trucks may carry in a day, with all their trips."""
    capacity = dict.fromkeys(scenario.waste_types, 0.0)
    for vehicle in scenario.vehicles.values():
        if vehicle.count:
            capacity[vehicle.waste_type] += vehicle.count * vehicle.max_trips * vehicle.capacity_kg
    return {kind: scenario.settings.usable(kg) for kind, kg in capacity.items()}


def pickup_intervals(scenario: Scenario) -> Iterator[PickupInterval]:
    """Every interval that the stores, the storage times and the largest trucks allow, facility by facility.

    One that fits beside the least stock of the other waste types may still not fit beside more of them.
    """
    largest = largest_trucks(scenario)
    for facility in scenario.facilities.values():
        least = least_stocks(scenario, facility)
        for waste_type in least:
            yield from store_intervals(scenario, facility, waste_type, least, largest[waste_type])


def store_intervals(
    scenario: Scenario, facility: Facility, waste_type: str, stocks: Mapping[str, Stock], truck_kg: float
) -> Iterator[PickupInterval]:
    """The intervals of one store. `stocks` holds its own least stock, and what other waste lies beside it."""
    days, usable, least = scenario.settings.days, scenario.settings.usable, stocks[waste_type]
    own = allowed(min(usable(facility.type_storage_kg[waste_type]), truck_kg))
    shared = allowed(usable(facility.storage_kg))
    others = [other.before for kind, other in stocks.items() if kind != waste_type]
    room = [min(own, shared - sum(other[day] for other in others)) for day in range(days)]
    ends = collection_days(scenario, facility, waste_type)
    for first in scenario.days:
        if least.age[first - 1] == 1:
            left = days if scenario.settings.cycle == "repeat" else days - first + 1
            length = int(min(left, scenario.max_storage_days(facility, waste_type)))
            yield from _intervals_from(facility, waste_type, least, first, length, room, ends)


def _intervals_from(
    facility: Facility,
    waste_type: str,
    least: Stock,
    first: int,
    length: int,
    room: list[float],
    ends: tuple[int, ...],
) -> Iterator[PickupInterval]:
    stock = stock_since(facility.waste[waste_type], first)
    batches: tuple[int, ...] = ()
    for offset in range(length):
        index = (first + offset - 1) % len(stock)
        if stock[offset] > room[index]:
            return
        if least.age[index] == 1:
            batches += (index + 1,)
        if index + 1 in ends:
            yield PickupInterval(facility.id, waste_type, first, index + 1, batches, stock[: offset + 1])
