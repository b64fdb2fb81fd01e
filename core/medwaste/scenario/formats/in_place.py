"""Changing some tables of a saved scenario, with as little harm to its author's files as can be."""

from collections.abc import Collection
from contextlib import ExitStack, suppress
from pathlib import Path

from medwaste.errors import InputError
from medwaste.scenario.edit import with_table
from medwaste.scenario.files import read_tables, save_scenario, scenario_files, write_tables
from medwaste.scenario.model import Tables
from medwaste.writing.folders import reserved
from medwaste.writing.replacing import backup_path, explained, move, write_file


def save_in_place(new: Tables, changed: Collection[str], source: Path) -> list[Path]:
    """Write changed tables back into a saved scenario.

    Takes only the `changed` tables, so that edits made to the others meanwhile survive.

    Returns the backups of the files that it overwrote. If it fails, the files are as they were.
    """
    folder = source if source.is_dir() else source.parent
    with explained(f"{source} cannot be written"), reserved(folder), ExitStack() as undo:
        tables = old = read_tables(source)
        for name in changed:
            tables = with_table(tables, name, new.get(name))
        if source.is_dir():
            backups = _change_folder(source, scenario_files(old), scenario_files(tables), undo)
        else:  # rewritten, a workbook loses its formulas and a zip any other files
            backups = [_back_up(source, undo)]
            save_scenario(tables, source)
        undo.pop_all()
    return backups


def _change_folder(
    folder: Path, before: dict[str, bytes], after: dict[str, bytes], undo: ExitStack
) -> list[Path]:
    differing = {name for name in before | after if before.get(name) != after.get(name)}
    backups = _replace(folder, differing, after, undo)
    # The others may lie in a workbook or an inner folder, or owe their decimal mark to a file that is gone.
    if not _reads_as(folder, after):
        backups += _replace(folder, after.keys() - differing, after, undo)
    return backups


def _replace(folder: Path, names: set[str], files: dict[str, bytes], undo: ExitStack) -> list[Path]:
    written = [folder / name for name in files if name in names]
    backups = {path: _back_up(path, undo) for path in written if path.is_file()}
    superseded = write_tables(folder, files, names)
    for path, backup in (backups | superseded).items():
        undo.callback(move, backup, path)
    for path in written:
        if path not in backups:
            undo.callback(path.unlink)
    return list(backups.values())


def _back_up(path: Path, undo: ExitStack) -> Path:
    backup = backup_path(path)
    write_file(backup, content := path.read_bytes())

    @undo.callback
    def drop_if_needless() -> None:
        with suppress(OSError):
            if path.read_bytes() == content:
                backup.unlink()

    return backup


def _reads_as(folder: Path, files: dict[str, bytes]) -> bool:
    try:
        return scenario_files(read_tables(folder)) == files
    except InputError:
        return False
