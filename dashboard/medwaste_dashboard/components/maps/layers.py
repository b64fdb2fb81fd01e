"""A scenario's places and a plan's routes as things to draw."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from medwaste.export.labels import day_names
from medwaste.network.paths import leg_path
from medwaste.network.roads.avoided import avoided_areas
from medwaste.network.roads.stored import stored_roads
from medwaste.plan.itinerary import route_kg
from medwaste.plan.plan import Plan, Route
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.truck_days import truck_days, truck_names
from medwaste.plan.usage import center_intake
from medwaste.scenario.approximate import approximate_places
from medwaste.scenario.model import Center, Facility, PlaceKind, Position, Scenario
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.maps.approximate import approximate_halo, approximate_key, approximate_tip
from medwaste_dashboard.components.maps.features import Feature, Key, Layer, area, dot, line, pin
from medwaste_dashboard.labels import day_name, words

# Beyond these, lines get thinner and the empty runs are left out, or the map would be a tangle.
_MANY_ROUTES = 24
# Beyond this no route can be followed, so all are a pale wash from which pointing lifts those of one place.
_TOO_MANY_ROUTES = 150
MANY_FACILITIES = 300
_DETOUR = "Here it leaves the fastest road, to pass fewer people"


class _DrawnTrip(NamedTuple):
    """A route with its truck's name, the place where it starts and, for a day's last, the base."""

    index_in_plan: int
    route: Route
    title: str
    start: int
    home: int | None


def scenario_layers(
    scenario: Scenario,
    plan: Plan | None,
    day: int | None = None,
    waste_type: str | None = None,
    *,
    with_routes: bool = True,
) -> list[Layer]:
    """A map's layers from the bottom up. `day` and `waste_type` narrow the plan; None shows all."""
    if plan is None:
        standing = {key for key, center in scenario.centers.items() if center.status != "closed"}
        places = [_facilities(scenario, None, {}), _centers(scenario, standing, {}), _depots(scenario)]
        return [*_avoided(scenario), *places]
    stocks = plan_stock(scenario, plan.routes)
    trips = [
        trip
        for trip in _trips(scenario, plan)
        if day in (None, trip.route.day)
        and waste_type in (None, scenario.vehicles[trip.route.vehicle].waste_type)
    ]
    return [
        *_avoided(scenario),
        *(
            [_routes(scenario, trips, stocks), _residue(scenario, plan, day, len(trips))]
            if with_routes
            else []
        ),
        _facilities(scenario, {stop for trip in trips for stop in trip.route.stops}, stocks),
        _centers(scenario, set(plan.open_centers), center_intake(scenario, plan, stocks)),
        _depots(scenario),
    ]


def _avoided(scenario: Scenario) -> list[Layer]:
    label = "Avoided when loaded"
    areas = [area(each.rings, palette.PURPLE, tip=(each.name, label)) for each in avoided_areas(scenario)]
    return [Layer(areas, [Key(label, palette.PURPLE, "area")])] * bool(areas)


def _trips(scenario: Scenario, plan: Plan) -> Iterator[_DrawnTrip]:
    days = truck_days(scenario, plan.routes)
    for truck, name in zip(days, truck_names(scenario, days), strict=True):
        start = base = scenario.places[truck.base]
        title, trips = f"{day_name(truck.day, scenario.settings.days)}: {words(name)}", len(truck.routes)
        for nth, index in enumerate(truck.routes, 1):
            route, which = plan.routes[index], f", trip {nth} of {trips}" * (trips > 1)
            yield _DrawnTrip(index, route, title + which, start, base if nth == trips else None)
            start = scenario.places["center", route.center]


def _routes(scenario: Scenario, trips: Sequence[_DrawnTrip], stocks: Stocks) -> Layer:
    """The routes as lines. It avoids the legs' figures, which can take many seconds to work out."""
    crowded, pale = len(trips) > _MANY_ROUTES, len(trips) > _TOO_MANY_ROUTES
    weight, opacity = (1, 0.2) if pale else (1.3, 0.7) if crowded else (2.2, 0.9)
    empty: list[Feature] = []
    loaded: list[Feature] = []
    detours: list[Feature] = []
    legend: dict[str, Key] = {}
    for number, route, title, origin, home in trips:
        kind = scenario.vehicles[route.vehicle].waste_type
        colour, style = palette.waste_colour(scenario, kind), palette.waste_line(scenario, kind)
        legend[kind] = Key(words(kind), colour, style)
        tip = (
            title,
            f"{counted(len(route.stops), 'stop')}, {amount(route_kg(scenario, route, stocks))} kg",
            f"Unloads at {scenario.centers[route.center].name}",
        )
        stops = [scenario.places["facility", key] for key in route.stops]
        center = scenario.places["center", route.center]
        belonging = {
            "route": number,
            "serves": [f"center:{route.center}", *(f"facility:{key}" for key in route.stops)],
        }
        path = route_path(scenario, route)
        drawn = line(path, colour, weight=weight, opacity=opacity, style=style, arrows=True, tip=tip)
        loaded.append(drawn | belonging)
        for leg, ends in enumerate(pairwise([origin, *stops, center])):
            if leg in route.safe_legs:
                road = leg_path(scenario, *ends, safe=True)
                band = line(
                    road, palette.GREEN, weight=weight + 6, opacity=0.4 * opacity, tip=(*tip, _DETOUR)
                )
                detours.append(band | belonging | {"detour": True})
        for start, end in () if crowded else ((origin, stops[0]), (center, home)):
            if end is not None and start != end:
                path = leg_path(scenario, start, end, safe=end == stops[0] and 0 in route.safe_legs)
                drawn = line(path, palette.GREY, weight=1.4, opacity=0.7, style="dotted", tip=tip)
                empty.append(drawn | belonging)
    keys = [legend[key] for key in scenario.waste_types if key in legend]
    keys += [Key("Detour past fewer people", palette.GREEN, "band")] * bool(detours)
    keys += [Key("Empty truck", palette.GREY, "dotted")] * bool(empty)
    keys += [Key(f"{len(trips):,} routes: point at a place to see its own", "", "hint")] * pale
    return Layer(detours + empty + loaded, keys, from_openstreetmap=bool(stored_roads(scenario).fresh.any()))


def route_path(scenario: Scenario, route: Route) -> list[Position]:
    """The roads that a route takes, from its first stop to its center."""
    places = [
        *(scenario.places["facility", key] for key in route.stops),
        scenario.places["center", route.center],
    ]
    legs = (
        leg_path(scenario, start, end, safe=leg in route.safe_legs)
        for leg, (start, end) in enumerate(pairwise(places), 1)
    )
    return [point for point, _ in groupby(point for leg in legs for point in leg)]


def _residue(scenario: Scenario, plan: Plan, day: int | None, routes: int) -> Layer:
    flows: dict[tuple[str, str], float] = defaultdict(float)
    for shipment in plan.shipments:
        if day in (None, shipment.day):
            flows[shipment.source, shipment.target] += shipment.kg
    features = [
        line(
            leg_path(scenario, scenario.places["center", source], scenario.places["center", target]),
            palette.GREY,
            weight=1.5 if routes > _MANY_ROUTES else 3,
            opacity=0.55,
            arrows=True,
            tip=(
                f"Residue: {amount(kg)} kg",
                f"{scenario.centers[source].name} to {scenario.centers[target].name}",
            ),
        )
        for (source, target), kg in flows.items()
    ]
    return Layer(features, [Key("Residue", palette.GREY)] * bool(features))


def _facilities(scenario: Scenario, visited: set[str] | None, stocks: Stocks) -> Layer:
    days = scenario.settings.days
    size = 2.4 if len(scenario.facilities) > MANY_FACILITIES else 3.8
    features, approximate = [], _approximate(scenario)
    names = {kind: words(kind) for kind in scenario.waste_types}
    weekdays = {day: day_name(day, days) for day in scenario.days}
    for key, facility in scenario.facilities.items():
        rough = approximate.get(("facility", key), [])
        tip = [facility.name, *rough, *_hours(facility)]
        for waste_type, waste in facility.waste.items():
            if any(waste):
                stock = stocks.get((key, waste_type))
                visits = f", collected {' '.join(weekdays[day] for day in stock.visit_days)}" if stock else ""
                tip.append(f"{names[waste_type]}: {amount(sum(waste) / days)} kg/day{visits}")
        served = visited is None or key in visited
        radius, opacity = (size, 1) if served else (size - 1, 0.45)
        drawn = dot(
            facility.position, palette.SLATE, size=radius, opacity=opacity, hollow=bool(rough), tip=tip
        )
        features.append(drawn | {"kind": "facility", "id": key})
    return Layer(features, [Key("Facility", palette.SLATE, "dot"), *approximate_key(features)])


def _approximate(scenario: Scenario) -> dict[tuple[PlaceKind, str], list[str]]:
    """The line that the tip of each roughly placed facility or center gains."""
    return {place: approximate_tip(basis) for place, basis in approximate_places(scenario.tables).items()}


def _centers(scenario: Scenario, shown: set[str], intake: dict[str, list[float]]) -> Layer:
    features, legend, approximate = [], {}, _approximate(scenario)
    taken: dict[Position, float] = {}  # the alternatives of a site stand side by side
    for center in sorted(scenario.centers.values(), key=lambda center: center.id not in shown):
        bold = center.id in shown
        half = 10 if bold else 5
        shift = taken.get(center.position, -half) + half
        taken[center.position] = shift + half
        tip = _center_tip(center, intake.get(center.id), scenario.settings.days)
        tip += approximate.get(("center", center.id), [])
        if bold:
            colour, letter = palette.technology_colour(center.technology), center.technology[0].upper()
            legend[center.technology] = Key(words(center.technology), colour, "pin", letter)
            drawn = pin(center.position, colour, letter, shift=shift, tip=tip)
        else:
            legend[""] = Key("Not open", palette.GREY, "pin faint")
            drawn = pin(center.position, palette.GREY, style="faint", shift=shift, tip=tip)
        features += approximate_halo(center.position, ("center", center.id) in approximate, size=half + 6)
        features.append(drawn | {"kind": "center", "id": center.id})
    return Layer(features, [*legend.values(), *approximate_key(features)])


def _hours(place: Facility | Center) -> list[str]:
    ends = [f"from {clock(place.opens)}"] * (place.opens > 0)
    if place.closes < math.inf:
        ends.append(f"until {clock(place.closes)}")
    return [f"Open {' '.join(ends)}"] * bool(ends)


def _center_tip(center: Center, intake: list[float] | None, days: int) -> list[str]:
    tip = [center.name, f"{words(center.technology)}, capacity {amount(center.capacity_kg_day)} kg/day"]
    tip += _hours(center)
    if center.open_days is not None:
        tip.append(f"Takes trucks on {day_names(sorted(center.open_days), days)}")
    if intake is None:
        return [
            *tip,
            {"candidate": "A candidate", "open": "Must be open", "closed": "May not open"}[center.status],
        ]
    return [*tip, f"Takes in {amount(sum(intake))} kg; {amount(max(intake))} kg on its fullest day"]


def _depots(scenario: Scenario) -> Layer:
    features = [
        pin(depot.position, palette.ACCENT, "T", style="round", tip=(depot.name, "Truck depot"))
        | {"kind": "depot", "id": key}
        for key, depot in scenario.depots.items()
    ]
    return Layer(features, [Key("Truck depot", palette.ACCENT, "pin round", "T")] * bool(features))
