"""What the pickup model adds: the same seeds and iterations, from its days and from the constructed ones."""

import argparse
from unittest import mock

import numpy as np
from judging import end_gaps, header, hypervolume_share, points_of, row

import medwaste
from medwaste.milp.pickup_days import solver
from medwaste.milp.pickup_days.construction import construct_schedule
from medwaste.milp.pickup_days.visit_costs import visit_costs
from medwaste.plan.run import PickupSchedule


def constructed(scenario: medwaste.Scenario, *_: object, **__: object) -> PickupSchedule:
    return PickupSchedule(construct_schedule(scenario, visit_costs(scenario)), "constructed")


def compare(name: str, scenario: medwaste.Scenario, iterations: int, seeds: int) -> None:
    def fronts() -> list[medwaste.Front]:
        return [
            medwaste.solve(scenario, iterations=iterations, seed=seed, workers=2, max_plans=20)
            for seed in range(1, seeds + 1)
        ]

    with_model = fronts()
    with mock.patch.object(solver, "schedule_pickups", constructed):
        without = fronts()
    best = points_of(*with_model, *without)
    ours, theirs = (
        np.array(
            [[hypervolume_share(points, best), *end_gaps(points, best)] for points in map(points_of, runs)]
        )
        for runs in (with_model, without)
    )
    errors = (ours - theirs).std(axis=0, ddof=1) / np.sqrt(seeds)
    changes = (
        f"{mean:+.1f} ± {error:.1f}" for mean, error in zip((ours - theirs).mean(axis=0), errors, strict=True)
    )
    chosen = with_model[0].run.pickup_schedule.facilities_solved or len(scenario.facilities)
    row(name, f"{iterations:,}", chosen, *changes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", default=["fleet", "region"])
    parser.add_argument("--facilities", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--iterations", type=int, default=30_000)
    parser.add_argument("--seeds", type=int, default=5, help="how many, counted from 1")
    given = parser.parse_args()
    header("scenario", "iterations", "facilities in the MILP", "hypervolume", "lowest cost", "lowest risk")
    for facilities in given.facilities:
        for kind in given.kinds:
            scenario = medwaste.generate(kind, facilities=facilities, sites=26 + facilities // 20, seed=1)
            compare(f"{kind}, {facilities:,}", scenario, given.iterations, given.seeds)
    print("Changes with the model, in % of all runs joined, and their standard errors.")


if __name__ == "__main__":
    main()
