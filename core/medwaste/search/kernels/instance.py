"""A scenario as the kernels read it. Days count from 0, and nothing here changes during a search.

A *stream* is one waste type of one facility. A *visit* is a stream on a day: `stream * days + day`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
Record = Any


def fields(**types: str) -> np.dtype[Any]:
    """A record type with these named fields."""
    return np.dtype(list(types.items()), align=True)


LEG = fields(km="f8", people="f8")
# What the slower of a leg's two roads adds to the quicker, and whether it is the safe one.
DETOUR = fields(km="f8", minutes="f8", people="f8", is_safe="?", exists="?")
CALL = fields(minutes="f8", opens="f8", closes="f8")  # a visit to a facility, or an unloading at a center
STREAM = fields(
    place="u4",
    waste_type="u4",
    first_sibling="u4",  # the streams of one facility are adjacent, and share `shared_storage`
    end_sibling="u4",
    last_waste_day="i4",
    min_visits="i4",  # 0 and the days of the cycle, where they rule nothing out
    max_visits="i4",
    shared_storage="f8",
    kg="f8",  # over the cycle
)
PICKUP = fields(kg="f8", holding_cost="f8", allowed="?")
CENTER = fields(
    place="u4", site="u4", must_open="?", disposal="?", recycling="?", capacity="f8", fixed_cost="f8"
)
TREATMENT = fields(accepted="?", residue_share="f8", cost_per_kg="f8", risk_per_kg="f8")
VEHICLE = fields(
    waste_type="u4",
    depot="i4",  # a place, or NONE
    kind="u4",  # rows of one kind start from the same base at the same time, so they can trade routes
    first_pool="u4",
    keeps_center="?",  # it has no depot, and bases are fixed
    max_trips="i4",
    count="f8",
    capacity="f8",
    shift_min="f8",
    earliest_start="f8",
    latest_end="f8",
    fixed_cost="f8",  # of a truck, over the cycle
    cost_per_min="f8",
    cost_per_trip="f8",
    cost_per_km="f8",
    cost_per_kg_km="f8",
    risk_weight="f8",
)

NONE = -1


class Instance(NamedTuple):
    """All that the search knows of a scenario."""

    days: int
    waste_types: int
    repeats: bool
    days_are_free: bool  # some stream has more than one way to choose its days
    timed: bool  # time is limited or paid for
    has_hours: bool  # and the time of day matters too
    mixed_fleet: bool  # some kind of vehicle comes in several sizes
    pools: int  # see `fleet`
    routes_per_group: int  # a group is the routes of one day and waste type
    legs: Records  # (places, places) of LEG
    legs_in: Records  # transposed, so that an insertion reads one row; the same array if legs are symmetric
    minutes: NDArray[np.float64]  # (places, places)
    detour_of: NDArray[np.int32]  # (places, places) into `detours`; empty if no leg has two roads
    detours: Records  # of DETOUR; the first stands for none
    calls: Records  # (places,) of CALL
    streams: Records  # (streams,) of STREAM
    pickups: Records  # (streams, days, days + 1) of PICKUP, by day and days since the last pickup
    neighbours: NDArray[np.int32]  # (streams, nearest): itself, then like streams by distance, then NONE
    centers: Records  # (centers,) of CENTER
    capacities: NDArray[np.float64]  # (days, centers): what trucks may unload; 0 while the gate is shut
    treatments: Records  # (centers, waste types) of TREATMENT
    haul_cost: NDArray[np.float64]  # (centers, centers): to ship a kg of residue and dispose of it
    vehicles: Records  # (vehicle rows,) of VEHICLE
