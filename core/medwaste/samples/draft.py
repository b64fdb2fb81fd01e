"""What the kinds of generated scenario have in common."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

Row = dict[str, Any]
Rows = dict[str, list[Row]]
"""A scenario being drawn up: the rows of each table."""


@dataclass(frozen=True)
class SampleRequest:
    """The size, area and random numbers of a scenario to generate.

    `around` is lat, lon; it and `radius_km` are None where the kind's own area is wanted.
    """

    facilities: int
    sites: int
    rng: np.random.Generator
    around: tuple[float, float] | None
    radius_km: float | None


class Prices(NamedTuple):
    """The ranges from which a technology's costs are drawn."""

    fixed_cost_day: tuple[float, float]
    cost_per_kg: tuple[float, float]


class Site(NamedTuple):
    """A plot on which a center may be built."""

    id: str
    technologies: tuple[str, ...]


def candidate_sites(count: int) -> list[Site]:
    """Treatment, recycling and landfill sites in about equal numbers: 20, 20 and 18 of 58."""
    landfills = max(1, round(count * 18 / 58))
    recycling = (count - landfills) // 2
    kinds = (
        ("T", count - landfills - recycling, ("sterilization", "incineration")),
        ("R", recycling, ("recycling",)),
        ("L", landfills, ("disposal",)),
    )
    return [Site(f"{letter}{n + 1}", offered) for letter, sites, offered in kinds for n in range(sites)]


def center_rows(
    request: SampleRequest,
    where: list[Row],
    facilities: list[Row],
    prices: Mapping[str, Prices],
    truck_kg: float,
) -> Iterator[Row]:
    """One row for each technology of each site. `where` holds the sites' positions, and names if any.

    Each technology's sites can together take twice its waste, and each at least a full truck.
    """
    rng, sites = request.rng, candidate_sites(request.sites)
    hazardous, other = (sum(row[f"{t}_kg_day"] for row in facilities) for t in ("hazardous", "non_hazardous"))
    daily_kg = {
        "sterilization": hazardous,
        "incineration": hazardous + other / 2,
        "recycling": other,
        "disposal": 0.2 * hazardous + 0.4 * other,
    }
    for site, place in zip(sites, where, strict=True):
        rivals = sum(rival.technologies == site.technologies for rival in sites)
        size = rng.uniform()
        share = (1 + size) * max(2 / rivals, min(3 / np.sqrt(request.facilities), 0.4))
        for technology in site.technologies:
            (low, high), per_kg = prices[technology]
            yield {
                "id": site.id + (technology[0] if len(site.technologies) > 1 else ""),
                **place,
                **({"name": f"{place['name']} {_NOUNS[technology]}"} if "name" in place else {}),
                "site": site.id if len(site.technologies) > 1 else "",
                "technology": technology,
                "capacity_kg_day": int(np.ceil(max(share * daily_kg[technology], truck_kg) / 50) * 50),
                "fixed_cost_day": round(low + (high - low) * (size + rng.uniform()) / 2),
                "cost_per_kg": round(rng.uniform(*per_kg), 2),
            }


_NOUNS = {
    "sterilization": "autoclave plant",
    "incineration": "incinerator",
    "recycling": "recycling yard",
    "disposal": "landfill",
}


def planar_place(point: Any) -> Row:
    """The cells that give a place's position on the plane."""
    return {"x": round(float(point[0]), 1), "y": round(float(point[1]), 1)}
