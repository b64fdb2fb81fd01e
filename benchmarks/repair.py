"""Repairing one plan after one edit.

Target: after one store is cut to a day's waste, at most 3 facilities change days, within 1 s.
"""

import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from judging import header, judge_front, options, row, solved

import medwaste
from medwaste.analysis.plan_changes import pickup_days
from medwaste.analysis.what_if.changes import scale_waste
from medwaste.scenario.build import build_scenario

STORE_CUT = "one store cut to a day's waste"


def store_cuts(scenario: medwaste.Scenario, plan: medwaste.Plan, rng: np.random.Generator, count: int):
    """At facilities that may be visited daily and that the plan does not, so that each cut needs a repair."""
    days = len(scenario.days)
    waiting = {key for (key, _), own in pickup_days(scenario, plan).items() if len(own) < days}
    daily = sorted(key for key in waiting if len(scenario.facilities[key].pickup_days) == days)
    for key in rng.permutation(daily)[:count].tolist():
        waste = np.sum(list(scenario.facilities[key].waste.values()), axis=0).max()
        kg = np.ceil(waste * (1 + scenario.settings.margin_percent / 100))
        yield medwaste.edit(scenario, "facilities", key, storage_kg=kg)


def edits(scenario: medwaste.Scenario, priced: medwaste.PricedPlan, rng: np.random.Generator, stores: int):
    yield from ((STORE_CUT, cut) for cut in store_cuts(scenario, priced.plan, rng, stores))
    ((center, _),) = Counter(route.center for route in priced.plan.routes).most_common(1)
    ((key, _),) = Counter(route.vehicle for route in priced.plan.routes).most_common(1)
    yield "a tenth more waste", build_scenario(scale_waste(scenario, 1.1))
    smaller = 0.9 * scenario.vehicles[key].capacity_kg
    yield "the busiest trucks a tenth smaller", medwaste.edit(scenario, "vehicles", key, capacity_kg=smaller)
    yield "the busiest center closed", medwaste.edit(scenario, "centers", center, status="closed")


def measured(front: medwaste.Front, number: int, changed: medwaste.Scenario, referee: Path | None):
    began = time.perf_counter()
    repair = medwaste.repair(front, changed, number)
    seconds, changes = time.perf_counter() - began, repair.changes
    judge_front(repair.front, referee)
    dearer = 100 * (changes.cost_per_year[1] / changes.cost_per_year[0] - 1)
    return (*changes.size, changes.trucks, dearer, seconds)


def main() -> None:
    parser = options(__doc__, seconds=10, seeds=3)
    parser.add_argument("scenarios", nargs="*", type=Path, help="scenarios, or results whose plans to use")
    parser.add_argument("--stores", type=int, default=3, help="how many to cut, for each plan")
    given = parser.parse_args()
    header("scenario", "edit", "repairs", "centers", "facilities", "routes", "trucks", "% dearer", "s")
    for source in given.scenarios or ["region"]:
        figures, refused = defaultdict(list), Counter()
        for seed in range(1, given.seeds + 1):
            if Path(source, "front.csv").exists():
                front = medwaste.read_front(source)
            else:
                scenario = (medwaste.load_scenario if given.scenarios else medwaste.load_sample)(source)
                front = solved(scenario, None, seconds=given.seconds, seed=seed)
            rng = np.random.default_rng(seed)
            for number in (1, medwaste.choose(front)):
                for name, changed in edits(front.scenario, front[number - 1], rng, given.stores):
                    try:
                        figures[name].append(measured(front, number, changed, given.referee))
                    except (medwaste.ImpossibleError, medwaste.NoPlanFoundError) as error:
                        refused[name, type(error).__name__] += 1
        for name, rows in figures.items():
            if rows:
                cells = (
                    f"{np.mean(column):.2f} ({round(np.max(column), 2):g})" for column in np.array(rows).T
                )
                row(Path(source).name, name, len(rows), *cells)
        for (name, error), times in refused.items():
            print(f"{name}: {error}, {times} times")
    print("Means, with the largest in brackets.")


if __name__ == "__main__":
    main()
