"""Repair after one store is cut to a day's waste. Target: at most 3 facilities change days, in 1 s."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np
from convergence import scenarios
from judging import header, judge, options, row, solved

import medwaste
from medwaste.plan.feasibility.pickup_intervals import least_stocks
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells


def with_least_store(scenario: medwaste.Scenario, facility: str) -> medwaste.Scenario:
    """The store holds a day's waste: with the margin, and with any days on which nothing is collected."""
    stocks = least_stocks(scenario, scenario.facilities[facility]).values()
    peak = max(map(sum, zip(*(stock.before for stock in stocks), strict=True)))
    storage = math.ceil(peak / scenario.settings.usable(1.0))
    return build_scenario(with_cells(scenario.tables, "facilities", facility, storage_kg=storage))


def judge_front(referee: Path, front: medwaste.Front) -> None:
    with tempfile.TemporaryDirectory() as folder:
        medwaste.save_scenario(front.scenario, Path(folder, "scenario"))
        medwaste.write_front(front, Path(folder, "result"))
        judge(referee, Path(folder, "scenario"), Path(folder, "result"))


def main() -> None:
    parser = options(__doc__, seconds=5, seeds=3)
    parser.add_argument("scenarios", type=Path, nargs="*", help="to measure beside the shipped ones")
    parser.add_argument("--stores", type=int, default=4, help="drawn at random for each seed")
    given = parser.parse_args()
    header("scenario", "plans that broke", "facilities changed", "at most", "seconds", "at most")
    for name, scenario in scenarios(given.scenarios).items():
        changed, seconds = [], []
        for seed in range(1, given.seeds + 1):
            front = solved(scenario, None, seconds=given.seconds, seed=seed)
            for facility in np.random.default_rng(seed).choice(list(scenario.facilities), given.stores):
                edited, began = with_least_store(scenario, str(facility)), time.perf_counter()
                repair = medwaste.repair(front, edited)
                if not repair.holds:
                    seconds.append(time.perf_counter() - began)
                    changed.append(len(repair.changes.facilities))
                if given.referee:
                    judge_front(given.referee, repair.front)
        row(name, len(changed), np.mean(changed), max(changed), np.mean(seconds), max(seconds))


if __name__ == "__main__":
    main()
