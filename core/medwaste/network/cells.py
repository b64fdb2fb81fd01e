"""A population grid's cells as discs."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.network.globe import in_space, km_per_unit, wrapped
from medwaste.scenario.model import Population

# A disc with the area of a square cell has 0.564 of its spacing as radius; of a hexagon, 0.525.
_RADIUS_PER_SPACING = 0.55
_WIDEST_SPACING_KM = 12.0
_GRID_EVENNESS = 1.25


def radius_from_spacing(points: NDArray[np.float64], planar: bool) -> float | None:
    """The radius of the cells whose middles are `points`; None if they do not lie on a grid."""
    distinct = np.unique(points, axis=0)
    if len(distinct) < 2:
        return None
    space = distinct if planar else in_space(distinct)
    km, _ = KDTree(space).query(space[:: len(space) // 5000 + 1], k=[2])
    low, spacing = np.quantile(km, [0.1, 0.5])
    on_grid = spacing <= min(_GRID_EVENNESS * low, _WIDEST_SPACING_KM)
    return _RADIUS_PER_SPACING * float(spacing) if on_grid else None


def merged(cells: Population, most: int, planar: bool) -> Population:
    """At most `most` discs, each with the people, middle and spread of the cells that it replaces."""
    x, y, people, radius = (column[cells.people > 0] for column in cells)
    if len(people) <= most:
        return Population(x, y, people, radius)
    km_per_x, km_per_y = km_per_unit(y, planar)
    east = x - x[0] if planar else wrapped(x - x[0])
    km = np.column_stack([east * km_per_x.mean(), y * km_per_y])
    km -= km.min(axis=0)
    side = max(2 * float(np.median(radius)), km.max() / most, 1e-3)
    while True:
        column, row = (km // side).astype(np.int64).T
        squares, square = np.unique(column * (row.max() + 1) + row, return_inverse=True)
        if len(squares) <= most:
            break
        side *= max(np.sqrt(len(squares) / most), 1.1)
    total = np.bincount(square, people).astype(float)

    def mean(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(np.bincount(square, values * people) / total)

    middle_east, middle_y = mean(east), mean(y)
    apart = ((east - middle_east[square]) * km_per_x) ** 2 + ((y - middle_y[square]) * km_per_y) ** 2
    # People spread evenly over a disc lie, in the mean square, half its squared radius from its middle.
    spread_km = np.sqrt(mean(2 * apart + radius**2))
    middle_x = middle_east + x[0]
    return Population(middle_x if planar else wrapped(middle_x), middle_y, total, spread_km)
