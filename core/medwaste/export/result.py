"""A front as a result folder or a zip of one, and back."""

import zipfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.export import tables
from medwaste.export.result_reading import SCENARIO_FILE, ResultFiles, files_of, files_of_zip
from medwaste.export.result_validation import reported_plans
from medwaste.export.run_record import is_of_first_release, read_run_json, run_json
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.pareto import nondominated
from medwaste.plan.run import Run
from medwaste.reading.names import fold
from medwaste.reading.sources import SUFFIXES, stem
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import read_upload, scenario_bytes, zip_bytes
from medwaste.scenario.formats.csv_text import csv_lines, joined_csv
from medwaste.scenario.formats.table_matching import table_names
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import TABLES
from medwaste.writing.folders import clear_leftovers, nearest_existing, reserved, try_writing
from medwaste.writing.replacing import explained, write_files

_EARLIER_SCRATCH = ".unfinished"  # where version 0.1 wrote a result before moving it into place
_MOST_PROBLEMS = 20
_ROWS_AT_ONCE = 50_000
_TABLES = {
    "front": tables.front_table,
    "schedule": tables.schedule_table,
    "open_centers": tables.open_centers_table,
    "residue": tables.residue_table,
    "inventory": tables.inventory_table,
}


def result_tables(front: Front, plans: Iterable[int] | None = None) -> dict[str, pd.DataFrame]:
    """The five result tables of `front`, as DataFrames by name.

    `plans` are the numbers, from 1, of the plans to include; by default all. Columns and units are those of
    the result files (docs/results.md).
    """
    numbers = None if plans is None else list(plans)
    return {name: table(front, numbers) for name, table in _TABLES.items()}


def result_files(front: Front) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content. front.csv comes last: a folder without it is no result."""
    yield SCENARIO_FILE, scenario_bytes(front.scenario.tables, "zip")
    yield "run.json", run_json(front)
    # In parts, to bound the memory. Arrow spells one on another core while the next is made.
    rows = len(front.scenario.facilities) * len(front.scenario.waste_types) * front.scenario.settings.days
    numbers, step = range(1, len(front) + 1), max(_ROWS_AT_ONCE // max(rows, 1), 1)
    groups = [numbers[first : first + step] for first in range(0, max(len(front), 1), step)]
    with ThreadPoolExecutor(1) as beside:
        files = {
            name: [
                beside.submit(csv_lines, table(front, plans), header=plans is groups[0]) for plans in groups
            ]
            for name, table in _TABLES.items()
        }
    for name in reversed(_TABLES):
        yield f"{name}.csv", joined_csv([part.result() for part in files.pop(name)])


def write_front(front: Front, folder: str | Path) -> None:
    """Write the result files of `front`, with its scenario, into `folder`.

    An earlier result there is replaced wholly or not at all. If one of its files cannot be replaced, the
    `InputError` says where the new result is kept instead.
    """
    folder = Path(folder)
    _check_out_folder(folder)
    with _writing(folder), reserved(folder):
        clear_leftovers(folder, _EARLIER_SCRATCH)
        # Where no result was written before, a file such as `schedule.csv` is the user's own.
        is_first = not any((folder / name).exists() for name in (SCENARIO_FILE, "front.csv"))
        namesakes = ["run.json", *(f"{name}.csv" for name in _TABLES)] if is_first else []
        write_files(folder, result_files(front), last="front.csv", backed_up=namesakes)


@contextmanager
def reserved_for_result(folder: Path) -> Iterator[None]:
    """Reserve a folder during a solve. One that is unfit, or reserved already, is refused at once."""
    _check_out_folder(folder)
    with ExitStack() as stack:
        with _writing(folder):
            stack.enter_context(reserved(folder, wait_seconds=0))
        yield


def _check_out_folder(folder: Path) -> None:
    """Refuse a folder that holds a scenario or cannot be written. It creates nothing that lasts."""
    with _writing(folder):
        existing = nearest_existing(folder)
        if not existing.is_dir():
            raise InputError(f"The result cannot be written to {folder}: {existing} is not a folder.")
        if existing == folder:
            found = _scenario_tables(sorted(path.name for path in folder.iterdir()))
            if found:
                raise InputError(
                    f"{folder} holds a scenario ({found[0]}); write the result to another folder."
                )
        try_writing(folder)


def _scenario_tables(names: Iterable[str]) -> list[str]:
    """The files that make a folder a scenario: one named for a required table, or two that read as such."""
    stems = {stem(name): name for name in names if Path(name).suffix.lower() in SUFFIXES}
    stems.pop("open_centers", None)
    found = {name: table for name, table in table_names(stems).items() if TABLES[table].required}
    plain = any(fold(name) == table for name, table in found.items())
    return [stems[name] for name in found] if plain or len(set(found.values())) > 1 else []


def _writing(folder: Path) -> AbstractContextManager[None]:
    return explained(f"The result cannot be written to {folder}")


def front_zip(front: Front) -> bytes:
    """The result files in a zip, which is the same for the same front."""
    return zip_bytes(result_files(front), level=3)


def is_result(path: str | Path) -> bool:
    """Whether this is a result folder, or a zip of one, rather than a scenario."""
    try:
        if Path(path).is_dir():
            names = [file.name for file in Path(path).iterdir()]
        else:
            with zipfile.ZipFile(path) as archive:
                names = [Path(name).name for name in archive.namelist()]
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
    return "front.csv" in names and not _scenario_tables(names)


def read_front(path: str | Path, scenario: Scenario | None = None) -> Front:
    """Read the result folder or zip at `path`, and evaluate its plans.

    They are evaluated for `scenario`, by default the one that was solved. Raises `InputError` if a plan
    breaks a rule.
    """
    return _front(files_of(path), scenario)


def read_front_zip(data: bytes, scenario: Scenario | None = None, *, name: str = "The upload") -> Front:
    """The inverse of `front_zip`."""
    return _front(files_of_zip(data, name), scenario)


def solved_scenario(path: str | Path) -> Scenario:
    """The scenario that a result was solved for."""
    return _scenario(files_of(path))


def _scenario(files: ResultFiles) -> Scenario:
    if SCENARIO_FILE not in files:
        raise InputError(f"The result has no {SCENARIO_FILE}, so its scenario must be given with it.")
    return build_scenario(read_upload(SCENARIO_FILE, files[SCENARIO_FILE], released=_is_released(files)))


def _is_released(files: ResultFiles) -> bool:
    if "run.json" in files:
        return is_of_first_release(files["run.json"])
    return b"co2_kg" not in files["front.csv"]


def _as_solved(files: ResultFiles, scenario: Scenario) -> Scenario:
    """The result's own scenario, if the given one differs only in using columns that were then ignored."""
    if SCENARIO_FILE in files and _is_released(files):
        with suppress(InputError):
            read_today = build_scenario(read_upload("scenario.zip", files[SCENARIO_FILE]))
            if read_today.fingerprint == scenario.fingerprint:
                return _scenario(files)
    return scenario


def _front(files: ResultFiles, scenario: Scenario | None) -> Front:
    run, solved_hash = read_run_json(files["run.json"]) if "run.json" in files else (Run(), "")
    if scenario is None:
        scenario = _scenario(files)
    elif scenario.fingerprint != solved_hash:
        scenario = _as_solved(files, scenario)
    plans, problems = [], []
    for reported in reported_plans(files):
        plans.append(evaluate(scenario, reported.plan))
        problems += [
            Problem(f"plan {reported.number}: {fault}") for fault in reported.malformed + plans[-1].violations
        ]
    if problems:
        raise InputError(
            [Problem("The result's plans do not obey the scenario."), *problems[:_MOST_PROBLEMS]]
        )
    kept = nondominated(plans)
    if solved_hash != scenario.fingerprint or kept != tuple(plans) or len(run.proofs) != len(kept):
        run = replace(run, proofs=())
    return Front(scenario, kept, run)
