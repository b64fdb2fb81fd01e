"""Planar scenarios in which trips, km and shifts cost what they do in practice. All figures are invented."""

import numpy as np

from medwaste.samples.draft import Prices, Rows, SampleRequest, center_rows, planar_place
from medwaste.samples.towns import Towns

_TRUCK_KG = 700
_PRICES = {
    "sterilization": Prices((170, 280), (0.42, 0.6)),
    "incineration": Prices((280, 450), (0.62, 0.85)),
    "recycling": Prices((130, 240), (0.3, 0.45)),
    "disposal": Prices((60, 130), (0.3, 0.45)),
}


def fleet_rows(request: SampleRequest) -> Rows:
    """The tables' rows for the kind `fleet`."""
    rng = request.rng
    towns = Towns.drawn(rng, 2 * (request.radius_km or 50), int(np.clip(request.facilities**0.5, 4, 30)))
    facilities = []
    for number, point in enumerate(towns.among_people(rng, request.facilities, 1.5), 1):
        hazardous, other = int(rng.integers(6, 45)), int(rng.integers(20, 70))
        facilities.append(
            {
                "id": f"F{number}",
                **planar_place(point),
                "hazardous_kg_day": hazardous,
                "non_hazardous_kg_day": other,
                "storage_kg": int(np.ceil((hazardous + other) * rng.uniform(1.6, 4) / 10) * 10),
                "holding_cost": round(rng.uniform(0.04, 0.3), 2),
                "service_min": 10,
            }
        )
    sites = [planar_place(point) for point in towns.for_sites(rng, request.sites)]
    truck = {
        "capacity_kg": _TRUCK_KG,
        "depot": "D1",
        "cost_per_trip": 50,
        "cost_per_km": 1.0,
        "cost_per_kg_km": 0.0015,
        "max_shift_min": 480,
    }
    return {
        "facilities": facilities,
        "centers": list(center_rows(request, sites, facilities, _PRICES, _TRUCK_KG)),
        "vehicles": [
            {"id": f"{waste}_truck", "waste_type": waste, **truck} for waste in ("hazardous", "non_hazardous")
        ],
        "depots": [{"id": "D1", **planar_place([towns.side_km / 2] * 2)}],
        "settings": [{"key": "residue_cost_per_kg_km", "value": 0.008}],
        "population": towns.population(),
    }
