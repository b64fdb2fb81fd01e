"""Translate between plans, which name things by id, and the search's solutions."""

from collections import Counter, defaultdict

import numpy as np

from medwaste.plan.plan import Plan, Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.run import VisitDays
from medwaste.plan.truck_days import trips_by_truck
from medwaste.scenario.model import Scenario
from medwaste.search.encoding.instance import InstanceIds
from medwaste.search.kernels.instance import NONE, Instance, Records
from medwaste.search.kernels.snapshots import ABSENT, LAST, LINK, UNROUTED
from medwaste.search.solution import Centers, Solution


def plan_of(scenario: Scenario, names: InstanceIds, solution: Solution) -> Plan:
    """The plan that a solution stands for, with its residue shipped at the least cost."""
    days, links = scenario.settings.days, solution.links
    following, centers, routes = links["next"].tolist(), links["center"].tolist(), []
    for first in np.flatnonzero(links["vehicle"] != NONE).tolist():
        trips: list[tuple[str, list[str]]] = []
        day, row, visit = first % days + 1, names.vehicles[links["vehicle"][first]].id, first
        while visit != LAST:
            if centers[visit] != NONE:
                trips.append((names.centers[centers[visit]].id, []))
            trips[-1][1].append(names.streams[visit // days][0])
            visit = following[visit]
        truck = str(first) if len(trips) > 1 else ""  # `complete_plan` gives it its name
        routes += [
            Route(day, row, tuple(stops), center, truck, trip)
            for trip, (center, stops) in enumerate(trips, 1)
        ]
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


def without_days(links: Records) -> Records:
    """No visits at all, so that every stream chooses its days."""
    bare = np.empty_like(links)
    bare[:] = (ABSENT, NONE, NONE)
    return bare


def _are_allowed(instance: Instance, stream: int, days: list[int]) -> bool:
    if not days or days[0] < 0 or days[-1] >= instance.days:
        return False
    if not instance.repeats and days[-1] < instance.streams["last_waste_day"][stream]:
        return False
    if not instance.streams["min_visits"][stream] <= len(days) <= instance.streams["max_visits"][stream]:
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

    working: Counter[tuple[int, str]] = Counter()
    following = links["next"]
    for trips in trips_by_truck(routes):
        last, driven = NONE, 0
        for route in (routes[index] for index in trips):
            row, center = names.vehicles[vehicles[route.vehicle]], centers.get(route.center, NONE)
            known = [
                streams[stop, row.waste_type] for stop in route.stops if (stop, row.waste_type) in streams
            ]
            visits = [
                each * instance.days + route.day - 1 for each in known if 0 < route.day <= instance.days
            ]
            visits = [visit for visit in dict.fromkeys(visits) if following[visit] == UNROUTED]
            unloads = center != NONE and is_open[center] and row.waste_type in names.centers[center].accepts
            if not (visits and unloads):
                continue
            if 0 < driven < row.max_trips:
                following[last] = visits[0]
            elif working[route.day, row.id] < row.count:
                working[route.day, row.id] += 1
                links["vehicle"][visits[0]], driven = vehicles[row.id], 0
            else:
                continue
            following[visits], links["center"][visits[0]] = [*visits[1:], LAST], center
            last, driven = visits[-1], driven + 1
    return Solution(links, is_open)


def _permitted(instance: Instance, wanted: list[int]) -> Centers:
    """The centers that must open, and those of `wanted` whose sites are free."""
    is_open: Centers = instance.centers["must_open"].copy()
    for center in wanted:
        is_open[center] |= instance.centers["site"][center] not in instance.centers["site"][is_open]
    return is_open
