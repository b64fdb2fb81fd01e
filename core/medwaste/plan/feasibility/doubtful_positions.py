"""Facilities that no truck reaches and whose position is in doubt. The position is the likelier fault."""

import numpy as np

from medwaste.checklist.positions import DoubtfulPlace, doubtful_places
from medwaste.plan.feasibility.reach import reaches
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.scenario.model import Scenario


def doubtful_and_unreached(scenario: Scenario) -> list[DoubtfulPlace]:
    """The doubtful facilities that are out of reach, while most of the others are not."""
    if not (doubtful := [place for place in doubtful_places(scenario) if place.kind == "facility"]):
        return []
    unreached = np.zeros(len(scenario.facilities), bool)
    for kind in scenario.waste_types:
        if centers_for(scenario, kind) and vehicles_for(scenario, kind):
            has_waste = np.array([any(facility.waste[kind]) for facility in scenario.facilities.values()])
            unreached |= has_waste & ~np.any([reach.reached for reach in reaches(scenario, kind)], axis=0)
    if unreached.mean() > 0.5:
        return []
    return [place for place in doubtful if unreached[scenario.places["facility", place.id]]]


def doubtful_cause(place: DoubtfulPlace) -> str:
    return f"{place.name} {place.reason}, where no truck can serve it. Its position may be wrong."
