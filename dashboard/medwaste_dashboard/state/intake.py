"""Bringing samples, scenario files and results into the saved work."""

import io
import threading
import zipfile
from pathlib import Path

from medwaste.errors import InputError
from medwaste.export.result import is_result, read_front, read_front_zip
from medwaste.plan.front import Front
from medwaste.samples import sample_names, sample_path
from medwaste.scenario.files import read_tables, read_upload
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import setting_cells
from medwaste.scenario.report import NotedTables
from medwaste_dashboard import opening
from medwaste_dashboard.store import Store

_READING_NOTES = "reading notes"

_first_tab = threading.Lock()


def first_scenario() -> str:
    """The scenario that was used last; an empty store is given the sample."""
    with _first_tab:
        return next((saved.id for saved in Store().scenarios()), None) or add_sample(opening.SAMPLE)


def add_sample(name: str) -> str:
    """Saves a sample, with its stored front if it has one, and returns the scenario's id."""
    if name == opening.SAMPLE and (front := opening.stored_front()):
        return _add_front(front, name, opening.RUN_NAME)
    return _add_tables(read_tables(sample_path(name)), name)


def add_path(text: str) -> str:
    """Saves a sample, scenario or result, and returns its id. Errors in it are left for the editor."""
    path = Path(text)
    if text in sample_names() and not path.exists():
        scenario_id = add_sample(text)
    elif is_result(path):
        scenario_id = _add_front(read_front(path), path.resolve().stem, f"From {path.resolve().name}")
    else:
        scenario_id = _add_tables(read_tables(path), path.resolve().stem)
    Store().mark_opened(scenario_id)
    return scenario_id


def add_upload(name: str, content: bytes) -> str:
    """Saves an uploaded scenario or zip of results, and returns the scenario's id."""
    if _holds_result(content):
        return _add_front(read_front_zip(content, name=name), Path(name).stem, f"From {name}")
    return _add_tables(read_upload(name, content), Path(name).stem)


def _holds_result(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return any(Path(member).name == "front.csv" for member in archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False  # the scenario reader says what is wrong with it


def _add_tables(tables: Tables, fallback_name: str) -> str:
    """Opening the same file again comes back to its runs and notes, unless it has been edited here since."""
    store = Store()
    scenario_id = store.find_scenario(tables) or store.add_scenario(
        setting_cells(tables).get("name", fallback_name), tables
    )
    if isinstance(tables, NotedTables) and tables.notes:
        store.remember(scenario_id, _READING_NOTES, list(map(str, tables.notes)))
    return scenario_id


def take_reading_notes(scenario_id: str) -> list[str]:
    """What was assumed or left unused when its file was read, which the tables do not show. Given once."""
    store = Store()
    if notes := store.recall(scenario_id, _READING_NOTES):
        store.remember(scenario_id, _READING_NOTES, [])
    return list(notes or ())


def _add_front(front: Front, fallback_name: str, run_name: str) -> str:
    if not len(front):
        raise InputError("That result has no plans.")
    store, scenario_id = Store(), _add_tables(front.scenario.tables, fallback_name)
    known = [(run.name, run.plans, run.least_cost, run.least_risk) for run in store.runs(scenario_id)]
    if (run_name, len(front), front[0].cost, front[-1].risk) not in known:
        store.add_run(scenario_id, front, run_name)
    return scenario_id
