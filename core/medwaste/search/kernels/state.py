"""A working plan, with the caches that make an insertion cost constant time.

A route is one trip, as a ring of nodes: its head and its visits. Visits are the first nodes, heads the rest.
The leg that leaves the last visit ends at the route's center. The trips of a truck's day are a linked list.
The head of the first stands at the base, and that of each other at the center of the trip before.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import Instance, Record, Records, fields

NODE = fields(
    next="u4",
    previous="u4",
    route="i4",  # NONE while the visit is not made
    place="u4",
    kg="f8",
    load="f8",  # on the leg that leaves this node
    leg_km="f8",
    leg_people="f8",
    km_done="f8",  # from the head to the end of that leg
    people_done="f8",
    minutes_done="f8",  # from the start of the truck's day until it leaves this node
)
# Where there are opening hours: the rest of the duration segments up to a node, and after it.
SEGMENTS = fields(
    warp="f8",
    earliest="f8",
    latest="f8",
    rest_minutes="f8",
    rest_warp="f8",
    rest_earliest="f8",
    rest_latest="f8",
)
ROUTE = fields(
    size="u4",
    day="u4",
    vehicle="u4",
    center="u4",
    head="u4",
    logged="?",
    listed="?",
    changed="?",  # its stops, in this move
    stale="?",  # it needs a `refresh`
    load="f8",  # 0 while the route is not in the totals
    km="f8",  # from the head to the center
    people="f8",
    kg_km="f8",
    km_home="f8",
    cost="f8",  # of driving alone, as is the risk, with an equal share of the day's wages
    risk="f8",
    road_cost="f8",  # what the choice of roads adds to those two; see `roads`
    road_risk="f8",
    earlier="i4",  # the truck's trips before and after this one, or NONE
    later="i4",
    trip="i4",  # its number in the truck's day, from 1
    resumes_at="i4",  # the first place after its center; for a last trip with no depot, the day's first stop
    ends_day="?",
    # The same on all trips of a truck's day.
    first_trip="i4",
    trips="i4",
    base="i4",
    ends_at="i4",  # the place of the last unloading
    minutes="f8",
    minutes_unloaded="f8",  # without the way home
    warp="f8",
)
SCHEDULE = fields(days="i4", saved_days="i4", logged="?", holding_cost="f8", overflow="f8")
CENTER_STATE = fields(open="?", saved_open="?", routes="i4", days_used="i4", unloading_delta="f8")
DAY = fields(stale="?", residue="f8", residue_cost="f8", unshipped="f8")
ARC = fields(
    delta="f8", waiting_delta="f8", after="i4", vehicle="i4", center="i4", earlier="i4", later="i4", known="?"
)
TRIAL_DAY = fields(stock="f8", after="i8")  # `after` is the node behind which a new visit would go
STEP = fields(delta="f8", gap="i4", visits_before="i4")

UNDECIDED, ORDINARY, SAFE = -1, 0, 1  # the road of a leg

BIAS = 1e3  # in units of `scale`: enough to decide, where there is a choice

# Limits that a working plan may exceed, for a penalty.
LOAD, SHIFT, CENTER_CAPACITY, STORAGE, LATENESS, FLEET = LIMITS = range(6)
LIMIT = fields(excess="f8", accepted_excess="f8", penalty="f8", base_penalty="f8", broken_for="i8")

TOTALS = fields(
    cost="f8",  # all but the fixed costs of centers and trucks
    risk="f8",
    fixed_cost="f8",
    idle_cost="f8",  # the part of `fixed_cost` paid for centers that nothing reaches
    fleet_cost="f8",
    trucks="i8",
    smoothed_fleet_cost="f8",  # with each truck at its share; see `fleet`
    smoothed_trucks="f8",
    disposal_capacity="f8",
    treating="i8",
    disposing="i8",
)
SETTINGS = fields(
    cost_weight="f8",
    risk_weight="f8",
    truck_weight="f8",  # for each truck, beside its cost: of plans that are as good, the smaller fleet wins
    risk_cap="f8",
    cost_share="f8",  # how often operators are drawn by their weights for cost
    scale="f8",  # the plan's mean objective for a visit: the unit of temperatures and penalties
    centers_locked="?",
    paper_rules="?",  # the paper's choice of routes and of how many stops to remove
    debug="?",
    removals="f8",
    string_length="f8",
    blink_rate="f8",
    feasible_share="f8",
    highest_penalty="f8",  # times the base penalty
    minutes_per_km="f8",  # on average, for estimates
    day_moves="i8",  # proposed before each iteration
)
MOVE = fields(
    frees_days="?",
    frees_siblings="?",
    at_random="?",
    fresh_route="?",  # the next visit must start a route
    centers_changed="?",
    keeps_roads="?",  # a plan is being loaded, with the roads that it has decided
    order="i4",
    banned_day="i4",
    favoured_day="i4",
    only_row="i4",  # for the fresh route
    until_blink="i8",
    removed="i8",
    routes="i8",
    streams="i8",
)


class State(NamedTuple):
    """The working plan of one chain, its undo log, and scratch space."""

    settings: Record
    totals: Record
    limits: Records  # of LIMIT
    nodes: Records  # (visits + routes,) of NODE
    segments: Records  # of SEGMENTS, one for each node or, without opening hours, none
    roads: NDArray[np.int8]  # of the leg that leaves each node or, if no leg has two roads, of none
    routes: Records  # (days * waste types * routes per group,) of ROUTE
    group_sizes: NDArray[np.int64]  # (days * waste types,): no route of a group lies beyond this
    schedules: Records  # (streams,) of SCHEDULE; `days` is a bit for each day
    stock: NDArray[np.float64]  # (streams, days), before the pickup
    working: NDArray[np.int64]  # (days, vehicle rows): trucks
    trucks: NDArray[np.int64]  # (pools, days)
    fleets: NDArray[np.int64]  # (vehicle rows,)
    trucks_by_days: NDArray[np.int64]  # (vehicle rows, days + 1): how many work on so many days
    truck_shares: NDArray[np.float64]  # (days + 1,)
    centers: Records  # (centers,) of CENTER_STATE
    treating: NDArray[np.int32]  # the open centers, `totals.treating` of them
    disposing: NDArray[np.int32]
    intake: NDArray[np.float64]  # (days, centers)
    residue: NDArray[np.float64]  # (days, centers)
    haul_cost: NDArray[np.float64]  # (centers,): per kg of residue, to the cheapest open disposal center
    days: Records  # (days,) of DAY
    # The current move, and the log that undoes it.
    move: Record
    removed: NDArray[np.int32]  # (visits,): removed and not yet put back
    removed_keys: NDArray[np.float64]
    logged_routes: NDArray[np.int32]
    logged_streams: NDArray[np.int32]
    saved_nodes: Records
    saved_segments: Records
    saved_roads: NDArray[np.int8]
    saved_routes: Records
    # Scratch space.
    arcs: Records  # (days, days + 1) of ARC
    steps: Records  # (days + 1, days + 1) of STEP, by days and visits
    trials: Records  # (2, days) of TRIAL_DAY; see `day_moves.estimates`
    items: NDArray[np.int32]
    keys: NDArray[np.float64]
    room: NDArray[np.float64]  # (centers,)
    road_gains: NDArray[np.float64]  # like `roads`


def new_state(instance: Instance) -> State:
    """Allocate all that a chain will need. `starts.clear_state` makes it an empty plan."""
    days, streams, centers = instance.days, len(instance.streams), len(instance.centers)
    visits, groups = streams * days, days * instance.waste_types
    routes = groups * instance.routes_per_group
    longest, rows = max(streams, centers) + 1, len(instance.vehicles)
    roads = (visits + routes) * bool(instance.detour_of.size)
    return State(
        settings=np.zeros(1, SETTINGS)[0],
        totals=np.zeros(1, TOTALS)[0],
        limits=np.zeros(len(LIMITS), LIMIT),
        nodes=np.zeros(visits + routes, NODE),
        segments=np.zeros((visits + routes) * instance.has_hours, SEGMENTS),
        roads=np.zeros(roads, np.int8),
        routes=np.zeros(routes, ROUTE),
        group_sizes=np.zeros(groups, np.int64),
        schedules=np.zeros(streams, SCHEDULE),
        stock=np.zeros((streams, days)),
        working=np.zeros((days, rows), np.int64),
        trucks=np.zeros((instance.pools, days), np.int64),
        fleets=np.zeros(rows, np.int64),
        trucks_by_days=np.zeros((rows, days + 1), np.int64),
        truck_shares=np.minimum(np.arange(days + 1.0), 1),
        centers=np.zeros(centers, CENTER_STATE),
        treating=np.zeros(centers, np.int32),
        disposing=np.zeros(centers, np.int32),
        intake=np.zeros((days, centers)),
        residue=np.zeros((days, centers)),
        haul_cost=np.zeros(centers),
        days=np.zeros(days, DAY),
        move=np.zeros(1, MOVE)[0],
        removed=np.zeros(visits, np.int32),
        removed_keys=np.zeros(visits),
        logged_routes=np.zeros(routes, np.int32),
        logged_streams=np.zeros(streams, np.int32),
        saved_nodes=np.zeros(visits + routes, NODE),
        saved_segments=np.zeros((visits + routes) * instance.has_hours, SEGMENTS),
        saved_roads=np.zeros(roads, np.int8),
        saved_routes=np.zeros(routes, ROUTE),
        arcs=np.zeros((days, days + 1), ARC),
        steps=np.zeros((days + 1, days + 1), STEP),
        trials=np.zeros((2, days), TRIAL_DAY),
        items=np.zeros(longest, np.int32),
        keys=np.zeros(longest),
        room=np.zeros(centers),
        road_gains=np.zeros(roads),
    )
