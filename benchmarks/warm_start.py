"""A re-solve after one edit, from the last front. Target: 3 s warm is as good as 10 s cold."""

from collections import Counter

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


def main() -> None:
    parser = options(__doc__, seconds=3, seeds=3)
    parser.add_argument("--cold", type=float, default=10, help="seconds of a cold solve")
    given = parser.parse_args()
    misses: dict[str, list[tuple[float, ...]]] = {}
    for seed in range(1, given.seeds + 1):
        last = solved(medwaste.generate("fleet", seed=seed), given.referee, seconds=given.cold, seed=seed)
        for name, scenario in edits(last).items():
            warm = solved(scenario, given.referee, seconds=given.seconds, seed=seed, start=last)
            cold = solved(scenario, given.referee, seconds=given.cold, seed=seed)
            both = points_of(warm, cold)
            pair = tuple(useful_misses(points_of(front), both).mean() for front in (warm, cold))
            misses.setdefault(name, []).append(pair)
    header("edit", "warm, mean miss %", "cold, mean miss %")
    for name, pairs in misses.items():
        row(name, *np.mean(pairs, axis=0))
    print("In the useful range of the two fronts joined.")


if __name__ == "__main__":
    main()
