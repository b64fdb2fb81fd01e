"""Scenarios on real geography. People are GeoNames'; every facility, site and price is invented."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.geonames import Settlements, all_settlements, own_people
from medwaste.network.globe import distance_km, shifted, wrapped
from medwaste.network.settlements import settlement_population, town_radius_km
from medwaste.samples.draft import Prices, Row, Rows, SampleRequest, candidate_sites, center_rows


class _Area(NamedTuple):
    around: tuple[float, float]
    radius_km: float
    speed_kmh: float
    has_depot: bool


class _FacilityKind(NamedTuple):
    noun: str
    share: float
    hazardous_kg_day: tuple[int, int]
    service_min: int
    taste_for_size: float  # a town is chosen by its people to this power


_VIENNA = _Area((48.21, 16.38), 16, 28, has_depot=True)
_EMILIA_ROMAGNA = _Area((44.5, 11.75), 72, 55, has_depot=False)

_FACILITY_KINDS = (
    _FacilityKind("hospital", 0.2, (70, 260), 25, 1.1),
    _FacilityKind("clinic", 0.35, (15, 60), 12, 0.9),
    _FacilityKind("care home", 0.3, (5, 20), 8, 0.7),
    _FacilityKind("laboratory", 0.15, (10, 40), 8, 1.1),
)
_PRICES = {
    "sterilization": Prices((450, 750), (0.38, 0.55)),
    "incineration": Prices((800, 1300), (0.5, 0.7)),
    "recycling": Prices((250, 450), (0.1, 0.18)),
    "disposal": Prices((90, 180), (0.08, 0.14)),
}
_TRUCKS = (("hazardous", 1600, 140, 0.9), ("non_hazardous", 3600, 160, 1.1))
_FEWEST_SETTLEMENTS = 3


def city_rows(request: SampleRequest) -> Rows:
    """The tables' rows for the kind `city`."""
    return _rows(request, _VIENNA)


def region_rows(request: SampleRequest) -> Rows:
    """The tables' rows for the kind `region`."""
    return _rows(request, _EMILIA_ROMAGNA)


def _rows(request: SampleRequest, area: _Area) -> Rows:
    middle = np.array((request.around or area.around)[::-1], float)
    radius_km = request.radius_km or area.radius_km
    towns = _towns(middle, radius_km)
    facilities = _facilities(request, towns)
    sites = _sites(request, towns)
    depots = [{"id": "D1", **_place(request.rng, towns, int(np.argsort(towns.people)[-3]))}]
    depots[0]["name"] += " depot"
    positions = np.array([(place["lon"], place["lat"]) for place in facilities + sites + depots])
    population = settlement_population(positions, margin_km=3)
    settings = {"speed_kmh": area.speed_kmh, "residue_cost_per_kg_km": 0.0004, "currency": "EUR"}
    settings["open_water"] = "around"
    return {
        "facilities": facilities,
        "centers": list(center_rows(request, sites, facilities, _PRICES, _TRUCKS[0][1])),
        "vehicles": [
            {
                "id": f"{waste}_truck",
                "waste_type": waste,
                "capacity_kg": capacity_kg,
                **({"depot": "D1"} if area.has_depot else {}),
                "cost_per_trip": per_trip,
                "cost_per_km": per_km,
                "cost_per_kg_km": 0.0001,
                "max_shift_min": 480,
            }
            for waste, capacity_kg, per_trip, per_km in _TRUCKS
        ],
        **({"depots": depots} if area.has_depot else {}),
        "settings": [{"key": key, "value": value} for key, value in settings.items()],
        "population": [dict(zip(population.columns, row, strict=True)) for row in population.to_numpy()],
    }


def _towns(middle: NDArray[np.float64], radius_km: float) -> Settlements:
    world = all_settlements()
    towns = world.only(distance_km(world.position, middle) <= radius_km)
    if len(towns.people) >= _FEWEST_SETTLEMENTS:
        towns = towns._replace(people=own_people(towns))
        towns = towns.only(towns.people > 0)
    if len(towns.people) < _FEWEST_SETTLEMENTS:
        raise InputError(
            f"GeoNames has fewer than {_FEWEST_SETTLEMENTS} settlements within {radius_km:g} km of latitude "
            f"{middle[1]:g}, longitude {middle[0]:g}. Choose another middle or a larger radius."
        )
    return towns


def _facilities(request: SampleRequest, towns: Settlements) -> list[Row]:
    rng, rows = request.rng, []
    bounds = np.cumsum([kind.share for kind in _FACILITY_KINDS])
    for number in range(request.facilities):
        kind = _FACILITY_KINDS[int(np.searchsorted(bounds, (number + 0.5) / request.facilities))]
        weights = towns.people**kind.taste_for_size
        place = _place(rng, towns, int(rng.choice(len(weights), p=weights / weights.sum())))
        hazardous = int(rng.integers(*kind.hazardous_kg_day))
        other = round(hazardous * rng.uniform(1.8, 2.8))
        rows.append(
            {
                "id": f"F{number + 1}",
                **place,
                "name": f"{place['name']} {kind.noun}",
                "hazardous_kg_day": hazardous,
                "non_hazardous_kg_day": other,
                "storage_kg": int(np.ceil((hazardous + other) * rng.uniform(2.2, 5) / 50) * 50),
                "holding_cost": 0.03,
                "service_min": kind.service_min,
            }
        )
    totals, seen = Counter(row["name"] for row in rows), Counter[str]()
    for row in rows:
        if totals[name := row["name"]] > 1:
            seen[name] += 1
            row["name"] = f"{name} {seen[name]}"
    return rows


def _sites(request: SampleRequest, towns: Settlements) -> list[Row]:
    """Sites alternate between towns, where the waste is, and villages; those of one kind keep apart."""
    sites, chosen = candidate_sites(request.sites), list[int]()
    for number, site in enumerate(sites):
        in_town = number % 2 == 0 and site.technologies != ("disposal",)
        weights = towns.people ** (1.2 if in_town else -0.5)
        for other, town in zip(sites, chosen, strict=False):
            km = distance_km(towns.position, towns.position[town])
            weights *= np.minimum(km / km.mean(), 1) ** (
                1 if other.technologies == site.technologies else 0.1
            )
            weights += 1e-12  # more sites than settlements must share
        chosen.append(int(request.rng.choice(len(weights), p=weights / weights.sum())))
    return [_place(request.rng, towns, town) for town in chosen]


def _place(rng: np.random.Generator, towns: Settlements, town: int) -> Row:
    """A point of the town on the way to one of its nearest neighbours, which keeps it on land."""
    km = distance_km(towns.position, towns.position[town])
    neighbour = rng.choice(np.argsort(km, kind="stable")[1:6])
    step_km = min(town_radius_km(towns.people)[town] * rng.uniform(0.2, 1), km[neighbour] / 2)
    towards = wrapped(towns.position[neighbour] - towns.position[town]) * step_km / max(km[neighbour], 1e-9)
    lon, lat = shifted(towns.position[town] + towards, rng.uniform(-0.1, 0.1, 2) * step_km).tolist()
    return {"name": towns.name[town].decode(), "lat": round(lat, 5), "lon": round(lon, 5)}
