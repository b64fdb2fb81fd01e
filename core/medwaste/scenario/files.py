"""Scenarios as folders, zips and workbooks."""

import io
import os
import zipfile
from collections.abc import Collection, Iterable
from pathlib import Path, PurePosixPath
from typing import Literal

from medwaste.errors import InputError
from medwaste.reading.archive import ZipReader, is_litter, is_zip
from medwaste.reading.limits import MAX_FILES, MAX_UNPACKED_MB, MEGABYTE
from medwaste.reading.sheet import Sheet
from medwaste.reading.sources import SUFFIXES, check_file_size, read_file, read_sheets, stem
from medwaste.scenario.build import build_scenario, validate
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste.scenario.formats.table_matching import (
    scenario_folder,
    sheets_of_files,
    table_names,
    tables_of_sheets,
    unused_files,
)
from medwaste.scenario.formats.workbook import workbook_bytes
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.canonical import canonical
from medwaste.scenario.parsing.spelling import portable_names
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.schema import AVOIDED_AREAS, TABLES
from medwaste.writing.folders import reserved
from medwaste.writing.replacing import explained, write_file, write_files

SOLVED_SCENARIO = "solved_scenario.zip"


def load_scenario(path: str | Path) -> Scenario:
    """Read and validate the scenario at `path`: a folder of CSV files, a zip or a workbook.

    Raises `InputError` with every error at once. Warnings are kept on the scenario.
    """
    return build_scenario(read_tables(path))


def read_tables(path: str | Path, *, verbatim: bool = False, released: bool = False) -> Tables:
    """The tables of a folder, zip or workbook, in canonical spelling but not yet validated.

    With `verbatim`, as for a stored result, columns count only under the schema's names, and distances only
    in `legs`. With `released`, only the columns of release 0.1 count.
    """
    path = Path(path)
    if not os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on some names
        return read_upload(path.name, read_file(path), verbatim=verbatim, released=released)
    collector = ProblemCollector()
    paths = scenario_folder(_listing(path))
    if not table_names(stem(file.name) for file in paths):
        paths = scenario_folder(_listing(path, inner=True))
    collector.warnings += unused_files(sorted(set(_listing(path)) - set(paths)))
    budget = MAX_UNPACKED_MB * MEGABYTE

    def read(file: PurePosixPath) -> bytes:
        nonlocal budget
        if budget < 0:
            raise InputError(f"The files in {path} hold more than the limit of {MAX_UNPACKED_MB} MB.")
        data = read_file(path / file)
        budget -= len(data)
        return data

    return _tables(str(path), sheets_of_files(paths, read, collector), collector, verbatim, released)


def read_upload(name: str, data: bytes, *, verbatim: bool = False, released: bool = False) -> Tables:
    """As `read_tables`, for the bytes of a zip or a workbook."""
    check_file_size(name, len(data))
    # A result's prices rest on its tables as they were solved: what was unused then must stay unused.
    verbatim = verbatim or name == SOLVED_SCENARIO
    collector = ProblemCollector()
    if is_zip(data) and not (archive := ZipReader(name, data)).is_workbook:
        paths = scenario_folder(archive.paths)
        collector.warnings += unused_files(sorted(set(archive.paths) - set(paths)))
        return _tables(name, sheets_of_files(paths, archive.read, collector), collector, verbatim, released)
    sheets = read_sheets(name, data)
    if sheets and sheets[0].separator:
        raise InputError(
            f"{name} is one table, and a scenario is a folder, zip or workbook of several. "
            "To make a scenario from a list of facilities, import it."
        )
    return _tables(name, sheets, collector, verbatim, released)


def _listing(folder: Path, *, inner: bool = False) -> list[PurePosixPath]:
    """The files in a folder and, with `inner`, in the folders directly inside it."""
    try:
        files = [*folder.iterdir(), *(folder.glob("*/*") if inner else ())]
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from None
    paths = [PurePosixPath(file.relative_to(folder).as_posix()) for file in files]
    paths = [path for path in paths if path.suffix.lower() in SUFFIXES and not is_litter(path)]
    if len(paths) > MAX_FILES:
        raise InputError(f"{folder} holds {len(paths):,} tables; the limit is {MAX_FILES}.")
    return paths


def _tables(
    source: str, sheets: list[Sheet], collector: ProblemCollector, verbatim: bool, released: bool
) -> Tables:
    unreadable = bool(collector.errors)
    tables = tables_of_sheets(sheets, collector, verbatim=verbatim, released=released)
    if collector.errors:
        # An unreadable table would be reported again as missing, and so would all that refers to it.
        collector.errors += [] if unreadable else validate(tables).errors
        raise InputError(collector.report().errors)
    if not any(name in TABLES for name in tables):
        raise InputError(
            f"{source} holds no scenario: it has no table named facilities, centers or vehicles. "
            "To make a scenario from a list of facilities, import it."
        )
    return tables


def scenario_bytes(tables: Tables, form: Literal["zip", "xlsx"]) -> bytes:
    """A zip of CSV files, which is the same for the same tables, or a workbook."""
    if form == "xlsx":
        return workbook_bytes(_storable(tables))
    return zip_bytes(scenario_files(tables).items())


def zip_bytes(files: Iterable[tuple[str, bytes]], level: int | None = None) -> bytes:
    """With no dates in it, so that the same files give the same zip."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, level)
    return out.getvalue()


def scenario_files(tables: Tables) -> dict[str, bytes]:
    """The files of a scenario's folder, by name."""
    return {f"{name}.csv": csv_bytes(frame) for name, frame in _storable(tables).items()}


def _storable(tables: Tables) -> Tables:
    tables = canonical(tables)
    others = [name for name in tables if name not in TABLES]
    names = dict(zip(others, portable_names(others), strict=True))
    return {names.get(name, name): frame for name, frame in tables.items()}


def save_scenario(scenario: Scenario | Tables, path: str | Path) -> None:
    """Write `scenario` to `path`: a `.zip`, an `.xlsx` or else a folder of CSV files.

    Nothing is replaced until all has been written. Raises `InputError` if it cannot be written.
    """
    tables, path = scenario.tables if isinstance(scenario, Scenario) else scenario, Path(path)
    suffix = "" if os.path.isdir(path) else path.suffix.lower()  # noqa: PTH112
    if suffix in (".zip", ".xlsx"):
        write_file(path, scenario_bytes(tables, "zip" if suffix == ".zip" else "xlsx"))
    elif suffix in SUFFIXES:
        raise InputError(f"A scenario cannot be saved as {suffix}; name a folder, a .zip or an .xlsx.")
    else:
        files = scenario_files(tables)
        write_tables(path, files, changed={*files, *(f"{name}.csv" for name in (*TABLES, AVOIDED_AREAS))})


def write_tables(folder: Path, files: dict[str, bytes], changed: Collection[str]) -> dict[Path, Path]:
    """Of a scenario's `files`, writes those named in `changed`.

    Any other file that stands for a changed table would be read again, so it is kept under another suffix.
    Returns those files, each with its new path.
    """
    written = {name: data for name, data in files.items() if name in changed}
    with explained(f"{folder} cannot be written"), reserved(folder):
        old = [path.name for path in _listing(folder)]
        tables = table_names(map(stem, old)) | {AVOIDED_AREAS: AVOIDED_AREAS}
        superseded = [name for name in old if f"{tables.get(stem(name))}.csv" in changed]
        return write_files(
            folder,
            written.items(),
            last="facilities.csv",
            backed_up=[name for name in superseded if name not in written],
            unchanged=[(name, data) for name, data in files.items() if name not in changed],
        )
