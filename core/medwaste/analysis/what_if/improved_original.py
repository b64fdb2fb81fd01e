"""Keeping the plans that a what-if found for the original scenario, without losing any that a result has."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from medwaste.analysis.what_if.plan_transfer import with_plans
from medwaste.errors import InputError
from medwaste.export.result import front_zip, read_front, write_front
from medwaste.export.result_reading import SCENARIO_FILE
from medwaste.plan.front import Front
from medwaste.scenario.files import zip_bytes
from medwaste.scenario.formats.table_matching import RESULT_TABLES
from medwaste.writing.replacing import explained, write_file

IMPROVED_ORIGINAL = "improved_original.zip"
RESULT_FILES = (SCENARIO_FILE, "run.json", *(f"{name}.csv" for name in RESULT_TABLES))


def keep_beside(folder: Path, improved: Front | None) -> None:
    """Write the original's improved front into the what-if's result, or remove an earlier what-if's."""
    with explained(f"{folder / IMPROVED_ORIGINAL} cannot be written"):
        if improved is None:
            (folder / IMPROVED_ORIGINAL).unlink(missing_ok=True)
        else:
            write_file(folder / IMPROVED_ORIGINAL, front_zip(improved))


def with_kept_plans(front: Front, other_result: Path) -> Front:
    """The front with the plans that the what-if in `other_result` found for its scenario, if it did."""
    if (other_result / IMPROVED_ORIGINAL).is_file():
        with suppress(InputError):  # a damaged file costs only these plans
            kept = read_front(other_result / IMPROVED_ORIGINAL)
            if kept.scenario.fingerprint == front.scenario.fingerprint:
                return with_plans(front, [*front, *kept])
    return front


def update_result(folder: Path, improved: Front) -> Path:
    """Replace the result in `folder`, and return the zip there that keeps its files as they were."""
    backup = next(path for at in count(1) if not (path := folder / f"before_update_{at}.zip").exists())
    with explained(f"{backup} cannot be written"):
        names = [name for name in RESULT_FILES if (folder / name).is_file()]
        write_file(backup, zip_bytes((name, (folder / name).read_bytes()) for name in names))
    write_front(improved, folder)
    return backup
