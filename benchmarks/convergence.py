"""How near is a 10 s front to the best known, in the useful range? Target: 0.8% on average, 2.5% at worst."""

from pathlib import Path

import moocore
import numpy as np
from judging import end_gaps, header, hypervolume_share, options, points_of, row, solved, useful_misses

import medwaste

LONG_SEED = 1000


def scenarios(paths: list[Path]) -> dict[str, medwaste.Scenario]:
    return {path.parent.name: medwaste.load_scenario(path) for path in paths} | {
        "region sample": medwaste.load_sample("region"),
        "fleet": medwaste.generate("fleet", seed=2, cycle="repeat"),
        "fleet, empty stores": medwaste.generate("fleet", seed=6, cycle="empty"),
        "fleet, tight": medwaste.generate(
            "fleet", seed=1, cycle="repeat", limited_fleet=True, storage_limits=True
        ),
        "fleet, trucks' days": medwaste.generate("fleet", seed=3, cycle="repeat", truck_days=True),
    }


def with_earlier_runs(points: np.ndarray, file: Path) -> np.ndarray:
    """Join the points with those in the file, and keep the result there."""
    if file.exists():
        points = moocore.filter_dominated(np.vstack([points, np.loadtxt(file, ndmin=2)]))
    file.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(file, points)
    return points


def main() -> None:
    parser = options(__doc__, seconds=10, seeds=3)
    parser.add_argument("scenarios", type=Path, nargs="*", help="to measure beside the shipped ones")
    parser.add_argument("--long", type=float, default=120, help="seconds of a run that goes on from all")
    parser.add_argument("--long-runs", type=int, default=1)
    parser.add_argument("--known", type=Path, help="a folder that keeps the best known fronts between calls")
    given = parser.parse_args()
    header("scenario", "mean miss %", "worst miss %", "cost end +%", "risk end +%", "hypervolume %")
    for name, scenario in scenarios(given.scenarios).items():
        quick = [
            solved(scenario, given.referee, seconds=given.seconds, seed=seed)
            for seed in range(1, given.seeds + 1)
        ]
        start = [priced.plan for front in quick for priced in front]
        long = [
            solved(scenario, given.referee, seconds=given.long, seed=LONG_SEED + run, start=start)
            for run in range(given.long_runs)
        ]
        best = points_of(*long, *quick)
        if given.known:
            best = with_earlier_runs(best, given.known / f"{name}.txt")
        figures = []
        for points in map(points_of, quick):
            misses = useful_misses(points, best)
            figures.append(
                [misses.mean(), misses.max(), *end_gaps(points, best), hypervolume_share(points, best)]
            )
        row(name, *np.mean(figures, axis=0))
    print("Means over the seeds.")


if __name__ == "__main__":
    main()
