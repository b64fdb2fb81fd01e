"""The decisions that make a plan. Amounts collected follow from the visit days, so they are not stored."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    """One truck's tour on one day (from 1): base → `stops` → `center` → base.

    `vehicle` is the id of a row of vehicles, `stops` are facility ids in driving order, and `center` is the
    id of the center where it unloads.
    """

    day: int
    vehicle: str
    stops: tuple[str, ...]
    center: str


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
