"""Where people live, which legs are on roads, and where a plan's risk arises, as map layers."""

from bisect import bisect_right
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from medwaste.analysis.hotspots import Hotspot
from medwaste.analysis.wording import percent
from medwaste.network.paths import leg_path
from medwaste.network.roads.stored import stored_roads
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.maps.features import Key, Layer, disc, dot, line

_MOST_DISCS = 3000
_MOST_ROADS = 600

# Both ramps go from light to dark, so that they can be read without their hue.
_DENSITIES = (0, 500, 2000, 5000, 10_000)
_PEOPLE_COLOURS = ("#d5e3ea", "#b0c9d8", "#86a9c6", "#6384b3", "#4b5a99")
_RISK_BOUNDS = (0.5, 0.8, 0.95)
_RISK_KEYS = (
    Key("Half of the risk", "#8c0d3f"),
    Key("Next 30%", "#d9412b"),
    Key("Next 15%", "#f29132"),
    Key("Last 5%", "#dcc05a"),
)
_RISK_WEIGHTS = (5.0, 3.6, 2.4, 1.5)

_shaded: WeakKeyDictionary[Scenario, Layer] = WeakKeyDictionary()


def population_layer(scenario: Scenario) -> Layer:
    """The population as discs that are shaded by density. It is kept as long as its scenario."""
    from medwaste.network.cells import merged  # SciPy would slow the first screen

    if scenario not in _shaded:
        x, y, people, radius = merged(scenario.population, _MOST_DISCS, scenario.planar)
        radius = np.where(radius > 0, radius, 0.1)  # a point would be invisible
        shade = np.searchsorted(_DENSITIES, people / np.pi / radius**2, side="right") - 1
        discs = [
            disc(
                (x[k], y[k]),
                float(radius[k]),
                _PEOPLE_COLOURS[shade[k]],
                opacity=0.5,
                tip=f"{people[k]:,.0f} people",
            )
            for k in np.argsort(shade, kind="stable")
        ]
        keys = [
            Key(
                f"{_DENSITIES[k]:,}+ people/km²" if k else f"Under {_DENSITIES[1]}/km²",
                _PEOPLE_COLOURS[k],
                "area",
            )
            for k in np.unique(shade)
        ]
        _shaded[scenario] = Layer(discs, keys)
    return _shaded[scenario]


def risk_layer(scenario: Scenario, spots: Sequence[Hotspot]) -> Layer:
    """Legs and centers, coloured by their cumulative share of the risk. `spots` has the riskiest first."""
    total, before, features, classes = sum(spot.risk for spot in spots), 0.0, [], set()
    for spot in spots:
        rank = bisect_right(_RISK_BOUNDS, before / total)
        before += spot.risk
        classes.add(rank)
        colour, weight = _RISK_KEYS[rank].colour, _RISK_WEIGHTS[rank]
        tip = (
            hotspot_name(spot),
            f"{percent(spot.risk / total)} of the risk shown",
            f"{amount(spot.kg)} kg in {counted(spot.trips, 'load')}, near {spot.people:,.0f} people",
        )
        if spot.start is None:
            features.append(
                dot(scenario.positions[spot.end.place], colour, size=13 + weight, opacity=0.7, tip=tip)
            )
        else:
            path = leg_path(scenario, spot.start.place, spot.end.place, spot.end.safe)
            features.append(line(path, colour, weight=weight, tip=tip))
    return Layer(features[::-1], [_RISK_KEYS[rank] for rank in sorted(classes)])


def hotspot_name(spot: Hotspot) -> str:
    """A leg as `A → B`, or a center as `At A`."""
    if spot.start is None:
        return f"At {spot.end.name}"
    return f"{spot.start.name} → {spot.end.name}" + " (safer road)" * spot.end.safe


def roads_layer(scenario: Scenario) -> Layer:
    """An even pick of the stored roads, enough to see that they fit the places."""
    stored, given = stored_roads(scenario), scenario.given_legs
    rows = np.flatnonzero(stored.fresh & (stored.shapes != ""))
    rows = np.random.default_rng(0).permutation(rows)[:_MOST_ROADS]
    paths = (leg_path(scenario, given.start[row], given.end[row]) for row in rows)
    roads = [line(path, palette.ORANGE, weight=1.2, opacity=0.8) for path in paths]
    legend = [Key("Some of the routed legs", palette.ORANGE)] * bool(roads)
    return Layer(roads, legend, from_openstreetmap=bool(roads))
