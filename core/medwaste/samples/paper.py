"""Planar scenarios with the parameters of section 5 of Aydemir-Karadag (2022).

From the paper: five days, trucks and stores of 200, holding cost 2, a trip's cost 2, treatment at 5 and 7,
recycling and disposal at 4, the default residue shares, one depot, no existing centers, and both waste types
equally risky. Positions, amounts, people, fixed costs, capacities and haulage rates are invented.
"""

from medwaste.samples.draft import Prices, Rows, SampleRequest, center_rows, planar_place
from medwaste.samples.towns import Towns

_TRUCK_KG = 200
_COST_PER_KG_KM = 0.2
_PRICES = {
    "sterilization": Prices((500, 900), (5, 5)),
    "incineration": Prices((700, 1200), (7, 7)),
    "recycling": Prices((400, 700), (4, 4)),
    "disposal": Prices((200, 400), (4, 4)),
}


def paper_rows(request: SampleRequest) -> Rows:
    """The tables' rows for the kind `paper`."""
    rng = request.rng
    towns = Towns.drawn(rng, 2 * (request.radius_km or 50), 8)
    facilities = [
        {
            "id": f"F{number}",
            **planar_place(point),
            "hazardous_kg_day": int(rng.integers(5, 31)),
            "non_hazardous_kg_day": int(rng.integers(15, 61)),
            "storage_kg": 200,
            "holding_cost": 2,
        }
        for number, point in enumerate(towns.among_people(rng, request.facilities, 1.5), 1)
    ]
    sites = [planar_place(point) for point in towns.for_sites(rng, request.sites)]
    truck = {"capacity_kg": _TRUCK_KG, "depot": "D1", "cost_per_trip": 2, "cost_per_kg_km": _COST_PER_KG_KM}
    waste_types = ("hazardous", "non_hazardous")
    return {
        "facilities": facilities,
        "centers": list(center_rows(request, sites, facilities, _PRICES, _TRUCK_KG)),
        "vehicles": [{"id": f"{waste}_truck", "waste_type": waste, **truck} for waste in waste_types],
        "depots": [{"id": "D1", **planar_place([towns.side_km / 2] * 2)}],
        "settings": [{"key": "residue_cost_per_kg_km", "value": _COST_PER_KG_KM}],
        "waste_types": [{"id": waste, "risk_weight": 1} for waste in waste_types],
        "population": towns.population(),
    }
