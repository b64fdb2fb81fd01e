"""The line on which a leg is drawn."""

from medwaste.network.legs import legs_of
from medwaste.network.roads.lines import decode, is_polyline
from medwaste.network.roads.stored import stored_roads
from medwaste.network.water.estimates import turns_round_water
from medwaste.scenario.model import Position, Scenario


def leg_path(scenario: Scenario, start: int, end: int, safe: bool = False) -> list[Position]:
    """The points along which a leg is drawn.

    From one of `Scenario.places` to another: along the road if a fresh one is stored, else straight or
    round open water.

    As with a leg's figures, the opposite direction stands in where there is no row. With `safe`, it is
    the leg's safe road if that has a line of its own.
    """
    roads, between = stored_roads(scenario), []
    own_row = roads.row_of[start, end] >= 0
    if safe and (road := legs_of(scenario).safe.get((start, end))) and is_polyline(road.shape):
        between = decode([road.shape]).points.tolist()
    elif shape := roads.shape(roads.row_of[start, end] if own_row else roads.row_of[end, start]):
        between = decode([shape]).points[:: 1 if own_row else -1].tolist()
    else:
        between = turns_round_water(scenario, start, end).tolist()
    ends = scenario.positions[[start, end]].tolist()
    return [Position(*point) for point in (ends[0], *between, ends[1])]
