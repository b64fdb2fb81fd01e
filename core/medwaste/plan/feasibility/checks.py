"""The plain reasons why a scenario has no plan. Each is a proof; finding none proves nothing."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from medwaste.plan.feasibility.pickup_intervals import largest_trucks, least_stocks
from medwaste.plan.feasibility.route_bounds import centers_for, least_minutes, openable_centers, vehicles_for
from medwaste.plan.feasibility.shortages import shortages
from medwaste.plan.rules.storage import (
    is_never_emptied,
    shared_store_excess,
    storage_time_excess,
    type_store_excess,
)
from medwaste.plan.stock import Stock
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount, figure, listed, named, over, spoken

LeastStocks = Mapping[str, Mapping[str, Stock]]

_EVEN_SO = "Even with a visit on every pickup day,"


def plain_causes(scenario: Scenario) -> list[str]:
    """The reasons why no plan exists that need no solver, as sentences with the place and the amounts.

    Shortages of the whole fleet or of all centers are looked for only if no single place has a cause.
    """
    least = {key: least_stocks(scenario, facility) for key, facility in scenario.facilities.items()}
    generated = [kind for kind in scenario.waste_types if any(kind in stocks for stocks in least.values())]
    causes = list(_site_causes(scenario, generated))
    for waste_type in generated:
        causes += list(_missing_means(scenario, waste_type)) or _pickup_causes(scenario, waste_type, least)
    for facility in scenario.facilities.values():
        causes += _store_causes(scenario, facility, least[facility.id])
    return causes or list(shortages(scenario))


def _site_causes(scenario: Scenario, generated: list[str]) -> Iterator[str]:
    forced: dict[str, list[str]] = {}
    for center in scenario.centers.values():
        if center.status == "open":
            forced.setdefault(center.site, []).append(named(center))
    for site, names in forced.items():
        if len(names) > 1:
            yield f"{listed(names)} have the status open, but only one center can open on their site {site}."
    for one, other in combinations(generated, 2):
        ones, others = centers_for(scenario, one), centers_for(scenario, other)
        sites = {center.site for center in ones + others}
        if ones and others and len(sites) == 1 and not any(other in center.accepts for center in ones):
            first, second = (listed(list(map(named, centers)), last="or") for centers in (ones, others))
            yield (
                f"The {spoken(one)} waste needs {first} and the {spoken(other)} waste needs {second}, but "
                f"only one center can open on their site {sites.pop()}."
            )


def _missing_means(scenario: Scenario, waste_type: str) -> Iterator[str]:
    kg = sum(sum(facility.waste[waste_type]) for facility in scenario.facilities.values())
    arises = f"{amount(kg)} kg of {spoken(waste_type)} waste arise in a cycle, but"
    if not largest_trucks(scenario)[waste_type]:
        idle = [spoken(key) for key, vehicle in scenario.vehicles.items() if vehicle.waste_type == waste_type]
        why = f": the count of {listed(idle)} is 0" if idle else ""
        yield f"{arises} no vehicle carries it{why}."
    centers = centers_for(scenario, waste_type)
    if not centers:
        barred = [named(center) for center in scenario.centers.values() if waste_type in center.accepts]
        why = f" Closed, without capacity or on a site that is taken: {listed(barred)}." if barred else ""
        yield f"{arises} no center that can open accepts it.{why}"
    elif all(center.accepts[waste_type].residue_share for center in centers) and not any(
        center.is_disposal and center.capacity_kg_day for center in openable_centers(scenario)
    ):
        yield f"{arises} every center that accepts it leaves residue, and no disposal center can take any."


def _pickup_causes(scenario: Scenario, waste_type: str, least: LeastStocks) -> Iterator[str]:
    """A pickup cannot be split: one truck must carry it, within its shift, to one center."""
    vehicles = vehicles_for(scenario, waste_type)
    minutes = {vehicle.id: least_minutes(scenario, vehicle).tolist() for vehicle in vehicles}
    truck = max(vehicles, key=lambda vehicle: vehicle.capacity_kg)
    center = max(centers_for(scenario, waste_type), key=lambda center: center.capacity_kg_day)
    for index, facility in enumerate(scenario.facilities.values()):
        stock = least[facility.id].get(waste_type)
        if stock is None:
            continue
        kg = max(stock.collected)
        day = stock.collected.index(kg) + 1
        pickup = f"{_EVEN_SO} {named(facility)} has a pickup of {amount(kg)} kg of {spoken(waste_type)} waste"
        if exceeds(kg, center.capacity_kg_day):
            yield (
                f"{pickup} on day {day}. The largest center for it, {named(center)}, has a capacity_kg_day "
                f"of {figure(center.capacity_kg_day, kg)}: {amount(kg - center.capacity_kg_day)} kg short."
            )
        able = [vehicle for vehicle in vehicles if not exceeds(kg, vehicle.capacity_kg)]
        if not able:
            yield (
                f"{pickup} on day {day}. The largest truck for it, {spoken(truck.id)}, has a capacity_kg "
                f"of {figure(truck.capacity_kg, kg)}: {amount(kg - truck.capacity_kg)} kg short."
            )
        elif all(exceeds(minutes[vehicle.id][index], vehicle.max_shift_min) for vehicle in able):
            nearest = min(able, key=lambda vehicle: minutes[vehicle.id][index] - vehicle.max_shift_min)
            taken = over(minutes[nearest.id][index], nearest.max_shift_min, "min", "its max_shift_min")
            yield (
                f"{named(facility)} is beyond the shift of every truck that can carry its {amount(kg)} kg "
                f"of {spoken(waste_type)} waste: a route of {spoken(nearest.id)} to it takes at least "
                f"{taken}."
            )


def _store_causes(scenario: Scenario, facility: Facility, least: Mapping[str, Stock]) -> Iterator[str]:
    place = named(facility)
    for waste_type, stock in least.items():
        if is_never_emptied(scenario, stock):
            last = max(facility.pickup_days, default=0)
            when = f"after day {last}, its last pickup day" if last else "and it has no pickup day"
            yield (
                f"{amount(stock.overnight[-1])} kg of {spoken(waste_type)} waste arise at {place} {when}, "
                "so its store is never emptied."
                + (" Add a pickup day, or set cycle to repeat." if last else "")
            )
            continue
        if excess := type_store_excess(scenario, facility, waste_type, stock):
            held = over(excess.peak, excess.limit, "kg", f"its {waste_type}_storage_kg")
            yield f"{_EVEN_SO} {place} holds {held}, on day {excess.day}."
        if excess := storage_time_excess(scenario, facility, waste_type, stock):
            yield (
                f"{_EVEN_SO} {spoken(waste_type)} waste at {place} has been in store for {excess.peak} days "
                f"on day {excess.day}; max_storage_days is {figure(excess.limit)}."
            )
    if excess := shared_store_excess(scenario, facility, least.values()):
        held = over(excess.peak, excess.limit, "kg", "its storage_kg")
        yield f"{_EVEN_SO} {place} holds {held}, on day {excess.day}."
