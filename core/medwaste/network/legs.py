"""The km, minutes and people of every leg: from its own row, else the reverse row, else an estimate."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.exposure import people_along, straight_exposure
from medwaste.network.globe import distance_km
from medwaste.network.roads.coverage import road_notes
from medwaste.network.roads.stored import current_legs
from medwaste.reading.limits import MAX_PLANNED_PLACES
from medwaste.scenario.distances.plausibility import leg_warnings
from medwaste.scenario.model import GivenLegs, Scenario
from medwaste.scenario.wording import listed


@dataclass(frozen=True, eq=False)
class Legs:
    """The km, minutes and people of every leg.

    Read-only matrices (places, places), indexed by `Scenario.places`. `notes` are their caveats.
    """

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]
    people_exposed: Mapping[str, float]
    notes: tuple[str, ...]


_ROWS_AT_ONCE = 100  # whole matrices of intermediate figures would double the memory

_built: WeakKeyDictionary[Scenario, Legs] = WeakKeyDictionary()


def legs_of(scenario: Scenario) -> Legs:
    """The leg matrices of a scenario.

    Built once for a scenario. Its edited copies count people again only for places that moved.
    """
    if scenario not in _built:
        _built[scenario] = _build(scenario)
    return _built[scenario]


def _build(scenario: Scenario) -> Legs:
    settings, positions = scenario.settings, scenario.positions
    if len(positions) > MAX_PLANNED_PLACES:
        raise InputError(
            f"The scenario has {len(positions):,} places, and at most {MAX_PLANNED_PLACES:,} can be planned "
            "together. Plan one region at a time."
        )
    given = GivenLegs._make(column[scenario.given_legs.start >= 0] for column in current_legs(scenario))
    notes = road_notes(scenario)
    km, minutes, people = (
        _matrix(len(positions), given, figure) for figure in (given.km, given.minutes, given.people)
    )
    for first in range(0, len(positions), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        straight = distance_km(positions[rows, None], positions[None], scenario.planar)
        _fill(km[rows], straight * settings.detour_factor)
        _fill(minutes[rows], km[rows] / settings.speed_kmh * 60)
    if np.isnan(people).any():
        if len(scenario.population.people):
            _fill(people, straight_exposure(scenario))
        else:
            np.multiply(km, _people_per_km(given, km, notes), out=people, where=np.isnan(people))
    for matrix in (km, minutes, people):
        matrix.flags.writeable = False
    exposed = _people_exposed(scenario, notes)
    return Legs(km, minutes, people, MappingProxyType(exposed), (*notes, *leg_warnings(scenario)))


def _matrix(places: int, given: GivenLegs, figure: NDArray[np.float64]) -> NDArray[np.float64]:
    """One given figure as a matrix (places, places); NaN where neither direction gives it."""
    own = np.full((places, places), np.nan)
    known = ~np.isnan(figure)
    own[given.end[known], given.start[known]] = figure[known]
    own[given.start[known], given.end[known]] = figure[known]
    np.fill_diagonal(own, 0)
    return own


def _fill(figures: NDArray[np.float64], estimate: NDArray[np.float64]) -> None:
    np.copyto(figures, estimate, where=np.isnan(figures))


def _people_per_km(given: GivenLegs, km: NDArray[np.float64], notes: list[str]) -> float:
    known = ~np.isnan(given.people) & (given.start != given.end)
    driven = float(km[given.start[known], given.end[known]].sum())
    if not driven:
        notes.append(
            "There is no population table and no leg gives its people, so each km counts as one person: "
            "risk on the road is only kg × km. Add a population to measure it."
        )
        return 1.0
    rate = float(given.people[known].sum()) / driven
    notes.append(
        f"There is no population table, so legs without a figure count {rate:,.1f} people per km, "
        "the mean of the legs that give one."
    )
    return rate


def _people_exposed(scenario: Scenario, notes: list[str]) -> dict[str, float]:
    centers = scenario.centers.values()
    unknown = [center for center in centers if center.people_exposed is None]
    spots = np.array([center.position for center in unknown], float).reshape(-1, 2)
    around = dict(zip((c.id for c in unknown), people_along(scenario, spots, spots).tolist(), strict=True))
    risky = [c for c in unknown if c.status != "closed" and any(t.site_risk for t in c.accepts.values())]
    if risky and not len(scenario.population.people):
        notes.append(
            "There is no population table, so centers with an empty people_exposed carry no site risk: "
            f"{listed([center.name for center in risky])}."
        )
    return {c.id: around[c.id] if c.people_exposed is None else c.people_exposed for c in centers}
