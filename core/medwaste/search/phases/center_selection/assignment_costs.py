"""Estimate, without routes, what it costs to send each stream to each center."""

import numpy as np

from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.center_estimates import AssignmentCosts
from medwaste.search.kernels.instance import NONE, Record, Records

STREAMS_AT_ONCE = 500  # bounds the memory


def _cost_per_minute(chain: AnnealingChain, vehicle: Record, routes: Records) -> float:
    """Wages, and the truck's own cost spread over days as long as those of the plan."""
    minutes = routes["minutes"].max() * chain.setup.working_days
    return float(vehicle["cost_per_min"] + (vehicle["fixed_cost"] / minutes if minutes else 0.0))


def assignment_costs(chain: AnnealingChain, headroom: bool) -> AssignmentCosts:
    """Estimates under the chain's scalarization, fitted to its working plan.

    A kg pays its own way to the center, and its share of a truck's round trip: the radial term of the
    continuous approximation of routing. With `headroom`, capacity allows for the plan's busiest day.
    """
    instance, state = chain.instance, chain.state
    cost_weight, risk_weight = float(state.settings["cost_weight"]), float(state.settings["risk_weight"])
    centers, km, people = instance.centers, instance.legs["km"], instance.legs["people"]
    routes = state.routes[state.routes["size"] > 0]
    objective = np.empty((len(instance.streams), len(centers)))
    sinks = centers[centers["disposal"]]
    rent = sinks["fixed_cost"] / (instance.days * np.maximum(sinks["capacity"], 1e-9))
    disposing = (instance.haul_cost[:, centers["disposal"]] + rent).min(axis=1) if len(sinks) else 0.0
    for waste_type in range(instance.waste_types):
        own = routes[instance.vehicles["waste_type"][routes["vehicle"]] == waste_type]
        vehicle = instance.vehicles[np.bincount(own["vehicle"], own["load"]).argmax()]
        like = np.flatnonzero(instance.streams["waste_type"] == waste_type)
        for streams in np.array_split(like, 1 + len(like) // STREAMS_AT_ONCE):
            start, end = instance.streams["place"][streams, None], centers["place"]
            base = end if vehicle["depot"] == NONE else vehicle["depot"]
            round_trip = vehicle["cost_per_km"] * (km[base, start] + km[start, end] + km[end, base])
            if per_minute := _cost_per_minute(chain, vehicle, own):
                driven = (
                    instance.minutes[base, start] + instance.minutes[start, end] + instance.minutes[end, base]
                )
                round_trip += per_minute * (driven + instance.calls["minutes"][end])
            treatment = instance.treatments[:, waste_type]
            cost = round_trip / own["load"].mean() + vehicle["cost_per_kg_km"] * km[start, end]
            cost += treatment["cost_per_kg"] + treatment["residue_share"] * disposing
            risk = vehicle["risk_weight"] * people[start, end] + treatment["risk_per_kg"]
            objective[streams] = np.where(
                treatment["accepted"], cost_weight * cost + risk_weight * risk, np.inf
            )

    daily = state.intake.sum(axis=1)
    days = daily.sum() / daily.max() if headroom else chain.setup.working_days
    gate_days = ((instance.capacities > 0) & instance.pickups["allowed"].any(axis=(0, 2))[:, None]).sum(
        axis=0
    )
    return AssignmentCosts(
        objective,
        instance.streams["kg"].copy(),
        centers["capacity"] * np.minimum(days, np.maximum(gate_days, 1e-9)),
        cost_weight * centers["fixed_cost"],
    )
