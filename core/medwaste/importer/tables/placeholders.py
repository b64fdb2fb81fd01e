"""Invented centers and prices, which stand in for the planner's own in a first solve."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.importer.positions.surroundings import far_from_others, outliers
from medwaste.network.globe import in_space, shifted
from medwaste.scenario.invented import marked
from medwaste.scenario.model import DISPOSAL

Row = dict[str, Any]


class Price(NamedTuple):
    """The invented prices of one technology."""

    fixed_cost_day: float
    cost_per_kg: float


CYCLE_DAYS = 7
SERVICE_MIN = 15
MAX_STORAGE_DAYS = 4
HEADROOM = 1.3
RESIDUE_COST_PER_KG_KM = 0.0005
PRICES: Mapping[str, Price] = {
    "sterilization": Price(300, 0.35),
    "incineration": Price(450, 0.4),
    "recycling": Price(200, 0.1),
    DISPOSAL: Price(40, 0.1),
}

_MOST_AREAS = 10
_NEIGHBOURHOOD_KM = 3.0
_BESIDE_KM = np.array([0.2, 0.2])  # so that a site's marker does not hide its facility's


def proposed_centers(
    facilities: pd.DataFrame, population: pd.DataFrame, technologies: list[str], taken: set[str]
) -> pd.DataFrame:
    """Invent sites for centers, two in each area.

    One is beside the area's most central facility, which is cheap to reach. The other is beside the facility
    with the fewest neighbours, which is safer. So both are on land and near a road.
    """
    usual = facilities[~outliers(facilities[["lon", "lat"]].to_numpy(float))]
    positions = usual[["lon", "lat"]].to_numpy(float)
    points, crowding = in_space(positions), _crowding(positions, population)
    area = _areas(points, int(np.clip(round(len(points) ** 0.5 / 2.5), 2, _MOST_AREAS)))
    central, quiet = [], []
    for members in (np.flatnonzero(area == label) for label in np.unique(area)):
        off_middle = np.linalg.norm(points[members] - points[members].mean(axis=0), axis=1)
        central.append(int(members[off_middle.argmin()]))
        quiet.append(int(members[crowding[members].argmin()]))

    treating = [technology for technology in technologies if technology != DISPOSAL]
    sites = {index: technologies if index in quiet else treating for index in central + quiet}
    return centers_beside(usual, sites, taken)


def centers_beside(facilities: pd.DataFrame, sites: Mapping[int, list[str]], taken: set[str]) -> pd.DataFrame:
    """Invented centers of these technologies, by the position in `facilities` of the row that they adjoin."""
    prefix = "P"
    while any(key.startswith(prefix) and key[len(prefix) :][:1].isdigit() for key in taken):
        prefix += "P"
    positions, rows = facilities[["lon", "lat"]].to_numpy(float), []
    for number, (index, technologies) in enumerate(sites.items(), 1):
        lon, lat = shifted(positions[index], _BESIDE_KM).round(6).tolist()
        beside = facilities["name"].iloc[index] or facilities["id"].iloc[index]
        for technology in technologies:
            key = f"{prefix}{number}{technology[0]}"
            site = f"{prefix}{number}" if technology in ("sterilization", "incineration") else key
            name = f"Placeholder {technology} near {beside}"
            place = {"id": key, "name": name, "site": site, "lat": lat, "lon": lon, "technology": technology}
            rows.append({**place, **PRICES[technology]._asdict(), "status": "candidate"})
    return marked(pd.DataFrame(rows), ["lat", "lon", *Price._fields]) if rows else pd.DataFrame()


def _areas(points: NDArray[np.float64], count: int) -> NDArray[np.int64]:
    """Labels of compact groups: the widest group is halved across its longest axis until there are enough."""
    area = np.zeros(len(points), np.int64)
    for label in range(1, count):
        spreads = [points[area == own].var(axis=0).sum() * (area == own).sum() for own in range(label)]
        members = np.flatnonzero(area == np.argmax(spreads))
        offsets = points[members] - points[members].mean(axis=0)
        beyond = offsets @ np.linalg.eigh(offsets.T @ offsets)[1][:, -1] > 1e-6
        if beyond.all() or not beyond.any():
            break
        area[members[beyond != beyond[0]]] = label
    return area


def _crowding(positions: NDArray[np.float64], population: pd.DataFrame) -> NDArray[np.float64]:
    """The people around each place or, with no population, how near the next place is."""
    if not len(population):
        return -far_from_others(positions)
    people = population["people"].to_numpy(float)
    tree = KDTree(in_space(population[["lon", "lat"]].to_numpy(float)))
    return np.array(
        [people[near].sum() for near in tree.query_ball_point(in_space(positions), _NEIGHBOURHOOD_KM)]
    )


def lacking_technologies(waste: Mapping[str, NDArray[np.float64]], centers: pd.DataFrame | None) -> list[str]:
    """What must be proposed beside the listed centers, to have room for each facility's daily waste."""

    def has_room(technologies: tuple[str, ...], kg: NDArray[np.float64]) -> bool:
        if centers is None:
            return False
        usable = centers[centers["technology"].isin(technologies) & (centers["status"] != "closed")]
        room = usable.reindex(columns=["capacity_kg_day"])["capacity_kg_day"].astype(float).fillna(math.inf)
        if "site" in usable:
            room = room.groupby(usable["site"].where(usable["site"] != "", usable["id"])).max()
        return bool(len(room) and room.sum() >= HEADROOM * kg.sum() and room.max() >= kg.max())

    hazardous, general = waste["hazardous"], waste.get("non_hazardous")
    lacking = (
        [] if has_room(("sterilization", "incineration"), hazardous) else ["sterilization", "incineration"]
    )
    everything = hazardous if general is None else np.concatenate([hazardous, general])
    if (
        general is not None
        and not has_room(("recycling",), general)
        and not has_room(("incineration",), everything)
    ):
        lacking.append("recycling")
    return lacking if has_room((DISPOSAL,), everything) else [*lacking, DISPOSAL]
