"""A re-solve after one edit, from the last front. Target: 3 s warm is as good as 10 s cold."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np
from judging import header, options, points_of, row, solved, useful_misses

import medwaste
from medwaste.analysis.what_if.changes import force_center, scale_storage, scale_waste
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells


def edits(front: medwaste.Front) -> dict[str, medwaste.Scenario]:
    scenario = front.scenario
    facilities = list(scenario.facilities)
    (favourite, _), *_ = Counter(route.center for plan in front for route in plan.plan.routes).most_common()
    vehicle = next(iter(scenario.vehicles.values()))
    tables = {
        "storage doubled at ten facilities": scale_storage(scenario, 2, facilities[:10]),
        "a fifth less waste everywhere": scale_waste(scenario, 0.8),
        "the busiest center closed": force_center(scenario, favourite, "closed"),
        "one truck's km twice as dear": with_cells(
            scenario.tables, "vehicles", vehicle.id, cost_per_km=2 * vehicle.cost_per_km
        ),
    }
    return {name: build_scenario(edited) for name, edited in tables.items()}


def compare(name: str, original: medwaste.Scenario, given: argparse.Namespace) -> None:
    misses: dict[str, list[list[float]]] = {}
    for seed in range(1, given.seeds + 1):
        last = solved(original, given.referee, seconds=given.cold, seed=seed)
        for edit, scenario in edits(last).items():
            if any(word in edit for word in given.edits):
                warm = solved(scenario, given.referee, seconds=given.seconds, seed=seed, start=last)
                as_short = solved(scenario, given.referee, seconds=given.seconds, seed=seed)
                fronts = warm, as_short, solved(scenario, given.referee, seconds=given.cold, seed=seed)
                means = [useful_misses(points_of(front), points_of(*fronts)).mean() for front in fronts]
                misses.setdefault(edit, []).append(means)
    for edit, by_seed in misses.items():
        row(name, edit, *np.mean(by_seed, axis=0))


def main() -> None:
    parser = options(__doc__, seconds=3, seeds=3)
    parser.add_argument("scenarios", type=Path, nargs="*", help="to measure beside a generated one")
    parser.add_argument("--cold", type=float, default=10, help="seconds of a cold solve")
    parser.add_argument(
        "--edits", nargs="+", default=[""], metavar="WORD", help="only edits with one of these"
    )
    given = parser.parse_args()
    header("scenario", "edit", "warm", "cold, as short", "cold")
    compare("generated", medwaste.generate("fleet", seed=1), given)
    for path in given.scenarios:
        compare(str(path), medwaste.load_scenario(path), given)
    print("Mean miss in percent, in the useful range of the three fronts joined.")


if __name__ == "__main__":
    main()
