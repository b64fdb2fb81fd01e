"""Estimate, without routes, what it costs to send each stream to each center."""

import math

import numpy as np
from numpy.typing import NDArray

from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.center_estimates import AssignmentCosts
from medwaste.search.kernels.instance import NONE, Instance, Record, Records

DETOUR_PASSES, DETOUR_EFFORT = 2, 3e6
LEAST_UTILISATION = 0.8
STREAMS_AT_ONCE = 500  # bounds the memory


def _cost_per_minute(chain: AnnealingChain, vehicle: Record, routes: Records) -> float:
    """Wages, and the truck's own cost spread over days as long as those of the plan."""
    minutes = routes["minutes"].max() * chain.setup.working_days
    return float(vehicle["cost_per_min"] + (vehicle["fixed_cost"] / minutes if minutes else 0.0))


def _saved_by_detours(
    instance: Instance, places: NDArray[np.uint32], per_km: float, per_person: float
) -> NDArray[np.float64]:
    """(places, centers): what a kg saves if it rides by way of other facilities, and so round the towns."""

    def rates(starts: NDArray[np.uint32], ends: NDArray[np.uint32]) -> NDArray[np.float64]:
        legs = instance.legs[np.ix_(starts, ends)]
        return np.asarray(per_km * legs["km"] + per_person * legs["people"])

    direct = rates(places, instance.centers["place"])
    via = np.arange(0, len(places), math.ceil(len(places) * direct.size / DETOUR_EFFORT))
    to_via, shortest = rates(places, places[via]), direct.copy()
    for _ in range(DETOUR_PASSES):
        for column, row in enumerate(via):
            np.minimum(shortest, to_via[:, column, None] + shortest[row], out=shortest)
    return direct - shortest


def _charge_beyond_reach(
    chain: AnnealingChain, objective: NDArray[np.float64], dearest_center: float
) -> None:
    """Make a center that is over a shift away worse than opening any other, however few kg go there."""
    is_accepted = np.isfinite(objective)
    if (too_far := is_accepted & ~chain.setup.in_reach).any():
        highest = objective.max(axis=1, where=is_accepted, initial=0.0)
        charge = 2 * (highest + dearest_center / chain.instance.streams["kg"])
        np.add(objective, charge[:, None], out=objective, where=too_far)


def _usable_capacity(chain: AnnealingChain) -> NDArray[np.float64]:
    """Each center's kg over the cycle. Its days are taken to be half as uneven as the plan's."""
    instance, daily, working_days = chain.instance, chain.state.intake.sum(axis=1), chain.setup.working_days
    as_planned = np.clip(daily.sum() / daily.max() / working_days, LEAST_UTILISATION, 1.0)
    gate_days = ((instance.capacities > 0) & instance.pickups["allowed"].any(axis=(0, 2))[:, None]).sum(
        axis=0
    )
    return np.asarray(
        instance.centers["capacity"] * np.clip(gate_days, 1e-9, (1 + as_planned) / 2 * working_days)
    )


def assignment_costs(chain: AnnealingChain) -> AssignmentCosts:
    """Estimates under the chain's scalarization, fitted to its working plan.

    A kg pays its own way to the center, and its share of a truck's round trip: the radial term of the
    continuous approximation of routing. Its way is the best by other facilities, not the direct leg: routes
    do avoid the towns, and even a tenth of the direct leg's risk would overrate remote centers.
    """
    instance, state = chain.instance, chain.state
    cost_weight, risk_weight = float(state.settings["cost_weight"]), float(state.settings["risk_weight"])
    centers, km, people = instance.centers, instance.legs["km"], instance.legs["people"]
    routes = state.routes[state.routes["size"] > 0]
    objective = np.empty((len(instance.streams), len(centers)))
    sinks = centers[centers["disposal"]]
    rent = sinks["fixed_cost"] / (instance.days * np.maximum(sinks["capacity"], 1e-9))
    disposing = (instance.haul_cost[:, centers["disposal"]] + rent).min(axis=1) if len(sinks) else 0.0
    pace = chain.setup.minutes_per_km
    for waste_type in range(instance.waste_types):
        own = routes[instance.vehicles["waste_type"][routes["vehicle"]] == waste_type]
        vehicle = instance.vehicles[np.bincount(own["vehicle"], own["load"]).argmax()]
        like = np.flatnonzero(instance.streams["waste_type"] == waste_type)
        treatment, per_minute = instance.treatments[:, waste_type], _cost_per_minute(chain, vehicle, own)
        per_km = cost_weight * (
            vehicle["cost_per_kg_km"] + (vehicle["cost_per_km"] + per_minute * pace) / own["load"].mean()
        )
        places = instance.streams["place"][like]
        saved = _saved_by_detours(instance, places, per_km, risk_weight * vehicle["risk_weight"])
        for rows in np.array_split(np.arange(len(like)), 1 + len(like) // STREAMS_AT_ONCE):
            start, end = places[rows, None], centers["place"]
            base = end if vehicle["depot"] == NONE else vehicle["depot"]
            round_trip = vehicle["cost_per_km"] * (km[base, start] + km[start, end] + km[end, base])
            if per_minute:
                driven = (
                    instance.minutes[base, start] + instance.minutes[start, end] + instance.minutes[end, base]
                )
                round_trip += per_minute * (driven + instance.calls["minutes"][end])
            cost = round_trip / own["load"].mean() + vehicle["cost_per_kg_km"] * km[start, end]
            cost += treatment["cost_per_kg"] + treatment["residue_share"] * disposing
            risk = vehicle["risk_weight"] * people[start, end] + treatment["risk_per_kg"]
            estimate = cost_weight * cost + risk_weight * risk - saved[rows]
            objective[like[rows]] = np.where(treatment["accepted"], estimate, np.inf)
    _charge_beyond_reach(chain, objective, cost_weight * centers["fixed_cost"].max())
    return AssignmentCosts(
        objective, instance.streams["kg"].copy(), _usable_capacity(chain), cost_weight * centers["fixed_cost"]
    )
