"""Turn a scenario into the arrays of an `Instance`."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import on_row_blocks
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.route_bounds import openable_centers, unloading_days
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Scenario, Vehicle
from medwaste.search.encoding.roads import RoadArrays, road_arrays
from medwaste.search.kernels import instance as layout
from medwaste.search.kernels.instance import NONE, Instance, Records

NEIGHBOURS = 150


class InstanceIds(NamedTuple):
    """What the indices of an `Instance` stand for. Waste that never arises and unusable rows are left out."""

    waste_types: list[str]
    streams: list[tuple[str, str]]  # facility and waste type
    centers: list[Center]
    vehicles: list[Vehicle]


def instance_ids(scenario: Scenario) -> InstanceIds:
    """Number the streams, centers and vehicle rows that a plan could use."""
    streams = [
        (facility.id, waste_type)
        for facility in scenario.facilities.values()
        for waste_type in scenario.waste_types
        if any(facility.waste[waste_type])
    ]
    arising = {waste_type for _, waste_type in streams}
    centers = [
        center
        for center in openable_centers(scenario)
        if center.status == "open"
        or (center.capacity_kg_day > 0 and (center.is_disposal or arising & set(center.accepts)))
    ]
    vehicles = [row for row in scenario.vehicles.values() if row.waste_type in arising and row.count > 0]
    return InstanceIds([key for key in scenario.waste_types if key in arising], streams, centers, vehicles)


def instance_of(scenario: Scenario, names: InstanceIds) -> Instance:
    """The scenario as the kernels read it."""
    legs, days = legs_of(scenario), scenario.settings.days
    calls, vehicles = _calls(scenario), _vehicles(scenario, names)
    closing = np.concatenate([calls["closes"], vehicles["latest_end"]])
    # If nothing closes, a late start avoids all waiting.
    has_hours = bool((closing < math.inf).any())
    gates_open = [[center.is_open_on(day) for center in names.centers] for day in scenario.days]
    sizes = np.unique(vehicles[["kind", "capacity"]])
    streams, centers = _streams(scenario, names), _centers(scenario, names)
    pickups = _pickups(scenario, names, streams)
    haul = legs.km[np.ix_(centers["place"], centers["place"])] * scenario.settings.residue_cost_per_kg_km
    roads = road_arrays(legs)
    return Instance(
        days=days,
        waste_types=len(names.waste_types),
        repeats=scenario.settings.cycle == "repeat",
        days_are_free=bool(days > 1 and pickups["allowed"][:, :, 2:].any()),
        timed=has_hours or bool((vehicles["shift_min"] < math.inf).any() or vehicles["cost_per_min"].any()),
        has_hours=has_hours,
        mixed_fleet=len(sizes) > len(set(vehicles["kind"])),
        pools=int(np.where(vehicles["keeps_center"], len(centers), 1).sum()),
        routes_per_group=int(np.bincount(streams["waste_type"]).max()) + 1,
        **roads._asdict(),
        calls=calls,
        streams=streams,
        pickups=pickups,
        neighbours=_neighbours(streams, roads),
        centers=centers,
        capacities=np.where(gates_open, centers["capacity"], 0.0),
        treatments=_treatments(scenario, names),
        haul_cost=np.ascontiguousarray(haul + [scenario.cost_per_kg(center) for center in names.centers]),
        vehicles=vehicles,
    )


def _padded(limit: float) -> float:
    """Enough slack for rounding, and well inside the evaluator's."""
    return limit if limit == math.inf else limit + (allowed(limit) - limit) / 10


def _usable(scenario: Scenario, kg: float) -> float:
    return _padded(scenario.settings.usable(kg))


def _calls(scenario: Scenario) -> Records:
    calls = np.empty(len(scenario.places), layout.CALL)
    calls[:] = (0.0, 0.0, math.inf)
    for key, site in scenario.facilities.items():
        calls[scenario.places["facility", key]] = (site.service_min, site.opens, _padded(site.closes))
    for key, center in scenario.centers.items():
        calls[scenario.places["center", key]] = (center.unload_min, center.opens, _padded(center.closes))
    return calls


def _streams(scenario: Scenario, names: InstanceIds) -> Records:
    streams, days = np.zeros(len(names.streams), layout.STREAM), scenario.settings.days
    for record, (key, waste_type) in zip(streams, names.streams, strict=True):
        facility = scenario.facilities[key]
        record["place"] = scenario.places["facility", key]
        record["waste_type"] = names.waste_types.index(waste_type)
        record["last_waste_day"] = np.flatnonzero(facility.waste[waste_type])[-1]
        record["min_visits"] = min(facility.min_visits, days) if facility.min_visits > 1 else 0
        record["max_visits"] = min(facility.max_visits, days)
        record["shared_storage"] = _usable(scenario, facility.storage_kg)
        record["kg"] = sum(facility.waste[waste_type])
    streams["first_sibling"] = np.searchsorted(streams["place"], streams["place"], "left")
    streams["end_sibling"] = np.searchsorted(streams["place"], streams["place"], "right")
    # A lone stream's storage is settled once and for all by the pickups that it is allowed.
    streams["shared_storage"][streams["end_sibling"] - streams["first_sibling"] == 1] = math.inf
    return streams


def _pickups(scenario: Scenario, names: InstanceIds, streams: Records) -> Records:
    """Rules 1 to 4, as far as they depend on one stream alone."""
    days = scenario.settings.days
    rows = [(scenario.facilities[key], waste_type) for key, waste_type in names.streams]

    def column(values: list[float]) -> NDArray[np.float64]:
        return np.array(values, float)[:, None]

    waste = np.array([facility.waste[waste_type] for facility, waste_type in rows])
    everything = np.array([np.sum(list(facility.waste.values()), axis=0) for facility, _ in rows])
    largest = {
        key: max((row.capacity_kg for row in names.vehicles if row.waste_type == key), default=0.0)
        for key in names.waste_types
    }
    most = column(
        [_usable(scenario, min(facility.type_storage_kg[key], largest[key])) for facility, key in rows]
    )
    room = column([_usable(scenario, facility.storage_kg) for facility, _ in rows]) - (everything - waste)
    longest = column([scenario.max_storage_days(facility, key) for facility, key in rows])
    night_cost = column([facility.holding_cost for facility, _ in rows])
    possible = [facility.pickup_days & unloading_days(scenario, key) for facility, key in rows]
    open_days = np.array([[day in chosen for day in scenario.days] for chosen in possible])

    pickups = np.zeros((len(streams), days, days + 1), layout.PICKUP)
    kg, holding, age = np.zeros((3, *waste.shape))
    fits = np.ones(waste.shape, bool)
    for gap in range(1, days + 1):
        overnight = np.roll(kg, 1, axis=1)
        holding = np.roll(holding, 1, axis=1) + night_cost * overnight
        kg = overnight + waste
        age = np.roll(age, 1, axis=1) + (kg > 0)
        fits = np.roll(fits, 1, axis=1) & (kg <= most) & (kg <= room) & (age <= longest)
        within_cycle = (scenario.settings.cycle == "repeat") | (np.arange(days) >= gap - 1)
        options = pickups[:, :, gap]
        options["kg"], options["holding_cost"] = kg, holding
        options["allowed"] = fits & open_days & within_cycle & (kg > 0)
    if scenario.settings.cycle == "repeat":
        # A pickup is of no use if the other visits could not cover the rest of the cycle.
        gaps = np.arange(days + 1)
        widest = (pickups["allowed"] * gaps).max(axis=(1, 2))
        pickups["allowed"] &= (
            gaps >= np.minimum(days - (streams["max_visits"] - 1) * widest, widest)[:, None, None]
        )
    return pickups


def _neighbours(streams: Records, roads: RoadArrays) -> NDArray[np.int32]:
    nearest = np.full((len(streams), NEIGHBOURS), NONE, np.int32)
    orders: dict[bytes, NDArray[np.intp]] = {}  # waste types often arise at the same places
    for waste_type in np.unique(streams["waste_type"]):
        like = np.flatnonzero(streams["waste_type"] == waste_type)
        places = streams["place"][like]
        if (order := orders.get(places.tobytes())) is None:
            order = orders[places.tobytes()] = _nearest(places, roads)
        nearest[like, : order.shape[1]] = like[order]
    return nearest


def _nearest(places: NDArray[np.uint32], roads: RoadArrays) -> NDArray[np.intp]:
    """For each place, itself and then the others by the km there and back, as indices of `places`."""
    order = np.empty((len(places), min(len(places), NEIGHBOURS)), np.intp)

    def rank(rows: slice) -> None:
        apart = (roads.legs["km"][places[rows]] + roads.legs_in["km"][places[rows]])[:, places]
        np.fill_diagonal(apart[:, rows], -1)
        near = np.sort(np.argpartition(apart, order.shape[1] - 1, axis=1)[:, :NEIGHBOURS], axis=1)
        by_km = np.argsort(np.take_along_axis(apart, near, axis=1), axis=1, kind="stable")
        order[rows] = np.take_along_axis(near, by_km, axis=1)

    on_row_blocks(rank, len(places))
    return order


def _centers(scenario: Scenario, names: InstanceIds) -> Records:
    sites = {center.site: index for index, center in enumerate(names.centers)}
    rows = [
        (
            scenario.places["center", center.id],
            sites[center.site],
            center.status == "open",
            center.is_disposal,
            center.technology == "recycling",
            _usable(scenario, center.capacity_kg_day),
            center.fixed_cost_day * scenario.settings.days,
        )
        for center in names.centers
    ]
    return np.array(rows, layout.CENTER)


def _treatments(scenario: Scenario, names: InstanceIds) -> Records:
    treatments = np.zeros((len(names.centers), len(names.waste_types)), layout.TREATMENT)
    exposed = legs_of(scenario).people_exposed
    for index, center in enumerate(names.centers):
        for column, key in enumerate(names.waste_types):
            if key in center.accepts:
                share, site_risk = center.accepts[key]
                risk = scenario.waste_types[key].risk_weight * exposed[center.id] * site_risk
                treatments[index, column] = (True, share, scenario.cost_per_kg(center), risk)
    return treatments


def _vehicles(scenario: Scenario, names: InstanceIds) -> Records:
    vehicles, settings = np.zeros(len(names.vehicles), layout.VEHICLE), scenario.settings
    kinds, pools = dict[object, int](), 0
    for record, row in zip(vehicles, names.vehicles, strict=True):
        record["waste_type"] = names.waste_types.index(row.waste_type)
        record["depot"] = NONE if row.depot is None else scenario.places["depot", row.depot]
        record["kind"] = kinds.setdefault((row.waste_type, row.depot, row.earliest_start or 0), len(kinds))
        record["keeps_center"] = row.depot is None and settings.truck_bases == "fixed"
        record["first_pool"] = pools
        pools += len(names.centers) if record["keeps_center"] else 1
        record["max_trips"] = min(row.max_trips, len(names.streams))
        record["count"], record["capacity"] = row.count, _usable(scenario, row.capacity_kg)
        record["shift_min"] = _padded(row.max_shift_min)
        record["earliest_start"], record["latest_end"] = row.earliest_start or 0, _padded(row.latest_end)
        record["fixed_cost"], record["cost_per_min"] = (
            row.fixed_cost_day * settings.days,
            row.cost_per_hour / 60,
        )
        record["cost_per_trip"], record["cost_per_kg_km"] = row.cost_per_trip, row.cost_per_kg_km
        record["cost_per_km"] = scenario.cost_per_km(row)
        record["risk_weight"] = scenario.waste_types[row.waste_type].risk_weight
    return vehicles
