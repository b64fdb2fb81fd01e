"""Put a price on departing from an earlier plan, so that the ordinary search stays close to it."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.least_change.drafts import DraftPlan
from medwaste.search.least_change.fitting import broken_streams, days_since_visit
from medwaste.search.solution import Centers

# In units of the earlier plan's mean objective for a visit.
NEW_LEG = 2.0
TRUCK = 20.0
OTHER_DAY = 40.0  # for each visit that is added or dropped
FURTHER_DAY = 1.5  # the same, at a facility whose days change anyway
LEAST_RATE = 0.3  # of the dearest row's cost for a km, so that a new leg costs something in every row


class Surcharges:
    """Holds a copy of an instance with other prices, and says which days and centers a chain may use.

    Loads, times and risks stay true. `broken` are the streams that cannot keep their days, and `forced` all
    streams of their facilities.
    """

    def __init__(self, instance: Instance, earlier: DraftPlan, unit: float) -> None:
        self._legs, self._legs_in = instance.legs.copy(), instance.legs_in.copy()
        self.instance = instance._replace(
            legs=self._legs.view(),
            legs_in=self._legs_in.view(),
            pickups=instance.pickups.copy(),
            centers=instance.centers.copy(),
            vehicles=instance.vehicles.copy(),
        )
        # The kernels are compiled for read-only legs.
        self.instance.legs.flags.writeable = self.instance.legs_in.flags.writeable = False
        self.earlier, self.unit = earlier, unit
        self.broken = broken_streams(instance, earlier.visits)
        self.forced = self.with_siblings(self.broken)
        self._pickups, self._centers = instance.pickups, instance.centers
        gaps = np.arange(instance.days + 1)
        self._is_earlier = earlier.visits[:, :, None] & (
            days_since_visit(instance, earlier.visits)[:, :, None] == gaps
        )
        self._days_changed = self._changes_by_pickup()
        self._price_by_km()
        self.new_leg = 0.0
        self.charge_for_new_legs(NEW_LEG)
        self.instance.vehicles["fixed_cost"] += TRUCK * unit

    def with_siblings(self, streams: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """All streams of the facilities of these."""
        places = self.instance.streams["place"]
        return np.isin(places, places[streams])

    def free_days(self, free: NDArray[np.bool_], changed: NDArray[np.bool_]) -> None:
        """Hold all but the `free` streams to their earlier days. The `changed` ones may move for less."""
        pickups, price = self.instance.pickups, self.unit * np.where(changed, FURTHER_DAY, OTHER_DAY)
        pickups["allowed"] = self._pickups["allowed"] & (free[:, None, None] | self._is_earlier)
        pickups["holding_cost"] = self._pickups["holding_cost"] + price[:, None, None] * self._days_changed

    def charge_for_new_legs(self, units: float) -> None:
        """Lengthen every leg that the earlier plan drives on no day. Driving times stay as they are."""
        legs, rate = self._legs, self.instance.vehicles["cost_per_km"].mean()
        starts, ends = np.array(self._earlier_legs(), np.int64).reshape(-1, 2).T
        stays = np.arange(len(legs))
        for km, driven in ((legs["km"], (starts, ends)), (self._legs_in["km"], (ends, starts))):
            as_driven, on_the_spot = km[driven], km[stays, stays]
            km += (units * self.unit - self.new_leg) / rate
            km[driven], km[stays, stays] = as_driven, on_the_spot
        self.new_leg = units * self.unit

    def hold_centers(self, is_open: Centers) -> None:
        """Keep these open even if idle, and keep a chain from opening another disposal center."""
        self.instance.centers["must_open"] = is_open
        self.instance.centers["disposal"] = self._centers["disposal"] & is_open

    def release_centers(self) -> None:
        self.instance.centers[:] = self._centers

    def _changes_by_pickup(self) -> NDArray[np.float64]:
        """For each pickup, the earlier visits that it skips, and one more if its own day is new."""
        visits = self.earlier.visits
        changes = np.zeros(self._pickups.shape)
        changes[:, :, 1] = ~visits
        for gap in range(2, self.instance.days + 1):
            changes[:, :, gap] = changes[:, :, gap - 1] + np.roll(visits, gap - 1, axis=1)
        changes[~visits.any(axis=1)] = 0
        return changes

    def _price_by_km(self) -> None:
        """Fold the price of a kg·km into that of a km, so that a longer leg costs the same with any load."""
        instance, vehicles = self.instance, self.instance.vehicles
        trips = sum(len(truck.trips) for truck in self.earlier.trucks)
        half_load = np.minimum(instance.streams["kg"].sum() / max(trips, 1), vehicles["capacity"]) / 2
        rates = vehicles["cost_per_km"] + vehicles["cost_per_kg_km"] * half_load
        dearest = rates.max() or 0.1 * self.unit / (instance.legs["km"][0].mean() or 1.0)
        vehicles["cost_per_km"], vehicles["cost_per_kg_km"] = np.maximum(rates, LEAST_RATE * dearest), 0

    def _earlier_legs(self) -> list[tuple[int, int]]:
        instance, legs = self.instance, list[tuple[int, int]]()
        places, centers = instance.streams["place"].tolist(), instance.centers["place"].tolist()
        for truck in self.earlier.trucks:
            path = []
            for trip in truck.trips:
                path += [places[visit // instance.days] for visit in trip.visits]
                path.append(NONE if trip.center == NONE else centers[trip.center])
            depot = NONE if truck.row == NONE else int(instance.vehicles["depot"][truck.row])
            base = path[-1] if depot == NONE else depot
            legs += [leg for leg in pairwise([base, *path, base]) if NONE not in leg]
        return legs
