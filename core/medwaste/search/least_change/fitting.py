"""Fit an earlier plan's trucks to the open centers and the fleet, keeping trips whole where that can be."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.least_change.drafts import DraftPlan, DraftTrip, Truck, Visits, only_visits
from medwaste.search.solution import Centers


def days_since_visit(instance: Instance, visits: Visits) -> NDArray[np.int64]:
    """(streams, days): for how many days waste has gathered, before the day's pickup."""
    gaps, gap = np.empty(visits.shape, np.int64), np.zeros(len(visits), np.int64)
    for day in [*range(instance.days)] * (1 + instance.repeats):
        gaps[:, day] = np.minimum(gap + 1, instance.days)
        gap = np.where(visits[:, day], 0, gaps[:, day])
    return gaps


def on_each_day(instance: Instance, visits: Visits, field: str) -> NDArray[np.float64]:
    """(streams, days): a field of the pickup that would be made on each day, given these visits."""
    gaps = days_since_visit(instance, visits)[:, :, None]
    return np.take_along_axis(instance.pickups[field], gaps, axis=2)[:, :, 0]


def broken_streams(instance: Instance, visits: Visits) -> NDArray[np.bool_]:
    """The streams whose days break a rule, or that overfill a shared store on them."""
    streams, count = instance.streams, visits.sum(axis=1)
    broken: NDArray[np.bool_] = (visits & (on_each_day(instance, visits, "allowed") == 0)).any(axis=1)
    broken |= (count < np.maximum(streams["min_visits"], 1)) | (count > streams["max_visits"])
    if not instance.repeats:
        broken |= (visits * np.arange(instance.days)).max(axis=1) < streams["last_waste_day"]
    stock = np.where(broken[:, None], instance.pickups["kg"][:, :, 1], on_each_day(instance, visits, "kg"))
    held = np.zeros_like(stock)
    np.add.at(held, streams["first_sibling"], stock)
    broken |= held[streams["first_sibling"]].max(axis=1) > streams["shared_storage"]
    return broken


def may_have_room(instance: Instance, is_open: Centers, visits: Visits | None = None) -> bool:
    """False if the centers and the fleet cannot take the waste: of these visits, or on any days."""
    types, vehicles = instance.streams["waste_type"], instance.vehicles
    accepted, shares = (
        instance.treatments["accepted"] & is_open[:, None],
        instance.treatments["residue_share"],
    )
    if not accepted.any(axis=0).all():
        return False
    kg = np.zeros((instance.waste_types, instance.days))
    if visits is None:
        kg[:, 0] = np.bincount(types, instance.streams["kg"])
    else:
        np.add.at(kg, types, visits * on_each_day(instance, visits, "kg"))
    carried = vehicles["count"] * vehicles["max_trips"] * np.maximum(vehicles["capacity"], 1e-300)
    disposal = instance.centers["capacity"][is_open & instance.centers["disposal"]].sum()
    needs = [(kg.sum(axis=0), instance.capacities[:, accepted.any(axis=1)].sum(axis=1))]
    needs.append((np.where(accepted, shares, np.inf).min(axis=0) @ kg, np.full(instance.days, disposal)))
    for waste_type, daily in enumerate(kg):
        fleet = carried[vehicles["waste_type"] == waste_type].sum()
        needs.append((daily, np.minimum(instance.capacities[:, accepted[:, waste_type]].sum(axis=1), fleet)))
    if visits is None:
        return all(need.sum() <= room.sum() for need, room in needs)
    return all((need <= room).all() for need, room in needs)


def fitted(instance: Instance, trucks: Iterable[Truck], visits: Visits, is_open: Centers) -> DraftPlan:
    """A draft that a chain can load. It may still exceed limits in kg and minutes."""
    kg = (visits * on_each_day(instance, visits, "kg")).ravel().tolist()
    redirected = _redirected(instance, only_visits(trucks, visits), kg, is_open)
    return DraftPlan(_within_fleet(instance, redirected, kg), visits, is_open)


def _redirected(
    instance: Instance, trucks: tuple[Truck, ...], kg: list[float], is_open: Centers
) -> list[Truck]:
    """Each trip that cannot unload at its center goes to the nearest that has room."""
    days, streams = instance.days, instance.streams
    takes = instance.treatments["accepted"] & is_open[:, None]
    room, stranded = instance.capacities.copy(), []
    for trip in (trip for truck in trucks for trip in truck.trips):
        stream, day = divmod(trip.visits[-1], days)
        load = sum(kg[visit] for visit in trip.visits)
        usable = trip.center != NONE and instance.capacities[day, trip.center] > 0
        if usable and takes[trip.center, streams["waste_type"][stream]]:
            room[day, trip.center] -= load
        else:
            stranded.append((load, trip))
    moved = {}
    for load, trip in sorted(stranded, reverse=True):
        stream, day = divmod(trip.visits[-1], days)
        centers = np.flatnonzero(takes[:, streams["waste_type"][stream]])
        km = instance.legs["km"][streams["place"][stream], instance.centers["place"][centers]]
        center = int(centers[np.lexsort((km, np.maximum(load - room[day, centers], 0)))[0]])
        room[day, center] -= load
        moved[trip] = DraftTrip(center, trip.visits)
    return [Truck(truck.row, tuple(moved.get(trip, trip) for trip in truck.trips)) for truck in trucks]


def _within_fleet(instance: Instance, trucks: list[Truck], kg: list[float]) -> tuple[Truck, ...]:
    """The heaviest trucks keep their rows. Other trips go to a spare truck, or are left to be routed."""
    vehicles, days = instance.vehicles, instance.days
    counts, most_trips = vehicles["count"].tolist(), vehicles["max_trips"].tolist()
    working: Counter[tuple[int, int]] = Counter()
    kept: list[Truck] = []

    def assign(row: int, trips: tuple[DraftTrip, ...]) -> tuple[DraftTrip, ...]:
        """Give the trips to spare trucks of the row, and return those for which there was none."""
        while trips and row != NONE and working[row, trips[0].visits[0] % days] < counts[row]:
            working[row, trips[0].visits[0] % days] += 1
            kept.append(Truck(row, trips[: most_trips[row]]))
            trips = trips[most_trips[row] :]
        return trips

    displaced = []
    for truck in sorted(trucks, key=lambda truck: -sum(kg[visit] for visit in truck.visits)):
        own = 0 if truck.row == NONE else most_trips[truck.row]
        if left := assign(truck.row, truck.trips[:own]) + truck.trips[own:]:
            displaced.append((truck.row, left))
    for own_row, trips in displaced:
        heaviest = max(sum(kg[visit] for visit in trip.visits) for trip in trips)
        waste_type = instance.streams["waste_type"][trips[0].visits[0] // days]
        fit = (vehicles["waste_type"] == waste_type) & (vehicles["capacity"] >= heaviest)
        for row in sorted(
            np.flatnonzero(fit).tolist(), key=lambda row: (row != own_row, vehicles["capacity"][row])
        ):
            trips = assign(row, trips)
    return tuple(kept)
