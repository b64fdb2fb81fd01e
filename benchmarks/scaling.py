"""Seconds and memory of `medwaste solve`, as a whole process. Target at 5,000 facilities: 90 s and 2 GB."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

from judging import header, hypervolume_share, judge, options, points_of, row, solved

import medwaste

HERE = Path(__file__).parents[1]
STAGES = ("legs", "pickup days", "search", "verifying")
PARTS = ("overhead", "sizes", "workers")
SECONDS_PER_FACILITY, MOST_SECONDS = 0.06, 60


def run_command(
    checkout: Path, scenario: Path, out: Path, seconds: float, seed: int = 1
) -> tuple[float, int]:
    """The seconds and the peak MB of one `medwaste solve`, with the bytecode cached as in an install."""
    command = [sys.executable, "-m", "medwaste", "solve", scenario, "--out", out]
    environment = os.environ | {"PYTHONPATH": str(checkout / "core"), "PYTHONDONTWRITEBYTECODE": ""}
    began = time.perf_counter()
    process = subprocess.Popen(
        [*command, f"--time={seconds}", f"--seed={seed}"],
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Solving {scenario} with {checkout} ended with status {os.waitstatus_to_exitcode(status)}.")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - began, round(usage.ru_maxrss * unit / 1e6)


def overhead(scenarios: list[Path], checkouts: list[Path], seconds: float, seeds: int, out: Path) -> None:
    """The checkouts take turns, since a machine's speed drifts."""
    header("scenario", "--time", *(f"seconds on top, {checkout.name}" for checkout in checkouts))
    for scenario in scenarios:
        for checkout in checkouts:
            run_command(checkout, scenario, out, 0.5)  # compiles
        for budget in (1, seconds):
            runs = [
                [run_command(checkout, scenario, out, budget, seed)[0] - budget for checkout in checkouts]
                for seed in range(1, seeds + 1)
            ]
            row(scenario, f"{budget:g}", *map(mean, zip(*runs, strict=True)))


def sizes(kind: str, counts: list[int], least_seconds: float, referee: Path | None, folder: Path) -> None:
    header("facilities, sites", "population", "--time", *STAGES, "the rest", "whole", "peak MB", "plans")
    for facilities in counts:
        sites = 53 + round(0.047 * facilities)
        seconds = max(least_seconds, min(SECONDS_PER_FACILITY * facilities, MOST_SECONDS))
        scenario, out = folder / f"scenario {facilities}", folder / f"result {facilities}"
        # In a process of its own: a child's peak of memory starts from its parent's.
        generate = ["generate", kind, f"--facilities={facilities}", f"--sites={sites}", "--seed=1"]
        subprocess.run(
            [sys.executable, "-m", "medwaste", *generate, "--out", scenario], check=True, capture_output=True
        )
        for population in ("yes", "no") if facilities == max(counts) else ("yes",):
            if population == "no":
                (scenario / "population.csv").unlink()
            whole, peak = run_command(HERE, scenario, out, seconds)
            record = json.loads((out / "run.json").read_bytes())
            spent = [record["stage_seconds"][stage] for stage in STAGES]
            cells = (f"{each:.1f}" for each in (*spent, whole - sum(spent), whole))
            row(f"{facilities:,}, {sites}", population, round(seconds), *cells, f"{peak:,}", record["plans"])
            if referee:
                judge(referee, scenario, out)


def second_worker(referee: Path | None, seconds: float, seeds: int) -> None:
    scenario = medwaste.generate("fleet", seed=1)
    fronts = {
        workers: [
            solved(scenario, referee, seconds=seconds, seed=seed, workers=workers)
            for seed in range(1, seeds + 1)
        ]
        for workers in (1, 2)
    }
    best = points_of(*fronts[1], *fronts[2])
    header("workers", "iterations", "hypervolume, % of all runs joined")
    for workers, runs in fronts.items():
        share = sum(hypervolume_share(points_of(front), best) for front in runs) / seeds
        row(workers, f"{sum(front.run.iterations for front in runs) // seeds:,}", share)


def main() -> None:
    parser = options(__doc__, seconds=10, seeds=3)
    parser.add_argument("--parts", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument("--scenarios", type=Path, nargs="+", default=[HERE / "sample_instances" / "region"])
    parser.add_argument("--beside", type=Path, nargs="+", default=[], help="other checkouts to time")
    parser.add_argument("--kind", default="fleet")
    parser.add_argument("--facilities", type=int, nargs="+", default=[100, 300, 1000, 5000])
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if "overhead" in given.parts:
            overhead(given.scenarios, [HERE, *given.beside], given.seconds, given.seeds, Path(name) / "out")
        if "sizes" in given.parts:
            sizes(given.kind, given.facilities, given.seconds, given.referee, Path(name))
    if "workers" in given.parts:
        second_worker(given.referee, given.seconds, given.seeds)


if __name__ == "__main__":
    main()
