"""A plan as GeoJSON (RFC 7946), for a GIS."""

import json
from collections.abc import Iterator
from typing import Any

from medwaste.export.antimeridian import cut_at_antimeridian
from medwaste.export.roads_taken import detours_among, trip_path
from medwaste.export.trucks import trips_of
from medwaste.network.paths import leg_path
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Position, Scenario
from medwaste.scenario.parsing.times import clock

Feature = dict[str, Any]
Geometry = dict[str, Any]

_DECIMALS = 6


def plan_geojson(front: Front, number: int) -> bytes:
    """Points for places and lines for routes, detours and residue, told apart by the property `kind`.

    A planar scenario has no place on the globe: its coordinates stay km, and the file says so.
    """
    scenario, priced = front.scenario, front[number - 1]
    stocks = plan_stock(scenario, priced.plan.routes)
    collection = {
        "type": "FeatureCollection",
        "name": f"{scenario.settings.name} plan {number}".strip(),
        "plan": number,
        "cost": priced.cost,
        "risk": priced.risk,
        "trucks": priced.trucks,
        "co2_kg": priced.co2_kg,
        **({"coordinates_unit": "km on a plane, not degrees"} if scenario.planar else {}),
        "features": [*_places(scenario, priced.plan, stocks), *_lines(scenario, priced.plan)],
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode(errors="replace")


def _places(scenario: Scenario, plan: Plan, stocks: Stocks) -> Iterator[Feature]:
    for key, facility in scenario.facilities.items():
        figures: dict[str, Any] = {"address": facility.address}
        for waste_type, waste in facility.waste.items():
            days = stocks[key, waste_type].visit_days if any(waste) else ()
            figures |= {f"{waste_type}_kg": float(sum(waste)), f"{waste_type}_days": " ".join(map(str, days))}
        yield _feature(_point(facility.position), kind="facility", id=key, name=facility.name, **figures)
    for key, daily in center_intake(scenario, plan, stocks).items():
        center = scenario.centers[key]
        figures = {"technology": center.technology, "kg": sum(daily), "peak_kg_day": max(daily)}
        yield _feature(_point(center.position), kind="center", id=key, name=center.name, **figures)
    for key, depot in scenario.depots.items():
        yield _feature(_point(depot.position), kind="depot", id=key, name=depot.name)


def _lines(scenario: Scenario, plan: Plan) -> Iterator[Feature]:
    for trip in trips_of(scenario, plan.routes):
        route, (stops, kg, km, minutes, cost, risk) = trip.route, trip.driven
        detours = detours_among(scenario, stops)
        yield _feature(
            _line(scenario, trip_path(scenario, stops)),
            kind="route",
            route=trip.number,
            day=route.day,
            vehicle=route.vehicle,
            truck=trip.truck,
            trip=trip.turn,
            starts=clock(trip.starts),
            ends=clock(trip.ends),
            waste_type=scenario.vehicles[route.vehicle].waste_type,
            stops=list(route.stops),
            times=[clock(stop.begins) for stop in stops if stop.kind == "facility"],
            center=route.center,
            unloads=clock(stops[len(route.stops) + 1].begins),
            kg=kg,
            km=km,
            minutes=minutes,
            cost=cost,
            risk=sum(risk),
            detours=len(detours),
        )
        for start, end, extra_km, extra_minutes, people in detours.values():
            yield _feature(
                _line(scenario, leg_path(scenario, start.place, end.place, safe=True)),
                kind="detour",
                route=trip.number,
                day=route.day,
                truck=trip.truck,
                **{"from": start.id, "to": end.id},
                kg=start.load_kg,
                extra_km=extra_km,
                extra_minutes=extra_minutes,
                fewer_people=people,
            )
    for shipment in plan.shipments:
        source, target = (scenario.places["center", end] for end in (shipment.source, shipment.target))
        path = leg_path(scenario, source, target)
        ends = {"from": shipment.source, "to": shipment.target}
        yield _feature(_line(scenario, path), kind="residue", day=shipment.day, kg=shipment.kg, **ends)


def _point(position: Position) -> Geometry:
    return {"type": "Point", "coordinates": list(map(_rounded, position))}


def _line(scenario: Scenario, path: list[Position]) -> Geometry:
    parts = [path] if scenario.planar else cut_at_antimeridian(path)
    coordinates = [[list(map(_rounded, point)) for point in part] for part in parts]
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": coordinates[0]}
    return {"type": "MultiLineString", "coordinates": coordinates}


def _feature(geometry: Geometry, /, **properties: Any) -> Feature:
    return {
        "type": "Feature",
        "geometry": geometry,
        "properties": {name: _rounded(value) for name, value in properties.items()},
    }


def _rounded(value: Any) -> Any:
    return round(value, _DECIMALS) if isinstance(value, float) else value
