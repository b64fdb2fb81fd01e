"""From raw files to a verified front drawn on streets, with the commands that a planner would type.

DATA holds `br_poa_hexgrid.csv` (IPEA) and `br_poa_osm.pbf` (OpenStreetMap contributors). The target is 60 s,
with safe roads and with kernels that are compiled.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from judging import judge

from medwaste.analysis.choose import knee
from medwaste.export.result import read_front
from medwaste_dashboard.components.maps.page import map_html
from medwaste_dashboard.components.maps.risk import population_layer

GRID, EXTRACT = "br_poa_hexgrid.csv", "br_poa_osm.pbf"


def preparing(data: Path, scenario: Path) -> list[list]:
    """The commands that make the scenario, still without roads."""
    return [
        ["import", data / GRID, "--where", "healthcare>0", "--out", scenario],
        ["population", scenario, data / GRID],
    ]


def run(step: list) -> None:
    done = subprocess.run([sys.executable, "-m", "medwaste", *map(str, step)], capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--out", type=Path, help="a new folder that keeps the scenario, result and map")
    parser.add_argument("--time", default="10", help="seconds of search")
    parser.add_argument("--referee", type=Path, help="a script that takes SCENARIO_FOLDER RESULT_FOLDER")
    given = parser.parse_args()
    out = given.out or Path(tempfile.mkdtemp(prefix="porto-alegre-"))
    scenario, result = out / "scenario", out / "result"
    steps = [
        *preparing(given.data, scenario),
        ["roads", scenario, "--osm", given.data / EXTRACT],
        ["solve", scenario, "--out", result, "--time", given.time],
        ["check", scenario, result],
    ]
    began = time.perf_counter()
    for step in steps:
        started = time.perf_counter()
        run(step)
        print(f"{step[0]:<11}{time.perf_counter() - started:6.1f} s", flush=True)
    front = read_front(result)
    plan = front[(knee(front) or 1) - 1].plan
    page = map_html(front.scenario, plan, layers=[population_layer(front.scenario)])
    (out / "map.html").write_text(page, encoding="utf-8")
    print(f"{'in all':<11}{time.perf_counter() - began:6.1f} s: {len(front)} plans; see {out / 'map.html'}")
    if given.referee:
        judge(given.referee, scenario, result)
        print("The referee accepts every plan.")


if __name__ == "__main__":
    main()
