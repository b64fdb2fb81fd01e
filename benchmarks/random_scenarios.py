"""Solve many small random scenarios, and count the results that the evaluator or a referee faults.

A referee is a Python script that takes a scenario's folder and a result's, and exits with 0 if it agrees.
Every 25th result is also read back from its files, which is slow.
"missed" counts scenarios that are known to have a plan, for which the search found none in its iterations.
"none found" counts those that may have none. "faulted" counts all with a fault, the rejected among them.
"""

import argparse
import contextlib
import csv
import io
import py_compile
import runpy
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from medwaste.solving import warm_up

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from random_trials import trial


def save(folder: Path, rows: Mapping[str, Sequence[dict]], files: Mapping[str, bytes]) -> None:
    """The scenario is written as it was drawn, so the referee does not depend on medwaste's reading of it."""
    for part in ("scenario", "result"):
        (folder / part).mkdir(parents=True)
    for name, table in rows.items():
        with (folder / "scenario" / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, dict.fromkeys(column for row in table for column in row))
            writer.writeheader()
            writer.writerows(table)
    for name, data in files.items():
        (folder / "result" / name).write_bytes(data)


def objections(referee: str, folder: Path) -> list[str]:
    """The script runs in this process, since starting another would take as long as the solve."""
    sys.argv, said = [referee, str(folder / "scenario"), str(folder / "result")], io.StringIO()
    try:
        with contextlib.redirect_stdout(said):
            runpy.run_path(referee, run_name="__main__")
    except SystemExit as ending:
        if ending.code:
            return [f"referee: {line}" for line in said.getvalue().splitlines() or [ending.code]]
    return []


def judged(
    seed: int, iterations: int, extended: bool, referee: str | None, keep: Path | None
) -> tuple[str, list[str]]:
    """How the solve ended, and the faults."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            rows, files, ending, found = trial(seed, iterations, read_back=seed % 25 == 0, extended=extended)
            save(Path(folder), rows, files or {})
            found += objections(referee, Path(folder)) if referee and files else []
        except Exception:
            return "crashed", [traceback.format_exc()]
        if keep and (found or ending.startswith("missed")):
            shutil.copytree(folder, keep / str(seed), dirs_exist_ok=True)
    return ending, found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--referee", type=Path, help="a second judge")
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument(
        "--extended", action="store_true", help="also draw trips, hours, a priced fleet and so on"
    )
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--iterations", type=int, default=1000)
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    parser.add_argument("--keep", type=Path, help="a folder for the scenarios that are faulted or missed")
    given = parser.parse_args()
    judges = ["evaluator", *["referee"] * bool(given.referee)]
    endings = Counter({"faulted": 0} | {f"rejected by the {name}": 0 for name in judges})
    warm_up("boalns")
    warm_up("boalns-paper")
    seeds, began = range(given.first, given.first + given.count), time.perf_counter()
    with (
        tempfile.TemporaryDirectory() as scratch,
        ProcessPoolExecutor(given.jobs, get_context("spawn")) as pool,
    ):
        referee = given.referee and py_compile.compile(given.referee, f"{scratch}/referee.pyc", doraise=True)
        judge = partial(
            judged, iterations=given.iterations, extended=given.extended, referee=referee, keep=given.keep
        )
        for done, (ending, found) in enumerate(pool.map(judge, seeds, chunksize=20), 1):
            endings.update([ending, *["faulted"] * bool(found)])
            for name in judges:
                endings[f"rejected by the {name}"] += any(line.startswith(f"{name}:") for line in found)
            for line in found[:3] or [ending] * (ending == "missed by boalns"):
                print(f"seed {seeds[done - 1]}: {line}")
            if done % 500 == 0 or done == given.count:
                counts = ", ".join(f"{count} {name}" for name, count in sorted(endings.items()))
                print(f"{done} scenarios in {time.perf_counter() - began:.0f} s: {counts}", flush=True)
    return int(endings["faulted"] > 0)


if __name__ == "__main__":
    sys.exit(main())
