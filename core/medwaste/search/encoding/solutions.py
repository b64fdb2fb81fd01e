"""Translate between plans, which name things by id, and the search's solutions."""

from collections import Counter, defaultdict

import numpy as np

from medwaste.plan.plan import Plan, Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.run import VisitDays
from medwaste.scenario.model import Scenario
from medwaste.search.encoding.instance import InstanceIds
from medwaste.search.kernels.instance import NONE, Instance, Records
from medwaste.search.kernels.snapshots import ABSENT, LAST, LINK, UNROUTED
from medwaste.search.solution import Centers, Solution


def plan_of(scenario: Scenario, names: InstanceIds, solution: Solution) -> Plan:
    """The plan that a solution stands for, with its residue shipped at the least cost."""
    days, links = scenario.settings.days, solution.links
    following, routes = links["next"].tolist(), []
    for first in np.flatnonzero(links["vehicle"] != NONE).tolist():
        stops, visit = [], first
        while visit != LAST:
            stops.append(names.streams[visit // days][0])
            visit = following[visit]
        _, vehicle, center = links[first].item()
        routes.append(
            Route(first % days + 1, names.vehicles[vehicle].id, tuple(stops), names.centers[center].id)
        )
    routes.sort(key=lambda route: (route.day, route.vehicle))
    opened = [names.centers[index].id for index in np.flatnonzero(solution.is_open)]
    return complete_plan(scenario, routes, opened)


def unrouted(instance: Instance, names: InstanceIds, visit_days: VisitDays) -> Records:
    """Links for visits on these days. A stream whose days are missing or break a rule is left to choose."""
    links = np.empty(len(names.streams) * instance.days, LINK)
    links[:] = (ABSENT, NONE, NONE)
    for stream, (facility, waste_type) in enumerate(names.streams):
        days = [day - 1 for day in sorted(visit_days.get(facility, {}).get(waste_type, ()))]
        if _are_allowed(instance, stream, days):
            links["next"][[stream * instance.days + day for day in days]] = UNROUTED
    return links


def without_routes(links: Records) -> Records:
    """The same visits, each still to be inserted."""
    bare = np.empty_like(links)
    bare[:] = (UNROUTED, NONE, NONE)
    bare["next"][links["next"] == ABSENT] = ABSENT
    return bare


def _are_allowed(instance: Instance, stream: int, days: list[int]) -> bool:
    if not days or days[0] < 0 or days[-1] >= instance.days:
        return False
    if not instance.repeats and days[-1] < instance.streams["last_waste_day"][stream]:
        return False
    before = [days[-1] - instance.days if instance.repeats else -1, *days]
    allowed = instance.pickups["allowed"][stream]
    return all(allowed[day, day - last] for day, last in zip(days, before, strict=False))


def solution_of(instance: Instance, names: InstanceIds, plan: Plan) -> Solution:
    """What is still valid of a plan, which may be another scenario's. A chain repairs the rest."""
    streams = {key: index for index, key in enumerate(names.streams)}
    centers = {center.id: index for index, center in enumerate(names.centers)}
    vehicles = {row.id: index for index, row in enumerate(names.vehicles)}
    routes = [route for route in plan.routes if route.vehicle in vehicles]
    visit_days: dict[str, dict[str, tuple[int, ...]]] = defaultdict(lambda: defaultdict(tuple))
    for route in routes:
        for stop in route.stops:
            visit_days[stop][names.vehicles[vehicles[route.vehicle]].waste_type] += (route.day,)
    links = unrouted(instance, names, visit_days)
    is_open = _permitted(instance, [centers[key] for key in plan.open_centers if key in centers])

    trips: Counter[tuple[int, str]] = Counter()
    following = links["next"]
    for route in routes:
        row, center = names.vehicles[vehicles[route.vehicle]], centers.get(route.center, NONE)
        known = [streams[stop, row.waste_type] for stop in route.stops if (stop, row.waste_type) in streams]
        visits = [
            stream * instance.days + route.day - 1 for stream in known if 0 < route.day <= instance.days
        ]
        visits = [visit for visit in visits if following[visit] == UNROUTED]
        unloads = center != NONE and is_open[center] and row.waste_type in names.centers[center].accepts
        if visits and unloads and trips[route.day, row.id] < row.count:
            trips[route.day, row.id] += 1
            following[visits] = [*visits[1:], LAST]
            links["vehicle"][visits[0]], links["center"][visits[0]] = vehicles[row.id], center
    return Solution(links, is_open)


def _permitted(instance: Instance, wanted: list[int]) -> Centers:
    """The centers that must open, and those of `wanted` whose sites are free."""
    is_open: Centers = instance.centers["must_open"].copy()
    for center in wanted:
        is_open[center] |= instance.centers["site"][center] not in instance.centers["site"][is_open]
    return is_open
