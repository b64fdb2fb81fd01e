"""Routes that empty every store once. Driven every day they are a feasible plan, and they size the fleet."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.legs import legs_of
from medwaste.scenario.model import Scenario, Vehicle


class Trip(NamedTuple):
    """One route of the daily round."""

    vehicle: str
    stops: tuple[str, ...]
    center: str
    minutes: float


def daily_round(scenario: Scenario) -> Iterator[Trip]:
    """Build routes that visit every facility of a generated scenario once.

    Vehicle rows take turns, each starting with the remotest facility left. That first stop is made even where
    it alone overruns the shift.
    """
    minutes, places, ids = legs_of(scenario).minutes, scenario.places, list(scenario.facilities)
    usable = scenario.settings.usable
    service = np.array([facility.service_min for facility in scenario.facilities.values()])
    for waste, technology in (("hazardous", "sterilization"), ("non_hazardous", "recycling")):
        kg = np.array([facility.waste[waste][0] for facility in scenario.facilities.values()])
        room = {
            c.id: usable(c.capacity_kg_day) for c in scenario.centers.values() if c.technology == technology
        }
        remoteness = minutes[: len(ids), : len(ids)].sum(axis=1)
        waiting = kg > 0
        trucks = cycle(
            replace(truck, capacity_kg=usable(truck.capacity_kg))
            for truck in scenario.vehicles.values()
            if truck.waste_type == waste
        )
        while waiting.any():
            first = int(np.where(waiting, remoteness, -1).argmax())
            truck = next(truck for truck in trucks if truck.capacity_kg >= kg[first])
            roomy = [key for key in room if room[key] >= min(truck.capacity_kg, max(room.values()))]
            center = min(roomy, key=lambda key: minutes[first, places["center", key]])
            end = places["center", center]
            base = places["depot", truck.depot] if truck.depot else end
            tour = _Tour(minutes, service, kg, [base, first, end, base], scenario.centers[center].unload_min)
            tour.fill(waiting, truck, room[center])
            room[center] -= kg[tour.stops].sum()
            yield Trip(truck.id, tuple(ids[stop] for stop in tour.stops), center, tour.duration)


class _Tour(NamedTuple):
    minutes: NDArray[np.float64]
    service: NDArray[np.float64]
    kg: NDArray[np.float64]
    places: list[int]
    unload_min: float

    @property
    def stops(self) -> list[int]:
        return self.places[1:-2]

    @property
    def duration(self) -> float:
        driven = self.minutes[self.places[:-1], self.places[1:]].sum()
        return float(driven + self.service[self.stops].sum() + self.unload_min)

    def fill(self, waiting: NDArray[np.bool_], truck: Vehicle, room_kg: float) -> None:
        """Cheapest insertion, until no waiting store fits the truck, the center or the shift."""
        stores = len(waiting)
        while True:
            waiting[self.stops] = False
            before, after = self.places[:-2], self.places[1:-1]
            detour = self.minutes[before, :stores] + self.minutes[:stores, after].T + self.service
            detour -= self.minutes[before, after][:, None]
            fits = waiting & (self.kg <= min(truck.capacity_kg, room_kg) - self.kg[self.stops].sum())
            detour[~fits | (detour > truck.max_shift_min - self.duration)] = np.inf
            if np.isinf(detour.min()):
                return
            gap, store = divmod(int(detour.argmin()), stores)
            self.places.insert(gap + 1, store)
