"""Public routing benchmarks as scenarios, with one waste type and a center wherever trucks unload."""

import csv
import json
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_table
from medwaste.scenario.parsing.times import time_text

UNITS_A_MINUTE = 6
"""An instance's unit of time is 10 s, so that its horizon fits in a day."""
MAX_TRIPS = 20
"""Stands for no limit."""
_CENTER = {"technology": "sterilization", "people_exposed": 0}


def best_known(folder: Path) -> dict[str, float]:
    with (folder / "best_known.csv").open(newline="") as file:
        return {row["instance"]: float(row.get("bks") or row["best_known"]) for row in csv.DictReader(file)}


def prodhon(path: Path):
    """A location-routing instance of Prins, Prodhon and Wolfler Calvo (2006)."""
    numbers = iter(map(float, path.read_text().split()))

    def take(count):
        return np.array([next(numbers) for _ in range(count)])

    customers, depots = map(int, take(2))
    depot_positions, positions = take(2 * depots).reshape(-1, 2), take(2 * customers).reshape(-1, 2)
    (capacity,), depot_capacities, demands, opening = take(1), take(depots), take(customers), take(depots)
    trip_cost, unrounded = take(2)
    centers = [
        {"x": x, "y": y, "capacity_kg_day": room, "fixed_cost_day": cost}
        for (x, y), room, cost in zip(depot_positions, depot_capacities, opening, strict=True)
    ]
    truck = {"id": "truck", "capacity_kg": capacity, "cost_per_trip": trip_cost}
    length = _unrounded if unrounded else (lambda km: np.ceil(100 * km))
    return _one_day(_facilities(positions, demands), centers, [truck], length)


def cvrp(path: Path):
    """A capacitated routing instance in VRPLIB's format, with legs rounded to whole numbers."""
    instance, places, facilities = _vrplib(path)
    truck = {"id": "truck", "capacity_kg": instance["capacity"], "cost_per_trip": 0}
    return _one_day(facilities, places, [truck], lambda km: np.floor(km + 0.5))


def mixed_fleet(path: Path):
    """A heterogeneous fleet instance of Pessoa et al. (2018), whose file has costs in hundredths."""
    instance, places, facilities = _vrplib(path)
    figures = (
        np.broadcast_to(instance.get(key, default), instance["vehicles"]).tolist()
        for key, default in (
            ("capacity", 0),
            ("vehicles_fixed_cost", 0),
            ("vehicles_unit_distance_cost", 100),
        )
    )
    vehicles = [
        {"id": f"V{number}", "capacity_kg": kg, "count": count}
        | {"cost_per_trip": fixed / 100, "cost_per_km": unit / 100}
        for number, ((kg, fixed, unit), count) in enumerate(Counter(zip(*figures, strict=True)).items(), 1)
    ]
    return _one_day(facilities, places, vehicles, _unrounded)


def time_windows(path: Path):
    """A multi-depot instance with time windows and limited shifts, of Vidal et al. (2013)."""
    return _with_hours(path, 1, _unrounded)


def multi_trip(path: Path):
    """A multi-trip instance of Yang (2023), without its release times. Legs are cut to one decimal."""
    return _with_hours(path, MAX_TRIPS, lambda km: np.floor(10 * km) / 10)


def pvrp_if(path: Path):
    """A periodic instance with intermediate facilities, of Taverna and Tilk. It costs the minutes driven."""
    instance = json.loads(path.read_text())
    info, days = instance["info"], instance["info"]["planningHorizon"]
    rows, ids = {"facilities": [], "centers": [], "depots": []}, []
    for feature in sorted(instance["features"], key=lambda feature: feature["properties"]["id"]):
        node, (lon, lat) = feature["properties"], feature["geometry"]["coordinates"]
        ids.append(f"N{node['id']}")
        place = {"id": ids[-1], "lat": lat, "lon": lon}
        if node["type"] == "customer":
            # With a store of one visit's load and no more visits than the frequency, they are evenly spaced.
            place["hazardous_kg_day"] = node["demand"] * node["frequency"] / days
            place |= {"storage_kg": node["demand"], "max_visits": int(node["frequency"])}
            rows["facilities"].append(place | {"service_min": node["service"]})
        elif node["type"] == "depot":
            rows["depots"].append(place)
        else:
            rows["centers"].append(place | _CENTER | {"status": "open", "unload_min": node["service"]})
    rows["vehicles"] = [
        {"id": "truck", "waste_type": "hazardous", "depot": rows["depots"][0]["id"], "cost_per_km": 1}
        | {"capacity_kg": info["maxCapacity"], "count": info["numVehicles"]}
        | {"max_shift_min": info["maxDuration"], "max_trips": MAX_TRIPS}
    ]
    rows["settings"] = [{"key": "days", "value": days}, {"key": "cycle", "value": "repeat"}]
    start, end = np.nonzero(~np.eye(len(ids), dtype=bool))
    ids, minutes = np.array(ids), np.array(instance["duration"])[start, end]
    legs = pd.DataFrame({"from": ids[start], "to": ids[end], "km": minutes, "minutes": minutes})
    return build_scenario(with_table(tables_from(rows), "legs", legs))


def _with_hours(path, max_trips, length):
    """Depot n, counted from 1, has the center Cn and the trucks Vn."""
    instance, places, facilities = _vrplib(path)
    windows = [[time_text(units / UNITS_A_MINUTE) for units in pair] for pair in instance["time_window"]]
    service = np.broadcast_to(instance["service_time"], len(windows)) / UNITS_A_MINUTE
    for node, facility in enumerate(facilities, len(places)):
        facility |= {"opens": windows[node][0], "closes": windows[node][1], "service_min": service[node]}
    counts = Counter(np.broadcast_to(instance.get("vehicles_depot", 1), instance["vehicles"]).tolist())
    truck = {"capacity_kg": instance["capacity"], "max_trips": max_trips}
    if "vehicles_max_duration" in instance:
        truck["max_shift_min"] = instance["vehicles_max_duration"] / UNITS_A_MINUTE
    vehicles = [
        {"id": f"V{depot}", "depot": f"D{depot}", "count": count}
        | {"earliest_start": windows[depot - 1][0], "latest_end": windows[depot - 1][1]}
        | truck
        for depot, count in counts.items()
    ]
    return _one_day(facilities, places, vehicles, length, depots=places, speed_kmh=60 * UNITS_A_MINUTE)


def _vrplib(path):
    """The file's content, the positions of its depots, and its customers as facilities."""
    import vrplib

    instance = vrplib.read_instance(path, compute_edge_weights=False)
    points, depots = instance["node_coord"].astype(float), len(instance["depot"])
    places = [{"x": x, "y": y} for x, y in points[:depots]]
    return instance, places, _facilities(points[depots:], instance["demand"][depots:])


def _facilities(positions, demands):
    return [{"x": x, "y": y, "hazardous_kg_day": kg} for (x, y), kg in zip(positions, demands, strict=True)]


def _unrounded(km):
    return km


def _one_day(facilities, centers, vehicles, length, depots=(), **settings):
    """Places are numbered from 1, as F1, C1 and D1. `length` turns straight distances into km."""
    rows = {
        "facilities": [{"id": f"F{number}"} | place for number, place in enumerate(facilities, 1)],
        "centers": [{"id": f"C{number}"} | _CENTER | place for number, place in enumerate(centers, 1)],
    }
    if depots:
        rows["depots"] = [{"id": f"D{number}"} | place for number, place in enumerate(depots, 1)]
    places = [place for table in rows.values() for place in table]
    rows["vehicles"] = [{"waste_type": "hazardous", "cost_per_km": 1} | vehicle for vehicle in vehicles]
    rows["settings"] = [{"key": key, "value": value} for key, value in ({"days": 1} | settings).items()]
    ids = np.array([place["id"] for place in places])
    points = np.array([(place["x"], place["y"]) for place in places])
    start, end = np.triu_indices(len(ids), 1)
    km = length(np.sqrt(((points[start] - points[end]) ** 2).sum(axis=1)))
    legs = pd.DataFrame({"from": ids[start], "to": ids[end], "km": km})
    return build_scenario(with_table(tables_from(rows), "legs", legs))
