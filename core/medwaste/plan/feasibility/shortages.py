"""Proofs that the fleet, the centers or disposal are too small for the waste that is due on some days.

Each batch can be collected only on certain days. All batches whose days lie within a run of days must be
carried, treated and disposed of within it (Hall's condition), whatever the plan.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from medwaste.plan.feasibility.pickup_intervals import fleet_capacity, largest_trucks, pickup_intervals
from medwaste.plan.feasibility.route_bounds import centers_for, openable_centers, vehicles_for
from medwaste.plan.feasibility.wording import usable_figure, with_margin
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Center, Scenario
from medwaste.scenario.wording import amount, days_named, figure, listed, named, spoken

_MOST_TYPES_TOGETHER = 3
_MOST_GATES_SAID = 3


class _Due(NamedTuple):
    """The waste that can be collected only on `days`.

    By waste type: its kg, and the number of batches too large to share a truck.
    """

    days: frozenset[int]
    kg: Mapping[str, float]
    bulky: Mapping[str, int]

    def lead(self, waste_types: Iterable[str]) -> str:
        kinds = [kind for kind in waste_types if self.kg.get(kind)]
        kg = amount(sum(self.kg[kind] for kind in kinds))
        what = f"{kg} kg of {listed([spoken(kind) for kind in kinds])} waste"
        return f"At least {what} must be collected on {days_named(sorted(self.days))}"


def shortages(scenario: Scenario) -> Iterator[str]:
    """The worst shortage of each kind. Each store must be able to last from one pickup day to the next."""
    batches = _batches(scenario)
    generated = [kind for kind in scenario.waste_types if kind in batches]
    groups = [kinds for size in range(1, _MOST_TYPES_TOGETHER + 1) for kinds in combinations(generated, size)]
    if len(generated) > _MOST_TYPES_TOGETHER:
        groups.append(tuple(generated))
    for waste_type in generated:
        yield from _fleet_shortage(scenario, waste_type, _dues(scenario, batches, [waste_type]))
    short: set[str] = set()
    for kinds in groups:
        if short.isdisjoint(kinds):
            for sentence in _center_shortage(scenario, kinds, _dues(scenario, batches, kinds)):
                short.update(kinds)
                yield sentence
    if generated:
        yield from _disposal_shortage(scenario, generated, _dues(scenario, batches, generated))


_Batches = Mapping[str, Mapping[frozenset[int], tuple[float, int]]]
"""By waste type and by the days on which they can be collected: the kg, and how many batches are bulky."""


def _batches(scenario: Scenario) -> _Batches:
    each: dict[tuple[str, str, int], tuple[float, list[int]]] = {}
    for interval in pickup_intervals(scenario):
        # A batch can wait longest in an interval that starts with it; the first such interval holds it alone.
        each.setdefault((interval.facility, interval.waste_type, interval.first), (interval.kg, []))[
            1
        ].append(interval.day)
    largest = largest_trucks(scenario)
    batches: dict[str, dict[frozenset[int], tuple[float, int]]] = defaultdict(dict)
    for (_, waste_type, _), (kg, days) in each.items():
        total, bulky = batches[waste_type].get(frozenset(days), (0.0, 0))
        batches[waste_type][frozenset(days)] = (total + kg, bulky + (2 * kg > allowed(largest[waste_type])))
    return batches


def _dues(scenario: Scenario, batches: _Batches, waste_types: Iterable[str]) -> list[_Due]:
    cycle = [*scenario.days, *scenario.days]
    runs = dict.fromkeys(
        frozenset(cycle[start : start + size]) for size in scenario.days for start in scenario.days
    )
    dues = {}
    for run in runs:
        days: frozenset[int] = frozenset()
        kg: dict[str, float] = defaultdict(float)
        bulky: Counter[str] = Counter()
        for waste_type in waste_types:
            for possible, (total, count) in batches[waste_type].items():
                if possible <= run:
                    days |= possible
                    kg[waste_type] += total
                    bulky[waste_type] += count
        if days:
            dues[days] = _Due(days, kg, bulky)
    return list(dues.values())


def _worst(
    scenario: Scenario, needs: Iterable[tuple[_Due, float]], capacity_on: Callable[[frozenset[int]], float]
) -> Iterator[tuple[_Due, float, str]]:
    """The need that is furthest above the capacity of its days, if any is, and words for that capacity."""
    held = [(due, kg, capacity_on(due.days), len(due.days)) for due, kg in needs]
    if short := [need for need in held if exceeds(need[1] / need[3], need[2] / need[3])]:
        due, kg, capacity, days = max(short, key=lambda need: (need[1] - need[2]) / need[3])
        is_even = days > 1 and len({capacity_on(frozenset([day])) for day in due.days}) == 1
        daily = f" ({usable_figure(scenario, capacity / days)} kg a day)" if is_even else ""
        most = f"{usable_figure(scenario, capacity, kg)} kg{daily}{with_margin(scenario)}"
        yield due, kg, f"at most {most}: {amount(kg - capacity)} kg short."


def _fleet_shortage(scenario: Scenario, waste_type: str, dues: list[_Due]) -> Iterator[str]:
    vehicles = vehicles_for(scenario, waste_type)
    names = listed(
        [
            spoken(each.id) + (f" with {figure(each.max_trips)} trips a day" if each.max_trips > 1 else "")
            for each in vehicles
        ]
    )
    needs, daily_kg = [(due, due.kg[waste_type]) for due in dues], fleet_capacity(scenario)[waste_type]
    for due, _, capacity in _worst(scenario, needs, lambda days: daily_kg * len(days)):
        yield f"{due.lead([waste_type])}, but the fleet for it ({names}) carries {capacity}"
        return
    trips = sum(vehicle.count * vehicle.max_trips for vehicle in vehicles)
    due = max(dues, key=lambda due: due.bulky[waste_type] / len(due.days))
    if due.bulky[waste_type] > trips * len(due.days):
        yield (
            f"{due.bulky[waste_type]} pickups of {spoken(waste_type)} waste that each fill more than half "
            f"of the largest truck{with_margin(scenario)} must be made on {days_named(sorted(due.days))}, "
            f"but the fleet for it ({names}) can make at most {figure(trips * len(due.days))} of them."
        )


def _center_shortage(scenario: Scenario, waste_types: tuple[str, ...], dues: list[_Due]) -> Iterator[str]:
    centers = list({each.id: each for kind in waste_types for each in centers_for(scenario, kind)}.values())
    needs = [(due, sum(due.kg.values())) for due in dues]
    for due, _, capacity in _worst(scenario, needs, lambda days: _capacity(scenario, centers, days)):
        names = [named(center) for center in _largest_by_site(scenario, centers, due.days)]
        shut = [
            f" {named(center)} is shut on {days_named(sorted(due.days - center.open_days))}."
            for center in centers
            if center.open_days is not None and due.days - center.open_days
        ]
        yield (
            f"{due.lead(waste_types)}, but the centers that can open for it, {listed(names)}, take {capacity}"
            + "".join(shut[:_MOST_GATES_SAID])
        )


def _disposal_shortage(scenario: Scenario, waste_types: list[str], dues: list[_Due]) -> Iterator[str]:
    landfills = [center for center in openable_centers(scenario) if center.is_disposal]
    outlets = {kind: centers_for(scenario, kind) for kind in waste_types}
    needs = [
        (due, sum(_least_residue(scenario, due, kind, outlets[kind]) for kind in due.kg)) for due in dues
    ]
    for due, residue, capacity in _worst(scenario, needs, lambda days: _capacity(scenario, landfills, days)):
        names = [named(center) for center in _largest_by_site(scenario, landfills, due.days)]
        yield (
            f"{due.lead(waste_types)}. That leaves at least {amount(residue)} kg of residue, but the "
            f"disposal centers that can open, {listed(names) or 'of which there are none'}, take {capacity}"
        )


def _least_residue(scenario: Scenario, due: _Due, waste_type: str, centers: list[Center]) -> float:
    """A lower bound on the residue: fill the centers with the smallest residue_share first."""
    residue, kg, days = 0.0, due.kg[waste_type], len(due.days)
    for center in sorted(centers, key=lambda center: center.accepts[waste_type].residue_share):
        room = _room(scenario, center, due.days)
        taken = room if exceeds(kg / days, room / days) else kg
        residue, kg = residue + center.accepts[waste_type].residue_share * taken, kg - taken
    return residue


def _room(scenario: Scenario, center: Center, days: frozenset[int]) -> float:
    """The kg that a center can take on these days. Residue needs no open gate."""
    working = days if center.open_days is None or center.is_disposal else days & center.open_days
    return scenario.settings.usable(center.capacity_kg_day) * len(working) if working else 0.0


def _capacity(scenario: Scenario, centers: list[Center], days: frozenset[int]) -> float:
    return sum(_room(scenario, center, days) for center in _largest_by_site(scenario, centers, days))


def _largest_by_site(scenario: Scenario, centers: list[Center], days: frozenset[int]) -> list[Center]:
    sites: dict[str, list[Center]] = defaultdict(list)
    for center in centers:
        sites[center.site].append(center)
    return [max(site, key=lambda center: _room(scenario, center, days)) for site in sites.values()]
