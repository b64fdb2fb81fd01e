"""Seconds and memory of `medwaste roads` on an invented region, as a whole process, with safe roads.

The target for 500 places on a million edges is 5 minutes and 2 GB. An edge joins two junctions, has a bend,
and can be driven both ways unless it is one of the one-way streets.
"""

import argparse
import csv
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium
from judging import header, row
from osmium.osm.mutable import Node, Way

import medwaste
from medwaste.network.globe import shifted
from medwaste.scenario.build import tables_from

ORIGIN = np.array([10.0, 45.0])
BLOCK_KM = 0.15
EDGES_PER_WAY = 5
CELL_KM = 1.0
CENTERS = 10
SIZES = ((50, 100_000), (500, 100_000), (50, 1_000_000), (500, 1_000_000))


def write_network(path: Path, side: int, rng: np.random.Generator) -> None:
    """A crooked grid of streets, with a tertiary road at every 8th line and a primary one at every 40th."""
    corners = np.stack(np.meshgrid(np.arange(side), np.arange(side), indexing="ij"), -1)
    km = np.stack([corners + offset for offset in ((0, 0), (0.5, 0), (0, 0.5))])  # junctions, and bends
    points = shifted(ORIGIN, BLOCK_KM * (km + rng.uniform(-0.2, 0.2, km.shape)))
    junction, *bends = 1 + np.arange(3 * side**2).reshape(3, side, side)
    with osmium.SimpleWriter(path) as writer:
        for number, point in enumerate(points.reshape(-1, 2).tolist(), 1):
            writer.add_node(Node(id=number, location=tuple(point)))
        lines = [*zip(junction.T, bends[0].T, strict=True), *zip(junction, bends[1], strict=True)]
        number = 0
        for line, along in enumerate(lines):
            nodes = np.column_stack(along).ravel()[:-1].tolist()
            kind = "primary" if line % 40 == 0 else "tertiary" if line % 8 == 0 else "residential"
            for first in range(0, len(nodes) - 1, 2 * EDGES_PER_WAY):
                tags, number = {"highway": kind, "name": f"Street {line}"}, number + 1
                if kind == "residential" and rng.random() < 0.2:
                    tags["oneway"] = str(rng.choice(["yes", "-1"]))
                writer.add_way(Way(id=number, nodes=nodes[first : first + 2 * EDGES_PER_WAY + 1], tags=tags))


def write_scenario(path: Path, places: int, width_km: float, rng: np.random.Generator) -> None:
    """Thirty towns, with the places where the people are."""
    steps = np.arange(CELL_KM / 2, width_km, CELL_KM)
    cells = np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2)
    to_towns = np.linalg.norm(cells[:, None] - rng.uniform(0, width_km, (30, 2)), axis=2)
    people = 30 + 5000 * np.exp(-((to_towns / rng.uniform(0.01, 0.05, 30) / width_km) ** 2)).sum(axis=1)
    spots = rng.choice(cells, places, p=people / people.sum()) + rng.uniform(-0.5, 0.5, (places, 2)) * CELL_KM
    rows = [{"id": f"P{k}", "lon": lon, "lat": lat} for k, (lon, lat) in enumerate(shifted(ORIGIN, spots))]
    tables = {
        "facilities": [place | {"hazardous_kg_day": 20} for place in rows[CENTERS:]],
        "centers": [place | {"technology": "sterilization"} for place in rows[:CENTERS]],
        "vehicles": [{"id": "truck", "waste_type": "hazardous", "capacity_kg": 3000, "cost_per_km": 1}],
        "population": [
            {"lon": lon, "lat": lat, "people": round(count), "radius_km": 0.55 * CELL_KM}
            for (lon, lat), count in zip(shifted(ORIGIN, cells), people, strict=True)
        ],
    }
    medwaste.save_scenario(tables_from(tables), path)


def route(scenario: Path, extract: Path) -> tuple[float, int]:
    """The seconds and the peak MB."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "medwaste", "roads", scenario, "--osm", extract]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Routing ended with status {os.waitstatus_to_exitcode(status)}.")
    return time.perf_counter() - began, round(
        usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", nargs=2, type=int, action="append", metavar=("PLACES", "EDGES"))
    parser.add_argument("--out", type=Path, help="a folder that keeps the maps and the scenarios")
    given = parser.parse_args()
    header("places", "edges", "seconds", "MB", "legs", "safe roads", "MB of legs.csv")
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.out or Path(scratch)
        folder.mkdir(exist_ok=True)
        for places, edges in given.size or SIZES:
            side = math.ceil(math.sqrt(edges / 2) + 0.5)
            extract, scenario = folder / f"{edges}.osm.pbf", folder / f"{places}-on-{edges}"
            if not extract.exists():
                write_network(extract, side, np.random.default_rng(0))
            write_scenario(scenario, places, BLOCK_KM * (side - 1), np.random.default_rng(0))
            seconds, megabytes = route(scenario, extract)
            with (table := scenario / "legs.csv").open(encoding="utf-8-sig") as file:
                safe = [bool(leg["safe_km"]) for leg in csv.DictReader(file)]
            counts = (
                f"{count:,}" for count in (megabytes, len(safe), sum(safe), table.stat().st_size // 10**6)
            )
            row(places, f"{2 * side * (side - 1):,}", round(seconds), *counts)


if __name__ == "__main__":
    main()
