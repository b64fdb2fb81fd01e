"""The plain reasons why a scenario has no plan. Each is a proof; finding none proves nothing."""

from collections.abc import Iterator
from itertools import combinations

from medwaste.plan.feasibility.pickup_causes import pickup_causes
from medwaste.plan.feasibility.pickup_intervals import largest_trucks, least_stocks
from medwaste.plan.feasibility.route_bounds import centers_for, openable_centers
from medwaste.plan.feasibility.shortages import shortages
from medwaste.plan.feasibility.store_causes import store_causes
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, listed, named, spoken


def plain_causes(scenario: Scenario) -> list[str]:
    """The reasons why no plan exists that need no solver, as sentences with the place and the amounts.

    A doubtful position that is to blame comes first.
    Shortages of the whole fleet or of all centers are looked for only if no single place has a cause.
    With no cause, each store has visit days that keep its storage, storage time and visit counts.
    """
    least = {key: least_stocks(scenario, facility) for key, facility in scenario.facilities.items()}
    generated = [kind for kind in scenario.waste_types if any(kind in stocks for stocks in least.values())]
    causes = list(_site_causes(scenario, generated))
    for waste_type in generated:
        causes += list(_missing_means(scenario, waste_type)) or pickup_causes(scenario, waste_type, least)
    for facility in scenario.facilities.values():
        causes += store_causes(scenario, facility, least[facility.id])
    if not causes:
        return list(shortages(scenario))
    # Only now, since finding doubtful places loads SciPy's trees.
    from medwaste.plan.feasibility.doubtful_positions import doubtful_and_unreached, doubtful_cause

    return [*map(doubtful_cause, doubtful_and_unreached(scenario)), *causes]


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
