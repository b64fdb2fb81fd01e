"""Discs of people, and the `population` table that lists them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.scenario.model import Population

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def sunflower(points: int) -> NDArray[np.float64]:
    """(points, 2), spread evenly over the unit disc from the middle outwards."""
    step = np.arange(points)
    distance, angle = np.sqrt((step + 0.5) / points), step * _GOLDEN_ANGLE
    return np.column_stack([distance * np.cos(angle), distance * np.sin(angle)])


def population_table(discs: Population, *, planar: bool = False, names: Sequence[str] = ()) -> pd.DataFrame:
    """Discs as the `population` table.

    Text cells, with positions to about a metre and no row for nobody.
    """
    places = {"x": (discs.x, 3), "y": (discs.y, 3)} if planar else {"lat": (discs.y, 5), "lon": (discs.x, 5)}
    figures = places | {"people": (discs.people, 2), "radius_km": (discs.radius_km, 3)}
    cells = {column: decimal_text(values, digits) for column, (values, digits) in figures.items()}
    table = pd.DataFrame(({"name": list(names)} if len(names) else {}) | cells, dtype=str)
    table = table[table["people"] != "0"]
    return table.set_axis(range(2, len(table) + 2))


def decimal_text(values: NDArray[np.float64], digits: int) -> list[str]:
    """Numbers as cells of text; NaN is an empty cell."""
    rounded = (values.round(digits) + 0.0).tolist()
    return [f"{value:.15g}" if value == value else "" for value in rounded]
