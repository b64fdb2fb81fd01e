"""Run a folder of public instances by cost alone, against their best known costs or beside PyVRP."""

import argparse
from collections.abc import Callable
from fnmatch import fnmatch
from math import inf
from pathlib import Path

import numpy as np
from judging import header, options, row, solved
from public_instances import best_known

import medwaste

Reader = Callable[[Path], medwaste.Scenario]


def instance_options(description: str, seconds: float, workers: int | None = 1) -> argparse.Namespace:
    parser = options(description, seconds=seconds, seeds=1)
    parser.add_argument("folder", type=Path, help="holds the instances and, if any, best_known.csv")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="NAME", help="instances; * is any text")
    parser.add_argument("--first-seed", type=int, default=1, help="count the seeds from this one")
    parser.add_argument("--workers", type=int, default=workers)
    parser.add_argument("--keep", type=Path, help="keep KEEP/INSTANCE-SEED/scenario and .../result")
    return parser.parse_args()


def against_best_known(given: argparse.Namespace, suffix: str, read: Reader) -> None:
    """Print each instance's gap to its best known cost, and the mean."""
    records, gaps = best_known(given.folder), []
    header("instance", "best known", "cost", "gap %", "worst seed %")
    for path in _instances(given, suffix):
        scenario, record = read(path), records[path.stem]
        costs = np.array([_cost(given, path, scenario, seed) for seed in _seeds(given)])
        gaps.append(100 * (costs.mean() / record - 1))
        row(path.stem, record, costs.mean(), gaps[-1], 100 * (costs.max() / record - 1))
    print(f"Mean gap {np.mean(gaps):.2f}%, largest {max(gaps):.2f}%.")


def beside_pyvrp(given: argparse.Namespace, read: Reader, read_for_pyvrp: Callable) -> None:
    """Solve in turns with PyVRP. Both plans are priced by medwaste's evaluator."""
    from pyvrp_plans import pyvrp_cost

    records = best_known(given.folder) if (given.folder / "best_known.csv").exists() else {}
    header("instance", "best known", "medwaste", "PyVRP", "above PyVRP %")
    above = []
    for path in _instances(given, ".vrp"):
        scenario, data = read(path), read_for_pyvrp(path)
        costs = [
            (_cost(given, path, scenario, seed), pyvrp_cost(scenario, data, given.seconds, seed))
            for seed in _seeds(given)
        ]
        ours, theirs = np.mean(costs, axis=0)
        above.append(100 * (ours / theirs - 1))
        row(path.stem, records.get(path.stem, ""), ours, theirs, above[-1])
    row("mean", "", "", "", np.mean(above))


def _instances(given: argparse.Namespace, suffix: str) -> list[Path]:
    paths = sorted(given.folder.glob(f"*{suffix}"))
    chosen = [path for path in paths if any(fnmatch(path.stem, name) for name in given.only)]
    if not chosen:
        raise SystemExit(f"{given.folder} has no {suffix} file named {' or '.join(given.only)}")
    return chosen


def _seeds(given: argparse.Namespace) -> range:
    return range(given.first_seed, given.first_seed + given.seeds)


def _cost(given: argparse.Namespace, path: Path, scenario: medwaste.Scenario, seed: int) -> float:
    """Infinite if no plan is found in the time, so that the other instances still run."""
    keep = given.keep and given.keep / f"{path.stem}-{seed}"
    budget = {"seconds": given.seconds, "workers": given.workers}
    try:
        return solved(scenario, given.referee, keep, seed=seed, objective="cost", **budget)[0].cost
    except medwaste.NoPlanFoundError:
        return inf
