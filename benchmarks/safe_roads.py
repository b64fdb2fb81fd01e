"""The risk that safe roads save at equal cost: Porto Alegre's front with them, against the front without.

DATA holds `br_poa_hexgrid.csv` and `br_poa_osm.pbf`. The target is 5% or more at the safest end.
"""

import tempfile
from pathlib import Path

import numpy as np
from judging import header, options, points_of, row, solved
from porto_alegre import EXTRACT, preparing, run

import medwaste
from medwaste.network.roads.routing import add_roads
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste.scenario.schema import SAFE_FIGURES

SHARES = (0.02, 0.1, 0.25, 0.5, 1.0)  # of the way from the cheapest plan's cost to the safest one's


def least_risk(points: np.ndarray, cost: float) -> float:
    return points[points[:, 0] <= cost * (1 + 1e-9), 1].min(initial=np.inf)


def compare(scenario: medwaste.Scenario, seconds: float, seeds: int, referee: Path | None) -> None:
    """Each front is the best of all seeds, so that the search's luck counts for less."""
    legs = scenario.tables["legs"].drop(columns=[*SAFE_FIGURES, "safe_shape"])
    without, with_them = (
        points_of(*(solved(each, referee, seconds=seconds, seed=seed) for seed in range(1, seeds + 1)))
        for each in (build_scenario(with_table(scenario.tables, "legs", legs)), scenario)
    )
    cheapest, dearest = without[:, 0].min(), without[:, 0].max()
    header("cost above the cheapest plan", "risk saved by safe roads")
    for cost in cheapest + np.array(SHARES) * (dearest - cheapest):
        row(
            f"{cost / cheapest - 1:.0%}", f"{1 - least_risk(with_them, cost) / least_risk(without, cost):.1%}"
        )
    row("any: the safest plan of each", f"{1 - with_them[:, 1].min() / without[:, 1].min():.1%}")


def main() -> None:
    parser = options(__doc__, seconds=10, seeds=3)
    parser.add_argument("data", type=Path, metavar="DATA")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for step in preparing(given.data, Path(scratch) / "scenario"):
            run(step)
        routed = add_roads(medwaste.load_scenario(Path(scratch) / "scenario"), osm=given.data / EXTRACT)
    print(routed.summary, end="\n\n")
    compare(routed.scenario, given.seconds, given.seeds, given.referee)


if __name__ == "__main__":
    main()
