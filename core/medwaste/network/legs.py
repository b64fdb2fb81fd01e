"""The km, minutes and people of every leg: from its own row, else the reverse row, else an estimate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.blocks import on_row_blocks, row_blocks
from medwaste.network.exposure import leg_counter, people_along, straight_exposure
from medwaste.network.far_legs import estimate_far_legs, far_legs
from medwaste.network.globe import distance_km
from medwaste.network.roads.coverage import road_notes
from medwaste.network.roads.stored import current_legs
from medwaste.network.safe_roads import SafeRoad, safe_roads
from medwaste.network.water.estimates import go_round_water, wet_legs
from medwaste.network.water.notes import water_notes
from medwaste.network.water.stored import goes_round_water
from medwaste.reading.limits import MAX_PLANNED_PLACES
from medwaste.scenario.distances.plausibility import leg_warnings
from medwaste.scenario.model import GivenLegs, Scenario
from medwaste.scenario.wording import listed


@dataclass(frozen=True, eq=False)
class Legs:
    """The km, minutes and people of every leg.

    Read-only matrices (places, places), indexed by `Scenario.places`. `notes` are their caveats.
    `km_and_people` is (places, places, 2). The search reads them so, and `km` and `people` are views of it,
    since a copy would take half a gigabyte at 5,000 places.

    In a large scenario `people` holds estimates for the `far_legs`. Prices use `people_on(start, end)`.
    `safe` holds the second road of those legs that have one.
    """

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]
    people_exposed: Mapping[str, float]
    notes: tuple[str, ...]
    km_and_people: NDArray[np.float64]
    people_on: Callable[[int, int], float]
    safe: Mapping[tuple[int, int], SafeRoad] = field(default_factory=dict)

    def driven(self, start: int, end: int, safe: bool = False) -> tuple[float, float, float]:
        """The km, minutes and people of a leg; with `safe`, those of its safe road if it has one."""
        if safe and (road := self.safe.get((start, end))):
            return road[:3]
        return self.km.item(start, end), self.minutes.item(start, end), self.people_on(start, end)

    @cached_property
    def least_minutes(self) -> NDArray[np.float64]:
        """`minutes`, or those of the safe road where that is quicker. Proofs that no plan exists need it."""
        quicker = {leg: road.minutes for leg, road in self.safe.items() if road.minutes < self.minutes[leg]}
        if not quicker:
            return self.minutes
        least = self.minutes.copy()
        least[tuple(zip(*quicker, strict=True))] = list(quicker.values())
        least.flags.writeable = False
        return least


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
    wet = wet_legs(scenario) if goes_round_water(scenario) else None
    minutes = np.empty((len(positions),) * 2)
    km_and_people = np.empty((*minutes.shape, 2))
    km, people = km_and_people[..., 0], km_and_people[..., 1]

    def estimate_km(rows: slice) -> None:
        km[rows] = (
            distance_km(positions[rows, None], positions[None], scenario.planar) * settings.detour_factor
        )

    on_row_blocks(estimate_km, len(positions))
    _overwrite(km, given, given.km)
    np.multiply(np.divide(km, settings.speed_kmh, out=minutes), 60, out=minutes)
    _overwrite(minutes, given, given.minutes)
    people_on: Callable[[int, int], float] = people.item
    if len(scenario.population.people) and np.isnan(given.people).all():
        people_on = _count_people(scenario, people, wet)
    else:
        _complete_people(scenario, given, km, people, notes)
    if wet is not None:
        go_round_water(scenario, wet, km, minutes, people)
    for matrix in (km_and_people, km, minutes, people):
        matrix.flags.writeable = False
    exposed = MappingProxyType(_people_exposed(scenario, notes))
    notes += water_notes(scenario) + leg_warnings(scenario)
    return Legs(km, minutes, people, exposed, tuple(notes), km_and_people, people_on, safe_roads(scenario))


def _overwrite(matrix: NDArray[np.float64], given: GivenLegs, figure: NDArray[np.float64]) -> None:
    """Put in one given figure, for both directions where only one gives it."""
    known = ~np.isnan(figure)
    matrix[given.end[known], given.start[known]] = figure[known]
    matrix[given.start[known], given.end[known]] = figure[known]
    np.fill_diagonal(matrix, 0)


def _count_people(
    scenario: Scenario, people: NDArray[np.float64], wet: NDArray[np.bool_] | None
) -> Callable[[int, int], float]:
    """Fill `people` where no leg gives its own, and return `Legs.people_on`."""
    far = far_legs(scenario)
    if wet is None:
        straight_exposure(scenario, people, far)
    else:  # the matrix that is counted into is kept, and the wet legs will not stay straight
        people[:] = straight_exposure(scenario, None, far)
    if far is None:
        return people.item
    estimate_far_legs(scenario, far, people)
    count = leg_counter(scenario)
    late = far if wet is None else far & ~wet
    return lambda start, end: count(start, end) if late.item(start, end) else people.item(start, end)


def _complete_people(
    scenario: Scenario,
    given: GivenLegs,
    km: NDArray[np.float64],
    people: NDArray[np.float64],
    notes: list[str],
) -> None:
    people[:] = np.nan
    _overwrite(people, given, given.people)
    if (missing := np.isnan(people)).any():
        if len(scenario.population.people):
            np.copyto(people, straight_exposure(scenario), where=missing)
        else:
            rate = _people_per_km(given, km, notes)
            for rows in row_blocks(len(km)):
                np.copyto(people[rows], km[rows] * rate, where=missing[rows])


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
