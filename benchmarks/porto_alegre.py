"""From raw files to a verified front drawn on streets, with the commands that a planner would type.

DATA holds `br_poa_hexgrid.csv` (IPEA) and `br_poa_osm.pbf` (OpenStreetMap contributors). The run has a home
folder of its own, so that it includes preparing the map. The target is five minutes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from medwaste.analysis.choose import knee
from medwaste.export.result import read_front
from medwaste_dashboard.components.maps.page import map_html
from medwaste_dashboard.components.maps.risk import population_layer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--out", type=Path, help="a new folder that keeps the scenario, result and map")
    parser.add_argument("--time", default="10", help="seconds of search")
    given = parser.parse_args()
    out = given.out or Path(tempfile.mkdtemp(prefix="porto-alegre-"))
    grid, scenario, result = given.data / "br_poa_hexgrid.csv", out / "scenario", out / "result"
    steps = [
        ["import", grid, "--where", "healthcare>0", "--out", scenario],
        ["population", scenario, grid],
        ["roads", scenario, "--osm", given.data / "br_poa_osm.pbf"],
        ["solve", scenario, "--out", result, "--time", given.time],
        ["check", scenario, result],
    ]
    environment, began = os.environ | {"MEDWASTE_HOME": str(out / "home")}, time.perf_counter()
    for step in steps:
        started = time.perf_counter()
        command = [sys.executable, "-m", "medwaste", *map(str, step)]
        subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
        print(f"{step[0]:<11}{time.perf_counter() - started:6.1f} s", flush=True)
    front = read_front(result)
    plan = front[(knee(front) or 1) - 1].plan
    page = map_html(front.scenario, plan, layers=[population_layer(front.scenario)])
    (out / "map.html").write_text(page, encoding="utf-8")
    print(f"{'in all':<11}{time.perf_counter() - began:6.1f} s: {len(front)} plans; see {out / 'map.html'}")


if __name__ == "__main__":
    main()
