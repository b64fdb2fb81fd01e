"""The map router's km and minutes on Porto Alegre, against those of real OSRM with its car profile.

DATA holds `br_poa_hexgrid.csv` and `br_poa_osm.pbf`. It needs the extra `osrm`. The target is a median
difference in km within 5%.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
from judging import header, row
from porto_alegre import EXTRACT, preparing, run

import medwaste
from medwaste.network.legs import legs_of
from medwaste.network.roads.routing import add_roads
from medwaste.scenario.wording import place_names

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from osrm_server import osrm_routed, prepare_map

LARGE = 0.25


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    data = parser.parse_args().data
    with tempfile.TemporaryDirectory() as scratch:
        for step in preparing(data, Path(scratch) / "scenario"):
            run(step)
        scenario = medwaste.load_scenario(Path(scratch) / "scenario")
        with osrm_routed(prepare_map(data / EXTRACT, Path(scratch))) as (url, _):
            theirs = legs_of(add_roads(scenario, osrm=url, max_shapes=0).scenario)
    ours = legs_of(add_roads(scenario, osm=data / EXTRACT, max_shapes=0).scenario)
    _, places = np.unique(scenario.positions, axis=0, return_index=True)
    start, end = (places[index] for index in np.nonzero(~np.eye(len(places), dtype=bool)))

    header(f"{len(start):,} legs", "median, signed", "median", "90th percentile", "99th", "largest")
    for figure in ("km", "minutes"):
        off = getattr(ours, figure)[start, end] / getattr(theirs, figure)[start, end] - 1
        row(
            figure,
            *(f"{value:.1%}" for value in (np.median(off), *np.percentile(abs(off), (50, 90, 99, 100)))),
        )

    names, off = place_names(scenario), abs(ours.km[start, end] / theirs.km[start, end] - 1)
    print(f"\n{(off > LARGE).sum():,} legs differ by over {LARGE:.0%} in km. Most of them are at:\n")
    header("place", "legs")
    counts = np.bincount(np.concatenate([start[off > LARGE], end[off > LARGE]]), minlength=len(names))
    for place in np.argsort(-counts)[:5]:
        row(names[place], counts[place])
    print()
    header("from", "to", "km", "OSRM's km", "minutes", "OSRM's minutes")
    for leg in np.argsort(-off)[:10]:
        figures = (
            matrix[start[leg], end[leg]] for matrix in (ours.km, theirs.km, ours.minutes, theirs.minutes)
        )
        row(names[start[leg]], names[end[leg]], *(f"{value:.1f}" for value in figures))


if __name__ == "__main__":
    main()
