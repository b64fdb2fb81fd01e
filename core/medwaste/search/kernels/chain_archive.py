"""What a chain has found: its best plan, and the plans that no other of its own dominates."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import kernel
from medwaste.search.kernels.instance import Instance, Record, Records, fields
from medwaste.search.kernels.objective import objective, plan_cost, violation
from medwaste.search.kernels.snapshots import save
from medwaste.search.kernels.state import State

DOMINATED, NONDOMINATED, DOMINATES = range(3)
SAME = 1e-10  # relative; running sums differ by less for one and the same plan

POINT = fields(cost="f8", risk="f8", slot="i8")
SUMMARY = fields(size="i8", cost="f8", risk="f8", objective="f8", violation="f8")


class ChainArchive(NamedTuple):
    """Plans are saved in slots, which `points` keeps in order. The last slot holds the best plan."""

    best: Record  # SUMMARY: the size of the archive, and the figures of the plan on the last slot
    points: Records  # (capacity,) of POINT by rising cost; those past `size` hold the free slots
    links: Records  # (capacity + 1, visits) of LINK
    is_open: NDArray[np.bool_]  # (capacity + 1, centers)


@kernel
def _drop(archive: ChainArchive, index: int) -> None:
    points, slot = archive.points, archive.points[index].slot
    archive.best.size -= 1
    for later in range(index, archive.best.size):
        points[later] = points[later + 1]
    points[archive.best.size].slot = slot


@kernel
def _least_area(archive: ChainArchive) -> int:
    """The point, other than the ends, that adds least hypervolume."""
    points, chosen, least = archive.points, 1, math.inf
    for index in range(1, archive.best.size - 1):
        area = (points[index + 1].cost - points[index].cost) * (points[index - 1].risk - points[index].risk)
        if area < least:
            chosen, least = index, area
    return chosen


@kernel
def _keep_if_best(instance: Instance, state: State, archive: ChainArchive) -> None:
    """Save the working plan if it is the best so far: nearest to feasible first, then by objective."""
    best, cost, risk, excess = archive.best, plan_cost(state), state.totals.risk, violation(state)
    value = objective(state.settings, cost, risk) + state.settings.truck_weight * state.totals.trucks
    if excess < best.violation or (excess == best.violation and value < best.objective - SAME * abs(value)):
        best.cost, best.risk, best.objective, best.violation = cost, risk, value, excess
        save(instance, state, archive.links[-1], archive.is_open[-1])


@kernel
def offer(instance: Instance, state: State, archive: ChainArchive) -> int:
    """Archive the working plan unless it is dominated, and return how it compares with the archive."""
    _keep_if_best(instance, state, archive)
    points, cost, risk = archive.points, plan_cost(state), state.totals.risk
    if violation(state) > 0 or len(points) == 0:
        return DOMINATED
    index = archive.best.size
    while index > 0 and points[index - 1].cost > cost + SAME * abs(cost):
        index -= 1
    if index > 0 and points[index - 1].risk <= risk + SAME * abs(risk):
        return DOMINATED
    while index > 0 and points[index - 1].cost >= cost - SAME * abs(cost):
        index -= 1
    dominance = NONDOMINATED
    while index < archive.best.size and points[index].risk >= risk - SAME * abs(risk):
        _drop(archive, index)
        dominance = DOMINATES
    slot = points[archive.best.size].slot
    for later in range(archive.best.size, index, -1):
        points[later] = points[later - 1]
    points[index].cost, points[index].risk, points[index].slot = cost, risk, slot
    archive.best.size += 1
    save(instance, state, archive.links[slot], archive.is_open[slot])
    if archive.best.size == len(points):
        _drop(archive, _least_area(archive))
    return dominance
