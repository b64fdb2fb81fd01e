"""Legs with two roads, as the kernels read them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import row_blocks
from medwaste.network.legs import Legs
from medwaste.search.kernels.instance import DETOUR, LEG, Records


class RoadArrays(NamedTuple):
    """The fields of an `Instance` that describe legs; `kernels.roads` says what they stand for."""

    legs: Records
    legs_in: Records
    minutes: NDArray[np.float64]
    detour_of: NDArray[np.int32]
    detours: Records


def road_arrays(legs: Legs) -> RoadArrays:
    """Without safe roads these are the scenario's own matrices, and no copy."""
    matrix, places = legs.km_and_people.view(LEG).reshape(legs.km.shape), len(legs.km) * bool(legs.safe)
    detour_of, detours = np.zeros((places, places), np.int32), np.zeros(len(legs.safe) + 1, DETOUR)
    detours["is_safe"] = True
    if legs.safe:
        start, end = np.array(list(legs.safe)).T
        safe = np.array([road[:3] for road in legs.safe.values()])
        ordinary = np.array([legs.driven(*leg) for leg in legs.safe])
        is_slower = (safe[:, 1] >= ordinary[:, 1])[:, None]
        quicker, slower = np.where(is_slower, ordinary, safe), np.where(is_slower, safe, ordinary)
        detour_of[start, end] = np.arange(len(safe)) + 1
        detours["km"][1:], detours["minutes"][1:], detours["people"][1:] = (slower - quicker).T
        detours["is_safe"][1:], detours["exists"][1:] = is_slower[:, 0], True
        matrix, fewest = matrix.copy(), np.minimum(safe[:, 2], ordinary[:, 2])
        matrix["km"][start, end], matrix["people"][start, end] = quicker[:, 0], fewest
        matrix.flags.writeable = False
    return RoadArrays(matrix, _transposed(matrix), legs.least_minutes, detour_of, detours)


def _transposed(matrix: Records) -> Records:
    """Estimated legs are the same both ways, and a copy of them takes half a gigabyte at 5,000 places."""
    blocks = ((matrix[rows, rows.start :], matrix[rows.start :, rows].T) for rows in row_blocks(len(matrix)))
    if all(np.array_equal(there, back) for there, back in blocks):
        return matrix
    transposed = matrix.T.copy()
    transposed.flags.writeable = False
    return transposed
