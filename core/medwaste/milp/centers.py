"""Rules 6 and 7 as constraints, for any model that says how many kg each center takes in."""

from collections.abc import Mapping, Sequence
from typing import Any

from pyomo.core import Binary, NonNegativeReals, Var

from medwaste.milp.matrix import Model
from medwaste.milp.parts import Terms, add_constraint, terms_by_key, total
from medwaste.plan.feasibility.route_bounds import openable_centers
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Scenario

Deliveries = Sequence[tuple[str, str, int, float, Any]]
"""Center, waste type, day, and the kg as a coefficient and a variable."""


def add_centers(model: Model, scenario: Scenario, deliveries: Deliveries) -> Mapping[Any, Terms]:
    """Add the opening of centers (`model.opens`), their capacities and the residue (`model.shipped`).

    `deliveries` must be on the centers' open days. Returns the kg that each (center, day) takes in.
    """
    centers = {center.id: center for center in openable_centers(scenario)}
    model.opens = Var(list(centers), domain=Binary, doc="Whether the center is open")
    sites = terms_by_key()
    for center in centers.values():
        sites[center.site].append((1, model.opens[center.id]))
    add_constraint(
        model,
        "required_center_opens",
        "A center whose status is open opens (rule 6). A closed one has no variable.",
        {key: model.opens[key] >= 1 for key, center in centers.items() if center.status == "open"},
    )
    add_constraint(
        model,
        "one_center_per_site",
        "Of the centers that share a site, at most one opens (rule 6, equation 18).",
        {site: total(terms) <= 1 for site, terms in sites.items() if len(terms) > 1},
    )

    intake, residue = terms_by_key(), terms_by_key()
    for key, waste_type, day, kg, variable in deliveries:
        intake[key, day].append((kg, variable))
        if share := centers[key].accepts[waste_type].residue_share:
            residue[key, day].append((share * kg, variable))
    landfills = [key for key, center in centers.items() if center.is_disposal]
    ways = [(source, target, day) for source, day in residue for target in landfills]
    model.shipped = Var(
        ways, domain=NonNegativeReals, doc="The kg of residue from a center to disposal on a day"
    )
    for (source, target, day), shipped in model.shipped.items():
        residue[source, day].append((-1, shipped))
        intake[target, day].append((1, shipped))
    add_constraint(
        model,
        "residue_is_shipped",
        "Each day's residue goes to disposal centers (rule 7, equations 21 and 22).",
        {key: total(terms) == 0 for key, terms in residue.items()},
    )
    everything = sum(sum(kg) for facility in scenario.facilities.values() for kg in facility.waste.values())
    room = {
        key: allowed(min(scenario.settings.usable(center.capacity_kg_day), everything))
        for key, center in centers.items()
    }
    add_constraint(
        model,
        "center_takes_intake",
        "Intake is within capacity, and is nothing unless open (rules 6 and 7, equations 23 to 25).",
        {
            (key, day): total([*terms, (-room[key], model.opens[key])]) <= 0
            for (key, day), terms in intake.items()
        },
    )
    return intake
