"""The decisions that make a plan. Amounts collected follow from the visit days, so they are not stored."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    """One trip on one day (from 1): facilities in order, then a center.

    `vehicle` is the id of a row of vehicles, `stops` are facility ids in driving order, and `center` is the
    id of the center where it unloads. Routes that share a day, a vehicle and a `truck` are that truck's day,
    in the order of `trip`: base → stops → center → stops → center → base. With no `truck`, a route is one
    truck's whole day.

    `safe_legs` are the legs that take their safe road, in rising order: 0 leads to the first stop, and
    `len(stops)` to the center.
    """

    day: int
    vehicle: str
    stops: tuple[str, ...]
    center: str
    truck: str = ""
    trip: int = 1
    safe_legs: tuple[int, ...] = ()


@dataclass(frozen=True)
class Shipment:
    """Residue, in kg, sent on `day` from the treating center `source` to the disposal center `target`."""

    day: int
    source: str
    target: str
    kg: float


@dataclass(frozen=True)
class Plan:
    """A solution for one cycle: the ids of the centers that open, the routes, and the residue shipments.

    It holds decisions only. `evaluate` gives its cost and risk, and the rules that it breaks.
    """

    open_centers: tuple[str, ...]
    routes: tuple[Route, ...]
    shipments: tuple[Shipment, ...] = ()
