"""Writing the legs round water into `legs`, for programs that do not know the setting `open_water`."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.network.discs import decimal_text
from medwaste.network.legs import legs_of
from medwaste.network.roads.lines import Lines, encode
from medwaste.network.roads.rows import names_in_legs, refreshed
from medwaste.network.roads.stored import people_stamp, stored_roads
from medwaste.network.water.estimates import turns_round_water, wet_legs
from medwaste.network.water.stored import (
    goes_round_water,
    layout_stamp,
    leg_stamps,
    water_rows,
    written_round_water,
)
from medwaste.reading.limits import MAX_ROUTED_PLACES
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Scenario

MOST_ROWS = 60_000


def with_water_rows(scenario: Scenario) -> Scenario:
    """The scenario with a current row for each leg round water, and no stale row. No price changes.

    Of more than `MOST_ROWS` legs, those are written that plans are likeliest to drive: those of centers and
    depots, and then the shortest. A scenario too large to route gets none.
    """
    if _to_write(scenario) is None and not written_round_water(scenario).any():
        return scenario
    return with_current_legs(scenario)


def with_current_legs(scenario: Scenario) -> Scenario:
    """As `with_water_rows`, but stored roads are brought up to date even where there is no water."""
    if (wet := _to_write(scenario)) is None and not stored_roads(scenario).routed.any():
        return scenario
    tables = refreshed(scenario)  # which drops the old rows round water too
    if wet is not None:
        rows = pd.concat([tables.get("legs"), _rows(scenario, wet)])
        tables = with_table(tables, "legs", rows.fillna(""))
    return build_scenario(tables)


def _to_write(scenario: Scenario) -> NDArray[np.bool_] | None:
    is_wanted = goes_round_water(scenario) and len(scenario.places) <= MAX_ROUTED_PLACES
    return wet_legs(scenario) if is_wanted else None


def _rows(scenario: Scenario, wet: NDArray[np.bool_]) -> pd.DataFrame:
    legs, stored, names = legs_of(scenario), water_rows(scenario), names_in_legs(scenario)
    start, end = np.nonzero(np.triu(wet))
    layout = layout_stamp(scenario, stored.settled, start, end) if len(start) <= MOST_ROWS else ""
    order = np.lexsort((legs.km[start, end], end < len(scenario.facilities)))
    kept = np.sort(order[:MOST_ROWS])
    start, end = start[kept], end[kept]
    is_peopled = bool(len(scenario.population.people))
    return pd.DataFrame(
        {
            "from": names[start],
            "to": names[end],
            "km": decimal_text(legs.km[start, end], 3),
            "minutes": decimal_text(legs.minutes[start, end], 2),
            "people": decimal_text(legs.people[start, end], 1) if is_peopled else "",
            "routed_for": leg_stamps(scenario, start, end) + layout,
            "counted_for": people_stamp(scenario),
            "shape": _shapes(scenario, start, end),
        }
    )


def _shapes(scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]) -> list[str]:
    row_of, roads = water_rows(scenario).row_of, stored_roads(scenario)
    legs = list(zip(start.tolist(), end.tolist(), strict=True))
    shapes = {leg: roads.shape(row_of[leg]) for leg in legs if leg in row_of}
    if new := [leg for leg in legs if leg not in shapes]:
        turns = [turns_round_water(scenario, *leg) for leg in new]
        shapes.update(
            zip(new, encode(Lines(np.vstack(turns), np.cumsum([0, *map(len, turns)]))), strict=True)
        )
    return [shapes[leg] for leg in legs]
