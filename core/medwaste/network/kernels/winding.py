"""Lines of many points: the people within reach of them, and thinning them out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import entry_point, inlined, kernel
from medwaste.network.kernels.tree import DiscTree, discs_of, next_leaf

TILE = 16
"""Points that lie close together, and are mostly all within reach of a segment or all beyond it."""


class Samples(NamedTuple):
    """Ever finer sets of points, each spread evenly over the unit disc, in tiles.

    Set k starts at tile `first[k]`. No point of a tile is farther than `tile_radius` from its middle.
    """

    x: NDArray[np.float64]  # (tiles, TILE)
    y: NDArray[np.float64]
    tile_x: NDArray[np.float64]  # (tiles,)
    tile_y: NDArray[np.float64]
    tile_radius: NDArray[np.float64]
    first: NDArray[np.int64]


def tiled_samples(sets: Sequence[NDArray[np.float64]]) -> Samples:
    """Each set is (points, 2), and has `TILE` times a power of two."""
    tiles = np.array([tile for points in sets for tile in _tiles(points)])
    middle = tiles.mean(axis=1)
    radius = np.linalg.norm(tiles - middle[:, None], axis=2).max(axis=1) + 1e-9
    x, y, tile_x, tile_y = (np.ascontiguousarray(of[..., axis]) for of in (tiles, middle) for axis in (0, 1))
    return Samples(x, y, tile_x, tile_y, radius, np.cumsum([0, *(len(points) // TILE for points in sets)]))


def _tiles(points: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    if len(points) == TILE:
        return [points]
    halves = np.split(points[points[:, np.ptp(points, axis=0).argmax()].argsort()], 2)
    return [tile for half in halves for tile in _tiles(half)]


@entry_point
def count_winding(
    tree: DiscTree,
    samples: Samples,
    points: NDArray[np.float64],
    first: NDArray[np.int64],
    people: NDArray[np.float64],
) -> None:
    """Fill `people` (lines,) for lines on the globe; line k is `points[first[k]:first[k + 1]]`.

    Someone who is passed twice counts once, so the corridors of a line's segments cannot be added up.
    """
    last_line, met = np.full(len(tree.box_x), -1), np.empty(len(tree.box_x), np.int64)
    first_step, last_step = np.empty_like(met), np.empty_like(met)
    longest = 0
    for line in range(len(people)):
        longest = max(longest, first[line + 1] - first[line])
    near, squares = np.empty((5, longest)), np.empty(longest)
    for line in range(len(people)):
        path, leaves = points[first[line] : first[line + 1]], 0
        for step in range(len(path) - 1):
            dx, dy = _short(path[step + 1, 0] - path[step, 0]) / 2, (path[step + 1, 1] - path[step, 1]) / 2
            for lap in (-360.0, 0.0, 360.0):
                x, y = path[step, 0] + dx + lap, path[step, 1] + dy
                node = next_leaf(tree, 0, x, y, dx, dy)
                while node:
                    if last_line[node] != line:
                        last_line[node], first_step[node], met[leaves] = line, step, node
                        leaves += 1
                    last_step[node] = step
                    node = next_leaf(tree, node, x, y, dx, dy)
        people[line] = 0.0
        for leaf in range(leaves):
            part = path[first_step[met[leaf]] : last_step[met[leaf]] + 2]
            for disc in discs_of(tree, met[leaf]):
                people[line] += tree.people[disc] * _share(tree, disc, part, samples, near, squares)


@kernel
def _share(
    tree: DiscTree,
    disc: int,
    path: NDArray[np.float64],
    samples: Samples,
    near: NDArray[np.float64],
    squares: NDArray[np.float64],
) -> float:
    """The share of a disc that is within reach. `near` and `squares` are room to work in."""
    radius, width, segments = tree.radius[disc], tree.width, 0
    for step in range(len(path) - 1):
        x = _short(tree.x[disc] - path[step, 0]) * tree.km_per_x[disc]
        y = (tree.y[disc] - path[step, 1]) * tree.km_per_y
        dx = _short(path[step + 1, 0] - path[step, 0]) * tree.km_per_x[disc]
        dy = (path[step + 1, 1] - path[step, 1]) * tree.km_per_y
        inverse = _inverse_square(dx, dy)
        distance = math.sqrt(_squared_distance(x, y, dx, dy, inverse))
        if distance + radius <= width:
            return 1.0
        if distance - radius < width:
            near[0, segments], near[1, segments], near[2, segments], near[3, segments] = x, y, dx, dy
            near[4, segments] = inverse
            segments += 1
    if not segments:
        return 0.0
    fineness = int(radius > width / 2) + int(radius > 2 * width)
    low, high = samples.first[fineness], samples.first[fineness + 1]
    inside = 0
    for tile in range(low, high):
        inside += _within_reach(samples, tile, radius, width, near, segments, squares)
    return float(inside / ((high - low) * TILE))


@inlined
def _within_reach(
    samples: Samples,
    tile: int,
    radius: float,
    width: float,
    near: NDArray[np.float64],
    segments: int,
    squares: NDArray[np.float64],
) -> int:
    """How many of a tile's points are within `width` of one of the segments that are `near` their disc."""
    x, y, spread = (
        radius * samples.tile_x[tile],
        radius * samples.tile_y[tile],
        radius * samples.tile_radius[tile],
    )
    all_in, all_out = (width - spread) * abs(width - spread), (width + spread) ** 2
    covering = 0
    for k in range(np.uint64(segments)):  # unsigned, so that the loop is vectorised
        squares[k] = _squared_distance(near[0, k] + x, near[1, k] + y, near[2, k], near[3, k], near[4, k])
        covering += squares[k] <= all_in
    if covering:
        return TILE
    covered = 0  # a bit for each point
    for segment in range(segments):
        if squares[segment] <= all_out:
            from_x, from_y, dx, dy = near[0, segment], near[1, segment], near[2, segment], near[3, segment]
            inverse = near[4, segment]
            for point in range(TILE):
                x, y = from_x + radius * samples.x[tile, point], from_y + radius * samples.y[tile, point]
                covered |= int(_squared_distance(x, y, dx, dy, inverse) <= width * width) << point
    inside = 0
    while covered:
        covered &= covered - 1
        inside += 1
    return inside


@entry_point
def mark_corners(
    km: NDArray[np.float64], first: NDArray[np.int64], tolerance_km: float, kept: NDArray[np.bool_]
) -> None:
    """Douglas-Peucker: set `kept` (points,) for those that hold each line within the tolerance."""
    for line in range(len(first) - 1):
        start, last = first[line], first[line + 1] - 1
        if last >= start:
            kept[start] = kept[last] = True
        while start < last:
            end = start + 1
            while not kept[end]:
                end += 1
            dx, dy = km[end, 0] - km[start, 0], km[end, 1] - km[start, 1]
            inverse, farthest, worst = _inverse_square(dx, dy), end, tolerance_km**2
            for k in range(start + 1, end):
                squared = _squared_distance(km[k, 0] - km[start, 0], km[k, 1] - km[start, 1], dx, dy, inverse)
                if squared > worst:
                    farthest, worst = k, squared
            kept[farthest] = True
            if farthest == end:
                start = end


@inlined
def _squared_distance(x: float, y: float, dx: float, dy: float, inverse: float) -> float:
    """From (x, y) to the segment between the origin and (dx, dy)."""
    along = min(max((x * dx + y * dy) * inverse, 0.0), 1.0)
    return (x - along * dx) ** 2 + (y - along * dy) ** 2


@inlined
def _inverse_square(dx: float, dy: float) -> float:
    return 1 / max(dx * dx + dy * dy, 1e-30)


@inlined
def _short(degrees: float) -> float:
    return degrees - 360 if degrees > 180 else degrees + 360 if degrees < -180 else degrees
