"""Proofs about one pickup, which cannot be split: one truck must carry it, in its hours, to one center."""

from collections.abc import Iterator, Mapping, Sequence

from medwaste.plan.feasibility.reach import Reach, reaches
from medwaste.plan.feasibility.route_bounds import centers_for
from medwaste.plan.feasibility.wording import even_so, kg_limit
from medwaste.plan.stock import Stock
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.parsing.times import clock, time_text
from medwaste.scenario.wording import amount, named, over, spoken

LeastStocks = Mapping[str, Mapping[str, Stock]]


def pickup_causes(scenario: Scenario, waste_type: str, least: LeastStocks) -> Iterator[str]:
    """The facilities with a pickup that no center or truck can take. The waste must have one of each."""
    usable, fleet = scenario.settings.usable, reaches(scenario, waste_type)
    reached = {reach.vehicle.id: reach.reached.tolist() for reach in fleet}
    truck = max((reach.vehicle for reach in fleet), key=lambda vehicle: vehicle.capacity_kg)
    center = max(centers_for(scenario, waste_type), key=lambda center: center.capacity_kg_day)
    for at, facility in enumerate(scenario.facilities.values()):
        stock = least[facility.id].get(waste_type)
        if stock is None or not stock.visit_days:
            continue
        kg = max(stock.collected)
        load = f"{amount(kg)} kg of {spoken(waste_type)} waste"
        for largest, column, limit in (
            (f"center for it, {named(center)}", "capacity_kg_day", center.capacity_kg_day),
            (f"truck for it, {spoken(truck.id)}", "capacity_kg", truck.capacity_kg),
        ):
            if exceeds(kg, usable(limit)):
                yield (
                    f"{even_so(scenario, facility, [waste_type])} {named(facility)} has a pickup of {load} "
                    f"on day {stock.collected.index(kg) + 1}. The largest {largest}, has a {column} of "
                    f"{kg_limit(scenario, limit, kg)}: {amount(kg - usable(limit))} kg short."
                )
        able = [reach for reach in fleet if not exceeds(kg, usable(reach.vehicle.capacity_kg))]
        if able and not any(reached[reach.vehicle.id][at] for reach in able):
            yield _out_of_reach(facility, at, load, able)


def _out_of_reach(facility: Facility, at: int, load: str, able: Sequence[Reach]) -> str:
    shortest = [(float(reach.minutes[:, at].min()), reach.vehicle) for reach in able]
    if all(exceeds(minutes, vehicle.max_shift_min) for minutes, vehicle in shortest):
        minutes, vehicle = min(shortest, key=lambda day: day[0] - day[1].max_shift_min)
        taken = over(minutes, vehicle.max_shift_min, "min", "its max_shift_min")
        return (
            f"{named(facility)} is beyond the shift of every truck that can carry its {load}: a route of "
            f"{spoken(vehicle.id)} to it takes at least {taken}."
        )
    nearest = min(able, key=lambda reach: reach.overrun[:, at].min())
    return (
        f"{named(facility)} cannot be served within the hours by any truck that can carry its {load}. "
        f"At best, {_nearest_miss(facility, at, nearest)}."
    )


def _nearest_miss(facility: Facility, at: int, reach: Reach) -> str:
    gate = int(reach.overrun[:, at].argmin())
    vehicle, center = reach.vehicle, reach.centers[gate]
    truck, visit = spoken(vehicle.id), reach.visit.item(gate, at)
    leaving, there = clock(vehicle.earliest_start or 0.0), f"is there at {clock(visit)}"
    for time, limit, deed, limit_name in (
        (visit, facility.closes, f"leaves at {leaving} and arrives", "it closes at"),
        (
            reach.unloading.item(gate, at),
            center.closes,
            f"{there} and reaches {named(center)}",
            "the gate closes at",
        ),
        (
            reach.end.item(gate, at),
            vehicle.latest_end,
            f"{there}, unloads at {named(center)} and is done",
            "its latest_end of",
        ),
    ):
        if exceeds(time, limit):
            late = f"{amount(time - limit, 0)} min after {limit_name} {time_text(limit)}"
            return f"{truck} {deed} at {clock(time)}, {late}"
    taken = over(reach.minutes.item(gate, at), vehicle.max_shift_min, "min", "its max_shift_min")
    return f"{truck} unloads at {named(center)} and its day takes {taken}"
