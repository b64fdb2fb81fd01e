"""Translate between plans, which name things by id, and the search's solutions."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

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
    visits = [
        stream * instance.days + day - 1
        for stream, (facility, waste_type) in enumerate(names.streams)
        for day in visit_days.get(facility, {}).get(waste_type, ())
        if 0 < day <= instance.days
    ]
    return _unrouted_visits(instance, visits)


def _unrouted_visits(instance: Instance, visits: list[int]) -> Records:
    is_visited = np.zeros((len(instance.streams), instance.days), bool)
    is_visited.flat[visits] = True
    links = np.empty(is_visited.size, LINK)
    links[:] = NO_VISIT
    links["next"][(is_visited & _are_allowed(instance, is_visited)[:, None]).ravel()] = UNROUTED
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


def _are_allowed(instance: Instance, is_visited: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each stream, whether it may have these (streams, days) visits."""
    streams, days, count = instance.streams, np.arange(instance.days), is_visited.sum(axis=1)
    latest = np.maximum.accumulate(np.where(is_visited, days, -1), axis=1)
    before = np.roll(latest, 1, axis=1)
    before[:, 0] = -1
    if instance.repeats:
        before = np.where(before < 0, latest[:, -1:] - instance.days, before)
    gaps = np.where(is_visited, days - before, 0)
    fits = np.take_along_axis(instance.pickups["allowed"], gaps[..., None], axis=2)[..., 0]
    allowed: NDArray[np.bool_] = (
        (fits | ~is_visited).all(axis=1)
        & (np.maximum(streams["min_visits"], 1) <= count)
        & (count <= streams["max_visits"])
        & (instance.repeats | (latest[:, -1] >= streams["last_waste_day"]))
    )
    return allowed


def solution_of(instance: Instance, names: InstanceIds, plan: Plan) -> Solution:
    """What is still valid of a plan, which may be another scenario's. A chain repairs the rest."""
    streams = {key: index for index, key in enumerate(names.streams)}
    centers = {center.id: index for index, center in enumerate(names.centers)}
    vehicles = {row.id: index for index, row in enumerate(names.vehicles)}
    routes = [route for route in plan.routes if route.vehicle in vehicles and 0 < route.day <= instance.days]
    visits_of = []
    for route in routes:
        waste_type = names.vehicles[vehicles[route.vehicle]].waste_type
        known = [streams.get((stop, waste_type)) for stop in dict.fromkeys(route.stops)]
        visits_of.append([stream * instance.days + route.day - 1 for stream in known if stream is not None])
    links = _unrouted_visits(instance, [visit for visits in visits_of for visit in visits])
    is_open = _permitted(instance, [centers[key] for key in plan.open_centers if key in centers])

    working: Counter[tuple[int, str]] = Counter()
    following, first_of_truck, first_of_trip = links["next"].tolist(), links["vehicle"], links["center"]
    for trips in trips_by_truck(routes):
        last, driven = NONE, 0
        for index in trips:
            route, visits = routes[index], [each for each in visits_of[index] if following[each] == UNROUTED]
            row, center = names.vehicles[vehicles[route.vehicle]], centers.get(route.center, NONE)
            unloads = center != NONE and is_open[center] and row.waste_type in names.centers[center].accepts
            if not (visits and unloads):
                continue
            if 0 < driven < row.max_trips:
                following[last] = visits[0]
            elif working[route.day, row.id] < row.count:
                working[route.day, row.id] += 1
                first_of_truck[visits[0]], driven = vehicles[row.id], 0
            else:
                continue
            for visit, later in pairwise([*visits, LAST]):
                following[visit] = later
            first_of_trip[visits[0]], last, driven = center, visits[-1], driven + 1
    links["next"] = following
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
