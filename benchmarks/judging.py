"""What the search benchmarks share: their options, an outside referee, and the measures of a front."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import moocore
import numpy as np

import medwaste
from medwaste.search.engine import REFERENCE_POINT
from medwaste.search.useful_range import USEFUL_RISK
from medwaste.solving import warm_up


def options(description: str, seconds: float, seeds: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seconds", type=float, default=seconds, help="of each measured solve")
    parser.add_argument("--seeds", type=int, default=seeds, help="how many, counted from 1")
    parser.add_argument("--referee", type=Path, help="a script that takes SCENARIO_FOLDER RESULT_FOLDER")
    return parser


def solved(
    scenario: medwaste.Scenario, referee: Path | None, keep: Path | None = None, **arguments
) -> medwaste.Front:
    """Solve with compiled kernels. A plan that the referee rejects ends the benchmark."""
    warm_up(arguments.get("method", "boalns"))
    front = medwaste.solve(scenario, max_plans=100, **arguments)
    judge_front(front, referee, keep)
    return front


def judge_front(front: medwaste.Front, referee: Path | None, keep: Path | None = None) -> None:
    """Write the front and its scenario for the referee, if there is one, and to `keep`."""
    if referee or keep:
        with tempfile.TemporaryDirectory() as scratch:
            folder = keep or Path(scratch)
            medwaste.save_scenario(front.scenario, folder / "scenario")
            medwaste.write_front(front, folder / "result")
            if referee:
                judge(referee, folder / "scenario", folder / "result")


def judge(referee: Path, scenario: Path, result: Path) -> None:
    verdict = subprocess.run([sys.executable, referee, scenario, result], capture_output=True, text=True)
    if verdict.returncode:
        sys.exit(f"The referee rejects a result:\n{verdict.stdout[-2000:]}{verdict.stderr[-2000:]}")


def points_of(*fronts: medwaste.Front) -> np.ndarray:
    """(plans, 2): cost and risk of the plans that no other in these fronts dominates."""
    return moocore.filter_dominated(np.array([(plan.cost, plan.risk) for front in fronts for plan in front]))


def hypervolume_share(points: np.ndarray, best: np.ndarray) -> float:
    """In percent, with both scaled by the range of `best`."""
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    span = np.where(span > 0, span, low)
    ours, theirs = (moocore.hypervolume((each - low) / span, ref=REFERENCE_POINT) for each in (points, best))
    return 100 * ours / theirs


def misses(points: np.ndarray, best: np.ndarray) -> np.ndarray:
    """For each plan of `best`: by how many percent the nearest of `points` misses either objective.

    The largest is the multiplicative epsilon indicator.
    """
    return 100 * ((points[None] / best[:, None]).max(axis=2).min(axis=1) - 1)


def useful_misses(points: np.ndarray, best: np.ndarray) -> np.ndarray:
    return misses(points, best[best[:, 1] >= USEFUL_RISK * best[:, 1].min()])


def end_gaps(points: np.ndarray, best: np.ndarray) -> np.ndarray:
    """How many percent the lowest cost and the lowest risk lie above those of `best`."""
    return 100 * (points.min(axis=0) / best.min(axis=0) - 1)


def header(*names: str) -> None:
    row(*names)
    row(*["---"] * len(names))


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells), "|")
    sys.stdout.flush()
