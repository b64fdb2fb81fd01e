"""Proofs that the fleet, the centers or disposal are too small for the waste that is due on some days.

Each batch can be collected only on certain days. All batches whose days lie within a run of days must be
carried, treated and disposed of within it (Hall's condition), whatever the plan.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from medwaste.plan.feasibility.pickup_intervals import fleet_capacity, largest_trucks, pickup_intervals
from medwaste.plan.feasibility.route_bounds import centers_for, openable_centers, vehicles_for
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Center, Scenario
from medwaste.scenario.wording import amount, days_named, figure, listed, named, spoken

_MOST_TYPES_TOGETHER = 3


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


def _worst(needs: Iterable[tuple[_Due, float]], per_day: float) -> Iterator[tuple[_Due, float, str]]:
    """The need that is furthest above the capacity of its days, if any is, and words for that capacity."""
    short = [(due, kg) for due, kg in needs if exceeds(kg / len(due.days), per_day)]
    if short:
        due, kg = max(short, key=lambda need: need[1] / len(need[0].days))
        capacity = per_day * len(due.days)
        daily = f" ({figure(per_day)} kg a day)" if len(due.days) > 1 else ""
        yield due, kg, f"at most {figure(capacity, kg)} kg{daily}: {amount(kg - capacity)} kg short."


def _fleet_shortage(scenario: Scenario, waste_type: str, dues: list[_Due]) -> Iterator[str]:
    vehicles = vehicles_for(scenario, waste_type)
    names = listed([spoken(vehicle.id) for vehicle in vehicles])
    needs = [(due, due.kg[waste_type]) for due in dues]
    for due, _, capacity in _worst(needs, fleet_capacity(scenario)[waste_type]):
        yield f"{due.lead([waste_type])}, but the fleet for it ({names}) carries {capacity}"
        return
    trucks = sum(vehicle.count for vehicle in vehicles)
    due = max(dues, key=lambda due: due.bulky[waste_type] / len(due.days))
    if due.bulky[waste_type] > trucks * len(due.days):
        yield (
            f"{due.bulky[waste_type]} pickups of {spoken(waste_type)} waste that each fill more than half "
            f"of the largest truck must be made on {days_named(sorted(due.days))}, but the fleet for it "
            f"({names}) can make at most {figure(trucks * len(due.days))} of them."
        )


def _center_shortage(scenario: Scenario, waste_types: tuple[str, ...], dues: list[_Due]) -> Iterator[str]:
    centers = _largest_by_site(center for kind in waste_types for center in centers_for(scenario, kind))
    needs = [(due, sum(due.kg.values())) for due in dues]
    for due, _, capacity in _worst(needs, sum(center.capacity_kg_day for center in centers)):
        names = listed([named(center) for center in centers])
        yield f"{due.lead(waste_types)}, but the centers that can open for it, {names}, take {capacity}"


def _disposal_shortage(scenario: Scenario, waste_types: list[str], dues: list[_Due]) -> Iterator[str]:
    landfills = _largest_by_site(center for center in openable_centers(scenario) if center.is_disposal)
    outlets = {
        kind: sorted(
            (each.accepts[kind].residue_share, each.capacity_kg_day) for each in centers_for(scenario, kind)
        )
        for kind in waste_types
    }
    needs = [
        (due, sum(_least_residue(kg, len(due.days), outlets[kind]) for kind, kg in due.kg.items()))
        for due in dues
    ]
    for due, residue, capacity in _worst(needs, sum(center.capacity_kg_day for center in landfills)):
        names = listed([named(center) for center in landfills]) or "of which there are none"
        yield (
            f"{due.lead(waste_types)}. That leaves at least {amount(residue)} kg of residue, but the "
            f"disposal centers that can open, {names}, take {capacity}"
        )


def _least_residue(kg: float, days: int, outlets: list[tuple[float, float]]) -> float:
    """A lower bound on the residue: fill the centers with the smallest residue_share first."""
    residue = 0.0
    for share, capacity in outlets:
        taken = kg if not exceeds(kg / days, capacity) else capacity * days
        residue, kg = residue + share * taken, kg - taken
    return residue


def _largest_by_site(centers: Iterable[Center]) -> list[Center]:
    largest: dict[str, Center] = {}
    for center in centers:
        if center.site not in largest or center.capacity_kg_day > largest[center.site].capacity_kg_day:
            largest[center.site] = center
    return list(largest.values())
