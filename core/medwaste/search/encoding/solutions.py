"""Translate between plans, which name things by id, and the search's solutions."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from medwaste.plan.plan import Plan, Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.run import VisitDays
from medwaste.plan.truck_days import trips_by_truck
from medwaste.scenario.model import Scenario
from medwaste.search.encoding.instance import InstanceIds
from medwaste.search.kernels.instance import NONE, Instance, Records
from medwaste.search.kernels.snapshots import ABSENT, LAST, LINK, NO_VISIT, UNROUTED
from medwaste.search.kernels.state import ORDINARY, SAFE, UNDECIDED
from medwaste.search.solution import Centers, Solution


def trucks_of(links: Records) -> Iterator[tuple[int, list[tuple[int, list[int]]]]]:
    """Each truck's day: its vehicle row, and the center and visits of each trip."""
    following, centers = links["next"].tolist(), links["center"].tolist()
    for first in np.flatnonzero(links["vehicle"] != NONE).tolist():
        trips: list[tuple[int, list[int]]] = []
        visit = first
        while visit != LAST:
            if centers[visit] != NONE:
                trips.append((centers[visit], []))
            trips[-1][1].append(visit)
            visit = following[visit]
        yield int(links["vehicle"][first]), trips


def plan_of(scenario: Scenario, names: InstanceIds, solution: Solution) -> Plan:
    """The plan that a solution stands for, with its residue shipped at the least cost."""
    days, links, routes = scenario.settings.days, solution.links, []
    has_safe_roads = SAFE in links["road_in"] or SAFE in links["road_out"]
    for row, trips in trucks_of(links):
        first = trips[0][1][0]
        truck = str(first) if len(trips) > 1 else ""  # `complete_plan` gives it its name
        for trip, (center, visits) in enumerate(trips, 1):
            stops = tuple([names.streams[visit // days][0] for visit in visits])
            roads = [links["road_in"][visits[0]], *links["road_out"][visits]] if has_safe_roads else []
            safe_legs = tuple([leg for leg, road in enumerate(roads) if road == SAFE])
            vehicle, unloads = names.vehicles[row].id, names.centers[center].id
            routes.append(Route(first % days + 1, vehicle, stops, unloads, truck, trip, safe_legs))
    routes.sort(key=lambda route: (route.day, route.vehicle))
    opened = [names.centers[index].id for index in np.flatnonzero(solution.is_open)]
    return complete_plan(scenario, routes, opened)


def unrouted(instance: Instance, names: InstanceIds, visit_days: VisitDays) -> Records:
    """Links for visits on these days. A stream whose days are missing or break a rule is left to choose."""
    links = np.empty(len(names.streams) * instance.days, LINK)
    links[:] = NO_VISIT
    for stream, (facility, waste_type) in enumerate(names.streams):
        days = [day - 1 for day in sorted(visit_days.get(facility, {}).get(waste_type, ()))]
        if _are_allowed(instance, stream, days):
            links["next"][[stream * instance.days + day for day in days]] = UNROUTED
    return links


def without_routes(links: Records) -> Records:
    """The same visits, each still to be inserted."""
    bare = without_days(links)
    bare["next"][links["next"] != ABSENT] = UNROUTED
    return bare


def without_days(links: Records) -> Records:
    """No visits at all, so that every stream chooses its days."""
    bare = np.empty_like(links)
    bare[:] = NO_VISIT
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
    return Solution(with_roads_of(instance, names, plan, links), is_open)


def with_roads_of(instance: Instance, names: InstanceIds, plan: Plan, links: Records) -> Records:
    """The links with the plan's road on each leg that it drives too. A chain decides the others."""
    if not instance.detour_of.size:
        return links
    driven = {
        (route.day, route.vehicle, *leg): SAFE if index in route.safe_legs else ORDINARY
        for route in plan.routes
        for index, leg in enumerate(pairwise([None, *route.stops, (route.center,)]))
    }
    links = links.copy()
    for row, trips in trucks_of(links):
        for center, visits in trips:
            day, vehicle = visits[0] % instance.days + 1, names.vehicles[row].id
            stops = [names.streams[visit // instance.days][0] for visit in visits]
            legs = pairwise([None, *stops, (names.centers[center].id,)])
            first, *others = (driven.get((day, vehicle, *leg), UNDECIDED) for leg in legs)
            links["road_in"][visits[0]], links["road_out"][visits] = first, others
    return links


def _permitted(instance: Instance, wanted: list[int]) -> Centers:
    """The centers that must open, and those of `wanted` whose sites are free."""
    is_open: Centers = instance.centers["must_open"].copy()
    for center in wanted:
        is_open[center] |= instance.centers["site"][center] not in instance.centers["site"][is_open]
    return is_open
