"""The compiled loops over all legs. Importing this imports Numba, so do that only beside water."""

import math

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import entry_point

_LEAST_STEP = 0.5  # of a cell
_ROUNDING_KM = 1e-6


@entry_point
def trace_water(
    clearance: NDArray[np.int16],
    starts: NDArray[np.float64],
    ends: NDArray[np.float64],
    share: NDArray[np.float64],
    crossings: NDArray[np.float64],
) -> None:
    """Fill the `share` of each line that is over open water, and its number of `crossings`.

    `clearance` is each cell's chessboard distance to the nearest of the other kind, negative in open water.
    A line may safely advance by nearly that much, so few steps are taken far from the shore.
    """
    for line in range(len(share)):
        x, y, far_x, far_y = starts[line, 0], starts[line, 1], ends[line, 0], ends[line, 1]
        if (far_x, far_y) < (x, y):  # both directions must meet the same cells
            x, y, far_x, far_y = far_x, far_y, x, y
        cells = max(abs(far_x - x), abs(far_y - y), _LEAST_STEP)
        done, wet, count, was_wet = 0.0, 0.0, 0, False
        while done < 1:
            room = clearance[int(y + done * (far_y - y)), int(x + done * (far_x - x))]
            step = max(abs(room) - 1.0, _LEAST_STEP) / cells
            if room < 0:
                wet += min(step, 1 - done)
                count += not was_wet
            done, was_wet = done + step, room < 0
        share[line], crossings[line] = wet, count


@entry_point
def choose_first_waypoints(
    straight: NDArray[np.float64],
    between: NDArray[np.float64],
    shortest: NDArray[np.float64],
    first: NDArray[np.int64],
) -> None:
    """Fill the length of the `shortest` way from each place to each waypoint, and that way's `first` one.

    `straight` (places, waypoints) has the lengths of the lines, and `between` those of the shortest ways
    between waypoints.
    """
    for place in range(len(straight)):
        for waypoint in range(len(between)):
            shortest[place, waypoint], first[place, waypoint] = straight[place, waypoint], waypoint
        for turn in range(len(between)):
            if first[place, turn] != turn:  # a way that is shorter to here is shorter beyond too
                continue
            for waypoint in range(len(between)):
                length = straight[place, turn] + between[turn, waypoint]
                if length < shortest[place, waypoint] - _ROUNDING_KM:
                    shortest[place, waypoint], first[place, waypoint] = length, turn


@entry_point
def choose_last_waypoints(
    to_waypoint: NDArray[np.float64],
    first_option: NDArray[np.int64],
    options: NDArray[np.int64],
    start: NDArray[np.int64],
    end: NDArray[np.int64],
    best: NDArray[np.float64],
    last: NDArray[np.int64],
) -> None:
    """Lower each leg's `best` length to that of a way over waypoints, and note that way's `last` one.

    `to_waypoint` (places, waypoints) has the lengths of the shortest ways. Those waypoints whose shortest
    way to a place is the straight line are its `options`, from `first_option[place]` on.
    """
    for leg in range(len(best)):
        outward, inward = to_waypoint[start[leg]], to_waypoint[end[leg]]
        shortest, chosen = math.inf, -1
        for waypoint in options[first_option[end[leg]] : first_option[end[leg] + 1]]:
            if outward[waypoint] + inward[waypoint] < shortest:
                shortest, chosen = outward[waypoint] + inward[waypoint], waypoint
        if shortest < best[leg]:
            best[leg], last[leg] = shortest, chosen
