"""A validated scenario as immutable records, with every default filled in.

Unlimited is `math.inf`, and a time of day is in minutes after midnight.
"""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import Problem
from medwaste.scenario.later_columns import hashed_text
from medwaste.scenario.ticks import holds_ticks

DISPOSAL = "disposal"

Tables = Mapping[str, pd.DataFrame]
"""Tables by name. Every cell is text ("" when empty); the index is the row number that errors cite."""

PlaceKind = Literal["facility", "center", "depot"]


class Position(NamedTuple):
    """Longitude and latitude, or km east and north in a planar scenario."""

    x: float
    y: float


@dataclass(frozen=True)
class Facility:
    """A hospital or clinic whose waste is collected.

    `waste[type][day - 1]` is the kg that arise on a day. `storage_kg` limits all its stock, and
    `type_storage_kg` that of each type; both mappings hold every waste type. `holding_cost` is money per kg
    and night, `service_min` the minutes that a pickup takes, and `pickup_days` the days, from 1, on which a
    truck may come. A visit begins between `opens` and `closes`, and each waste type gets from `min_visits` to
    `max_visits` in a cycle. `type_storage_days` has the storage times that differ here from the waste types';
    `Scenario.max_storage_days` gives the one that holds.
    """

    id: str
    name: str
    position: Position
    waste: Mapping[str, tuple[float, ...]]
    storage_kg: float
    type_storage_kg: Mapping[str, float]
    holding_cost: float
    service_min: float
    pickup_days: frozenset[int]
    opens: float = 0.0
    closes: float = math.inf
    min_visits: float = 0.0
    max_visits: float = math.inf
    type_storage_days: Mapping[str, float] | None = None
    address: str = ""
    qualifier: str = field(default="", compare=False)  # tells it from others of its name, in messages


class Treatment(NamedTuple):
    """What a center does with one waste type.

    `residue_share` is the kg of residue per kg treated. `site_risk` multiplies the person·kg at the center.
    """

    residue_share: float
    site_risk: float


@dataclass(frozen=True)
class Center:
    """A treatment plant or disposal site, existing or possible.

    `accepts` gives the treatment of each waste type, and is empty at a disposal center. `capacity_kg_day` is
    kg per day, `fixed_cost_day` money per day while it is open, and `cost_per_kg` money per kg received.
    `people_exposed` is None where it is counted from the population. `status` says whether a plan may choose
    it, or must keep it open or closed. Centers with one `site` are alternatives for one plot.
    Unloading takes `unload_min` minutes, and begins between `opens` and `closes` on one of `open_days`
    (None: on any day). `co2_kg_per_kg` is emitted for each kg received.
    """

    id: str
    name: str
    site: str
    position: Position
    technology: str
    accepts: Mapping[str, Treatment]
    capacity_kg_day: float
    fixed_cost_day: float
    cost_per_kg: float
    people_exposed: float | None
    status: Literal["candidate", "open", "closed"]
    opens: float = 0.0
    closes: float = math.inf
    unload_min: float = 0.0
    open_days: frozenset[int] | None = None
    co2_kg_per_kg: float = 0.0
    qualifier: str = field(default="", compare=False)  # tells it from others of its name, in messages

    @property
    def is_disposal(self) -> bool:
        return self.technology == DISPOSAL

    def is_open_on(self, day: int) -> bool:
        """Whether trucks may unload on this day, from 1."""
        return self.open_days is None or day in self.open_days


@dataclass(frozen=True)
class Vehicle:
    """A kind of truck, which carries up to `capacity_kg` of one `waste_type`.

    `count` is how many there are. A truck's day has up to `max_trips` routes and `max_shift_min` minutes,
    between `earliest_start` (None: midnight) and `latest_end`. The costs are money per trip, per km, per kg
    carried one km, per hour away from the base, and per truck of the fleet and day of the cycle. With no
    `depot`, a truck is based at the center where it last unloads.
    """

    id: str
    waste_type: str
    capacity_kg: float
    depot: str | None
    count: float
    cost_per_trip: float
    cost_per_km: float
    cost_per_kg_km: float
    max_shift_min: float
    max_trips: float = 1.0
    fixed_cost_day: float = 0.0
    cost_per_hour: float = 0.0
    earliest_start: float | None = None
    latest_end: float = math.inf
    co2_kg_per_km: float = 0.0


@dataclass(frozen=True)
class Depot:
    """A place where trucks start and end their routes."""

    id: str
    name: str
    position: Position
    qualifier: str = field(default="", compare=False)  # tells it from others of its name, in messages


@dataclass(frozen=True)
class WasteType:
    """A kind of waste, collected apart from the others.

    `risk_weight` multiplies its kg in the risk, and `max_storage_days` is how many days it may wait.
    """

    id: str
    risk_weight: float
    max_storage_days: float


@dataclass(frozen=True)
class Settings:
    """The values that hold for a whole scenario.

    `days` is the length of the cycle, which starts and ends `empty` or is set to `repeat`. `pickup_days`
    count from 1. A leg that is not given is the straight line times `detour_factor`, driven at `speed_kmh`.
    People within `exposure_radius_km` of a leg or center are exposed. `residue_cost_per_kg_km` is money, in
    `currency` like all prices. With `fixed` `truck_bases`, a truck with no depot keeps one center as its
    base. Plans must hold with `margin_percent` more waste. `carbon_price` is money per tonne of CO2e.
    With `open_water` set to `around`, a leg that is not given goes round the sea.
    """

    name: str
    days: int
    cycle: Literal["empty", "repeat"]
    pickup_days: frozenset[int]
    detour_factor: float
    speed_kmh: float
    exposure_radius_km: float
    residue_cost_per_kg_km: float
    currency: str
    truck_bases: Literal["daily", "fixed"] = "daily"
    margin_percent: float = 0.0
    carbon_price: float = 0.0
    open_water: Literal["straight", "around"] = "straight"

    def usable(self, limit_kg: float) -> float:
        """The kg of a store, truck or center that a plan may use: its limit, less the margin."""
        return limit_kg / (1 + self.margin_percent / 100)


class Population(NamedTuple):
    """Discs of evenly spread people; each array is (discs,), and empty without a `population` table."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    people: NDArray[np.float64]
    radius_km: NDArray[np.float64]


class GivenLegs(NamedTuple):
    """The `legs` table, row for row; each array is (rows,), and an empty figure is NaN.

    Ends index `Scenario.places`. Both are -1 in a routed leg one of whose places is gone.
    """

    start: NDArray[np.int64]
    end: NDArray[np.int64]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """A validated planning problem: its places, trucks, waste and settings.

    Get one from `load_scenario`, `load_sample`, `generate` or `make_scenario`. It never changes: `edit` makes
    a changed copy. `facilities`, `centers`, `vehicles`, `depots` and `waste_types` hold records by id, in
    table order; an empty `name` reads as the id, and unlimited is `math.inf`. Positions are km if `planar`,
    and else degrees. `tables` holds the input as DataFrames of text, and `warnings` what looked wrong but was
    accepted.
    """

    settings: Settings
    planar: bool
    waste_types: Mapping[str, WasteType]
    facilities: Mapping[str, Facility]
    centers: Mapping[str, Center]
    vehicles: Mapping[str, Vehicle]
    depots: Mapping[str, Depot]
    population: Population
    given_legs: GivenLegs
    tables: Tables
    warnings: tuple[Problem, ...] = field(default=())

    @property
    def days(self) -> range:
        """The days of the cycle, from 1."""
        return range(1, self.settings.days + 1)

    def max_storage_days(self, facility: Facility, waste_type: str) -> float:
        """How many days a waste type may wait at a facility."""
        return (facility.type_storage_days or {}).get(
            waste_type, self.waste_types[waste_type].max_storage_days
        )

    def cost_per_km(self, vehicle: Vehicle) -> float:
        """What a km costs, with the price of its CO2."""
        return vehicle.cost_per_km + self.settings.carbon_price / 1000 * vehicle.co2_kg_per_km

    def cost_per_kg(self, center: Center) -> float:
        """What a kg that a center takes in costs, with the price of its CO2."""
        return center.cost_per_kg + self.settings.carbon_price / 1000 * center.co2_kg_per_kg

    @cached_property
    def places(self) -> Mapping[tuple[PlaceKind, str], int]:
        """The row and column of each place in the leg matrices: facilities, then centers, then depots."""
        keys: list[tuple[PlaceKind, str]] = [("facility", key) for key in self.facilities]
        keys += [("center", key) for key in self.centers]
        keys += [("depot", key) for key in self.depots]
        return {key: index for index, key in enumerate(keys)}

    @cached_property
    def positions(self) -> NDArray[np.float64]:
        """The position of each place, as an array (places, 2) in the order of `places`."""
        groups = (self.facilities, self.centers, self.depots)
        return np.array([place.position for group in groups for place in group.values()], float).reshape(
            -1, 2
        )

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the tables that does not depend on the form in which they were stored, nor on ticks."""
        digest = hashlib.sha256()
        for name, table in sorted(self.tables.items()):
            if not holds_ticks(name, table) and (text := hashed_text(name, table, self.waste_types)):
                digest.update(f"{name}\n{text}".encode())
        return digest.hexdigest()

    def __repr__(self) -> str:
        sizes = f"{len(self.facilities)} facilities, {len(self.centers)} centers"
        return f"<Scenario {self.settings.name!r}: {sizes}>"
