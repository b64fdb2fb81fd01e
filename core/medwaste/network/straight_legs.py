"""Whether a scenario's legs are straight lines, and which of them cross water, in planners' words."""

from collections.abc import Iterable
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from medwaste.network.leg_wording import places_behind
from medwaste.network.roads.coverage import own_distances
from medwaste.network.roads.stored import stored_roads
from medwaste.network.water.estimates import wet_legs
from medwaste.network.water.notes import TURN_ON, islands, water_notes
from medwaste.network.water.stored import goes_round_water
from medwaste.reading.limits import MAX_PLANNED_PLACES
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted, listed, place_names

_LEGS_NAMED = 3


class StraightLegs(NamedTuple):
    """How many legs have neither a road nor a given distance. In a planar scenario, `none` counts as such.

    `summary` says so in a sentence, and is empty for `none`. `water` tells of legs over open water and of
    the places on `islands`, which index `Scenario.places`.
    """

    extent: Literal["none", "some", "all"]
    summary: str = ""
    water: tuple[str, ...] = ()
    islands: tuple[int, ...] = ()

    @property
    def sentences(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.summary, *self.water)))


_found: WeakKeyDictionary[Scenario, StraightLegs] = WeakKeyDictionary()


def straight_legs(scenario: Scenario) -> StraightLegs:
    """What to tell a planner whose legs are not all on roads."""
    if scenario not in _found:
        _found[scenario] = StraightLegs("none") if scenario.planar else _straight_legs(scenario)
    return _found[scenario]


def plan_water_note(scenario: Scenario, driven: Iterable[tuple[int, int]]) -> str:
    """Name those of a plan's legs whose straight line crosses open water; empty if there is none."""
    if (wet := wet_legs(scenario)) is None:
        return ""
    names = place_names(scenario)
    if not (
        legs := [f"{names[start]} to {names[end]}" for start, end in dict.fromkeys(driven) if wet[start, end]]
    ):
        return ""
    lead, which = f"This plan has {counted(len(legs), 'leg')}", listed(legs, most=_LEGS_NAMED + 1)
    if goes_round_water(scenario):
        return f"{lead} estimated round or across open water: {which}."
    return f"{lead} straight over open water, with too few km and people: {which}. {TURN_ON}"


def _straight_legs(scenario: Scenario) -> StraightLegs:
    factor = amount(scenario.settings.detour_factor)
    everything = (
        f"Legs are straight lines, not roads: their km are {factor} times the distance, and their risk is "
        "that of the people along the line."
    )
    if len(scenario.places) > MAX_PLANNED_PLACES:
        return StraightLegs("all", everything)
    given, fresh = scenario.given_legs, stored_roads(scenario).fresh
    known = own_distances(scenario)
    known[given.start[fresh], given.end[fresh]] = known[given.end[fresh], given.start[fresh]] = True
    spot = np.unique(scenario.positions, axis=0, return_inverse=True)[1]
    apart = spot[:, None] != spot
    straight, wet = apart & ~known, wet_legs(scenario)
    water, cut_off = tuple(water_notes(scenario)), () if wet is None else islands(scenario, wet)
    if not straight.any():
        return StraightLegs("none", "", water)
    if not (apart & known).any():
        return StraightLegs("all", everything, water, cut_off)
    some = (
        f"{straight.sum():,} of {apart.sum():,} legs are straight lines, not roads. They begin or end at "
        f"{places_behind(scenario, straight)}."
    )
    return StraightLegs("some", some, water, cut_off)
