"""Does the search match each plan that is proven best? Target: within 0.1% on both objectives, in 5 s."""

from pathlib import Path

import numpy as np
import pandas as pd
from judging import header, misses, options, points_of, row, solved

import medwaste

CASES = Path(__file__).parent.parent / "tests" / "cases"


def main() -> None:
    given = options(__doc__, seconds=5, seeds=5).parse_args()
    header("case", "proven plans", "seeds that match all", "worst miss %", "plans found")
    for case in sorted(CASES.glob("*/optimal")):
        scenario = medwaste.load_scenario(case.parent / "scenario")
        proven = pd.read_csv(case / "front.csv")[["cost", "risk"]].to_numpy()
        fronts = [
            solved(scenario, given.referee, seconds=given.seconds, seed=seed)
            for seed in range(1, given.seeds + 1)
        ]
        worst = np.array([misses(points_of(front), proven).max() for front in fronts])
        matched, sizes = f"{(worst <= 0.1).sum()} of {len(fronts)}", [len(front) for front in fronts]
        row(case.parent.name, len(proven), matched, f"{worst.max():.3f}", f"{min(sizes)} to {max(sizes)}")


if __name__ == "__main__":
    main()
